// How much longer tsc takes over 5,000 decorated fields than over the same classes with no decorators.
// After `npm run build`: npx tsx bench/type-check.ts [path to another TypeScript's bin/tsc]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { table } from "./report.js";

const TSC = resolve(process.argv[2] ?? "node_modules/typescript/bin/tsc");
const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** A field's arguments, and its property's type. `Other` stands for the class before. */
type Field = readonly [string, string];

const SIMPLE: Field[] = [
  ["String", "string"],
  ["Number", "number"],
  ["Boolean", "boolean"],
  ["Date", "Date"],
  ["[String]", "string[]"],
];
const COMPOSITE: Field[] = [
  ["String, { optional: true }", "string | undefined"],
  ["nullable(Number)", "number | null"],
  ["mapOf(String, Number)", "Map<string, number>"],
  ["Other", "Other"],
  ["() => [Other]", "Other[]"],
];

const IMPORT = 'import { field, mapOf, nullable, serializable } from "kfor";';
/** Decorators that check nothing: what the compiler spends on any decorator. */
const IDLE = `import "kfor";
  declare const field: (...given: unknown[]) => (target: unknown, context: unknown) => void;
  declare const mapOf: typeof field, nullable: typeof field, serializable: typeof field;`;

function program(head: string, fields: readonly Field[], isDecorated: boolean): string {
  const decorator = (text: string): string => (isDecorated ? `@${text} ` : "");
  const classes = Array.from({ length: 5000 / fields.length }, (_, at) => {
    const members = fields.map(([given, type], index) => `${decorator(`field(${given})`)}f${at}_${index}!: ${type};`);
    const body = members.join("\n").replaceAll("Other", at % 10 ? `C${at - 1}` : "Date");
    return `${decorator(`serializable("C${at}")`)}export class C${at} {\n${body}\n}`;
  });
  return [head, ...classes].join("\n");
}

const project = mkdtempSync(join(tmpdir(), "kfor-type-check-"));
mkdirSync(join(project, "node_modules"));
symlinkSync(resolve("."), join(project, "node_modules/kfor"), "junction");
const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [], skipLibCheck: true };
writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["main.mts"] }));

function millisecondsFor(source: string): number {
  writeFileSync(join(project, "main.mts"), source);
  const start = performance.now();
  execFileSync(process.execPath, [TSC, "--noEmit"], { cwd: project, stdio: "inherit" });
  return performance.now() - start;
}

const models = {
  "scalars, dates and lists": [...SIMPLE, ...SIMPLE],
  "half of them composite": [...SIMPLE, ...COMPOSITE],
};
const rows = Object.entries(models).map(([label, fields]) => {
  const sources = [program(IMPORT, fields, false), program(IDLE, fields, true), program(IMPORT, fields, true)];
  const rounds = Array.from({ length: ROUNDS }, () => sources.map(millisecondsFor));
  const best = sources.map((_, index) => Math.min(...rounds.map((round) => round[index] as number)));
  const [none, , ours] = best as [number, number, number];
  return [label, ...best.map((time) => time.toFixed(0)), (ours / none).toFixed(1)];
});
rmSync(project, { recursive: true });
console.log(table(["5,000 fields", "no decorators, ms:", "idle decorators, ms:", "kfor, ms:", "ratio:"], rows));
