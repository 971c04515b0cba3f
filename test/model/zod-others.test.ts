import { type } from "arktype";
import { define, field, json, serializable } from "kfor";
import { describe, expect, it } from "vitest";
import { isOptions } from "../../src/model/schemas/other-schemas.js";
import { errorOf } from "../support/formats.js";

const method = () => true;

/** What each library's schemas have that options could be mistaken for. */
const OTHERS: [string, never][] = Object.entries({
  "zod before 3.24": { parse: method, safeParse: method },
  "yup before 1.7": { type: "object", validate: method, validateSync: method },
  "Joi before 18": { type: "alternatives", validate: method, validateAsync: method },
  "io-ts": { name: "A", validate: method, decode: method },
  "a JSON Schema": { type: "object", properties: {} },
  "a JSON Schema's union": { anyOf: [{ type: "number" }] },
}) as never;

describe.each(OTHERS)("%s", (_, schema) => {
  it("is not taken for options", () => {
    expect(isOptions(schema)).toBe(false);
  });

  it("is refused as a type", () => {
    const Defined = define(class {}, { name: "Defined", fields: { a: schema } as never });
    @serializable("Decorated")
    class Decorated {
      @field(schema) a!: never;
    }
    for (const call of [
      () => json.parse("1", schema),
      () => json.stringify([1], { type: [schema] }),
      () => json.parse('{"a":1}', Defined),
      () => json.parse('{"a":1}', Decorated),
    ]) {
      expect(errorOf(call)).toMatchObject({ code: "model", message: expect.stringContaining("Standard Schema") });
    }
  });

  it("is refused as `validate`", () => {
    const Seat = define(class {}, { name: "Seat", fields: { row: { type: Number, validate: schema } } as never });
    for (const call of [
      () => json.parse("1", Number, { validate: schema }),
      () => json.parse('{"row":1}', Seat),
      () => json.stringify(Object.assign(new Seat(), { row: 1 })),
    ]) {
      expect(errorOf(call)).toMatchObject({ code: "model", message: expect.stringContaining("Standard Schema") });
    }
  });
});

it("takes options for options", () => {
  expect([{}, { type: Number }, { validate: type("number") }].every(isOptions)).toBe(true);
});
