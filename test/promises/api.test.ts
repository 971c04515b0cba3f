import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { losses } from "./api-comparison.js";
import { RELEASES } from "./releases.js";

const reportIn = (folder: string): string => readFileSync(`${folder}/kfor.api.md`, "utf8");

// `npm run api:check` holds api/ to the source.
it.each(RELEASES)("the API has all that release %s had", (_, folder) => {
  expect(losses(reportIn(folder), reportIn("api"))).toEqual([]);
});

describe("the comparison of reports", () => {
  const report = reportIn("test/promises/releases/1c5618d");

  function lossesAfter(changes: readonly (readonly [string | RegExp, string, ...unknown[]])[]): string[] {
    const changed = changes.reduce((text, [from, to]) => {
      expect(text).toMatch(from);
      return text.replace(from, to);
    }, report);
    return losses(report, changed).map((loss) => loss.replace(/ fits .*/s, " fits"));
  }

  it("finds whatever is removed or narrowed", () => {
    const changes = [
      ["        setOf,\n", "", "kfor_index.setOf is gone"],
      ["    readonly lockTimeout?: number | undefined;\n", "", "UpdateOptions.lockTimeout is gone"],
      [
        "    readonly end?: boolean | undefined;\n",
        "",
        "WriteEachOptions.end is gone",
        "DestinationOptions.end is gone",
      ],
      [
        "    unmark(): void;\n",
        "",
        "StreamParser.unmark is gone",
        "CodecReader.unmark is gone",
        "LiteralReader.unmark is gone",
      ],
      ["maxBytes?: number | undefined", "maxBytes?: 1 | undefined", "ReadBodyOptions.maxBytes is narrower"],
      ["runs?: number | undefined", "runs: number | undefined", "LawOptions.runs is now required"],
      ["readonly tag?:", "readonly pid: number;\nreadonly tag?:", "SystemLogOptions.pid is now required"],
      ["abstract closeObject(): void;", "$&\nabstract flush(): void;", "CodecWriter.flush is now required"],
      ["    child(context", "    protected child(context", "Logger.child is now protected"],
      ["    out: string", "    readonly out: string", "CodecWriter.out is now read-only"],
      ["readonly line: number", "readonly line: number | null", "CodeLocation.line can be more"],
      ['"silent" | "error"', '"silent"', "Level is narrower"],
      ["? bigint :", "? number :", "Infer gives another type"],
      ["const log: Logger", "const log: object", "log has another type"],
      ["class TextBuilder", "abstract $&", "TextBuilder is now abstract"],
      ["dump(value: unknown", "dump(value: object", "dump no longer fits"],
      ["escapeString(text: string): string", "$& | undefined", "escapeString no longer fits"],
      ["consoleChannel(options?", "consoleChannel(options", "consoleChannel no longer fits"],
      ["function field(options?: FieldOptions): FieldDecorator<unknown>;", "", "field no longer fits"],
      [
        "    read(): unknown;\n",
        "",
        ...["", "Attribute", "Collection", "Object", "Text"].map((kind) => `${kind}Token.read no longer fits`),
      ],
      ["stringify(value: unknown", "stringify(value: object", "Format.stringify no longer fits"],
      [
        "constructor(options?: LoggerOptions",
        "constructor(options: LoggerOptions",
        "Logger.constructor no longer fits",
      ],
    ] as const;
    expect(lossesAfter(changes).sort()).toEqual(changes.flatMap(([, , ...expected]) => expected).sort());
  });

  it("accepts additions, widening, and new names for what is not exported", () => {
    const changes = [
      ["        setOf,\n", "$&        tupleOf,\n"],
      ["function setOf", "function tupleOf(): void;\n$&"],
      ["interface FieldOptions {", "$&\nreadonly computed?: boolean;"],
      ["readonly name?: string;", "readonly name?: string | number;"],
      ["interface Format<R = object, W = object> {", "$&\ncheck(input: TextInput): void;"],
      ["class KforError extends Error {", "$&\nreadonly issues: string[];"],
      ['"media-type"', '$& | "new"'],
      ["1 | 2 | 3 | 4 | 5;", "1 | 2 | 3 | 4 | 5 | 6;"],
      ["dump(value: unknown, options?: DumpOptions", "$&, more?: number"],
      ["escapeString(text: string)", "escapeString(text: string | number)"],
      ["function field(options", "function field(name: string): void;\n$&"],
      [/\bBindReadOptions\b/g, "BindingReadOptions"],
      [/\bInferComposite\b/g, "InferOther"],
      [/\bScalar\b/g, "Primitive"],
    ] as const;
    expect(lossesAfter(changes)).toEqual([]);
  });
});
