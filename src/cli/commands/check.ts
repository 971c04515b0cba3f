import { Validator } from "../../detect/validator.js";
import { kfor } from "../../index.js";
import { limitOptions, type ReadFlags, readOptions } from "../flags.js";
import { syntaxOfInput } from "../input/detect.js";
import { inputsOf, withInput } from "../input/input.js";
import { forEachFile, Status } from "../output/report.js";
import type { Subcommand } from "./subcommand.js";

/** `kfor check`. */
export const check: Subcommand<ReadFlags> = {
  name: "check",
  summary: "report every file that cannot be read, and where",
  description:
    "Read each file to its end, and report its first fault as file:line:column: message. Good files print nothing.",
  arguments: [["[files...]", "the files to check (default: standard input)"]],
  options: () => [...readOptions(), ...limitOptions()],
  examples: ["kfor check config.kfor data/*.json feed.xml.gz", "kfor check --lenient settings.json"],
  run: (files, flags, stdio) =>
    forEachFile(inputsOf(files, stdio), stdio, (path) =>
      withInput(path, stdio, { showsProgress: true }, async (chunks) => {
        // What both KFOR and JSON can read is good as either.
        const { format, ...implied } = await syntaxOfInput(path, chunks, flags, kfor);
        // Several documents are good YAML, whether or not they are meant as records.
        const lines = implied.lines || format.codec.name === "YAML";
        const validator = new Validator(format, { ...flags, ...implied, lines });
        for await (const value of chunks) validator.supply({ value });
        validator.supply({ done: true, value: undefined });
        return Status.ok;
      }),
    ),
};
