// The formats of dates and integers in generated classes.
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { fromPlain, json, NumericBigInt, toJsonSchema, toPlain } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/formats.js";
import { evaluate, generateFrom } from "./modules.js";

const text = (format: string) => ({ type: "string", format });
const properties = {
  at: text("date-time"),
  day: text("date"),
  id: { type: "integer", format: "int64" },
  atOrCount: { oneOf: [text("date-time"), { type: "number" }] },
};
const document = { openapi: "3.1.0", components: { schemas: { Item: { properties } } } };
const { Item } = evaluate((await generateFrom({ "api.json": document })).code);
const ajv = addFormats(new Ajv());
const server = { api: "server" } as const;

describe("a date of a schema", () => {
  it.each([
    ["at", "2026-01-02T10:00:00Z", "2026-01-02T10:00:00.000Z"],
    ["at", "2026-01-02t10:00:00.123456z", "2026-01-02T10:00:00.123Z"],
    ["at", "1937-01-01T12:00:27.87+00:20", "1937-01-01T11:40:27.870Z"],
    ["at", "1990-12-31T15:59:60-08:00", "1990-12-31T23:59:59.000Z"],
    ["day", "2024-02-29", "2024-02-29"],
    ["day", "0001-01-01", "0001-01-01"],
  ])("reads as %s: %s", (key, given, written) => {
    expect(ajv.validate(properties[key], given)).toBe(true);
    expect(toPlain(json.parse(JSON.stringify({ [key]: given }), Item))).toEqual({ [key]: written });
  });

  const WRONG = {
    at: `2026-01-02|2026-01-02 10:00|2026-01-02T10:00Z|2026-01-02T10:00:00|2026-01-02T24:00:00Z|2026-02-30T10:00:00Z
      2026-01-02T10:00:00,5Z|2026-01-02T10:00:60Z|2026-01-02T10:00:00+24:00|+012026-01-02T10:00:00Z`,
    day: "2026-01-02Z|2026-01-02+01:00|2026-01-02T00:00:00Z|2026-02-29|12026-01-02|-0044-03-15|2026-1-2",
  };

  it.each(Object.entries(WRONG))("is refused as %s where Ajv refuses it", (key, texts) => {
    for (const given of texts.split(/\||\n */)) {
      expect(ajv.validate(properties[key], given), given).toBe(false);
      expect(errorOf(() => fromPlain({ [key]: given }, Item)).code, given).toBe("invalid-value");
    }
  });

  it("follows the grammar of RFC 3339 where Ajv allows more", () => {
    for (const at of ["2026-01-02 10:00:00Z", "2026-01-02T10:00:00+0100", "2026-01-02T10:00:00+01"])
      expect(errorOf(() => fromPlain({ at }, Item)).code, at).toBe("invalid-value");
  });

  it("is not written with a year that RFC 3339 lacks", () => {
    const date = new Date("+010000-01-01T00:00:00Z");
    for (const key of ["at", "day"])
      expect(errorOf(() => toPlain(new Item({ [key]: date }))).code).toBe("unserializable");
  });

  it("stays a Date beside a number and for a database driver, and keeps its format", () => {
    const item = fromPlain({ at: "1970-01-01T00:00:00Z", atOrCount: "1970-01-01T00:00:00Z" }, Item);
    expect(toPlain(item, { native: true })).toEqual({ at: new Date(0), atOrCount: new Date(0) });
    expect(JSON.stringify(toJsonSchema(Item, { ...server, target: "openapi-3.0" }))).toMatch(
      /"at":\{[^"]*"type":"string","pattern":"[^"]*","format":"date-time"\},"day":\{"type":"string","pattern":"[^"]*","format":"date"/,
    );
  });
});

describe("an int64", () => {
  it.each([
    ["1e2", 100n],
    ["1.0", 1n],
    ["-0.0", 0n],
    ["0e999999999", 0n],
    ["-1.50E+1", -15n],
    ["1200e-2", 12n],
    ["9.223372036854775807e18", 9223372036854775807n],
    ["9007199254740993.000", 9007199254740993n],
  ])("reads %s", (spelling, id) => {
    expect(ajv.validate({ type: "integer" }, JSON.parse(spelling))).toBe(true);
    expect(json.parse(`{"id":${spelling}}`, Item, server).id).toBe(id);
    expect(fromPlain({ id: spelling }, Item, { ...server, text: true }).id).toBe(id);
  });

  it.each([
    ["1.5", "type-mismatch"],
    ["1e-2", "type-mismatch"],
    ["10e-999999999", "type-mismatch"],
    ["9007199254740993.1", "type-mismatch"],
    ['"12"', "type-mismatch"],
    ["1e19", "validation"],
    ["1e999999999", "limit"],
  ])("refuses %s", (spelling, code) => {
    expect(errorOf(() => json.parse(`{"id":${spelling}}`, Item, server)).code).toBe(code);
  });

  it("refuses a number that JSON.parse may have rounded", () => {
    expect(errorOf(() => fromPlain(JSON.parse("9007199254740993"), NumericBigInt)).code).toBe("type-mismatch");
  });
});
