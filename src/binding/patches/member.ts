import { modelOf } from "../../model/classes/class-model.js";
import type { Described } from "../../model/types/description.js";
import { Form, membersOf } from "../../model/types/traits.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Bind, Binding } from "../binding.js";
import { chooseAmong } from "../classes/choose-class.js";
import type { UntaggedMember } from "../kinds/untagged.js";
import type { Reading } from "../reading.js";

/** The member of a union that the input names, or else the one that `base` is. */
export function memberToPatch(
  { members }: Described<"oneOf">,
  bind: Bind,
  base: unknown,
  cursor: Cursor,
  reading: Reading,
): Binding | undefined {
  const all = membersOf(members).map(({ description }) => bind(description));
  const objects = all.filter(({ forms }) => forms & (Form.Record | Form.Instance));
  const classes = new Map(
    objects.flatMap((member) => ("class" in member.type ? [[modelOf(member.type.class), member]] : [])),
  );
  const model = classes.size > 0 && chooseAmong([...classes.keys()], cursor, reading, true);
  if (model || cursor.className?.startsWith("js.")) return model ? classes.get(model) : undefined;
  const untagged = objects.map(({ type }) => (type as UntaggedMember).untagged).find(Boolean);
  return (
    objects.find((member) => Object(base) === base && member.matches(base)) ??
    untagged?.(all, bind).choose(cursor, reading, true) ??
    objects.find(({ forms }) => forms & Form.Record || objects.length === 1)
  );
}
