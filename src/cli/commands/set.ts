import { Option } from "commander";
import { decode } from "../../edit/source/encoding.js";
import { json, KforError, kfor } from "../../index.js";
import { declaresNothing } from "../../text/feed.js";
import { Kind } from "../../tokens/kind.js";
import { node } from "../../tokens/tree.js";
import { changeFile, edited } from "../editing/change-file.js";
import { type Document, documentOptions, FILE_ARGUMENT, PATH_ARGUMENT } from "../editing/document.js";
import { attributeOf, parsePath, type Step } from "../editing/path.js";
import { Selector } from "../editing/select.js";
import { asObject, Setter } from "../editing/setter.js";
import { type Entry, trees } from "../editing/trees.js";
import type { ReadFlags } from "../flags.js";
import { UsageError } from "../output/report.js";
import type { Subcommand } from "./subcommand.js";

interface SetFlags extends ReadFlags {
  readonly literal?: boolean;
  readonly parents?: boolean;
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
    new Option("-p, --parents", "make the objects and lists on the way"),
    ...documentOptions(),
  ],
  examples: ["kfor set pom.xml version 1.10", "kfor set tsconfig.json compilerOptions.strict --literal true"],
  async run([file = "", path = "", text = ""], flags, stdio) {
    const steps = parsePath(path, true);
    let notice = "";
    const status = await changeFile(file, flags, stdio, (document) => {
      const { isXml } = document;
      const value = flags.literal ? literal(text, document) : text;
      const apply = (root?: Entry): Entry => {
        const setter = new Setter(root, steps, isXml, flags.parents === true);
        const changed = setter.set(value);
        const kind = isXml || flags.literal ? "." : ", as a string. For another kind of value, use --literal.";
        notice = setter.added === undefined ? "" : `Added ${setter.added}${kind}\n`;
        return changed;
      };
      if (isXml) return edited(document, { steps, apply, prepare: (root) => openElements(root, steps) });
      return (flags.parents && withFirstValue(document, apply)) || edited(document, { steps, apply });
    });
    // A new key may be a slip of someone who types. A script's output stays as it is.
    if (stdio.stderr.isTTY) stdio.stderr.write(notice);
    return status;
  },
};

/** Makes objects of the elements that are to get a first attribute or child, so that an edit keeps what they hold. */
function openElements(root: Entry, steps: readonly Step[]): void {
  new Selector(steps, true).select(root, (parent, step) => {
    const { tree, siblings = [] } = parent;
    const gains = step.kind === "name" && (attributeOf(step) !== undefined || tree.text === "");
    if (gains && tree.isElement && tree.kind === Kind.String && siblings.includes(tree))
      siblings[siblings.indexOf(tree)] = asObject(tree);
    // Nothing is added yet.
    return { tree: node(Kind.Null, undefined), siblings: [], path: parent.path };
  });
}

/** A document that has only comments, with `make`'s value after them; `undefined` for any other. */
function withFirstValue({ bytes, format, options }: Document, make: () => Entry): Uint8Array | undefined {
  const source = options.lines ? undefined : decode(bytes, declaresNothing);
  const { children } = trees().read(format, bytes, { ...options, lines: true }) as Entry;
  if (!source || children?.length !== 0) return undefined;
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? "\n";
  const text = `${trees().write(format, make(), { indent: 2, limits: options.limits }).trimEnd()}\n`;
  const lead = /[^\r\n]$/.test(source.text) ? lineEnd : "";
  return source.encode(source.text + lead + text.replaceAll("\n", lineEnd)) as Uint8Array;
}

function literal(text: string, { format, options: { limits } }: Document): Entry {
  const reasons: string[] = [];
  for (const each of format === kfor ? [kfor, json] : [json]) {
    try {
      return trees().read(each, text, { limits }) as Entry;
    } catch (thrown) {
      if (!(thrown instanceof KforError)) throw thrown;
      reasons.push(`The value is not ${each.codec.name}. ${thrown.reason}`);
    }
  }
  throw new UsageError(`${reasons[0]} With --literal, a string needs its quotes: '"text"'.`);
}
