import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { json, kfor, xml } from "kfor";
import { makeOrder } from "./orders.js";
import { table } from "./report.js";
import { median } from "./timing.js";

/** What a bundle imports, and the gzipped KB that it should stay under. */
const BUNDLES: readonly (readonly [string, number?])[] = [
  ["fromPlain, toPlain", 25],
  ["json", 42],
  ["kfor", 20],
  ["kfor, json, xml, convert"],
];
const IMPORT_ROUNDS = 15;

/** The minified and the gzipped size in KB of a bundle that takes `names` from the built package. */
async function bundleSize(names: string): Promise<[number, number]> {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from "./dist/esm/index.js";`, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const code = outputFiles[0]?.contents as Uint8Array;
  return [code.length / 1024, gzipSync(code, { level: 9 }).length / 1024];
}

/** The sizes of browsers' bundles, as Markdown. The manual leaves out the targets. */
export async function bundleReport(showsTargets: boolean): Promise<string> {
  const rows: string[][] = [];
  for (const [names, target] of BUNDLES) {
    const [minified, gzipped] = await bundleSize(`${names}, field, serializable`);
    const figure = gzipped.toFixed(1);
    rows.push([
      `\`${names}\``,
      minified.toFixed(1),
      ...(showsTargets ? [target && gzipped > target ? `**${figure}**` : figure, `${target ?? ""}`] : [figure]),
    ]);
  }
  return table(
    ["a bundle of the decorators and", "minified, KB:", "gzipped, KB:", ...(showsTargets ? ["target:"] : [])],
    rows,
  );
}

function imports(): string {
  const groups = [["kfor"], ["reflect-metadata", "class-transformer", "fast-xml-parser"]];
  const times = groups.map((): number[] => []);
  for (let round = 0; round < IMPORT_ROUNDS; round++) {
    groups.forEach((names, index) => {
      const imported = names.map((name) => `await import("${name}");`).join("");
      const program = `const start = performance.now(); ${imported} console.log(performance.now() - start);`;
      times[index]?.push(Number(execFileSync(process.execPath, ["--input-type=module", "-e", program])));
    });
  }
  return table(
    ["import, in a new process", "ms:"],
    groups.map((names, index) => [names.join(" + "), median(times[index] as number[]).toFixed(0)]),
  );
}

function outputs(): string {
  const orders = Array.from({ length: 5000 }, (_, id) => makeOrder(id));
  const texts = {
    KFOR: kfor.stringify(orders, { indent: 2 }),
    JSON: json.stringify(orders, { indent: 2 }),
    "JSON with class names": json.stringify(orders, { indent: 2, classNames: "always" }),
    XML: xml.stringify(orders, { indent: 2 }),
  };
  const figure = (count: number): string => count.toLocaleString("en-US");
  const rows = Object.entries(texts).map(([name, text]) => [
    name,
    figure(Buffer.byteLength(text)),
    figure(text.split("\n").length),
  ]);
  return table(["the orders, indented by 2", "bytes:", "lines:"], rows);
}

/** The sizes of bundles and of output, and the time to import, as Markdown. */
export async function sizeReport(): Promise<string> {
  return [await bundleReport(true), imports(), outputs()].join("\n\n");
}
