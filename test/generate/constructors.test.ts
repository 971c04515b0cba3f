import { AnyElement, fromPlain } from "kfor";
import { expect, it } from "vitest";
import { evaluate, generateFrom } from "./modules.js";
import { el, root, schema, seq } from "./xsd-cases.js";

const load = async (files, options = {}) => evaluate((await generateFrom(files, options)).code);

it.each([{}, { define: true }])("undefined leaves a list empty, an inherited one too, under %j", async (options) => {
  const types = `<complexType name="Base">${seq(el("note", "xs:string", 'minOccurs="0" maxOccurs="9"'))}</complexType>
    <complexType name="Sub"><complexContent><extension base="Base">${seq(el("id"))}</extension></complexContent></complexType>`;
  const { Base, Sub } = await load({ "t.xsd": schema(types + root(seq(el("base", "Base")))) }, options);
  expect(new Base({ note: undefined }).note).toEqual([]);
  expect({ ...new Sub({ id: "", note: undefined }) }).toEqual({ id: "", note: [] });
  expect(new Sub({ id: "1", note: ["a"] }).note).toEqual(["a"]);
});

it("undefined leaves the default of a parameter, and a falsy value does not", async () => {
  const parameters = [{ name: "limit", in: "query", schema: { type: "integer", default: 20 } }];
  const paths = { "/pets": { get: { operationId: "listPets", parameters, responses: {} } } };
  const { ListPetsQuery } = await load({ "api.json": { openapi: "3.1.0", info: {}, paths } });
  expect(new ListPetsQuery({ limit: undefined }).limit).toBe(20);
  expect(new ListPetsQuery({ limit: 0 }).limit).toBe(0);
});

it("undefined leaves an AnyElement with no attributes and no children", () => {
  const element = new AnyElement({ name: "a", attributes: undefined, children: undefined });
  expect({ ...element }).toEqual({ name: "a", attributes: {}, children: [] });
});

it.each([{}, { define: true }])("the body of a PATCH has only what was sent, under %j", async (options) => {
  const object = (...names) => ({
    type: "object",
    properties: Object.fromEntries(names.map((name) => [name, { type: "string" }])),
  });
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const patch = (operationId, schema) => ({
    patch: { operationId, requestBody: { content: { "application/json": { schema } } } },
  });
  const schemas = {
    Named: object("title", "subtitle"),
    Shared: object("title", "subtitle", "isbn"),
    Extended: { allOf: [ref("Named"), object("note")] },
    Other: { ...object("pages", "binding"), required: ["pages"], additionalProperties: false },
  };
  const paths = {
    "/a": patch("inline", object("title", "subtitle")),
    "/b": patch("shared", ref("Shared")),
    "/c": patch("either", { oneOf: [ref("Other"), ref("Extended")] }),
  };
  const module = await load({ "api.json": { openapi: "3.1.0", paths, components: { schemas } } }, options);
  for (const type of [module.InlineRequest, module.Shared, module.Extended, module.EitherRequest]) {
    const sent = fromPlain({ title: "New" }, type, { api: "server" });
    expect(Object.assign({ title: "Old", subtitle: "Kept" }, sent)).toStrictEqual({ title: "New", subtitle: "Kept" });
  }
  expect(Object.keys(new module.Other({ pages: "1", binding: undefined }))).toEqual(["pages"]);
});
