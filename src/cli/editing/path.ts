import { KforError, quote } from "../../text/error.js";
import { nearestName } from "../../text/nearest-name.js";
import { type Key, Path } from "../../text/path.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import type { Tree } from "../../tokens/tree.js";
import { UsageError } from "../output/report.js";

const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
/** An index, a name in quotes, or a bare name. Only the first may lack its dot. */
const STEP = new RegExp(`\\.?\\[(?:(\\d+)|(${QUOTED}))\\]|(?:^\\.?|\\.)(?:(${QUOTED})|([^.["][^.[]*))`, "y");
const MOST_NAMES_SHOWN = 8;

/** The keys of a path such as `a.b[2]`, `.a["b.c"]` or `.`. */
export function parsePath(path: string): Key[] {
  const keys: Key[] = [];
  for (STEP.lastIndex = 0; path !== "." && STEP.lastIndex < path.length; ) {
    const [, index, inBrackets, quoted = inBrackets, name] = STEP.exec(path) ?? [];
    try {
      keys.push(index === undefined ? (name ?? JSON.parse(quoted as string)) : Number(index));
    } catch {
      throw new UsageError(`${quote(path)} is no path. Write one as a.b[2], and a name with a dot in it as a["b.c"].`);
    }
  }
  return keys;
}

/** A value in a document, and the place that it has among its siblings. */
export interface Found {
  readonly tree: Tree;
  /** None for the root. */
  readonly siblings: Tree[] | undefined;
}

/** Whether `name` is that of an element or an attribute called `key`, under some prefix. */
export function isPrefixed(name: string | undefined, key: string): boolean {
  return name?.endsWith(`:${key}`) === true && !name.startsWith("xmlns:");
}

/** The child that `key` names. In XML, one element is a list of one, and a name with no prefix matches under any. */
export function childOf(found: Found, key: Key, isXml: boolean): Found | undefined {
  const { kind, children: siblings = [] } = found.tree;
  if (typeof key === "number" && kind !== Kind.Collection) return isXml && key === 0 ? found : undefined;
  let tree = typeof key === "number" ? siblings[key] : siblings.find(({ name }) => name === key);
  if (!tree && isXml) {
    const [only, rival] = siblings.filter(({ name }) => isPrefixed(name, `${key}`));
    tree = rival ? undefined : only;
  }
  if (!tree && isXml && /^@./.test(`${key}`))
    throw new UsageError(`Found nothing at ${key}. Name an attribute without the @.`);
  return tree && { tree, siblings };
}

/** The value at `keys`. */
export function follow(root: Tree, keys: readonly Key[], isXml: boolean): Found {
  let found: Found = { tree: root, siblings: undefined };
  for (const [depth, key] of keys.entries()) {
    const child = childOf(found, key, isXml);
    if (!child) throw notFound(found.tree, keys, depth);
    found = child;
  }
  return found;
}

/** What stands for `tree` as a scalar: itself, or the text of an element that also has attributes. */
export function scalarOf(tree: Tree, isXml: boolean): Tree | undefined {
  if (!tree.children) return tree;
  return isXml ? tree.children.find(({ name, text }) => name === TEXT_FIELD && text?.trim()) : undefined;
}

/** The error for a path whose key at `depth` names nothing in `tree`. */
export function notFound({ kind, text, children = [] }: Tree, keys: readonly Key[], depth: number): KforError {
  const [key, reached] = [keys[depth], new Path("", keys.slice(0, depth))];
  const place = depth === 0 ? "The root" : `The nearest is ${reached}, which`;
  const names = children.map(({ name = "" }) => name);
  const similar = typeof key === "string" && kind === Kind.Object ? nearestName(key, names) : undefined;
  let nearest: string;
  if (depth === 0 && kind === Kind.Object && (key === text || key === text?.replace(/^.*:/, ""))) {
    nearest = "A path counts from inside the root: leave the root's name out.";
  } else if (similar !== undefined) nearest = `The nearest is ${reached.to(similar)}.`;
  else if (kind === Kind.Collection) {
    const last = children.length - 1;
    nearest = `${place} is ${last < 0 ? "an empty list" : `a list, from ${reached.to(0)} to ${reached.to(last)}`}.`;
  } else if (kind !== Kind.Object) nearest = `${place} is a ${kind === Kind.Null ? "null" : Kind[kind].toLowerCase()}.`;
  else {
    const shown = names.slice(0, MOST_NAMES_SHOWN).map(quote).join(", ") || "no fields";
    nearest = `${place} has ${shown}${names.length > MOST_NAMES_SHOWN ? " and more" : ""}.`;
  }
  return new KforError("path-not-found", `Found nothing at ${new Path("", keys)}. ${nearest}`);
}
