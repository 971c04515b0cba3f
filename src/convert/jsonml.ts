import { openCursor, openEmitter } from "../format/open.js";
import type { KforError } from "../text/error.js";
import { PUSHED } from "../text/scanner.js";
import { Kind } from "../tokens/kind.js";
import { nameOf } from "../tokens/name.js";
import type { NodeCodec, NodeHandler } from "../tokens/nodes.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { spellingOf } from "../tokens/reading/token-data.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { Settings } from "./index.js";
import { writeNodes } from "./markup.js";
import type { Input, Steps } from "./steps.js";

/** JsonML's tag for a list of nodes. A document is one if anything comes before its root. */
const FRAGMENT = "";
/** The tag of the root's last child, which holds what follows a root that was written without a fragment. */
const AFTER_ROOT = "#after";

/** Markup to JsonML: `[tag, attributes, ...children]`. */
export function* toJsonMl(input: Input, nodes: NodeCodec, options: Settings): Steps {
  const out = openEmitter(options.to.codec, { ...options, lines: false });
  const writer = new JsonMlWriter(out);
  const { cursor } = nodes.createReader(PUSHED, { ...options, lines: false }, writer);
  yield* input.pumpTokens(cursor, () => out.take());
  while (out.frame.depth > 0) out.closeCollection();
  yield out.take();
}

/** JsonML to markup. */
export function fromJsonMl(input: Input, nodes: NodeCodec, options: Settings): Steps {
  const cursor = openCursor(options.from.codec, PUSHED, { ...options, lines: false });
  const reader = new JsonMlReader(cursor);
  return writeNodes(input, cursor, nodes, options, (writer) => reader.pass(writer));
}

/** Writes nodes as JsonML. It leaves the outermost list open, since comments may follow the root. */
class JsonMlWriter implements NodeHandler {
  readonly #out: Emitter;
  #hasRootEnded = false;

  constructor(out: Emitter) {
    this.#out = out;
  }

  open(tag: string): void {
    this.#endAttributes();
    this.#out.openCollection(undefined);
    this.#out.string(undefined, tag);
  }

  attribute(name: string, value: string): void {
    if (!this.#out.frame.isObject) this.#out.openObject(undefined, undefined, false);
    this.#out.string(nameOf(name), value);
  }

  text(value: string): void {
    this.#endAttributes();
    this.#out.string(undefined, value);
  }

  misc(mark: string, text: string): void {
    if (this.#out.frame.depth === 0) this.open(FRAGMENT);
    else if (this.#hasRootEnded && this.#out.frame.depth === 1) this.open(AFTER_ROOT);
    this.open(mark);
    this.text(text);
    this.close();
  }

  close(): void {
    this.#endAttributes();
    if (this.#out.frame.depth > 1) this.#out.closeCollection();
    else this.#hasRootEnded = true;
  }

  #endAttributes(): void {
    if (this.#out.frame.isObject) this.#out.closeObject();
  }
}

/** Turns the tokens of JsonML into nodes, one token at a time. */
class JsonMlReader {
  readonly #cursor: Cursor;
  /** The tag of each open list. */
  readonly #tags: string[] = [];
  #openElements = 0;
  #hasRoot = false;
  #miscText = "";

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  pass(handler: NodeHandler): void {
    const cursor = this.#cursor;
    const { kind, frame } = cursor;
    if (kind === Kind.EndObject) return;
    if (kind === Kind.EndCollection) {
      this.#close(handler);
      return;
    }
    const { depth, count } = (kind >= Kind.Object && frame.parent) || frame;
    const tag = this.#tags.at(-1) ?? FRAGMENT;
    if (cursor.name !== undefined) handler.attribute(cursor.name, this.#attributeValue());
    else if (depth > 0 && count === 1) this.#open(handler);
    else if (isMisc(tag)) {
      if (kind !== Kind.String || count > 2)
        throw this.#expected("one string after the mark of a comment, an instruction or a DOCTYPE");
      this.#miscText = cursor.text;
    } else if (kind === Kind.String && depth > 0) handler.text(cursor.text);
    else if (kind !== Kind.Collection) {
      const isAttributes = kind === Kind.Object && count === 2 && isElementTag(tag) && cursor.className === undefined;
      if (!isAttributes)
        throw this.#expected(depth > 0 ? "an element or a string" : 'an element, such as ["p", "text"]');
    }
  }

  #open(handler: NodeHandler): void {
    const { kind, text: tag } = this.#cursor;
    if (kind !== Kind.String) throw this.#expected("a tag");
    if (tag === AFTER_ROOT && this.#tags.length === 1 && this.#openElements === 1) {
      this.#closeElement(handler);
      this.#tags[0] = FRAGMENT;
      this.#tags.push(FRAGMENT);
      return;
    }
    this.#tags.push(tag);
    this.#miscText = "";
    if (!isElementTag(tag)) return;
    handler.open(tag);
    this.#openElements++;
    this.#hasRoot = true;
  }

  #close(handler: NodeHandler): void {
    const { depth } = this.#cursor.frame;
    if (this.#tags.length === depth) throw this.#expected("a tag");
    const tag = this.#tags.pop() as string;
    if (isMisc(tag)) handler.misc(tag, this.#miscText);
    else if (tag !== FRAGMENT) this.#closeElement(handler);
    if (depth === 0 && !this.#hasRoot) throw this.#expected("a root element");
  }

  #closeElement(handler: NodeHandler): void {
    handler.close();
    this.#openElements--;
  }

  #attributeValue(): string {
    const cursor = this.#cursor;
    if (cursor.kind === Kind.String) return cursor.text;
    if (cursor.kind === Kind.Number) return spellingOf(cursor);
    if (cursor.kind === Kind.Boolean) return `${cursor.number === 1}`;
    throw this.#expected("a string, a number or a boolean for an attribute");
  }

  #expected(what: string): KforError {
    return this.#cursor.fail("type-mismatch", [`Expected ${what}.`, "The option `lossless` reads JsonML."]);
  }
}

const isMisc = (tag: string): boolean => tag.startsWith("!") || tag.startsWith("?");
const isElementTag = (tag: string): boolean => tag !== FRAGMENT && !isMisc(tag);
