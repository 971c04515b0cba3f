import { Ajv } from "ajv";
import stringifierFor from "fast-json-stringify";
import { dateAs, type JsonSchema, json, nullable, type Type, toJsonSchema } from "kfor";
import { describe, expect, it } from "vitest";
import { CASES, Order, Shop } from "./json-schema-cases.js";
import { ZOD_CASES } from "./zod-cases.js";

const ALL = [...CASES, ...ZOD_CASES.map(([name, type, values]) => [`zod's ${name}`, type, values, []])] as typeof CASES;
const written = (value: unknown, type: Type): unknown => JSON.parse(json.stringify(value, { type }));

const options = { logger: false, formats: { email: true } } as const;
const exact = new Ajv(options);
const openApi = new Ajv({ ...options, validateFormats: false });
/** The options that Fastify gives it. */
const fastify = new Ajv({ ...options, coerceTypes: "array", useDefaults: true, removeAdditional: true });

describe.each(ALL)("draft-07 of %s", (_, type, values, wrong) => {
  const schema = toJsonSchema(type, { target: "draft-07" });

  it("tells right from wrong", () => {
    const validate = exact.compile(schema);
    expect(values.map((value) => written(value, type)).filter((document) => !validate(document))).toEqual([]);
    expect(wrong.filter((document) => validate(document))).toEqual([]);
  });

  it("lets fast-json-stringify write all that we do", () => {
    const stringify = stringifierFor(schema as never);
    for (const document of values.map((value) => written(value, type))) {
      expect(JSON.parse(stringify(document))).toEqual(JSON.parse(JSON.stringify(document)));
    }
  });
});

/** Ajv knows `nullable`, but not OpenAPI's older way to make a bound exclusive. */
const forAjv = (_key: string, part: JsonSchema) =>
  part?.exclusiveMinimum === true ? { ...part, exclusiveMinimum: part.minimum } : part;

it.each(ALL)("OpenAPI 3.0 of %s tells right from wrong", (name, type, values, wrong) => {
  const text = JSON.stringify(toJsonSchema(type, { target: "openapi-3.0" }));
  expect(text).not.toMatch(
    /"(?:const|\$defs|prefixItems|propertyNames)":|"type":(?:"null"|\[)|"items":\[|"required":\[]/,
  );
  const validate = openApi.compile(JSON.parse(text, forAjv));
  expect(values.map((value) => written(value, type)).filter((document) => !validate(document))).toEqual([]);
  // OpenAPI 3.0 cannot say which place of a tuple has which type.
  const misplaced = name === "Map of pairs" ? [[["a", 1]]] : [];
  expect(wrong.filter((document) => validate(document))).toEqual(misplaced);
});

it("names the format of a date in OpenAPI", () => {
  const formats = [Date, dateAs("date")].map((type) => toJsonSchema(type, { target: "openapi-3.0" }).format);
  expect(formats).toEqual(["date-time", "date"]);
});

it.each(CASES.filter(([name]) => /^(?:nullable|subclasses|a discriminator|.*tags.*)$/.test(name)))(
  "Fastify's Ajv leaves %s as it is",
  (_, type, values) => {
    const validate = fastify.compile(toJsonSchema([type], { target: "draft-07", unknownFields: "error" }));
    const body = written(values, [type]);
    expect(validate(body)).toBe(true);
    expect(body).toEqual(written(values, [type]));
  },
);

it("puts a class's own fields at the root", () => {
  for (const target of ["draft-07", "openapi-3.0"] as const) {
    expect(toJsonSchema(Order, { target })).toMatchObject({ type: "object", properties: { cost: { type: "string" } } });
  }
});

it("leaves definitions in OpenAPI only for what holds itself", () => {
  const target = "openapi-3.0";
  expect(JSON.stringify(toJsonSchema([Shop], { target }))).not.toMatch(/\$ref|definitions|\$schema|const/);
  expect(Object.keys(toJsonSchema(Order, { target }).definitions as object)).toEqual(["a_b__c"]);
  expect(toJsonSchema(nullable(String), { target })).toEqual({ type: "string", nullable: true });
});
