import { settingsOf } from "../../../model/classes/settings.js";
import { Any } from "../../../model/types/constructors.js";
import { type Chunk, declaresNothing, Feed, isChunk, type TextInput } from "../../../text/feed.js";
import type { Codec } from "../../../tokens/codec.js";
import type { Type } from "../../../tokens/declared-type.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import type { Cursor } from "../../../tokens/reading/cursor.js";
import { limitsFor } from "../../bounds.js";
import { CodeCache, type CodeSlot } from "../../code-cache.js";
import { needsBinding } from "../../usual.js";
import { LONGEST_TEXT } from "../lexer.js";
import { NodeKind } from "../type-node.js";
import { TypeTree } from "../type-tree.js";
import { generateBuild } from "./build-code.js";
import { Records } from "./records.js";
import { Scanner } from "./scanner.js";
import { type Code, FallbackReader, type Options, type Result, tryRead } from "./try-read.js";

/** A scanner that has held a longer text is kept only until memory is wanted. */
const LONGEST_KEPT = 1 << 16;

const sizeOf = (chunk: Chunk): number => (typeof chunk === "string" ? chunk.length : chunk.byteLength);

function decode(chunks: readonly Chunk[], encoding: string | undefined): string | undefined {
  const feed = new Feed(encoding, declaresNothing);
  for (const chunk of chunks) if (!feed.ended) feed.push(chunk);
  if (!feed.ended) feed.end();
  return feed.fault === undefined ? feed.take().join("") : undefined;
}

/** Reads much-used types with generated code, in one format. */
export class GeneratedReader {
  readonly #codec: Codec;
  readonly #punctuation: Punctuation;
  readonly #cache: CodeCache<Code>;
  /** It is taken from here while it is in use, since the user's code may read something too. */
  #idle: Scanner | undefined = undefined;
  #idleLarge: WeakRef<Scanner> | undefined = undefined;

  constructor(codec: Codec, punctuation: Punctuation) {
    this.#codec = codec;
    this.#punctuation = punctuation;
    this.#cache = new CodeCache((type, settings) => {
      const tree = new TypeTree(punctuation, settings);
      const node = tree.of(type);
      return node.kind === NodeKind.Delegated
        ? undefined
        : { node, build: generateBuild(node), longestName: tree.longestName };
    });
  }

  parse(input: TextInput, type: Type | undefined, options: Options): Result | undefined {
    const slot = this.#slotFor(type, options);
    if (!slot) return undefined;
    if (typeof input === "string") {
      const code = slot.count(input.length);
      return code && input.length <= LONGEST_TEXT ? this.#parseText(input, code, options) : undefined;
    }
    // An iterator could not be read a second time.
    const chunks: unknown[] = Array.isArray(input) ? input : [input];
    if (!chunks.every(isChunk)) return undefined;
    const size = chunks.reduce((sum, chunk) => sum + sizeOf(chunk), 0);
    const code = slot.count(size);
    const text = code && size <= LONGEST_TEXT ? decode(chunks, options.encoding) : undefined;
    return code && text !== undefined ? this.#parseText(text, code, options) : undefined;
  }

  records(cursor: Cursor, type: Type | undefined, options: Options): Records | undefined {
    const slot = this.#slotFor(type, options);
    // A `$ref` may stand for an object in an earlier record.
    if (options.references) return undefined;
    return slot && new Records(this.#codec, this.#punctuation, slot, cursor, options);
  }

  #slotFor(type: Type | undefined, options: Options): CodeSlot<Code> | undefined {
    const settings = settingsOf(options);
    if (needsBinding(options)) return undefined;
    return this.#cache.slotFor(type === undefined ? Any : type, settings);
  }

  #parseText(text: string, code: Code, options: Options): Result | undefined {
    const limits = limitsFor(options.limits, code.longestName);
    if (!limits) return undefined;
    const isLarge = text.length > LONGEST_KEPT;
    const scanner = (isLarge ? this.#idleLarge?.deref() : this.#idle) ?? new Scanner(this.#punctuation);
    if (isLarge) this.#idleLarge = undefined;
    else this.#idle = undefined;
    scanner.load(text);
    const fallback = new FallbackReader(this.#codec, scanner, options, limits);
    const taken = tryRead(code, scanner, scanner.blank(0), true, fallback, options);
    scanner.release();
    if (isLarge) this.#idleLarge = new WeakRef(scanner);
    else this.#idle = scanner;
    return taken;
  }
}
