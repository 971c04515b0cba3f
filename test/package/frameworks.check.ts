// Compiles the recipes of docs/guides/frameworks.md against the real packages, and serves them over loopback.
// Their blocks open with `mts`, which keeps them from test/docs: that has none of these packages.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { install } from "../../scripts/tools.mjs";
import { blocksOf } from "../docs/markdown.js";
import { DRIVERS } from "./frameworks-drivers.js";
import { Project } from "./project.js";

const PACKAGES = install(
  "@hono/node-server@2.1.13",
  "@hono/standard-validator@0.4.1",
  "@nestjs/common@12.7.2",
  "@nestjs/core@12.7.0",
  "@nestjs/platform-express@12.6.3",
  "@trpc/client@11.25.2",
  "@trpc/server@11.25.2",
  "@types/express@5.0.6",
  "@types/node@20.19.43",
  "express@5.3.0",
  "fastify@5.12.10",
  "hono@5.0.3",
  "reflect-metadata@0.2.2",
  "rxjs@7.8.2",
  "typescript@7.1.2",
);

/** By the name of the file, which is in each block's first line. */
const RECIPES = new Map(
  blocksOf(readFileSync("docs/guides/frameworks.md", "utf8")).map(({ text }) => [
    /^\/\/ (\w+)\.ts\n/.exec(text)?.[1],
    text,
  ]),
);

/** Compiles a recipe with its driver, runs that, and gives what it reports. */
function follow(name: string): unknown {
  const project = new Project("newest-node").link(PACKAGES);
  project.write("package.json", '{ "type": "module" }');
  for (const file of ["model", name]) project.write(`${file}.ts`, RECIPES.get(file) ?? "");
  for (const file of ["client", name]) project.write(`${file}.driver.ts`, DRIVERS[file] ?? "");
  project.compile(name === "nest" ? { experimentalDecorators: true, emitDecoratorMetadata: true } : {});
  return JSON.parse(project.run("node", `${name}.driver.js`).split("\n").at(-1) ?? "");
}

const AT = "2026-03-04T00:00:00.000Z";
const ORDER = { at: AT, total: "9007199254740993" };

it("every recipe has a driver", () => {
  expect([...RECIPES.keys()]).toEqual(["model", ...Object.keys(DRIVERS).slice(1)]);
});

describe.each(["nest", "express", "fastify", "hono"])("the recipe for %s", (name) => {
  it("reads a body and a query, answers in plain JSON, and shows every issue", () => {
    const report = follow(name) as Record<string, { status: number; text: string }>;
    const { sound, faulty, query, faultyQuery, ...others } = report;
    expect(sound).toEqual({ status: name === "nest" ? 201 : 200, text: JSON.stringify(ORDER) });
    expect(query).toEqual({ status: 200, text: '{"page":2,"active":false}' });
    expect(faulty).toEqual({ status: 400, text: expect.stringMatching(/Expected a real date.*total.*is missing/) });
    expect(faulty?.text).not.toMatch(/option|converter/);
    expect(faultyQuery).toEqual({ status: 400, text: expect.stringContaining("Expected a number") });

    const same = { status: 200, text: JSON.stringify(ORDER) };
    const expected: Record<string, object> = {
      express: { form: same, multipart: same, parsed: same },
      fastify: {
        own: { status: 200, text: JSON.stringify(ORDER) },
        ownFaulty: { status: 400, text: expect.stringContaining("must have required property 'total'") },
      },
    };
    expect(others).toEqual(expected[name] ?? {});
  });
});

it("the recipe for tRPC checks its input, and a transformer carries instances", () => {
  expect(follow("trpc")).toEqual({
    sound: ORDER,
    instance: [true, AT, "9007199254740993"],
    refused: ["BAD_REQUEST", expect.stringContaining("Expected a real date")],
    undeclared: true,
    nothing: true,
  });
});
