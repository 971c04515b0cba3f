import { Option } from "commander";
import { json, KforError, kfor } from "../../index.js";
import { quote } from "../../text/error.js";
import { type Key, Path } from "../../text/path.js";
import { Kind } from "../../tokens/kind.js";
import { isNumberSpelling } from "../../tokens/numbers.js";
import { node, type Tree } from "../../tokens/tree.js";
import { changeFile, edited } from "../editing/change-file.js";
import { type Document, documentOptions, FILE_ARGUMENT, PATH_ARGUMENT, TREES } from "../editing/document.js";
import { childOf, type Found, follow, notFound, parsePath, scalarOf } from "../editing/path.js";
import { qualified } from "../editing/prefixes.js";
import type { ReadFlags } from "../flags.js";
import { UsageError } from "../output/report.js";
import type { Subcommand } from "./subcommand.js";

interface SetFlags extends ReadFlags {
  readonly literal?: boolean;
}

/** `kfor set`. */
export const set: Subcommand<SetFlags> = {
  name: "set",
  summary: "change the value at a path, and nothing else in the file",
  description:
    "Change the value at a path, or add its last key or item. The value keeps the kind of the one that it replaces; a new one is a string.",
  arguments: [FILE_ARGUMENT, PATH_ARGUMENT, ["<value>", "the new value"]],
  options: () => [
    new Option("-l, --literal", "the value is JSON of any kind, or in a KFOR file also KFOR"),
    ...documentOptions(),
  ],
  examples: ["kfor set pom.xml version 1.10", "kfor set tsconfig.json compilerOptions.strict --literal true"],
  run([file = "", path = "", text = ""], flags, stdio) {
    const keys = parsePath(path);
    return changeFile(file, flags, stdio, (document) =>
      edited(document, (root) => put(root, keys, flags.literal ? literal(text, document) : text, document.isXml)),
    );
  },
};

/** Gives the new root, if that is what `keys` lead to. */
function put(root: Tree, keys: readonly Key[], value: Tree | string, isXml: boolean): Tree | undefined {
  const key = keys.at(-1);
  const parent = follow(root, keys.slice(0, -1), isXml);
  const old = key === undefined ? parent : childOf(parent, key, isXml);
  if (!old) {
    const { kind, children } = parent.tree;
    const added = typeof value === "string" ? node(Kind.String, undefined, value) : value;
    // In XML, an empty element reads as a string, and one element of a name as no list.
    const isEmptyElement = isXml && kind === Kind.String && parent.tree.text?.trim() === "";
    const name = isXml && typeof key === "string" ? qualified(key, parent.tree, root) : `${key}`;
    if (typeof key === "string" && kind === Kind.Object) children?.push({ ...added, name });
    else if (kind === Kind.Collection && key === children?.length) children?.push(added);
    else if (typeof key === "string" && isEmptyElement)
      return replace(parent, node(Kind.Object, undefined, undefined, [{ ...added, name }]));
    else if (key === 1 && isXml && parent.tree.name !== undefined && kind !== Kind.Collection) {
      return replace(parent, node(Kind.Collection, undefined, undefined, [parent.tree, added]));
    } else throw notFound(parent.tree, keys, keys.length - 1);
    return undefined;
  }
  if (typeof value !== "string") return replace(old, value);
  const scalar = scalarOf(old.tree, isXml);
  if (scalar?.kind === Kind.Null)
    return value === "null" ? undefined : replace(old, node(Kind.String, undefined, value));
  if (!scalar || !fits(scalar.kind, value)) {
    const kind =
      old.tree.kind === Kind.Object ? "an object" : scalar ? `a ${Kind[scalar.kind].toLowerCase()}` : "a list";
    const place = `${new Path("", keys)}` || "The root";
    throw new KforError(
      "type-mismatch",
      `${place} is ${kind}, and ${quote(value)} is not. For another kind of value, use --literal.`,
    );
  }
  scalar.text = value;
  return undefined;
}

function replace({ tree, siblings }: Found, value: Tree): Tree | undefined {
  // An object keeps the class of the one that it replaces, unless it names its own.
  const isObject = value.kind === Kind.Object && tree.kind === Kind.Object;
  const named = { ...value, name: tree.name, text: isObject ? (value.text ?? tree.text) : value.text };
  if (!siblings) return named;
  siblings[siblings.indexOf(tree)] = named;
  return undefined;
}

function fits(kind: Kind, text: string): boolean {
  if (kind === Kind.Number) return isNumberSpelling(text) && /\d/.test(text);
  return kind !== Kind.Boolean || text === "true" || text === "false";
}

function literal(text: string, { format, options: { limits } }: Document): Tree {
  const reasons: string[] = [];
  for (const each of format === kfor ? [kfor, json] : [json]) {
    try {
      return TREES.read(each, text, { limits }) as Tree;
    } catch (thrown) {
      if (!(thrown instanceof KforError)) throw thrown;
      reasons.push(`The value is not ${each.codec.name}. ${thrown.reason}`);
    }
  }
  throw new UsageError(`${reasons[0]} With --literal, a string needs its quotes: '"text"'.`);
}
