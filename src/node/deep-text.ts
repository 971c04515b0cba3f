import { fileText, mapperOf } from "../edit/mapper.js";
import type { Format, WriteOptions } from "../format/format.js";
import { modelOfInstance } from "../model/classes/class-model.js";
import { KforError } from "../text/error.js";
import type { Type } from "../tokens/declared-type.js";

/** Up to this depth, whatever can be written can be read. Past it, reading may need more of the call stack. */
const SAFE_DEPTH = 300;

const isLimit = (thrown: unknown): thrown is KforError => thrown instanceof KforError && thrown.code === "limit";

/** The text of a file for `value`. One that nests deeply is read back, and refused if it would not load. */
export function loadableText(
  format: Format,
  value: unknown,
  options: WriteOptions,
  write = (limits: WriteOptions["limits"]): string =>
    fileText(mapperOf(options.type), format, value, { ...options, limits }),
): string {
  // With references, a deep graph is written flat.
  if (options.references || (options.limits?.depth ?? Number.POSITIVE_INFINITY) <= SAFE_DEPTH)
    return write(options.limits);
  try {
    return write({ ...options.limits, depth: SAFE_DEPTH });
  } catch (thrown) {
    if (!isLimit(thrown)) throw thrown;
  }
  const text = write(options.limits);
  try {
    mapperOf(options.type ?? likelyType(value)).read(format, text, options);
  } catch (thrown) {
    // Any other fault may come of a type that was only guessed.
    if (!isLimit(thrown)) return text;
    const reason = "Nothing was saved: the value nests too deeply to be loaded again.";
    const hint = "The option `references: true` writes a deep graph flat.";
    throw new KforError("limit", [reason, hint], { cause: thrown });
  }
  return text;
}

/** The class of a root, or of its first item. */
function likelyType(value: unknown): Type | undefined {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  const type = typeof first === "object" && first !== null ? modelOfInstance(first)?.type : undefined;
  return type && Array.isArray(value) ? [type] : type;
}
