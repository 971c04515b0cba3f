import type { Markup } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";

/** A reader that can pass over a whole element of text in one step. It leaves no tokens, so nothing may be looking ahead. */
export interface LeafReader {
  /** If `<name>text</name>` comes next after the cursor's token, makes the cursor stand for its text, and says so. */
  takeLeaf(name: Name): boolean;
  /** Whether the element is sure to end after the cursor's token, which is text. */
  isAtLastText(): boolean;
}

export function isAtLastText(cursor: Cursor): boolean {
  return cursor.source.cursor === cursor && (cursor.source as Partial<LeafReader>).isAtLastText?.() === true;
}

/** The reader of `cursor`, if the children of the element that has `markup` may be taken from it as leaves. */
export function leafReaderOf(cursor: Cursor, markup: Markup): LeafReader | undefined {
  const { source } = cursor;
  const isUsual = markup.scope === undefined && markup.namespace === undefined && source.cursor === cursor;
  return isUsual && (source as Partial<LeafReader>).takeLeaf ? (source as unknown as LeafReader) : undefined;
}
