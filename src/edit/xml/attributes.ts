import type { Span } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import type { Place } from "../splicer.js";
import type { Spelling } from "./spelling.js";
import { type SpeltAttribute, Tags } from "./tags.js";

const KINDS = "_kinds";

/** Attributes as a writer has printed them, and where they go. */
interface NewAttributes {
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

/** Takes attributes out of a start tag and puts others in. With `isOwn`, it updates `_kinds` to match. */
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
  for (const { name, from, to, space } of gone) {
    kinds.delete(name);
    // The attribute that becomes the first takes over the space after the tag's name.
    const successor =
      from === attributes[0]?.from && added.length === 0 ? attributes.find((each) => !gone.has(each)) : undefined;
    splices.push({ from, to, text: "" });
    if (successor && successor !== oldKinds)
      splices.push({ from: successor.from, to: successor.from + successor.space.length, text: space });
  }
  const declared = new Set<string>();
  const insert = (at: number, model: SpeltAttribute | undefined, name: string, value: string): void => {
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
      else if (!declared.has(attribute.name)) insert(at, model, attribute.name, attribute.value);
      declared.add(attribute.name);
    }
  }
  const value = `"${[...kinds].map((entry) => entry.join(":")).join(" ")}"`;
  if (!oldKinds) {
    if (kinds.size > 0) insert(tags.attributesEnd, last, KINDS, value);
  } else if (kinds.size === 0) splices.push({ from: oldKinds.from, to: oldKinds.to, text: "" });
  else {
    const { to, value: old } = oldKinds;
    splices.push({ from: to - old.length, to, text: spelling.requoted(value, old[0]) });
  }
  return splices;
}
