// Writes and reads rows through real drivers, with the recipes of docs/guides/plain-values.md; and reads what qs and Express parse.
// The recipes' blocks open with `mts`, which keeps them from test/docs: that has none of these packages.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { install } from "../../scripts/tools.mjs";
import { blocksOf } from "../docs/markdown.js";
import { Project, TARBALL } from "./project.js";
import { DRIVERS } from "./rows-drivers.js";
import { run } from "./run.js";

const PACKAGES = install(
  "@electric-sql/pglite@0.6.3",
  "@types/node@20.19.43",
  "better-sqlite3@12.11.1",
  "bson@7.4.0",
  "decimal.js@10.6.0",
  "express@5.3.0",
  "pg@8.23.1",
  "qs@6.17.2",
  "typescript@7.1.2",
);
const ZONES = ["UTC", "America/Sao_Paulo", "America/Los_Angeles", "Europe/Berlin", "Pacific/Kiritimati"];
const project = new Project().install(TARBALL);

beforeAll(() => {
  // It is compiled once, and stays in the cache.
  const addon = join(PACKAGES, "better-sqlite3/build/Release/better_sqlite3.node");
  if (!existsSync(addon)) run(dirname(PACKAGES), "npm", "rebuild", "better-sqlite3");
  project.write("package.json", '{ "type": "module" }');
  for (const each of readdirSync(PACKAGES)) {
    if (!existsSync(project.module(each))) symlinkSync(join(PACKAGES, each), project.module(each));
  }
  for (const { text } of blocksOf(readFileSync("docs/guides/plain-values.md", "utf8"))) {
    const name = /^\/\/ (\w+\.ts)\n/.exec(text)?.[1];
    if (name) project.write(name, text);
  }
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"], skipLibCheck: true };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions }));
  project.run("node", project.module("typescript/bin/tsc"));
});

/** What the driver `name` reports in each time zone. */
function follow(name: string, zones = ZONES): unknown[] {
  const program = `${DRIVERS[name]}
    const reports = [];
    for (process.env.TZ of ${JSON.stringify(zones)}) reports.push(await check());
    process.stdout.write(JSON.stringify(reports), () => process.exit());`;
  project.write(`${name}.driver.js`, program);
  return JSON.parse(project.run("node", `${name}.driver.js`));
}

it("the recipe for BSON stores BSON's own types, and reads them back", () => {
  const sent = {
    _id: "65f0c0ffee0123456789abcd",
    total: "1200000000.00000001",
    views: "9007199254740993",
    pdf: "Af8=",
  };
  const stored = ["ObjectId", "Decimal128", "Long", "Binary"];
  const report = { stored, isSame: true, sent, fromClient: true, small: "5", refused: ["views", "total"] };
  expect(follow("bson", ["UTC"])).toEqual([report]);
});

it("the recipe for SQLite writes and reads booleans, dates, bigints and bytes", () => {
  const stored = { done: "1", open: "0", at: "2026-03-04T23:30:00.000Z", day: "2026-03-04" };
  expect(follow("sqlite")).toEqual(ZONES.map(() => ({ stored, isSame: true })));
});

it("a DATE keeps its day through PostgreSQL, as pg and as PGlite give it", () => {
  // In São Paulo, the second of these had no midnight.
  const days = ["2026-03-04", "2018-11-04", "0044-03-15"];
  expect(follow("postgres")).toEqual(ZONES.map(() => ({ pg: days, pglite: days, timestamp: "invalid-value" })));
});

it("forms are read as qs reads them, and long lists come through Express", () => {
  const lengths = [1, 20, 21, 150];
  expect(follow("forms", ["UTC"])).toEqual([{ unlikeQs: [], query: lengths, body: lengths }]);
});
