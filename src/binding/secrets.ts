import { KforError } from "../text/error.js";
import type { Path } from "../text/path.js";
import { reasonOf } from "../text/reason.js";
import type { Nesting } from "../tokens/nesting.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { type Binding, binding } from "./binding.js";
import { waiting } from "./schemas/waiting.js";

/** Our own reasons for these quote only values, which are hidden already. Others may quote a key or a schema's words. */
const PLAIN_CODES = ["type-mismatch", "invalid-value", "missing-field", "limit", "unserializable", "cycle", "callback"];

/** `error`, with nothing in it of what lies inside the secret at `path`. */
function conceal(error: KforError, nesting: Nesting, path: Path): KforError {
  const isOurs = error === nesting.lastError;
  // A rule's error was worded with the secret in mind.
  if (error.code === "model" || (isOurs && error.code === "validation") || error === waiting.current?.pending)
    return error;
  const reason =
    isOurs && PLAIN_CODES.includes(error.code)
      ? reasonOf(error)
      : "This secret is not valid. The details might show it.";
  const location = isOurs ? error.location : undefined;
  const code = isOurs ? error.code : "callback";
  const issues = nesting.isApi && code === "callback" ? [] : undefined;
  nesting.lastError = new KforError(code, reason, { path: `${path}`, keys: path.keys, location, issues });
  return nesting.lastError;
}

/** Runs `work` on the secret at `path`. Its faults are reported as one, unless a rule finds several. */
function guarded<T>(at: Nesting, nesting: Nesting, path: Path, work: () => T): T {
  const outer = nesting.secretPath;
  nesting.secretPath ??= path;
  try {
    return work();
  } catch (thrown) {
    throw conceal(at.explain(thrown), nesting, path);
  } finally {
    nesting.secretPath = outer;
  }
}

function guardedRead<T>(cursor: Cursor, read: () => T): T {
  return guarded(cursor, cursor.source.cursor, cursor.path(), read);
}

/** `inner`, for a field whose value no error may show: not its keys, and not through a schema or a converter. */
export function secretBinding(inner: Binding): Binding {
  const { list } = inner;
  return binding(inner.type, {
    ...inner,
    list: list && {
      item: {
        ...list.item,
        read: (cursor, reading) => guardedRead(cursor, () => list.item.read(cursor, reading)),
      },
      build(items, place) {
        const cursor = place();
        return guardedRead(cursor, () => list.build(items, () => cursor));
      },
    },
    read: (cursor, reading) => guardedRead(cursor, () => inner.read(cursor, reading)),
    write: (value, name, writing) =>
      guarded(writing.out, writing.out, writing.out.nextPath(name?.text), () => inner.write(value, name, writing)),
  });
}
