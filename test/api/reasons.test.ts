// What an issue tells the other side of an API, which knows the data and none of our classes.

import fc from "fast-check";
import {
  anyOf,
  checked,
  converter,
  define,
  field,
  fromPlain,
  json,
  KforError,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  serializable,
  setOf,
  untagged,
  xml,
} from "kfor";
import { expect, it } from "vitest";
import { z } from "zod";
import { Models } from "../../src/testing/models.js";
import { Random } from "../../src/testing/random.js";
import { errorOf } from "../support/formats.js";
import { server } from "./support.js";

@serializable("Card")
class Card {
  @field(String) number = "";
}

@serializable("Bank")
class Bank {
  @field(String) iban = "";
}

@serializable("Shape", { discriminator: "kind", abstract: true })
class Shape {}

@serializable("Circle", { tag: "circle" })
class Circle extends Shape {}

@serializable("Square", { tag: "square" })
class Square extends Shape {}

@serializable("Visit")
class Visit {
  @field(Date) at = new Date(0);
}

const Id = converter({ type: Number, is: (id) => id instanceof Bank, write: () => 1, read: () => new Bank() });

it.each([
  [Card, "1", "Expected an object, found the number 1."],
  [Card, "[]", "Expected an object, found an array."],
  [Card, "{}", 'The object needs the field "number", which is missing.'],
  [[Card], "{}", "Expected an array, found an object."],
  [oneOf(Card, Bank), '"a"', 'Expected an object, found the string "a".'],
  [anyOf(Card, Bank, nullable(Number)), "true", "Expected an object or null or a number, found a boolean."],
  [oneOf(Circle, Square), "true", "Expected an object, found a boolean."],
  [
    oneOf(Date, BigInt, setOf(Card), mapOf(String, Card)),
    "true",
    "Expected a date or an integer or an array or an object, found a boolean.",
  ],
  [oneOf(Id, Uint8Array, recordOf(Card)), "true", "Expected a number or base64 or an object, found a boolean."],
  [Shape, '{"kind":"star"}', 'Expected one of "circle", "square", found "star".'],
  [untagged(Card, Bank), "{}", 'This object fits none of its alternatives: one needs "number", one needs "iban".'],
  [oneOf(Card, Bank), '{"number":"","iban":""}', "This object fits more than one alternative."],
  [Int8Array, "[128]", "Expected an array of numbers in range, found content that does not fit one."],
  [Number, "9007199254740993", "A double cannot hold 9007199254740993."],
  [checked(BigInt, z.bigint().min(1n)), "0", "Too small: expected integer to be >=1"],
])("speaks of the data, case %#", (type, text, reason) => {
  expect(errorOf(() => json.parse(text, type, server)).issues.map((issue) => issue.reason)).toEqual([reason]);
});

it("does so of an unknown field, and in XML", () => {
  const unknown = errorOf(() => fromPlain({ number: "", pin: 1 }, Card, { ...server, unknownFields: "error" }));
  expect(unknown.issues[0].reason).toBe('The object has no field "pin".');
  const empty = errorOf(() => xml.parse("<Visit><at/></Visit>", Visit, server));
  expect(empty.issues[0].reason).toBe("Expected a date, found nothing.");
});

it("keeps the declared type in the hint", () => {
  expect(errorOf(() => json.parse("1", Card, server)).hint).toBe("It is declared as Card.");
  expect(errorOf(() => json.parse("1", oneOf(Card, Bank), server)).hint).toBe(
    "It is declared as an instance of Card or an instance of Bank.",
  );
});

it("names no class, whatever the type", () => {
  const OF_PROGRAMS =
    /class|instance|converter|collection,|plain object|bigint|\b(?:Date|Map|Set|Number|Buffer|C\d+)\b|\dArray|Temporal/;
  const wrong = [null, true, 1.5, "x", [], [[]], ["x"], {}, { a: {} }];
  let count = 0;
  const property = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const { type, label } = new Models(random).model(random.below(3));
    for (const value of wrong) {
      try {
        fromPlain(value, type, server);
      } catch (thrown) {
        if (!(thrown instanceof KforError)) throw thrown;
        if (["model", "callback"].includes(thrown.code)) continue;
        count++;
        // What is in quotes is data: a key or a tag.
        for (const { reason } of thrown.issues)
          expect(reason.replace(/"(?:[^"\\]|\\.)*"/g, ""), label).not.toMatch(OF_PROGRAMS);
      }
    }
  });
  fc.assert(property, { seed: 4, numRuns: Number(process.env.KFOR_RUNS ?? 100), includeErrorInReport: true });
  expect(count).toBeGreaterThan(400);
});

it("where input is hidden, a client is told its kind and sees no stars", () => {
  const type = define(class {}, {
    name: "Member",
    fields: { pin: { type: String, secret: true }, age: Number, name: String },
  });
  const text = '{"pin":"1234","age":"old","name":7}';
  for (const read of [
    () => json.parse(text, type, { api: "server" }),
    () => fromPlain(JSON.parse(text), type, { api: "server" }),
  ]) {
    expect(errorOf(read).issues.map(({ reason }) => reason)).toEqual([
      "Expected a number, found a string.",
      "Expected a string, found a number.",
    ]);
  }
});

it("a missing field's hint names a key that may misspell it, and advises no server to make it optional", () => {
  const type = define(class {}, { name: "Settings", fields: { maxBookings: Number } });
  expect(errorOf(() => json.parse('{"maxBokings":3}', type)).hint).toBe('Is "maxBokings" misspelt?');
  expect(errorOf(() => json.parse('{"other":3}', type)).hint).toContain("optional: true");
  expect(errorOf(() => json.stringify(new type(), { api: "server" })).hint).toBeUndefined();
});
