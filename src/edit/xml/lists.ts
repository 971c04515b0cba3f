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

/** Whether `span` was read as an item of a list of tags. */
export function isTagItem({ field }: Span): boolean {
  return field?.xml?.as === "children";
}
