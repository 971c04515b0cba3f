// The classes for an operation's parameters. The spellings are those of the table of styles in OpenAPI 3.
import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { fromPlain } from "kfor";
import { describe, expect, it } from "vitest";
import { blocksOf } from "../docs/markdown.js";
import { errorOf } from "../support/formats.js";
import { evaluate, generateFrom } from "./modules.js";

const [string, integer, boolean] = ["string", "integer", "boolean"].map((type) => ({ type }));
const list = (items) => ({ type: "array", items });
const color = { type: "object", properties: { R: integer, G: integer }, required: ["R"] };
const at =
  (location: string) =>
  (name: string, schema, more = {}) => ({ name, in: location, schema, ...more });
const [query, path, header, cookie] = ["query", "path", "header", "cookie"].map(at);
const options = { api: "server", text: true } as const;

async function generated(parameters, { shared = [], ...root } = {}, flags = {}) {
  const paths = { "/pets": { parameters: shared, get: { operationId: "listPets", parameters, responses: {} } } };
  const document = { ...(!root.swagger && { openapi: "3.1.0" }), paths, ...root };
  const { code, warnings } = await generateFrom({ "api.json": document }, flags);
  return { code, warnings, module: evaluate(code) };
}

const read = (text: string, type) => ({ ...fromPlain(new URLSearchParams(text), type, options) });
const faults = (text: string, type) => errorOf(() => read(text, type)).issues.map(({ keys }) => keys.join("."));

