import { buffer } from "node:stream/consumers";
import type { Option } from "commander";
import type { Mapper } from "../../edit/mapper.js";
import { openCursor, openEmitter } from "../../format/open.js";
import type { Format } from "../../index.js";
import { readGrouped } from "../../tokens/grouping.js";
import { Kind } from "../../tokens/kind.js";
import { Inference } from "../../tokens/reading/inference.js";
import { node, type Tree, writeTree } from "../../tokens/tree.js";
import { limitOptions, type ReadFlags, readOptions } from "../flags.js";
import { syntaxOfInput } from "../input/detect.js";
import { withInput } from "../input/input.js";
import type { Stdio } from "../stdio.js";

/** What `get`, `set` and `unset` say of their first two arguments. */
export const FILE_ARGUMENT = ["<file>", "the file, or - for standard input"] as const;
export const PATH_ARGUMENT = ["<path>", 'a path from inside the root, such as a.b[2] or .a["b.c"]'] as const;

/** The flags for reading with which a document can be written back as it was. */
export function documentOptions(): Option[] {
  const reading = readOptions().filter(({ long = "" }) => ["--from", "--lines", "--dialect"].includes(long));
  return [...reading, ...limitOptions()];
}

/** Documents as trees, which need no types and keep every digit. */
export const TREES: Mapper = {
  read({ codec }, input, options) {
    const cursor = openCursor(codec, input, options);
    const roots: Tree[] = [];
    try {
      while (cursor.next() !== Kind.EndStream) roots.push(dropRepeats(readGrouped(cursor, new Inference({}))));
    } catch (thrown) {
      throw cursor.explain(thrown);
    }
    return options.lines ? node(Kind.Collection, undefined, undefined, roots) : roots[0];
  },
  write({ codec }, value, options) {
    const out = openEmitter(codec, options);
    const tree = value as Tree;
    for (const root of options.lines ? (tree.children ?? []) : [tree]) writeTree(root, undefined, out);
    return out.take();
  },
};

/** Of a key that comes twice the last counts, as in a plain value. */
function dropRepeats(tree: Tree): Tree {
  const { kind, name, text, children } = tree;
  if (!children) return tree;
  const unique = kind === Kind.Object ? [...new Map(children.map((child) => [child.name, child])).values()] : children;
  return node(kind, name, text, unique.map(dropRepeats));
}

/** A whole input, and how to read it. */
export interface Document {
  readonly bytes: Uint8Array;
  readonly format: Format;
  readonly isXml: boolean;
  readonly options: ReadFlags;
}

/** Runs `use` on all of a file or of standard input. Its errors name the file. */
export function withDocument<T>(
  file: string,
  flags: ReadFlags,
  stdio: Stdio,
  use: (document: Document) => T,
): Promise<T> {
  return withInput(file, stdio, { showsProgress: false }, async (chunks) => {
    const { format, lines } = await syntaxOfInput(file, chunks, flags);
    const options = { ...flags, lines, lenient: true };
    return use({ bytes: await buffer(chunks), format, isXml: format.codec.isMarkup === true, options });
  });
}
