import { defineFormat } from "../../format/define-format.js";
import type { Format, ReadOptions, WriteOptions } from "../../format/format.js";
import { openEmitter } from "../../format/open.js";
import { KforError } from "../../text/error.js";
import type { CodecWriter } from "../../tokens/writing/codec-writer.js";
import { splicerOf } from "../built-in-splicers.js";
import type { Mapper } from "../mapper.js";
import { differences } from "./compare.js";
import { recordPlain } from "./plain-data.js";
import { Recorder, type RecorderOptions } from "./recorder.js";
import type { Recording, Value } from "./recording.js";

/** Records the tokens that a value is written as, and checks that a text reads back as the same tokens. */
export class Verifier {
  /** The format may keep no more of a scalar than its text, and comparisons allow for that. */
  readonly isLoose: boolean;
  readonly #mapper: Mapper;
  readonly #format: Format;
  readonly #options: ReadOptions & WriteOptions;
  readonly #writer: CodecWriter;
  #recordsPlainData = false;

  constructor(mapper: Mapper, format: Format, options: ReadOptions & WriteOptions) {
    this.#mapper = mapper;
    this.#format = format;
    this.#options = options;
    const splicer = splicerOf(format.codec);
    this.isLoose = !splicer || splicer.isLossy?.(options) === true;
    // This refuses a format that cannot write, and options that it does not take.
    openEmitter(format.codec, options);
    this.#writer = format.codec.createWriter?.(options) as CodecWriter;
  }

  /** Records a value that has just been read, even one that its schema cannot write. */
  recordOriginal(value: unknown): Recording {
    try {
      return this.record(value, {}, true);
    } catch (thrown) {
      const recorder = new Recorder(this.#writer, {});
      if (!(thrown instanceof KforError) || !recordPlain(value, undefined, recorder)) throw thrown;
      this.#recordsPlainData = true;
      return recorder.finish();
    }
  }

  /** The parts of `expected`, the recording of `value`, that `text` does not give back. */
  mismatchesIn(text: string, value: unknown, expected: Recording): Value[] {
    const copyOf = (each: unknown, isSnapshot = true): Value =>
      this.record(each, { like: expected, isCopy: true }, isSnapshot).root;
    const readBack = this.#read(text);
    const actual = copyOf(readBack);
    if (actual.recording === expected) return [];
    let found = differences(expected.root, actual, this.isLoose);
    if (found.some(({ isAddition }) => isAddition) && !this.#recordsPlainData) {
      // An optional field that is absent gets its default, however the value is written.
      const fresh = this.#mapper.write(this.#format, value, { ...this.#options, observer: { isSnapshot: true } });
      const isUsual = differences(copyOf(this.#read(fresh)), actual, this.isLoose).length === 0;
      if (isUsual) found = found.filter(({ isAddition }) => !isAddition);
    }
    if (found.length === 0) return [];
    // A converter that encrypts gives other text every time, and a `beforeWrite` may undo an `afterRead`.
    const indexesOf = (other: Value): Set<number> =>
      new Set(differences(expected.root, other, this.isLoose).map((each) => each.value.index));
    const unstable = indexesOf(copyOf(value));
    const despiteHooks = indexesOf(copyOf(readBack, false));
    return found.map((each) => each.value).filter(({ index }) => despiteHooks.has(index) && !unstable.has(index));
  }

  #read(text: string): unknown {
    const unknownFields = this.#options.unknownFields === "error" ? "error" : "ignore";
    // Options that are not for reading are cleared, since they would turn off generated code.
    const options = { ...this.#options, unknownFields, indent: undefined, lockTimeout: undefined } as const;
    return this.#mapper.read(this.#format, text, options);
  }

  /** Unless `isSnapshot`, the hooks of `value` run and it is validated, as when it is saved. */
  record(value: unknown, recorderOptions: RecorderOptions, isSnapshot: boolean): Recording {
    const recorder = new Recorder(this.#writer, recorderOptions, isSnapshot);
    if (this.#recordsPlainData) {
      if (recordPlain(value, undefined, recorder)) return recorder.finish();
      throw new KforError("unserializable", "The schema reads one way only, and the value is no longer plain data.");
    }
    const format = defineFormat({ ...this.#format.codec, createWriter: () => recorder });
    const { lines } = this.#options;
    if (lines) {
      recorder.enter(value as object);
      recorder.openCollection(undefined);
    }
    this.#mapper.write(format, value, { ...this.#options, observer: recorder });
    if (lines) recorder.closeCollection();
    return recorder.finish();
  }
}

/** The error for a value that would not read back as it is. */
export function mismatchError(value: Value): KforError {
  return value.error("Nothing was changed: this value would be read back as another.");
}