describe("the parameters of an operation", () => {
  it.each([{}, { define: true }])("get a class for each location, with %j", async (flags) => {
    const { module, warnings } = await generated(
      [
        { $ref: "#/components/parameters/limit" },
        query("sort_by", { enum: ["age", "name"], default: "name" }),
        query("since", { ...string, format: "date" }),
        header("X-Request-ID", string, { required: true }),
        header("X-Ranks", list(integer)),
        header("Accept", string, { required: true }),
        cookie("debug", boolean),
      ],
      {
        shared: [path("shopId", { ...integer, format: "int64" }), query("limit", string)],
        components: { parameters: { limit: query("limit", { ...integer, maximum: 100, default: 20 }) } },
      },
      flags,
    );
    const { ListPetsQuery, ListPetsPath, ListPetsHeaders, ListPetsCookies } = module;
    expect(warnings).toEqual([]);
    expect(read("other=1", ListPetsQuery)).toEqual({ limit: 20, sortBy: "name" });
    expect(read("limit=5&sort_by=age&since=2026-03-04", ListPetsQuery)).toEqual({
      limit: 5,
      sortBy: "age",
      since: new Date("2026-03-04"),
    });
    expect(faults("limit=101&sort_by=x&since=1", ListPetsQuery)).toEqual(["limit", "sort_by", "since"]);
    expect(fromPlain({ shopId: "9007199254740993" }, ListPetsPath, options).shopId).toBe(9007199254740993n);
    expect(faults("", ListPetsPath)).toEqual(["shopId"]);
    expect(read("debug=true", ListPetsCookies)).toEqual({ debug: true });
    const headers = new Headers([
      ["X-Request-Id", "a"],
      ["x-ranks", "1,2"],
      ["x-ranks", "3"],
      ["host", "h"],
    ]);
    for (const given of [headers, Object.fromEntries(headers)])
      expect({ ...fromPlain(given, ListPetsHeaders, options) }).toEqual({ xRequestId: "a", xRanks: [1, 2, 3] });
  });

  it.each([
    [{}, list(string), "c=a,b&c=d", { c: ["a,b", "d"] }],
    [{ explode: false }, list(string), "c=a,b", { c: ["a", "b"] }],
    [{ explode: false }, list(string), "c=", { c: [] }],
    [{ explode: false }, { $ref: "#/components/schemas/Ids" }, "c=1,2&c=3", { c: [1, 2, 3] }],
    [{ style: "spaceDelimited" }, list(integer), "c=1%202", { c: [1, 2] }],
    [{ style: "pipeDelimited" }, list(integer), "c=1|2", { c: [1, 2] }],
    [{ style: "pipeDelimited", explode: true }, list(string), "c=1|2", { c: ["1|2"] }],
    [{ style: "deepObject", explode: true }, color, "c[R]=1&c[G]=2", { c: { r: 1, g: 2 } }],
    [{}, color, "R=1&G=2&other=3", { r: 1, g: 2 }],
    [{}, color, "", {}],
    [{}, { type: "object", additionalProperties: integer }, "a=1", { c: { a: 1 } }],
    [{}, { ...list({ ...integer, format: "int64" }), default: [1] }, "", { c: [1n] }],
    [{}, { ...integer, default: "no integer" }, "", {}],
  ])("follow %j for %j: %s", async (style, schema, text, value) => {
    const components = { schemas: { Ids: list(integer) } };
    const { module, warnings } = await generated([query("c", schema, style)], { components });
    expect([warnings, read(text, module.ListPetsQuery)]).toEqual([[], value]);
  });

  it("name the item at fault, and miss a required list", async () => {
    const { module } = await generated([
      query("ids", list(integer), { explode: false, required: true }),
      query("n", integer),
    ]);
    expect(faults("ids=1,x,2.5&n=x", module.ListPetsQuery)).toEqual(["ids.1", "ids.2", "n"]);
    expect(faults("", module.ListPetsQuery)).toEqual(["ids"]);
  });

  it.each([
    [query("c", color, { explode: false }), "The style `form` of an object"],
    [path("c", list(integer), { style: "matrix" }), "The style `matrix`"],
    [{ name: "c", in: "query", content: { "application/json": { schema: color } } }, "`content`"],
  ])("stay strings, with a warning, where they are not decoded: %j", async (parameter, what) => {
    const { module, warnings } = await generated([parameter]);
    expect(warnings).toMatchObject([{ reason: expect.stringContaining(`${what} is not decoded`), location: {} }]);
    expect(read("c=R,1", module.ListPetsQuery ?? module.ListPetsPath)).toEqual({ c: "R,1" });
  });

  it("are read from Swagger 2, with its form fields", async () => {
    const parameters = [
      { name: "ids", in: "query", ...list(integer) },
      { name: "tag", in: "query", ...list(string), collectionFormat: "multi" },
      { name: "n", in: "query", ...integer, minimum: 1, default: 2 },
      { name: "title", in: "formData", ...string, required: true },
    ];
    const { ListPetsQuery, ListPetsRequest } = (await generated(parameters, { swagger: "2.0" })).module;
    expect(read("ids=1,2&tag=a,b", ListPetsQuery)).toEqual({ ids: [1, 2], tag: ["a,b"], n: 2 });
    expect([faults("n=0", ListPetsQuery), faults("", ListPetsRequest)]).toEqual([["n"], ["title"]]);
  });

  it("are read as the guide shows", async () => {
    const { module } = await generated([
      query("limit", integer),
      query("tags", list(string)),
      path("shopId", integer),
      header("X-Request-ID", string),
    ]);
    const sample = blocksOf(readFileSync("docs/guides/generate.md", "utf8")).find(({ text }) =>
      text.includes("ListPetsQuery"),
    );
    const req = { params: { shopId: "7" }, headers: { "x-request-id": "r" } };
    const scope = { ...module, fromPlain, req, url: new URL("http://example.org/?limit=2&tags=a") };
    const run = compileFunction(`${sample.text} return [limit, tags, shopId, xRequestId];`, Object.keys(scope));
    expect(run(...Object.values(scope))).toEqual([2, ["a"], 7, "r"]);
  });

  it("are refused without a name", async () => {
    await expect(generated([{ in: "query" }])).rejects.toMatchObject({ path: "#/paths/~1pets/get/parameters/0" });
  });
});
