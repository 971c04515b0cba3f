// A UBL invoice, read into the classes that `kfor generate` makes of its schema.
import { deepStrictEqual, equal } from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import type { XMLParser } from "fast-xml-parser";
import * as library from "kfor";
import type { Comparison } from "./jobs.js";

const FOLDER = "../shared/data/xsd/ubl-2.1-invoice";

interface Invoice {
  readonly invoiceLine: readonly unknown[];
}

/** The class of the root, with its rules. */
function generateInvoice(): new () => Invoice {
  const folder = mkdtempSync(join(tmpdir(), "kfor-bench-"));
  try {
    const [schema, file] = [`${FOLDER}/schema/maindoc/UBL-Invoice-2.1.xsd`, join(folder, "invoice.ts")];
    execFileSync(process.execPath, ["dist/esm/cli.js", "generate", schema, "--define", "-o", file], { stdio: "pipe" });
    const { code } = transformSync(readFileSync(file, "utf8"), { loader: "ts", format: "cjs", target: "es2022" });
    // The classes must use the copy of kfor that is timed.
    const load = (name: string): unknown => (name === "kfor" ? library : createRequire(import.meta.url)(name));
    const module = { exports: {} as { default: new () => Invoice } };
    new Function("module", "require", code)(module, load);
    return module.exports.default;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function readingInvoice(parser: XMLParser): Comparison[] {
  const { xml } = library;
  const text = readFileSync(`${FOLDER}/instances/ubl-tc434-example1.xml`, "utf8");
  const lineCount = text.split("<cac:InvoiceLine>").length - 1;
  const type = generateInvoice();
  const check = (result: unknown): void => {
    equal((result as Invoice).invoiceLine.length, lineCount);
    deepStrictEqual(result, xml.parse(text, type, { unknownFields: "error", allErrors: true }));
  };
  const peer = {
    name: "fast-xml-parser",
    run: () => parser.parse(text),
    check: (result: unknown) =>
      equal((result as Record<string, Record<string, unknown[]>>).Invoice?.["cac:InvoiceLine"]?.length, lineCount),
  };
  return [
    {
      job: "XML → generated classes",
      ours: { name: "kfor", run: () => xml.parse(text, type), check },
      peers: [peer],
      target: 0.5,
    },
  ];
}
