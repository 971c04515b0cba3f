import { randomUUID } from "node:crypto";
import { Kind } from "../../tokens/kind.js";
import { node } from "../../tokens/tree.js";
import { changeFile, edited } from "../editing/change-file.js";
import { documentOptions, FILE_ARGUMENT, PATH_ARGUMENT } from "../editing/document.js";
import { parsePath, type Step } from "../editing/path.js";
import { type Found, Selector } from "../editing/select.js";
import type { Entry } from "../editing/trees.js";
import type { ReadFlags } from "../flags.js";
import { UsageError } from "../output/report.js";
import type { Subcommand } from "./subcommand.js";

/** `kfor unset`. */
export const unset: Subcommand<ReadFlags> = {
  name: "unset",
  summary: "remove the value at a path",
  description: "Remove the field or the item at a path, with its comments, and leave the rest of the file as it is.",
  arguments: [FILE_ARGUMENT, PATH_ARGUMENT],
  options: documentOptions,
  examples: ["kfor unset package.json scripts.prepare"],
  run([file = "", path = ""], flags, stdio) {
    const steps = parsePath(path, false);
    return changeFile(file, flags, stdio, (document) => {
      const select = (root: Entry, path: readonly Step[]): Found[] => new Selector(path, document.isXml).select(root);
      let marked: Found[] = [];
      const apply = (root: Entry): undefined => {
        const found = select(root, steps);
        if (!found.some(equalsNext)) return remove(found);
        // Among equal scalars, an edit could not tell which was removed. So they are first made to differ from the rest.
        marked = found;
        const mark = `removed ${randomUUID()}`;
        for (const { tree, siblings = [] } of found)
          if (!tree.children) siblings[siblings.indexOf(tree)] = node(Kind.String, tree.name, mark);
      };
      const bytes = edited(document, { steps, apply });
      if (marked.length === 0) return bytes;
      return edited(
        { ...document, bytes },
        { steps, apply: (root) => remove(marked.flatMap(({ path }) => select(root, path))) },
      );
    });
  },
};

function equalsNext({ tree, siblings = [], path }: Found): boolean {
  const last = path.at(-1);
  const next = last?.kind === "index" ? siblings[last.index + 1] : undefined;
  return !tree.children && tree.kind === next?.kind && tree.text === next.text;
}

function remove(found: readonly Found[]): undefined {
  for (const { tree, siblings } of found) {
    if (!siblings) throw new UsageError("The root cannot be removed. Give the path of something in it.");
    siblings.splice(siblings.indexOf(tree), 1);
  }
}
