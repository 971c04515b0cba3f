import { LIMIT_FLAGS } from "../flags.js";

/** What to type for each option that the library's messages name in backticks. */
const FLAGS: Readonly<Record<string, string>> = {
  arrays: "--arrays",
  columns: "--columns",
  delimiter: "--delimiter",
  'dialect: "foreign"': "--dialect foreign",
  'dialect: "own"': "--dialect own",
  encoding: "--encoding",
  indent: "--indent",
  "lenient: true": "--lenient",
  lines: "--lines",
  "lines: true": "--lines",
  lossless: "--lossless",
  path: "--each",
  "rawStrings: true": "--raw-strings",
  root: "--root",
  'style: "own"': "--style own",
  width: "--width",
  ...Object.fromEntries(Object.entries(LIMIT_FLAGS).map(([limit, { flag }]) => [`limits.${limit}`, flag])),
};

/** Advice that only a program could follow, and what a user of the command can do instead. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/use readEach with the option/, "use the option"],
  [/ To write (?:that out|it in UTF-8), use the option `rewrite: true`\./, ""],
  [/ The option `versions: false` leaves out a class's\./, ""],
  [/looseXml, from `kfor\/loose-xml`/, "--from loose-xml"],
  [/Give the field the option `xml\.namespace`/, "Declare it, or use --style own"],
  [/(This looks like (JSON|KFOR|XML)(?: or HTML)?)(?:: read it as JSON)?\.$/, "$1: convert and check take --from $2."],
];

/** The reason of a library's error, in the command's terms. */
export function reword(reason: string): string {
  return ADVICE.reduce((text, [advice, instead]) => text.replace(advice, instead), reason)
    .replace(/--from [A-Z]+/, (flag) => flag.toLowerCase())
    .replace(/[Tt]he option `([^`]+)`/g, (whole, option: string) =>
      Object.hasOwn(FLAGS, option) ? (FLAGS[option] as string) : whole,
    );
}
