import type { Binding } from "../binding/binding.js";
import { Reading } from "../binding/reading.js";
import type { BindReadOptions } from "../model/options.js";
import { Any } from "../model/types.js";
import { type Chunk, declaresNothing, Feed, isChunk, type TextInput } from "../text/feed.js";
import type { TextWindow } from "../text/window.js";
import type { Codec } from "../tokens/codec.js";
import type { CodecReader, ReaderOptions } from "../tokens/codec-reader.js";
import type { Cursor } from "../tokens/cursor.js";
import type { Type } from "../tokens/declared-type.js";
import { Kind } from "../tokens/kind.js";
import type { Punctuation, Seekable } from "../tokens/punctuation.js";
import { READ_OPTIONS, setsOnly } from "./allowed.js";
import { type Build, checked, generateBuild, type ReadHelper } from "./build-code.js";
import { type Account, Ledger } from "./ledger.js";
import { DEEPEST, LONGEST_TEXT } from "./lexer.js";
import { Scanner } from "./scanner.js";
import { Form, type Shape } from "./shape.js";
import { Shapes } from "./shapes.js";

type Options = ReaderOptions & BindReadOptions;

/** What was read. In its place, `undefined` leaves the work to the binding. */
export interface Taken {
  readonly value: unknown;
  /** The index after it. */
  readonly end: number;
}

interface Code {
  readonly shape: Shape;
  readonly build: Build;
}

/** A scanner that has held a longer text is kept only until memory is wanted. */
const LONGEST_KEPT = 1 << 16;

/** Reads the single values of a scanner's text that are not on its tape. */
class Helper implements ReadHelper {
  readonly #codec: Codec;
  readonly #scanner: Scanner;
  readonly #options: Options;
  readonly #window: TextWindow | undefined;
  #reader: (CodecReader & Seekable) | undefined = undefined;
  #reading: Reading | undefined = undefined;

  /** `window` says where in a stream the text lies. */
  constructor(codec: Codec, scanner: Scanner, options: Options, window?: TextWindow) {
    this.#codec = codec;
    this.#scanner = scanner;
    this.#options = options;
    this.#window = window;
  }

  get listsClasses(): boolean {
    return this.#options.classes !== undefined;
  }

  readAny(index: number): unknown {
    return this.#scanner.any.value(index, 0, this);
  }

  read(binding: Binding, index: number): unknown {
    this.#reader ??= this.#open();
    this.#reading ??= new Reading(this.#options, undefined);
    const reader = this.#reader;
    if (this.#window) reader.window = this.#window;
    reader.seek(index);
    reader.cursor.next();
    return binding.read(reader.cursor, this.#reading);
  }

  #open(): CodecReader & Seekable {
    // A window may start in the middle of a string, with what a reader would drop as a byte-order mark.
    const text = this.#scanner.text.replace(/^\ufeff/, " ");
    return this.#codec.createReader(text, { lines: true }) as CodecReader & Seekable;
  }
}

/** Reads the value at `start`. If it `isAlone`, only space may follow it; if not, it must be a container. */
function take(
  { shape, build }: Code,
  scanner: Scanner,
  start: number,
  isAlone: boolean,
  helper: Helper,
  { unknownFields, validate }: Options,
): Taken | undefined {
  try {
    // Plain values run none of the user's code, so they need no scan first.
    const isPlain = shape.form === Form.Any && !helper.listsClasses;
    let value = isPlain ? helper.readAny(start) : undefined;
    const end = isPlain ? scanner.any.end : scanner.scan(start, shape, unknownFields);
    if (isAlone ? scanner.blank(end) !== scanner.text.length : !scanner.isCloser(end - 1)) return undefined;
    if (!isPlain) value = build(scanner.tape, helper);
    return { value: validate ? checked(validate, value, false) : value, end };
  } catch {
    // The binding will meet any fault too, and knows where it is.
    return undefined;
  }
}

const sizeOf = (chunk: Chunk): number => (typeof chunk === "string" ? chunk.length : chunk.byteLength);

function decode(chunks: readonly Chunk[], encoding: string | undefined): string | undefined {
  const feed = new Feed(encoding, declaresNothing);
  for (const chunk of chunks) if (!feed.ended) feed.push(chunk);
  if (!feed.ended) feed.end();
  return feed.fault === undefined ? feed.take().join("") : undefined;
}

/** Reads the types that have earned it with generated code, in one format. */
export class GeneratedReader {
  readonly #codec: Codec;
  readonly #punctuation: Punctuation;
  readonly #ledger: Ledger<Code>;
  /** It is taken from here while it is in use, since the user's code may read something too. */
  #idle: Scanner | undefined = undefined;
  #idleLarge: WeakRef<Scanner> | undefined = undefined;

