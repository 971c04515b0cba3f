import { Kind } from "../../tokens/kind.js";
import { node, type Tree } from "../../tokens/tree.js";
import { changeFile, edited } from "../editing/change-file.js";
import { documentOptions, FILE_ARGUMENT, PATH_ARGUMENT } from "../editing/document.js";
import { follow, parsePath } from "../editing/path.js";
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
    const keys = parsePath(path);
    return changeFile(file, flags, stdio, (document) => {
      let isRemoved = false;
      const remove = (root: Tree): undefined => {
        const { tree, siblings } = follow(root, keys, document.isXml);
        if (!siblings) throw new UsageError("The root cannot be removed. Give the path of something in it.");
        const index = siblings.indexOf(tree);
        // Among equal items, an edit could not tell which was removed. So the item is first made to differ from the next.
        isRemoved = JSON.stringify(tree) !== JSON.stringify(siblings[index + 1]);
        if (isRemoved) siblings.splice(index, 1);
        else siblings[index] = node(Kind.String, tree.name, tree.text === "a" ? "b" : "a");
      };
      const bytes = edited(document, remove);
      return isRemoved ? bytes : edited({ ...document, bytes }, remove);
    });
  },
};
