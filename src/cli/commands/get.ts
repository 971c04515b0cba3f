import { json } from "../../index.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { Tree } from "../../tokens/tree.js";
import { documentOptions, FILE_ARGUMENT, PATH_ARGUMENT, TREES, withDocument } from "../editing/document.js";
import { follow, parsePath, scalarOf } from "../editing/path.js";
import type { ReadFlags } from "../flags.js";
import { highlighter } from "../output/colour.js";
import { print } from "../output/output.js";
import { Status } from "../output/report.js";
import type { Subcommand } from "./subcommand.js";

/** `kfor get`. */
export const get: Subcommand<ReadFlags> = {
  name: "get",
  summary: "print the value at a path",
  description: "Print the value at a path: a scalar bare, anything else as JSON, or from a KFOR file as KFOR.",
  arguments: [FILE_ARGUMENT, PATH_ARGUMENT],
  options: documentOptions,
  examples: ["kfor get package.json version", "kfor get pom.xml 'dependencies.dependency[0].version'"],
  async run([file = "", path = ""], flags, stdio) {
    const keys = parsePath(path);
    const text = await withDocument(file, flags, stdio, ({ bytes, format, isXml, options }) => {
      const root = TREES.read(format, bytes, options) as Tree;
      const holder = keys.at(-1) === TYPE_FIELD ? follow(root, keys.slice(0, -1), isXml).tree : undefined;
      if (holder?.children && holder.text !== undefined) return holder.text;
      const { tree } = follow(root, keys, isXml);
      const scalar = scalarOf(tree, isXml);
      if (scalar) return scalar.text ?? "null";
      const shown = isXml ? json : format;
      return highlighter(shown, stdio)(TREES.write(shown, tree, { indent: 2, limits: flags.limits }));
    });
    await print(stdio, `${text}\n`);
    return Status.ok;
  },
};
