import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";

/** Temporary text that marks an element as mixed content, so that it is not indented. */
export const MIXED = "kfor_mixed_";

/** Whether `value` is a list that other people's XML has as one text, with space between its items. */
export function isSpaceSeparated({ kind, name }: Value): boolean {
  return kind === Kind.Collection && name?.xml?.list === true;
}

/** Whether `value` is a list whose options, or whose document, name its items by their tags. */
export function isTagList({ kind, name }: Value): boolean {
  return kind === Kind.Collection && (name?.xml?.as === "children" || name?.xml?.item === "*");
}

/** The one member of `value`, if that is a choice among children, which has no element of its own. */
export function alternativeOf(value: Value): Value | undefined {
  const isChoice = value.kind === Kind.Object && (value.name ?? value.parent?.name)?.xml?.holds === "choices";
  return isChoice ? value.children()[0] : undefined;
}

/** Whether `value` is one element that has a tag of its own: a field that is a choice, or any element. */
export function isTagMember({ kind, name }: Value): boolean {
  return kind === Kind.Object && name?.xml?.as === "children";
}

/** Whether the text of `value` has prefixes, which only a writer can find or declare. */
export function holdsQNames({ name, parent }: Value): boolean {
  return (name ?? parent?.name)?.xml?.holds === "qNames";
}

/** Whether `span` was read as an item of a list of tags. */
export function isTagItem({ field }: Span): boolean {
  return field?.xml?.as === "children";
}
