import { KforError } from "../text/error.js";
import type { Path } from "../text/path.js";
import { reasonOf } from "../text/reason.js";
import type { Nesting } from "../tokens/nesting.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { type Binding, binding } from "./binding.js";
import type { Reading } from "./reading.js";

/** Our own reasons for these quote only values, which are hidden already. Others may quote a key or a schema's words. */
const PLAIN_CODES = ["type-mismatch", "invalid-value", "missing-field", "limit", "unserializable", "cycle", "callback"];

/** `error`, with nothing in it of what lies inside the secret at `path`. */
function conceal(error: KforError, nesting: Nesting, path: Path): KforError {
  if (error.code === "model") return error;
  const isOurs = error === nesting.lastError;
  const reason =
    isOurs && PLAIN_CODES.includes(error.code)
      ? reasonOf(error)
      : "This secret is not valid. The details might show it.";
  const location = isOurs ? error.location : undefined;
  const code = isOurs ? error.code : "callback";
  nesting.lastError = new KforError(code, reason, { path: `${path}`, keys: path.keys, location });
  return nesting.lastError;
}

function guarded<T>(cursor: Cursor, read: () => T, reading?: Reading): T {
  const path = cursor.path();
  const allErrors = reading?.allErrors === true;
  if (reading) reading.allErrors = false;
  try {
    return read();
  } catch (thrown) {
    throw conceal(cursor.explain(thrown), cursor.source.cursor, path);
  } finally {
    if (reading) reading.allErrors = allErrors;
  }
}

/** `inner`, for a field whose value no error may show: not its keys, and not through a schema or a converter. */
export function secretBinding(inner: Binding): Binding {
  const { list } = inner;
  return binding(inner.type, {
    ...inner,
    list: list && {
      item: {
        ...list.item,
        read: (cursor, reading) => guarded(cursor, () => list.item.read(cursor, reading), reading),
      },
      build(items, place) {
        const cursor = place();
        return guarded(cursor, () => list.build(items, () => cursor));
      },
    },
    read: (cursor, reading) => guarded(cursor, () => inner.read(cursor, reading), reading),
    write(value, name, writing) {
      const path = writing.out.nextPath(name?.text);
      try {
        inner.write(value, name, writing);
      } catch (thrown) {
        throw conceal(writing.out.explain(thrown), writing.out, path);
      }
    },
  });
}
