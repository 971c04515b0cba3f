// The oldest version of each optional package that docs/guides/setup.md names.
import { expect, it } from "vitest";
import { Project, TARBALL } from "./project.js";

function outputOf(project: Project, code: string): string[] {
  project.write("main.mjs", `import { field, json, serializable, xml } from "kfor";\n${code}`);
  return project.run("node", "main.mjs").trimEnd().split("\n");
}

const FAULT = `
  function fault(read) {
    try { read(); } catch ({ code, path, location }) { console.log(code, path, location?.column); }
  }`;

it("installs beside a zod that has no Standard Schema, and refuses its schemas", () => {
  const project = new Project().install("zod@3.0.0").install(TARBALL);
  const code = `import * as zod from "zod"; try { json.parse('"a"', zod.string()); } catch (error) { console.log(error.code); }`;
  expect(outputOf(project, code)).toEqual(["model"]);
});

it("takes a schema of zod 3.24 as a Standard Schema", () => {
  const code = `import { z } from "zod"; ${FAULT}
    const Item = z.object({ count: z.number().min(1), code: z.string().default("none") });
    console.log(json.stringify(json.parse('{"count": 3}', Item), { type: Item }));
    fault(() => json.parse('{"count": 0}', Item));
    fault(() => json.parse('{"count": 0}', { validate: Item }));`;
  expect(outputOf(new Project().install("zod@3.24.0").install(TARBALL), code)).toEqual([
    '{"count":3,"code":"none"}',
    "validation count 11",
    "validation count 11",
  ]);
});

it.each(["zod", "zod/mini"])("reads a schema of %s 4.0 field by field", (entry) => {
  const code = `import * as z from "${entry}"; ${FAULT}
    const Item = z.object({
      id: z.bigint(), at: z.date(), code: z.string(), tags: z.array(z.number()), note: z.optional(z.string()),
      by: z.discriminatedUnion("kind", [z.object({ kind: z.literal("air"), km: z.int() }), z.object({ kind: z.literal("sea") })]),
    });
    const text = '<item id="5" at="2026-03-04" code="007"><tags>1</tags><by kind="air" km="2"/></item>';
    const written = json.stringify(xml.parse(text, Item), { type: Item });
    console.log(written);
    console.log(json.parse(written, Item).at instanceof Date);
    fault(() => json.parse("[1, 1.5]", z.array(z.int())));`;
  expect(outputOf(new Project().install("zod@4.0.0", TARBALL), code)).toEqual([
    '{"id":5,"at":"2026-03-04T00:00:00.000Z","code":"007","tags":[1],"by":{"kind":"air","km":2}}',
    "true",
    "validation [1] 5",
  ]);
});

it("takes a field's type from reflect-metadata 0.1.13", () => {
  // What tsc emits for `@field() at: Date`.
  const code = `import "reflect-metadata";
    class Event {}
    Reflect.decorate([field(), Reflect.metadata("design:type", Date)], Event.prototype, "at", undefined);
    Reflect.decorate([serializable("Event")], Event);
    console.log(json.parse('{"at": "2026-03-04"}', Event).at.getUTCFullYear());`;
  expect(outputOf(new Project().install("reflect-metadata@0.1.13", TARBALL), code)).toEqual(["2026"]);
});

it("runs the laws with fast-check 4.0", () => {
  const code = `import { lawChecks } from "kfor/testing";
    const laws = new Set();
    for (const check of lawChecks(json, { runs: 20, seed: 1 })) { await check.run(); laws.add(check.law); }
    console.log([...laws].sort().join());`;
  expect(outputOf(new Project().install("fast-check@4.0.0", TARBALL), code)).toEqual(["1,2,3,4,5"]);
});
