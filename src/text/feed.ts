import { type Decode, decoderFor, joinBytes, latin1 } from "./decoders.js";
import { KforError, quote, type Reason } from "./error.js";
import { isArrayBuffer, isBytes } from "./platform.js";

/** A piece of input. */
export type Chunk = string | Uint8Array | ArrayBuffer;

/** Input that can be read without waiting: all of it, or its chunks one by one. */
export type TextInput = Chunk | Iterable<Chunk> | Iterator<Chunk>;

/**
 * Finds the encoding that a document declares in `head`, its first bytes read as Latin-1.
 * Gives `undefined` when it needs more of them.
 */
export type EncodingSniffer = (head: string) => string | undefined;

/** The sniffer of a format that has no way to declare an encoding. */
export const declaresNothing: EncodingSniffer = () => "utf-8";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const SNIFF_LENGTH = 1024;
const ENCODING_HINT = 'Name the right one with the option `encoding`, such as "windows-1252".';
const VALUE_ADVICE = "For a value that is already parsed, use `fromPlain`.";

export function isChunk(value: unknown): value is Chunk {
  return typeof value === "string" || ArrayBuffer.isView(value) || isArrayBuffer(value);
}

/** Turns chunks into text, the same however they were cut, and queues it for a parser. */
export class Feed {
  /** Decoded text that the parser has not taken yet. */
  queue: string[] = [];
  queued = 0;
  ended = false;
  /** Why the text ends before the input does. It is an error only when the parser gets there. */
  fault: Reason | undefined;
  #encoding: string | undefined;
  readonly #sniff: EncodingSniffer | undefined;
  #decode: Decode | undefined;
  #head: Uint8Array = NO_BYTES;
  #heldBack = "";
  #started = false;

  constructor(encoding: string | undefined, sniff: EncodingSniffer | undefined) {
    if (encoding !== undefined && !decoderFor(encoding)) {
      throw new KforError("misuse", `The option \`encoding\` names ${quote(encoding)}, which is unknown.`);
    }
    this.#encoding = encoding;
    this.#sniff = sniff;
  }

  /** The encoding of the bytes, once it is known. */
  get encoding(): string | undefined {
    return this.#encoding;
  }

  push(chunk: Chunk): void {
    if (!isChunk(chunk)) {
      throw new KforError("misuse", `Expected a chunk of text or bytes, found ${typeof chunk}. ${VALUE_ADVICE}`);
    }
    if (typeof chunk === "string") {
      if (chunk !== "") this.#endBytes();
      if (!this.ended) this.#pushText(chunk);
    } else if (ArrayBuffer.isView(chunk)) {
      this.#pushBytes(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength), false);
    } else {
      this.#pushBytes(new Uint8Array(chunk), false);
    }
  }

  end(): void {
    this.#endBytes();
    this.#finish();
  }

  take(): string[] {
    const { queue } = this;
    this.queue = [];
    this.queued = 0;
    return queue;
  }

  /** Decodes the bytes that are held back, so that nothing overtakes them. */
  #endBytes(): void {
    if (this.#decode || this.#head.length > 0) this.#pushBytes(NO_BYTES, true);
  }

  #finish(fault?: Reason): void {
    this.#enqueue(this.#heldBack);
    this.#heldBack = "";
    this.fault ??= fault;
    this.ended = true;
  }

  #pushBytes(chunk: Uint8Array, last: boolean): void {
    let bytes = chunk;
    if (!this.#decode) {
      bytes = joinBytes(this.#head, chunk);
      const encoding = this.#detect(bytes, last);
      // A copy, because a source may reuse its buffer.
      this.#head = encoding === undefined ? Uint8Array.from(bytes) : NO_BYTES;
      if (encoding === undefined) return;
      this.#encoding = encoding;
      this.#decode = decoderFor(encoding);
      if (!this.#decode) {
        this.#finish([`The encoding ${quote(encoding)} is not supported.`, ENCODING_HINT]);
        return;
      }
    }
    const { text, invalid } = this.#decode(bytes, last);
    this.#pushText(text);
    if (invalid) this.#finish([`Found bytes that cannot be read as ${this.#encoding}.`, ENCODING_HINT]);
  }

  /** A byte-order mark decides; then the option; then the zero bytes of UTF-16; then the document. */
  #detect(head: Uint8Array, last: boolean): string | undefined {
    const [first, second, third] = head;
    const mayBeMark = first === 0xef && second === 0xbb;
    if (!last && head.length < (mayBeMark ? 3 : 2)) return undefined;
    if (mayBeMark && third === 0xbf) return "utf-8";
    if (first === 0xff && second === 0xfe) return "utf-16le";
    if (first === 0xfe && second === 0xff) return "utf-16be";
    if (this.#encoding !== undefined) return this.#encoding;
    // A NUL may be data, except to a format's reader, which always has a sniffer.
    if (!this.#sniff) return "utf-8";
    if (first === 0 || second === 0) return first === 0 ? "utf-16be" : "utf-16le";
    if (this.#sniff === declaresNothing) return "utf-8";
    const declared = this.#sniff(latin1(head.subarray(0, SNIFF_LENGTH)));
    return declared ?? (last || head.length >= SNIFF_LENGTH ? "utf-8" : undefined);
  }

  #pushText(added: string): void {
    let text = this.#heldBack + added;
    if (text === "") return;
    if (!this.#started && text.charCodeAt(0) === 0xfeff) text = text.slice(1);
    this.#started = true;
    // Half a surrogate pair waits for its other half.
    const splitsPair = text !== "" && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#heldBack = splitsPair ? text.slice(-1) : "";
    this.#enqueue(splitsPair ? text.slice(0, -1) : text);
  }

  #enqueue(text: string): void {
    if (text === "") return;
    this.queue.push(text);
    this.queued += text.length;
  }
}

const PIECE_LENGTH = 0x100_0000;

/** The chunks of `input`. Many bytes come in pieces, since a string has a greatest length. */
export function chunksOf(input: TextInput): Iterator<Chunk> {
  if (isBytes(input) && input.length > PIECE_LENGTH) return piecesOf(input);
  if (isChunk(input)) return [input].values();
  let advice = VALUE_ADVICE;
  if (typeof input === "object" && input !== null) {
    if (Symbol.iterator in input) return input[Symbol.iterator]();
    if (Symbol.asyncIterator in input || "getReader" in input) advice = "For a stream, use readEach or convertStream.";
    else if (typeof input.next === "function") return input;
    else if (typeof Reflect.get(input, "then") === "function") advice = "A promise needs an await first.";
  }
  throw new KforError("misuse", `Expected a string, bytes or an iterator of them. ${advice}`);
}

function* piecesOf(bytes: Uint8Array): Iterator<Chunk> {
  for (let at = 0; at < bytes.length; at += PIECE_LENGTH) yield bytes.subarray(at, at + PIECE_LENGTH);
}
