import { openCursor } from "../format/open.js";
import { KforError } from "../text/error.js";
import { PUSHED } from "../text/scanner.js";
import { Kind } from "../tokens/kind.js";
import type { NodeCodec, NodeWriter } from "../tokens/nodes.js";
import { NEEDS_INPUT } from "../tokens/reading/codec-reader.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { isElement } from "../tokens/reading/token-data.js";
import type { Settings } from "./index.js";
import type { Input, Steps } from "./steps.js";
import { convertTokens } from "./tokens.js";

/** How much of a document is read to tell our own XML from another program's. */
const HEAD_LENGTH = 1 << 16;

/** Markup to markup. Our own is laid out afresh; anyone else's stays as it is. */
export function* passThrough(input: Input, target: NodeCodec, options: Settings): Steps {
  const { from, lossless, dialect } = options;
  const asForeign = { ...options, lines: false, dialect: "foreign", keepSpace: true };
  if (!from.codec.nodes) yield* respell(input, openCursor(from.codec, PUSHED, asForeign), target, options);
  else if (!lossless && dialect !== "foreign" && (yield* isOwn(input, target, options))) {
    yield* convertTokens(input, options, refuseElement);
  } else yield* copy(input, openCursor(from.codec, PUSHED, asForeign), target, options);
}

function* isOwn(input: Input, nodes: NodeCodec, options: Settings): Steps<boolean> {
  const cursor = openCursor(options.from.codec, PUSHED, { ...options, lines: false });
  const { reader } = cursor;
  // Nothing is read meanwhile, so the window grows to hold the head.
  while (!reader.hasAllInput && reader.window.text.length < HEAD_LENGTH) {
    const next = yield* input.peek();
    reader.supply(next);
    if (next.done) break;
  }
  if (!nodes.looksOwn(reader.window.text.slice(0, HEAD_LENGTH))) return false;
  try {
    while (cursor.next() !== Kind.EndStream && cursor.end < HEAD_LENGTH) {
      if (cursor.markup && cursor.markup.role !== "root") return false;
    }
  } catch (thrown) {
    if (thrown instanceof KforError) return false;
    if (thrown !== NEEDS_INPUT) throw thrown;
  }
  return true;
}

function refuseElement(cursor: Cursor): void {
  if (!isElement(cursor)) return;
  throw cursor.fail("unsupported", [
    "This document starts as our own XML, but this element has no _id.",
    'To copy it as it is, use the option `dialect: "foreign"`.',
  ]);
}

/** Writes the text itself, as far as the reader has accepted it. */
function copy(input: Input, cursor: Cursor, nodes: NodeCodec, options: Settings): Steps {
  let unwritten = "";
  let written = 0;
  const take = (): string => {
    const { text, offset } = cursor.reader.window;
    unwritten += text.slice(written + unwritten.length - offset);
    const accepted = unwritten.slice(0, cursor.end - written);
    unwritten = unwritten.slice(accepted.length);
    written += accepted.length;
    return accepted;
  };
  return input.pumpTokens(cursor, restating(nodes, options, take));
}

/** Writes the tokens of damaged markup as markup that is sound. */
function respell(input: Input, cursor: Cursor, nodes: NodeCodec, options: Settings): Steps {
  return writeNodes(input, cursor, nodes, options, (writer) => {
    const { kind, name = "", className, text } = cursor;
    if (kind === Kind.Object) writer.open(className ?? name);
    else if (kind === Kind.Text) writer.text(text);
    else if (kind === Kind.String) writer.attribute(name, text);
    else writer.close();
  });
}

/** Writes the nodes that `visit` makes of each token. */
export function writeNodes(
  input: Input,
  cursor: Cursor,
  nodes: NodeCodec,
  options: Settings,
  visit: (writer: NodeWriter) => void,
): Steps {
  const writer = nodes.createWriter({ limits: options.limits }, (reason) => cursor.fail("unserializable", reason));
  const take = (): string => {
    const { out } = writer;
    writer.out = "";
    return out;
  };
  return input.pumpTokens(cursor, restating(nodes, options, take), () => visit(writer));
}

/** Wraps `take`, whose first text holds all of any XML declaration, to make that declaration fit the output. */
function restating(nodes: NodeCodec, { declaration }: Settings, take: () => string): () => string {
  let hasBegun = false;
  return () => {
    const text = take();
    if (hasBegun || text === "") return text;
    hasBegun = true;
    return nodes.restate(text, declaration === true);
  };
}
