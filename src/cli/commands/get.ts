import { json } from "../../index.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { documentOptions, FILE_ARGUMENT, PATH_ARGUMENT, withDocument } from "../editing/document.js";
import { parsePath, type Step } from "../editing/path.js";
import { Selector, textOf } from "../editing/select.js";
import { type Entry, trees } from "../editing/trees.js";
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
  examples: ["kfor get package.json version", "kfor get pom.xml 'dependencies.dependency[artifactId=junit].version'"],
  async run([file = "", path = ""], flags, stdio) {
    const steps = parsePath(path, false);
    const last = steps.at(-1);
    const texts = await withDocument(file, flags, stdio, ({ bytes, format, isXml, options }) => {
      const root = trees().read(format, bytes, options) as Entry;
      const select = (path: readonly Step[]) => new Selector(path, isXml).select(root).map(({ tree }) => tree);
      const holders = last?.kind === "name" && last.name === TYPE_FIELD ? select(steps.slice(0, -1)) : [];
      const classNames = holders.flatMap(({ children, text }) => (children && text) ?? []);
      if (classNames.length > 0) return classNames;
      const shown = isXml ? json : format;
      const written = (tree: Entry): string => trees().write(shown, tree, { indent: 2, limits: flags.limits });
      return select(steps).map((tree) => textOf(tree, isXml) ?? highlighter(shown, stdio)(written(tree)));
    });
    await print(stdio, `${texts.join("\n")}\n`);
    return Status.ok;
  },
};
