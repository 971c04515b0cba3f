import { type Format, json, KforError, kfor, xml } from "../index.js";
import { declaresNothing, Feed } from "../text/feed.js";
import type { ReaderOptions } from "../tokens/reading/codec-reader.js";
import { hasFirstLines, otherFormatError, startsAsJsonObject, startsAsTable, startsAsYaml } from "./other-formats.js";
import { syntaxNamed } from "./syntaxes.js";
import { Validator } from "./validator.js";

/** How much input may be held while it reads as both KFOR and JSON. */
const MOST_HELD_BYTES = 8 << 20;
/** The readers are tried on this much at a time, so that they stop soon after they differ. */
const STEP_BYTES = 1 << 10;

/** Input that can be looked at, and then read from its start. */
export interface Chunks {
  next(): Promise<IteratorResult<Uint8Array>>;
  putBack(taken: Uint8Array[]): void;
}

/** Reads as little as it takes to tell, and puts it back. Gives `undefined` if the content is ambiguous. */
export async function formatOfContent(
  path: string,
  chunks: Chunks,
  options: ReaderOptions,
): Promise<Format | undefined> {
  const taken: Uint8Array[] = [];
  const detector = new Detector(options);
  try {
    for (let held = 0; held < MOST_HELD_BYTES; ) {
      const next = await chunks.next();
      if (next.done) return detector.supply(next);
      taken.push(next.value);
      held += next.value.length;
      for (let at = 0; at < next.value.length; at += STEP_BYTES) {
        const format = detector.supply({ value: next.value.subarray(at, at + STEP_BYTES) });
        if (format) return format;
      }
    }
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof NeitherFormat)) throw thrown;
    // The readers may have failed within a comment, or within the first key.
    for (let held = 0; !hasFirstLines(taken) && held < MOST_HELD_BYTES; ) {
      const next = await chunks.next();
      if (next.done) break;
      taken.push(next.value);
      held += next.value.length;
    }
    if (startsAsYaml(taken)) return syntaxNamed("yaml").format.load();
    const other = otherFormatError(path, taken);
    if (other) throw other;
    if (startsAsTable(taken)) return syntaxNamed("csv").format.load();
    return startsAsJsonObject(taken) ? json : furthest(thrown.asKfor, thrown.asJson);
  } finally {
    chunks.putBack(taken);
  }
}

/** Thrown when the readers of both KFOR and JSON have failed. */
class NeitherFormat {
  readonly asKfor: KforError;
  readonly asJson: KforError;

  constructor(asKfor: KforError, asJson: KforError) {
    this.asKfor = asKfor;
    this.asJson = asJson;
  }
}

/** Tells formats apart. XML starts with `<`; of KFOR and JSON, it is the one whose reader gets further. */
class Detector {
  /** Decodes the input until its first character is known. */
  #start: Feed | undefined;
  readonly #asKfor: Validator;
  readonly #asJson: Validator;

  constructor(options: ReaderOptions) {
    // A comment, a second root or a long token says nothing of the format, so both readers must take them.
    const limits = { stringLength: MOST_HELD_BYTES, nameLength: MOST_HELD_BYTES, numberLength: MOST_HELD_BYTES };
    const lenient = { ...options, lenient: true, lines: true, limits };
    this.#start = new Feed(options.encoding, declaresNothing);
    this.#asKfor = new Validator(kfor, lenient);
    this.#asJson = new Validator(json, lenient);
  }

  supply(next: IteratorResult<Uint8Array>): Format | undefined {
    if (this.#startsWithTag(next)) return xml;
    const kforFault = faultOf(this.#asKfor, next);
    const jsonFault = faultOf(this.#asJson, next);
    if (kforFault && jsonFault) throw new NeitherFormat(kforFault, jsonFault);
    if (kforFault || jsonFault) return kforFault ? json : kfor;
    // Scalars that both can read mean the same in both.
    return next.done && !this.#asKfor.hasContainer ? kfor : undefined;
  }

  #startsWithTag(next: IteratorResult<Uint8Array>): boolean {
    if (!this.#start) return false;
    if (next.done) this.#start.end();
    else this.#start.push(next.value);
    const text = this.#start.take().join("").trimStart();
    if (text !== "") this.#start = undefined;
    return text.startsWith("<");
  }
}

function faultOf(validator: Validator, next: IteratorResult<Uint8Array>): KforError | undefined {
  try {
    validator.supply(next);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown;
    throw thrown;
  }
}

/** The format whose reader failed later. If they failed at one place, the input is neither. */
function furthest(asKfor: KforError, asJson: KforError): Format {
  const { location, excerpt } = asKfor;
  const lead =
    (location?.line ?? 0) - (asJson.location?.line ?? 0) || (location?.column ?? 0) - (asJson.location?.column ?? 0);
  if (lead !== 0) return lead > 0 ? kfor : json;
  if (asKfor.reason === asJson.reason || asJson.code === "unexpected-end") throw asJson;
  const reason = `This is not KFOR, JSON or XML. As KFOR: ${asKfor.reason} As JSON: ${asJson.reason}`;
  throw new KforError(asKfor.code, reason, { location, excerpt });
}
