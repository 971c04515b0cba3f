import { Any } from "../../model/types/constructors.js";
import { cached } from "../../text/cached.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Bind, Binding } from "../binding.js";
import { anyBinding } from "../kinds/any.js";
import type { Reading } from "../reading.js";

/** Reads a value, perhaps in several ways. `rewind` goes back to its start. `scope` lasts as long as the tape does. */
type Reread = (cursor: Cursor, reading: Reading, rewind: () => void, scope: object) => unknown;

type Native = Cursor & { readonly isNative?: boolean };

/**
 * Tapes a value for `read`, and remembers the outcome while the outermost such value lasts. So reading a value again
 * costs only its own fields, and nesting does not multiply the work.
 */
export function rereading(read: Reread): Binding["read"] {
  const outcomes = cached(() => new Map<number, () => unknown>());
  return (cursor, reading) => {
    if (cursor.kind < Kind.Object) return read(cursor, reading, () => {}, { async: false });
    const hold = cursor.capture();
    reading.rereadScopes ??= new Map();
    const scopes = reading.rereadScopes;
    const outer = scopes.get(cursor);
    const known = outer && outcomes(outer);
    const outcome = known?.get(hold.index);
    if (outcome) {
      cursor.skip();
      return outcome();
    }
    const scope = outer ?? { async: false };
    scopes.set(cursor, scope);
    try {
      const value = read(cursor, reading, () => cursor.rewind(hold), scope);
      known?.set(hold.index, () => value);
      return value;
    } catch (thrown) {
      known?.set(hold.index, () => {
        throw thrown;
      });
      throw thrown;
    } finally {
      if (!outer) scopes.delete(cursor);
    }
  };
}

/** An `Any` for values in memory has `adapt`, which makes another `Any` like it. */
export interface AdaptedAny extends Binding {
  readonly adapt?: (made: Binding, bind: Bind) => Binding;
}

/** `Any`, with `change` made to it at every level of a value. */
export function anyWith(bind: Bind, change: (any: Binding) => Partial<Binding>): Binding {
  const changed: AdaptedAny = { ...bind(Any) };
  const inner: Bind = (type) => (type === Any ? changed : bind(type));
  const made = anyBinding(Any as never, inner);
  const any = changed.adapt?.(made, inner) ?? made;
  return Object.assign(changed, any, change(any));
}

/** `Any`, for a value that the values around it may read again. */
export const rereadAny: (bind: Bind) => Binding = /* @__PURE__ */ cached((bind: Bind) =>
  anyWith(bind, ({ read }) => {
    const reread = rereading(read);
    // A Date or an instance in memory is taken as it is.
    return { read: (cursor, reading) => ((cursor as Native).isNative ? bind(Any).read : reread)(cursor, reading) };
  }),
);
