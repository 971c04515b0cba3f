import type { Binding } from "../../../binding/binding.js";
import { bindingOf } from "../../../binding/compile.js";
import { Reading } from "../../../binding/reading.js";
import type { ReadReferences } from "../../../binding/references/reader.js";
import { TextData } from "../../../binding/versions/text-data.js";
import type { BindReadOptions } from "../../../model/options/types.js";
import { type Limits, resolveLimits } from "../../../text/limits.js";
import type { TextWindow } from "../../../text/window.js";
import type { Codec } from "../../../tokens/codec.js";
import type { Seekable } from "../../../tokens/punctuation.js";
import type { CodecReader, ReaderOptions } from "../../../tokens/reading/codec-reader.js";
import type { Cursor } from "../../../tokens/reading/cursor.js";
import type { Tree } from "../../../tokens/tree.js";
import { inside } from "../../bounds.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { type Build, checked } from "./build-code.js";
import { NumberedIds } from "./numbered-ids.js";
import type { Scanner } from "./scanner.js";
import { NO_ID } from "./tape.js";

export type Options = ReaderOptions & BindReadOptions;

/** What was read. In its place, `undefined` leaves the work to the binding. */
export interface Result {
  readonly value: unknown;
  /** The index after it. */
  readonly end: number;
}

export interface Code {
  readonly node: TypeNode;
  readonly build: Build;
  readonly longestName: number;
}

/** Migrated data may nest as deeply as the call allows, counted from its own object. A part's reader has less room. */
class PartData extends TextData {
  override cursorAt(tree: Tree): Cursor {
    return Object.assign(super.cursorAt(tree), { limits: resolveLimits((this.reading.options as Options).limits) });
  }
}

/** Reads the single values of a scanner's text that are not on its tape, each from the `index` where it starts. */
export class FallbackReader {
  readonly scanner: Scanner;
  readonly #codec: Codec;
  readonly #options: Options;
  readonly #window: TextWindow | undefined;
  readonly #limits: Limits;
  /** One for each depth, with as much less room for nesting. */
  #readers: (CodecReader & Seekable)[] | undefined = undefined;
  #reading: Reading | undefined = undefined;

  /** `window` says where in a stream the text lies. */
  constructor(codec: Codec, scanner: Scanner, options: Options, limits: Limits, window?: TextWindow) {
    scanner.keepTo(limits);
    this.#limits = limits;
    this.#codec = codec;
    this.scanner = scanner;
    this.#options = options;
    this.#window = window;
  }

  get reading(): Reading {
    if (!this.#reading) {
      this.#reading = new Reading(this.#options, undefined);
      if (this.#reading.references) this.#reading.references.ids = new NumberedIds();
    }
    return this.#reading;
  }

  /** The call has `classes` or `converters`, so a class name may be more than data. */
  get listsClasses(): boolean {
    return this.#options.classes !== undefined || this.#options.converters !== undefined;
  }

  get isApi(): boolean {
    return this.#options.api !== undefined;
  }

  /** Makes `value` known to the binding, which reads each `$ref`. */
  noteId(id: number, value: object): void {
    if (id === NO_ID) return;
    ((this.reading.references as ReadReferences).ids as NumberedIds).add(id, value);
  }

  readAny(index: number, depth: number): unknown {
    return this.scanner.any.value(index, depth, this);
  }

  read(binding: Binding, index: number, depth: number): unknown {
    const reader = this.#readerAt(depth);
    reader.seek(index);
    reader.cursor.next();
    return binding.read(reader.cursor, this.reading);
  }

  /** Reads a part of what a migration gave. */
  readMigrated(binding: Binding, part: unknown, depth: number): unknown {
    const data = new TextData(this.#readerAt(depth).cursor, this.reading, bindingOf);
    const cursor = data.cursorAt(data.treeOf(part, undefined));
    cursor.isMigrated = true;
    return binding.read(cursor, this.reading);
  }

  #readerAt(depth: number): CodecReader & Seekable {
    this.#readers ??= [];
    this.#readers[depth] ??= this.#open(depth);
    const reader = this.#readers[depth];
    if (this.#window) reader.window = this.#window;
    return reader;
  }

  #open(depth: number): CodecReader & Seekable {
    // A window may start in the middle of a string, with what a reader would drop as a byte-order mark.
    const text = this.scanner.text.replace(/^\ufeff/, " ");
    const options = { lines: true, api: this.#options.api, limits: inside(this.#limits, depth) };
    return Object.assign(this.#codec.createReader(text, options), { migrationData: PartData }) as CodecReader &
      Seekable;
  }
}

/** Reads the value at `start`. If it `isAlone`, only space may follow it; if not, it must be a container. */
export function tryRead(
  { node, build }: Code,
  scanner: Scanner,
  start: number,
  isAlone: boolean,
  fallback: FallbackReader,
  { validate }: Options,
): Result | undefined {
  try {
    // Plain values run none of the user's code, so they need no scan first.
    const isPlain = node.kind === NodeKind.Any && !fallback.listsClasses;
    let value = isPlain ? fallback.readAny(start, 0) : undefined;
    const end = isPlain ? scanner.any.end : scanner.scan(start, node);
    if (isAlone ? scanner.blank(end) !== scanner.text.length : !scanner.isCloser(end - 1)) return undefined;
    if (!isPlain) value = build(scanner.tape, fallback);
    return { value: validate ? checked(validate, value, false) : value, end };
  } catch {
    // The binding will meet any fault too, and knows where it is.
    return undefined;
  }
}
