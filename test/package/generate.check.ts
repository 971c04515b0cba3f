// Classes that the packed command generates for GitHub's webhooks, compiled strictly and run on GitHub's examples.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { install } from "../../scripts/tools.mjs";
import { Project } from "./project.js";

const PACKAGES = install(
  "@octokit/webhooks-schemas@7.6.1",
  "@octokit/webhooks-examples@7.6.1",
  "ajv@8.20.0",
  "ajv-formats@3.0.1",
  "zod@4.6.7",
);

function newProject(): Project {
  const project = new Project().link(PACKAGES);
  project.write("package.json", '{ "private": true, "type": "module" }');
  return project;
}

const generate = (project: Project, ...args: string[]): string => project.run("npx", "kfor", "generate", ...args);

const STRICT = {
  types: [],
  noImplicitOverride: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  exactOptionalPropertyTypes: true,
};

const READ_EXAMPLES = `
  import assert from "node:assert";
  import { readFileSync } from "node:fs";
  import Ajv from "ajv";
  import addFormats from "ajv-formats";
  import { json } from "kfor";
  import FromSamples from "./samples.js";
  import FromSchema from "./schema.js";

  const schema = JSON.parse(readFileSync("node_modules/@octokit/webhooks-schemas/schema.json"));
  const isValid = addFormats(new Ajv({ strict: false })).compile(schema);
  const instants = (_, value) => (/^\\d{4}-\\d\\d-\\d\\dT/.test(value?.trim?.()) ? Date.parse(value) : value);
  const lines = readFileSync("events.jsonl", "utf8").split("\\n");
  const valid = lines.filter((line) => isValid(JSON.parse(line)));
  for (const [type, examples] of [[FromSchema, valid], [FromSamples, lines]]) {
    for (const line of examples) {
      const written = json.stringify(json.parse(line, type), { type });
      assert.deepStrictEqual(JSON.parse(written, instants), JSON.parse(line, instants));
    }
  }
  console.log(valid.length, "of", lines.length);`;

it("reads every valid webhook, by classes from the schema and by classes from the examples", () => {
  const project = newProject();
  const events = JSON.parse(
    readFileSync(project.module("@octokit/webhooks-examples/api.github.com/index.json"), "utf8"),
  );
  project.write(
    "events.jsonl",
    events.flatMap(({ examples }) => examples.map((each) => JSON.stringify(each))).join("\n"),
  );
  generate(project, project.module("@octokit/webhooks-schemas/schema.json"), "-o", "schema.ts");
  generate(project, "events.jsonl", "-o", "samples.ts");
  project.compile(STRICT);
  project.write("main.js", READ_EXAMPLES);
  expect(project.run("node", "main.js")).toBe("276 of 329\n");
});

const SHOP = `
openapi: 3.1.0
components:
  schemas:
    Pet:
      required: [kind, name]
      properties: { kind: { type: string }, name: { type: string, maxLength: 9 }, owner: { $ref: "#/components/schemas/Owner" } }
      discriminator: { propertyName: kind }
    Cat:
      allOf: [{ $ref: "#/components/schemas/Pet" }, { required: [lives], properties: { lives: { type: integer } } }]
    Owner:
      properties: { favourite: { $ref: "#/components/schemas/Pet" }, notes: { $ref: "#/components/schemas/Notes" } }
      dependentRequired: { notes: [favourite] }
    Notes:
      anyOf: [{ type: string }, { additionalProperties: { $ref: "#/components/schemas/Notes" } }]`;

const USE_SHOP = `
  import { json } from "kfor";
  import { Cat, Owner, Pet } from "./shop.js";

  declare const console: { log(...values: unknown[]): void };
  // @ts-expect-error
  new Cat({ name: "Tom" });
  const owner = new Owner({ favourite: new Cat({ name: "Tom", lives: 9 }), notes: { a: "b" } });
  const text = json.stringify(new Cat({ name: "Kit", lives: 1, owner }), { type: Pet });
  console.log(text, json.parse(text, Pet).owner?.favourite instanceof Cat);`;

it.each([
  ["standard decorators", [], {}],
  ["legacy decorators with metadata", [], { experimentalDecorators: true, emitDecoratorMetadata: true }],
  ["define", ["--define"], { erasableSyntaxOnly: true }],
])("has constructors that demand the required fields, under %s", (_, flags, options) => {
  const project = newProject();
  project.write("shop.yaml", SHOP);
  project.write("main.ts", USE_SHOP);
  generate(project, "shop.yaml", "-o", "shop.ts", ...flags);
  project.compile({ ...STRICT, ...options });
  expect(project.run("node", "main.js")).toBe(
    '{"kind":"Cat","name":"Kit","owner":{"favourite":{"kind":"Cat","name":"Tom","lives":9},"notes":{"a":"b"}},"lives":1} true\n',
  );
});
