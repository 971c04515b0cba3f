import { Option } from "commander";
import { syntaxOfPath } from "../../detect/file-names.js";
import { formatNames, syntaxNamed, WRITABLE } from "../../detect/syntaxes.js";
import { convertStream, type Format } from "../../index.js";
import {
  indentOf,
  type LayoutFlags,
  layoutOptions,
  limitOptions,
  type ReadFlags,
  readOptions,
  under,
} from "../flags.js";
import { syntaxOfInput } from "../input/detect.js";
import { inputsOf, nameOfInput, withInput } from "../input/input.js";
import { memoryLimit } from "../memory.js";
import { highlighter } from "../output/colour.js";
import { isRedirected, printAll, writeFile } from "../output/output.js";
import { forEachFile, Status, UsageError } from "../output/report.js";
import { OWN_STYLE_WARNING, RootNamespaceWatcher } from "../output/root-namespace.js";
import { Warnings } from "../output/warnings.js";
import { STANDARD, type Stdio } from "../stdio.js";
import type { Subcommand } from "./subcommand.js";

interface ConvertFlags extends ReadFlags, LayoutFlags {
  readonly to?: string;
  readonly toLines?: boolean;
  readonly output?: string;
  readonly compact?: boolean;
  readonly lossless?: boolean;
  readonly plain?: boolean;
  readonly each?: string;
  readonly style?: "own" | "elements";
  readonly root?: string;
}

interface Target {
  readonly format: Format;
  readonly lines: boolean;
}

/** A path may start with a dot, as in jq. */
const dottedPath = (path: string): string => path.replace(/^\./, "");
const append = (path: string, earlier: readonly string[] = []): string[] => [...earlier, dottedPath(path)];

/** `kfor convert`. */
export const convert: Subcommand<ConvertFlags> = {
  name: "convert",
  summary: `convert between ${formatNames({ withLines: true })}`,
  description:
    "Convert a document of any size, keeping every name and digit. The input's format comes from --from, its extension, or its content. It may be gzipped.",
  arguments: [["[file]", "the input (default: standard input)"]],
  takesExcess: true,
  options: () => [
    ...under(
      "Writing",
      new Option("-t, --to <format>", "the output's format").choices(WRITABLE),
      new Option("-o, --output <file>", "write to a file, atomically; its extension implies --to"),
      new Option("--each <path>", "take only the records at a path, such as data.orders").argParser(dottedPath),
      new Option("--to-lines", "KFOR, YAML: write record after record"),
      new Option("--lossless", "XML: to or from JsonML, which keeps order and comments"),
      new Option("--plain", "write no class names"),
      new Option("--style <name>", "XML: elements is for other programs to read").choices(["own", "elements"]),
      new Option("--root <tag>", "XML: the root's tag; implies --style elements").implies({ style: "elements" }),
      new Option("--declaration", "XML: start with an XML declaration"),
      new Option("--columns <names>", "CSV: the first columns, with commas between").argParser((names) =>
        names.split(","),
      ),
      new Option("--bom", "CSV: start with a byte-order mark, for Excel"),
    ),
    ...under(
      "Layout",
      new Option("-c, --compact", "one line, with no optional space").conflicts(["indent", "tab", "width"]),
    ),
    ...layoutOptions(0),
    ...readOptions(),
    ...under(
      "Reading",
      new Option("--arrays <path>", "XML: these elements are always a list (repeatable)").argParser(append),
      new Option("--infer", "XML: make numbers and booleans where nothing is lost"),
    ),
    ...limitOptions(),
  ],
  examples: [
    "kfor convert order.json --to kfor",
    "kfor convert feed.xml --to json --plain --arrays channel.item",
    "kfor convert page.xhtml --lossless -o page.json",
    "kfor convert big.kfor.gz --to jsonl | head",
    "kfor convert track.gpx --each trk.trkseg.trkpt -o points.jsonl",
    "cat order.kfor | kfor convert --to json --compact",
  ],
  async run(files, flags, stdio) {
    if (files.length > 1) {
      const advice = files.length === 2 && !flags.output ? ` If ${files[1]} is the output, write -o ${files[1]}.` : "";
      throw new UsageError(`convert reads one file, so these are too many arguments.${advice}`);
    }
    if (flags.root !== undefined && flags.style === "own") throw new UsageError("--root is for --style elements.");
    const to = await syntaxOfOutput(flags);
    return forEachFile(inputsOf(files, stdio), stdio, (path) => convertFile(path, to, flags, stdio));
  },
};

async function syntaxOfOutput({ to, output, toLines }: ConvertFlags): Promise<Target> {
  const named = to ? syntaxNamed(to) : syntaxOfPath(output ?? STANDARD);
  if (!named) {
    const lead = output && output !== STANDARD ? `The name ${output} implies no format. ` : "";
    throw new UsageError(`${lead}Say what to convert to: --to ${WRITABLE.join("|")}.`);
  }
  const format = await named.format.load();
  if (toLines && format.codec.singleRoot) {
    throw new UsageError(`${format.codec.name} has one root, so --to-lines does not apply.`);
  }
  return { format, lines: named.lines || toLines === true };
}

async function convertFile(path: string, to: Target, flags: ConvertFlags, stdio: Stdio): Promise<number> {
  const { output = STANDARD } = flags;
  const showsProgress = output !== STANDARD || isRedirected(stdio);
  const warnings = new Warnings(nameOfInput(path), stdio, showsProgress);
  const watcher = new RootNamespaceWatcher();
  await withInput(path, stdio, { showsProgress }, async (chunks, reread) => {
    const from = await syntaxOfInput(path, chunks, flags);
    const unread = [chunks];
    // XML from XML is a copy, and keeps its namespaces.
    const isOwnByDefault = to.format.codec.isMarkup && !from.format.codec.isMarkup && !flags.style && !flags.lossless;
    const produce = async (write: (text: string) => Promise<void>): Promise<void> => {
      let latest = "";
      const destination = {
        write(text: string) {
          latest = text;
          if (isOwnByDefault) watcher.add(text);
          return write(text);
        },
      };
      await convertStream(reread ? () => unread.pop() ?? reread() : chunks, destination, {
        ...flags,
        ...from,
        from: from.format,
        to: to.format,
        lines: from.lines === to.lines ? from.lines : from.lines ? "from" : "to",
        path: flags.each,
        indent: flags.compact ? "" : indentOf(flags),
        classNames: flags.plain ? "never" : undefined,
        memoryLimit: memoryLimit(),
        onWarning: (warning) => warnings.add(warning),
      });
      if (!to.lines && !latest.endsWith("\n")) await write("\n");
    };
    await (output === STANDARD ? printAll(stdio, highlighter(to.format, stdio), produce) : writeFile(output, produce));
  });
  warnings.finish();
  if (watcher.isFound) warnings.showGeneral(OWN_STYLE_WARNING);
  return Status.ok;
}