  constructor(codec: Codec, punctuation: Punctuation) {
    this.#codec = codec;
    this.#punctuation = punctuation;
    this.#ledger = new Ledger((type, naming) => {
      const shape = new Shapes(punctuation, naming).of(type);
      return shape.form === Form.Handed ? undefined : { shape, build: generateBuild(shape) };
    });
  }

  parse(input: TextInput, type: Type | undefined, options: Options): Taken | undefined {
    const account = this.#accountOf(type, options);
    if (!account) return undefined;
    if (typeof input === "string") {
      const code = account.earn(input.length);
      return code && input.length <= LONGEST_TEXT ? this.#parseText(input, code, options) : undefined;
    }
    // An iterator could not be read a second time.
    const chunks: unknown[] = Array.isArray(input) ? input : [input];
    if (!chunks.every(isChunk)) return undefined;
    const size = chunks.reduce((sum, chunk) => sum + sizeOf(chunk), 0);
    const code = account.earn(size);
    const text = code && size <= LONGEST_TEXT ? decode(chunks, options.encoding) : undefined;
    return code && text !== undefined ? this.#parseText(text, code, options) : undefined;
  }

  /** Gives a function that reads the record which `cursor` has opened, if all of it is in the window. */
  records(cursor: Cursor, type: Type | undefined, options: Options): (() => Taken | undefined) | undefined {
    const account = this.#accountOf(type, options);
    if (!account) return undefined;
    const reader = cursor.reader as CodecReader & Seekable;
    let counted = 0;
    let loaded: TextWindow | undefined;
    let scanner: Scanner | undefined;
    let helper: Helper | undefined;
    return () => {
      const { window } = reader;
      const { valueStart, frame, kind } = cursor;
      const code = account.earn(valueStart - counted);
      counted = valueStart;
      if (!code || kind < Kind.Object || frame.depth > DEEPEST || window.text.length > LONGEST_TEXT) return undefined;
      scanner ??= new Scanner(this.#punctuation);
      if (loaded !== window) {
        scanner.load(window.text);
        loaded = window;
        helper = undefined;
      }
      helper ??= new Helper(this.#codec, scanner, options, window);
      const taken = take(code, scanner, valueStart - window.offset, false, helper, options);
      if (!taken) {
        // Its reader may have stopped inside a value.
        helper = undefined;
        return undefined;
      }
      reader.seek(taken.end - 1);
      cursor.next();
      return taken;
    };
  }

  #accountOf(type: Type | undefined, options: Options): Account<Code> | undefined {
    const { unknownFields, naming } = options;
    const keepsNothing = unknownFields === undefined || unknownFields === "ignore" || unknownFields === "error";
    if (!keepsNothing || !setsOnly(options, READ_OPTIONS)) return undefined;
    return this.#ledger.accountOf(type === undefined ? Any : type, naming);
  }

  #parseText(text: string, code: Code, options: Options): Taken | undefined {
    const isLarge = text.length > LONGEST_KEPT;
    const scanner = (isLarge ? this.#idleLarge?.deref() : this.#idle) ?? new Scanner(this.#punctuation);
    if (isLarge) this.#idleLarge = undefined;
    else this.#idle = undefined;
    scanner.load(text);
    const taken = take(code, scanner, scanner.blank(0), true, new Helper(this.#codec, scanner, options), options);
    scanner.release();
    if (isLarge) this.#idleLarge = new WeakRef(scanner);
    else this.#idle = scanner;
    return taken;
  }
}
