import { Reading } from "../binding/reading.js";
import { rootBinding, rootNameOf } from "../binding/root.js";
import { settle } from "../binding/schemas/settle.js";
import { KforError } from "../text/error.js";
import { reasonOf } from "../text/reason.js";
import { PUSHED } from "../text/scanner.js";
import type { Type } from "../tokens/declared-type.js";
import { Kind } from "../tokens/kind.js";
import { NEEDS_INPUT } from "../tokens/reading/codec-reader.js";
import type { Hold } from "../tokens/reading/cursor.js";
import { RecordFinder } from "../tokens/reading/record-finder.js";
import type { FormatParts, ReadEachOptions } from "./format.js";
import { openCursor } from "./open.js";
import { FINISHED, type Records } from "./record-stream.js";

/** Opens the records that `readEach` gives. */
export function openRecords(
  { codec, fitter, reader: generated }: FormatParts,
  type: Type | undefined,
  options: ReadEachOptions,
): Records {
  const cursor = openCursor(codec, PUSHED, options);
  const { reader } = cursor;
  const record = rootBinding(cursor, type, options);
  const finder = new RecordFinder(cursor, options);
  const reading = new Reading(options, fitter);
  if (!options.path) reader.declaredRoot = rootNameOf(type);
  const records = generated?.records(cursor, type, options);
  let arriving: Hold | undefined;
  let depth = 0;

  const bind = (whole: Hold): unknown => {
    try {
      cursor.rewind(whole);
      return record.read(cursor, reading);
    } catch (thrown) {
      throw cursor.explain(thrown);
    }
  };

  // A record goes on the tape as it arrives, and is bound when it is whole: so binding never waits for input. For an
  // asynchronous rule this gives a promise, which `yield` awaits.
  const nextRecord = (): unknown => {
    try {
      if (!arriving) {
        const following = records?.next();
        if (following) return following.value;
        if (!finder.next()) return FINISHED;
        const opening = records?.first();
        if (opening) return opening.value;
        arriving = cursor.hold();
        depth = cursor.kind >= Kind.Object ? cursor.frame.depth : Number.POSITIVE_INFINITY;
        reader.pinned = cursor.start;
        if (depth === 1 || cursor.frame.depth === 0) reading.nextRoot();
      }
      cursor.leave(depth);
      const whole = arriving;
      arriving = undefined;
      reader.pinned = Number.POSITIVE_INFINITY;
      return settle(() => bind(whole), reader);
    } catch (thrown) {
      if (thrown === NEEDS_INPUT) return NEEDS_INPUT;
      const error = cursor.explain(thrown);
      if (!arriving || !cursor.hidesInput()) throw error;
      // Before binding, nothing knows which of the record's keys lie inside a secret.
      const path = cursor.path(arriving.frame);
      const { code, location } = error;
      throw new KforError(code, reasonOf(error), { path: `${path}`, keys: path.keys, location });
    }
  };

  return { reader, nextRecord };
}
