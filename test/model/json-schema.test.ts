import { Ajv2020 } from "ajv/dist/2020.js";
import { enumOf, type JsonSchemaOptions, json, type Type, toJsonSchema } from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { jsonSchemaOf } from "../../src/json-schema/index.js";
import { toPlain } from "../../src/plain/index.js";
import { errorOf } from "../support/formats.js";
import { CASES, Card, Gift, Order, Own, order, Shop } from "./json-schema-cases.js";
import { make } from "./round-trip.js";
import { ZOD_CASES } from "./zod-cases.js";

const ajv = new Ajv2020({ strict: true, strictTuples: false, validateFormats: false, allowUnionTypes: true });

const OPTIONS: JsonSchemaOptions[] = [
  {},
  { naming: "snake_case", groups: [], unknownFields: "error" },
  { references: true, unknownFields: "error" },
  { classNames: "always" },
  { classNames: "never" },
];

function expectAccepted(type: Type, values: unknown[], options: JsonSchemaOptions): void {
  const validate = ajv.compile(toJsonSchema(type, options));
  for (const value of values) {
    const text = json.stringify(value, { ...options, type });
    expect(validate(JSON.parse(text)), `${text}: ${ajv.errorsText(validate.errors)}`).toBe(true);
  }
}

describe.each(CASES)("toJsonSchema of %s", (_, type, values, wrong) => {
  it("accepts what is written", () => {
    for (const options of OPTIONS) expectAccepted([type], [[...values, ...values]], options);
    expectAccepted(type, values, {});
  });

  it("describes plain values too", () => {
    const [input, output] = (["fromPlain", "toPlain"] as const).map((subject) => jsonSchemaOf([type], {}, subject));
    const plain = toPlain(values, { type: [type] });
    for (const schema of [input, output]) expect(ajv.validate(schema as object, plain), ajv.errorsText()).toBe(true);
  });

  it("rejects wrong documents", () => {
    const validate = ajv.compile(toJsonSchema(type));
    expect(wrong.filter((document) => validate(document))).toEqual([]);
  });
});

it.each(ZOD_CASES)("accepts what zod's %s writes", (_, type, values) => {
  expectAccepted([type], [values], {});
  expectAccepted(type, values, {});
  const plain = toPlain(values, { type: [type] });
  expect(ajv.validate(jsonSchemaOf([type], {}, "toPlain"), plain), ajv.errorsText()).toBe(true);
});

it("tells what `fromPlain` takes from what `toPlain` gives", () => {
  const sides = (type: Type, value: unknown) =>
    (["fromPlain", "toPlain"] as const).map((subject) => ajv.validate(jsonSchemaOf(type, {}, subject), value));
  expect(sides(BigInt, 5)).toEqual([true, false]);
  expect(sides(enumOf(["a"], { fallback: "a" }), "newer")).toEqual([true, false]);
  expect(sides(Shop, { address: { city: "" }, unitPrice: 1 })).toEqual([true, false]);
});

it("gives no default that zod would misspell", () => {
  const schema = toJsonSchema(z.object({ tags: z.set(z.string()).default(new Set()), n: z.number().default(1) }));
  expect(schema.properties).toEqual({ tags: { type: "array" }, n: { type: "number", default: 1 } });
});

it("accepts a root that is written with no `type`", () => {
  for (const value of [new Gift(), new Card(), new Own()]) {
    expect(ajv.validate(toJsonSchema(value.constructor), JSON.parse(json.stringify(value)))).toBe(true);
  }
});

it("closes objects only with `unknownFields`", () => {
  expect(ajv.validate(toJsonSchema(Order), { ...order, more: 1 })).toBe(true);
  expect(ajv.validate(toJsonSchema(Order, { unknownFields: "error" }), { ...order, more: 1 })).toBe(false);
});

it("reports a schema that cannot describe itself", () => {
  expect(errorOf(() => toJsonSchema(mini.string())).code).toBe("model");
  expect(errorOf(() => toJsonSchema(z.bigint().catch(1n))).code).toBe("model");
});

it("takes what reading takes: no computed field, and null for an absent one", () => {
  const input = { address: { city: "", geo: { lat: null } }, unitPrice: 1 };
  expect(json.parse(JSON.stringify(input), Shop).latitude).toBeUndefined();
  expect(ajv.validate(toJsonSchema(Shop), input)).toBe(true);
  expect(ajv.validate(toJsonSchema(Shop, { nullAsAbsent: false }), input)).toBe(false);
  expect(toJsonSchema(Shop)).toMatchObject({ $defs: { Shop: { properties: { title: { readOnly: true } } } } });
});

it("requires no field with `partial`", () => {
  const written = JSON.parse(json.stringify(make(Order, { cost: undefined }), { partial: true }));
  expect(ajv.validate(toJsonSchema(Order, { partial: true }), written)).toBe(true);
  expect(ajv.validate(toJsonSchema(Order), written)).toBe(false);
});

it("accepts a graph that is written flat", () => {
  let first = new Order();
  for (let count = 0; count < 300; count++) first = make(Order, { lineItems: [], parts: [first] });
  expectAccepted(Order, [first], { references: true, unknownFields: "error" });
});

it("accepts shared objects inside a schema", () => {
  const counts = { a: 1 };
  const either = z.xor([z.strictObject({ a: z.number() }), z.strictObject({ b: z.number() })]);
  const type = z.tuple([z.array(z.record(z.string().max(1), z.number())), either]);
  expectAccepted(type, [[[counts, counts], counts]], { references: true });
});

it("refuses an unknown target", () => {
  expect(errorOf(() => toJsonSchema(String, { target: "draft-04" as never })).code).toBe("misuse");
});
