import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { field, fromPlain, json, schemaOf, serializable } from "kfor";
import { describe, expect, expectTypeOf, it } from "vitest";
import { z } from "zod";
import { make } from "../model/round-trip.js";
import { errorOf } from "../support/formats.js";
import { IdType, Line, Order, ROW, SENT } from "./models.js";

const order = fromPlain(ROW, Order);
const reads = schemaOf(Order);
const writes = schemaOf(Order, { direction: "write" });

@serializable("User")
class User {
  @field(String) name = "";
  @field(String, { groups: ["admin"] }) email = "";
}

describe("a schema that reads", () => {
  const { validate, version, vendor } = reads["~standard"];

  it("gives an instance, at once", () => {
    expect([version, vendor]).toEqual([1, "kfor"]);
    expect(validate(SENT)).toStrictEqual({ value: order });
  });

  it("gives every issue, with its keys and with no advice to the programmer", () => {
    expect(validate({ _id: "a", at: 1, lines: [{ qty: 1 }, { qty: "2" }] })).toStrictEqual({
      issues: [
        { message: "Expected an ISO 8601 date, found the number 1.", path: ["at"] },
        { message: 'Expected a number, found the string "2".', path: ["lines", 1, "qty"] },
        { message: 'Order needs the field "total", which is missing.', path: ["total"] },
      ],
    });
  });

  it.each([undefined, null, 1, "a", [], Symbol(), () => {}, Promise.resolve()])("has an issue with %o", (value) => {
    expect(validate(value).issues).toEqual([{ message: expect.stringMatching(/^Expected /), path: [] }]);
  });

  it("takes the options of fromPlain", () => {
    expect(schemaOf(Line, { text: true })["~standard"].validate({ qty: "2" })).toEqual({ value: { qty: 2 } });
    expect(schemaOf(Order, { allErrors: false })["~standard"].validate({}).issues).toHaveLength(1);
  });

  it("throws a mistake in the program, which is no issue of the data", () => {
    expect(errorOf(() => schemaOf(class Undeclared {})["~standard"].validate({})).code).toBe("model");
    expect(errorOf(() => schemaOf(undefined as never)).code).toBe("model");
    expect(errorOf(() => schemaOf(Line, { direction: "out" } as never)).code).toBe("misuse");
    expect(errorOf(() => schemaOf(Line, { into: new Line() } as never)).code).toBe("misuse");
  });

  it("is a type itself", () => {
    expect(json.parse('[{"qty":2}]', [schemaOf(Line)])).toStrictEqual([make(Line, { qty: 2 })]);
  });
});

describe("a schema that writes", () => {
  it("gives plain values", () => {
    expect(writes["~standard"].validate(order)).toStrictEqual({ value: SENT });
    const forDriver = schemaOf(Order, { direction: "write", native: [IdType] });
    expect(forDriver["~standard"].validate(order)).toStrictEqual({ value: ROW });
  });

  it("has an issue with what does not fit", () => {
    expect(writes["~standard"].validate(make(Order, { ...order, at: undefined })).issues).toEqual([
      { message: "Order.at is undefined.", path: ["at"] },
    ]);
  });

  it("takes more options in libraryOptions", () => {
    const { validate } = schemaOf(User, { direction: "write", groups: [] })["~standard"];
    const user = make(User, { name: "a", email: "b" });
    expect(validate(user, { libraryOptions: { groups: ["admin"] } })).toEqual({ value: { name: "a", email: "b" } });
    expect(validate(user, {})).toEqual({ value: { name: "a" } });
  });
});

describe("Standard JSON Schema", () => {
  const { input, output } = schemaOf(BigInt)["~standard"].jsonSchema;

  it("describes what is taken and what is given", () => {
    const target = "draft-2020-12";
    expect(input({ target })).toMatchObject({ anyOf: [{ type: "string" }, { type: "integer" }] });
    expect(output({ target })).toMatchObject({ type: "string" });
    expect(schemaOf(BigInt, { direction: "write" })["~standard"].jsonSchema.output({ target })).toEqual(
      output({ target }),
    );
  });

  it("knows the three targets, and throws for another", () => {
    expect(["draft-2020-12", "draft-07", "openapi-3.0"].map((target) => input({ target }).$schema)).toEqual([
      "https://json-schema.org/draft/2020-12/schema",
      "http://json-schema.org/draft-07/schema#",
      undefined,
    ]);
    expect(errorOf(() => input({ target: "draft-04" })).code).toBe("misuse");
  });

  it("follows the options of the schema, and those of the call", () => {
    const { jsonSchema } = schemaOf(User, { naming: "PascalCase" })["~standard"];
    const text = JSON.stringify(jsonSchema.input({ target: "draft-07", libraryOptions: { groups: [] } }));
    expect(text).toContain('"required":["Name"]');
  });
});

it("has the types of both standards", () => {
  expectTypeOf(reads).toExtend<StandardSchemaV1<unknown, Order> & StandardJSONSchemaV1<unknown, Order>>();
  expectTypeOf(writes).toExtend<StandardSchemaV1<Order, unknown> & StandardJSONSchemaV1<Order, unknown>>();
  expectTypeOf<StandardSchemaV1.InferOutput<typeof reads>>().toEqualTypeOf<Order>();
  expectTypeOf<StandardSchemaV1.InferInput<typeof reads>["at"]>().toEqualTypeOf<Date | string | number | undefined>();
  expectTypeOf<Order>().toExtend<StandardSchemaV1.InferInput<typeof reads>>();
  expectTypeOf<StandardSchemaV1.InferInput<typeof writes>>().toEqualTypeOf<Order>();
  expectTypeOf<StandardSchemaV1.InferOutput<typeof writes>["total"]>().toEqualTypeOf<string>();
  const dates = schemaOf([z.date()], { direction: "write", native: true });
  expectTypeOf<StandardSchemaV1.InferOutput<typeof dates>>().toEqualTypeOf<Date[]>();
});
