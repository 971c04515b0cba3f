// Gives our JSON Schemas to the real packages that take them. Nothing here uses a network.
import { beforeAll, expect, it } from "vitest";
import { Project } from "./project.js";
import { SCHEMA_TOOLS } from "./schema-tools.js";

const MODEL = `
  import * as k from "kfor";
  import { z } from "zod";

  const Category = k.define(class {}, { name: "Category", fields: { name: String, children: () => [Category] } });
  const Payment = k.define(class {}, { name: "Payment", discriminator: "kind", abstract: true });
  k.define(class extends Payment {}, { name: "Card", fields: { last4: String } });
  k.define(class extends Payment {}, { name: "Cash", fields: { change: Number } });
  const Line = k.define(class {}, { name: "Line", version: 2, fields: { count: k.checked(Number, z.int().min(1)) } });
  const Order = k.define(class Order {}, {
    name: "Order",
    meta: { description: "An order" },
    fields: {
      id: { type: Number, access: "response" },
      total: BigInt,
      at: Date,
      state: k.enumOf(["new", "paid"]),
      first: { type: Line, meta: { description: "The first line" } },
      lines: [Line],
      note: { type: String, optional: true },
      scan: k.nullable(Uint8Array),
      payment: Payment,
      category: Category,
    },
  });
  const SENT = {
    total: "9007199254740993",
    at: "2026-03-04T00:00:00.000Z",
    state: "new",
    first: { count: 1 },
    lines: [],
    note: "n",
    scan: null,
    payment: { kind: "Cash", change: 1 },
    category: { name: "a", children: [{ name: "b", children: [] }] },
  };`;

let project: Project;
beforeAll(() => {
  project = new Project("newest-node").link(SCHEMA_TOOLS());
});

function reportOf(code: string) {
  project.write("main.mjs", `${MODEL}\n${code}`);
  return JSON.parse(project.run("node", "main.mjs"));
}

it("OpenAI's helpers make a strict schema, and parse an answer to an instance", () => {
  const { schema, parameters, parsed } = reportOf(`
    import { standardFunction, standardResponseFormat } from "openai/helpers/standard-schema";
    const order = k.schemaOf(Order, { api: "server", nullAsAbsent: true });
    const format = standardResponseFormat(order, "order");
    const read = format.$parseRaw(JSON.stringify({ ...SENT, note: null }));
    console.log(JSON.stringify({
      schema: format.json_schema.schema,
      parameters: standardFunction({ name: "add", parameters: order }).function.parameters,
      parsed: [read instanceof Order, "" + read.total, "note" in read],
    }));`);
  expect(parsed).toEqual([true, "9007199254740993", false]);
  expect(schema).toMatchObject({ type: "object", description: "An order", additionalProperties: false });
  expect(schema.properties.first).toMatchObject({
    description: "The first line",
    properties: { count: { minimum: 1 } },
  });
  expect(parameters).toEqual(schema);
});

it("Anthropic's helpers take a schema for an output and for a tool", () => {
  const { output, tool } = reportOf(`
    import { betaTool } from "@anthropic-ai/sdk/helpers/beta/json-schema";
    import { jsonSchemaOutputFormat } from "@anthropic-ai/sdk/helpers/json-schema";
    const schema = k.toJsonSchema(Order, { api: "server", direction: "read" });
    const tool = betaTool({ name: "add", description: "", inputSchema: schema, run: () => "" });
    console.log(JSON.stringify({ output: jsonSchemaOutputFormat(schema).schema, tool: tool.input_schema }));`);
  for (const schema of [output, tool]) {
    expect(schema).toMatchObject({ type: "object", properties: { first: { description: "The first line" } } });
    expect(Object.keys(schema.$defs).sort()).toEqual(["Card", "Cash", "Category", "Line"]);
  }
  expect(output.properties.first.$ref).toBe("#/$defs/Line");
});

it("Fastify's own validator rounds no number, and @fastify/swagger resolves every reference", () => {
  const { answers, sent, resolved } = reportOf(`
    import parser from "@apidevtools/swagger-parser";
    import swagger from "@fastify/swagger";
    import fastify from "fastify";
    const api = "server";
    const schema = () => ({
      body: k.toJsonSchema(Order, { api, direction: "read", target: "draft-07" }),
      response: { 200: k.toJsonSchema(Order, { api, target: "draft-07" }) },
    });
    const app = fastify({ ajv: { customOptions: { allowUnionTypes: true } } });
    await app.register(swagger, { openapi: { openapi: "3.1.0" } });
    const echo = ({ body }) => k.toPlain(Object.assign(k.fromPlain(body, Order, { api }), { id: 1 }), { api });
    app.post("/", { schema: schema() }, echo).put("/", { schema: schema() }, echo);
    const answers = [];
    for (const total of ['"9007199254740993"', "5", "9007199254740993"]) {
      const payload = JSON.stringify(SENT).replace('"9007199254740993"', total);
      const answer = await app.inject({ method: "POST", url: "/", payload, headers: { "content-type": "application/json" } });
      answers.push([answer.statusCode, answer.json()]);
    }
    const document = await parser.validate(structuredClone(app.swagger()), { resolve: { external: false } });
    const { category } = document.paths["/"].put.requestBody.content["application/json"].schema.properties;
    const resolved = Object.keys(category.properties.children.items.properties);
    console.log(JSON.stringify({ answers, sent: SENT, resolved }));`);
  expect(answers).toEqual([
    [200, { ...sent, id: 1 }],
    [200, { ...sent, id: 1, total: "5" }],
    [400, expect.objectContaining({ message: expect.stringContaining("total") })],
  ]);
  expect(resolved).toEqual(["name", "children"]);
});

it.each(["3.0", "3.1"])("the components make a valid document of OpenAPI %s", (version) => {
  const names = reportOf(`
    import parser from "@apidevtools/swagger-parser";
    const { schemas, requests, responses } = k.openApiComponents({ requests: [Order], responses: [[Order]] }, { target: "openapi-${version}" });
    const content = ([schema]) => ({ description: "", content: { "application/json": { schema } } });
    const paths = { "/": { post: { requestBody: content(requests), responses: { 200: content(responses) } } } };
    await parser.validate({ openapi: "${version}.0", info: { title: "", version: "" }, paths, components: { schemas } });
    console.log(JSON.stringify(Object.keys(schemas).sort()));`);
  expect(names).toEqual(["Card", "Cash", "Category", "Line", "Order", "OrderRequest"]);
});
