import type { Path } from "../text/path.js";
import { Kind } from "../tokens/kind.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { type TokenData, TokenRecord } from "../tokens/reading/token-data.js";

type IsWanted = (field: Readonly<TokenData>) => boolean;

/** What `take` makes of the first field that `isWanted`, of the object that `cursor` has just opened. Consumes nothing. */
function peek<T>(cursor: Cursor, isWanted: IsWanted, take: (field: Cursor) => T): T | undefined {
  const hold = cursor.hold();
  cursor.expect(isWanted);
  while (cursor.next() !== Kind.EndObject && !isWanted(cursor)) cursor.skip();
  const field = cursor.frame.depth < hold.frame.depth ? undefined : take(cursor);
  cursor.rewind(hold);
  return field;
}

/** A cursor at that field. It works out its path, which takes as long as the object is deep. */
export function peekField(cursor: Cursor, isWanted: IsWanted): Cursor | undefined {
  return peek(cursor, isWanted, (field) => field.extract());
}

/** The first token of that field. */
export function peekToken(cursor: Cursor, isWanted: IsWanted): TokenData | undefined {
  return peek(cursor, isWanted, (field) => new TokenRecord().copy(field));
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
