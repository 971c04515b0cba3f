import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording.js";
import type { Span } from "../spans.js";

/** What marks, in new text, an element in which space would be content. */
export const MIXED = "kfor_mixed_";

/** Whether `value` is a list that other people's XML has as one text, with space between its items. */
export function isWords({ kind, name }: Value): boolean {
  return kind === Kind.Collection && name?.xml?.list === true;
}

/** Whether `value` is a list whose options, or whose document, name its items by their tags. */
export function isTagList({ kind, name }: Value): boolean {
  return kind === Kind.Collection && (name?.xml?.as === "children" || name?.xml?.item === "*");
}

/** Whether `value` is a list of tags that takes text too. */
export function isMixed({ name }: Value): boolean {
  return name?.placement?.isMixed === true;
}

/** Whether `span` was read as an item of a list of tags. */
export function isTagItem({ claim }: Span): boolean {
  return claim?.xml?.as === "children";
}
