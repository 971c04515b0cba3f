import type { Span } from "../spans.js";
import type { Splice } from "../splice.js";
import type { Place } from "../syntax.js";
import type { Spelling } from "./spelling.js";
import { type SpeltAttribute, Tags } from "./tags.js";

const KINDS = "_kinds";

/** Attributes as a writer has printed them, and where they go. */
export interface NewAttributes {
  readonly printed: string;
  readonly place: Place;
}

/** What `_kinds` says of each attribute of an element of our own. */
export function kindsIn(tags: Tags): Map<string, string> {
  const entries = tags.attribute(KINDS)?.value.slice(1, -1).split(" ") ?? [];
  return new Map(entries.map((entry) => entry.split(":", 2) as [string, string]));
}

export function attributeAt(tags: Tags, { end }: Span): SpeltAttribute {
  return tags.attributes.find(({ to }) => to === end) as SpeltAttribute;
}

/** The tags of an element that has just the attributes `printed`. */
export function tagsWith(printed: string): Tags {
  return new Tags(`<w${printed}/>`, 0, printed.length + 4);
}

/** Takes attributes out of a start tag and puts others in. With `isOwn`, it keeps `_kinds` true. */
export function rearrangeAttributes(
  tags: Tags,
  removed: readonly Span[],
  added: readonly NewAttributes[],
  spelling: Spelling,
  isOwn: boolean,
): Splice[] {
  const { attributes } = tags;
  const gone = new Set(removed.map((span) => attributeAt(tags, span)));
  const oldKinds = isOwn ? tags.attribute(KINDS) : undefined;
  const kinds = isOwn ? kindsIn(tags) : new Map<string, string>();
  const splices: Splice[] = [];
  for (const { name, from, to } of gone) {
    kinds.delete(name);
    // The one that comes first takes over the place beside the tag's name.
    const heir =
      from === attributes[0]?.from && added.length === 0 ? attributes.find((each) => !gone.has(each)) : undefined;
    splices.push({ from, to, text: "" });
    if (heir && heir !== oldKinds)
      splices.push({ from: heir.from, to: heir.from + heir.space.length, text: attributes[0]?.space as string });
  }
  const declared = new Set<string>();
  const insert = (
    at: number,
    model: SpeltAttribute | undefined,
    { name, value }: Pick<SpeltAttribute, "name" | "value">,
  ): void => {
    const space = (model === attributes[0] ? (attributes[1] ?? model) : model)?.space ?? " ";
    const text = space + name + (model?.equals ?? "=") + spelling.requoted(value, model?.value[0]);
    splices.push({ from: at, to: at, text });
  };
  const last = attributes.findLast((each) => each !== oldKinds);
  for (const { printed, place } of added) {
    const anchor = place.after ?? place.before;
    const model = anchor ? attributeAt(tags, anchor) : last;
    const at = !model ? (oldKinds?.from ?? tags.attributesEnd) : anchor && !place.after ? model.from : model.to;
    const fresh = tagsWith(printed);
    for (const attribute of fresh.attributes) {
      if (isOwn && attribute.name === KINDS) for (const [name, kind] of kindsIn(fresh)) kinds.set(name, kind);
      // Two new attributes may each declare one prefix.
      else if (!declared.has(attribute.name)) insert(at, model, attribute);
      declared.add(attribute.name);
    }
  }
  const value = `"${[...kinds].map((entry) => entry.join(":")).join(" ")}"`;
  if (!oldKinds) {
    if (kinds.size > 0) insert(tags.attributesEnd, last, { name: KINDS, value });
  } else if (kinds.size === 0) splices.push({ from: oldKinds.from, to: oldKinds.to, text: "" });
  else
    splices.push({
      from: oldKinds.to - oldKinds.value.length,
      to: oldKinds.to,
      text: spelling.requoted(value, oldKinds.value[0]),
    });
  return splices;
}
