import type { Name } from "../tokens/name.js";

/** Is told how a document was bound, for whoever has to find its values in it again. */
export interface Observer {
  /** Reading: the token that starts at `offset` is taken as the declared field that is written as `name`. */
  field?(offset: number, name: Name, property: string): void;
  /** Reading: the object whose value starts at `offset` goes through a migration. */
  migrated?(offset: number): void;
  /** Writing: the tokens of this object or collection come next. */
  enter?(value: object): void;
  /** Writing: the kept fields of an object start, or end. */
  kept?(starts: boolean): void;
  /** Writing: a schema has made `copy`, which is written in place of `original`. */
  copied?(original: unknown, copy: unknown): void;
  /** Writing: the value is only looked at, so no `beforeWrite` hook and no field's `validate` runs. */
  readonly isSnapshot?: boolean;
}

/** An option that only the library itself passes. */
export interface Observed {
  readonly observer?: Observer | undefined;
}
