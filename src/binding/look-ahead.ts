import type { Path } from "../text/path.js";
import type { Cursor } from "../tokens/cursor.js";
import { Kind } from "../tokens/kind.js";
import { type TokenData, TokenRecord } from "../tokens/token-data.js";

/** The first field that `isWanted`, of the object that `cursor` has just opened. Consumes nothing. */
export function peekField(cursor: Cursor, isWanted: (field: Readonly<TokenData>) => boolean): Cursor | undefined {
  const hold = cursor.hold();
  cursor.expect(isWanted);
  while (cursor.next() !== Kind.EndObject && !isWanted(cursor)) cursor.skip();
  const field = cursor.frame.depth < hold.frame.depth ? undefined : cursor.extract();
  cursor.rewind(hold);
  return field;
}

/** A cursor at a string that is no token of its own, such as an element's text. It is located at `offset`. */
export function stringAt(cursor: Cursor, text: string, offset: number, path?: Path): Cursor {
  const record = new TokenRecord();
  record.kind = Kind.String;
  record.text = text;
  record.start = offset;
  record.valueStart = offset;
  return cursor.fork([record], path);
}
