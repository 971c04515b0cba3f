import { converter, field, json, mapOf, serializable } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";

let built = 0;
const Even = converter({
  type: Number,
  write: (value: number) => value,
  read(value) {
    if (value % 2) throw new Error("Odd.");
    return value;
  },
});

@serializable("Line", { afterRead: () => built++ })
class Line {
  @field(String) sku = "";
  @field(Even) qty = 0;
}

@serializable("Order")
class Order {
  @field(Number) id = 0;
  @field(Date) at = new Date(0);
  @field([Line]) lines: Line[] = [];
  @field(mapOf(String, Boolean), { optional: true }) flags?: Map<string, boolean>;
}

@serializable("Card")
class Card {
  @field(Date) at = new Date(0);
  @field([Number], { secret: true }) pins: number[] = [];
}

const BAD = { id: null, lines: [{ sku: "a", qty: 2 }, { qty: 1 }, 5], flags: { "a.b": "no", c: true, d: "no" } };

describe.each(FORMATS)("allErrors in %s", (_, format) => {
  it("gives every fault with its keys, and builds nothing that has one", () => {
    built = 0;
    const error = errorOf(() => format.parse(format.stringify(BAD), Order, { allErrors: true }));
    expect(error.issues.map(({ code, keys }) => [code, ...keys])).toEqual([
      ["type-mismatch", "id"],
      ["callback", "lines", 1, "qty"],
      ["missing-field", "lines", 1, "sku"],
      ["type-mismatch", "lines", 2],
      ["type-mismatch", "flags", "a.b"],
      ["type-mismatch", "flags", "d"],
      ["missing-field", "at"],
    ]);
    expect(built).toBe(1);
    expect(error.issues[0]).toEqual(errorOf(() => format.parse(format.stringify(BAD), Order)).issues[0]);
  });
});

describe("issues", () => {
  it("hold one fault by default, with the advice in the hint and the message", () => {
    const error = errorOf(() => json.parse('{"id": null, "at": 1}', Order));
    expect(error.issues).toEqual([
      {
        code: "type-mismatch",
        path: "Order.id",
        keys: ["id"],
        reason: "Expected a number, found null.",
        location: { line: 1, column: 8 },
      },
    ]);
    expect(error.hint).toBe("To allow null, declare the type with nullable().");
    expect(error.message).toContain(error.hint);
  });

  it.each([
    ['{"id":1}', 'Order needs the field "at", which is missing.'],
    ['{"id":9007199254740993}', "A Number cannot hold 9007199254740993."],
    ['{"id":"a. Declare `b`"}', 'Expected a number, found the string "a. Declare `b`".'],
    ['{"x":1}', 'Order has no field "x".'],
    ['{"idd":1}', 'Order has no field "idd". Did you mean "id"?'],
    ['{"id":1,}', "Found a trailing comma, which JSON does not allow."],
  ])("tell the sender of %s only what is wrong", (text, reason) => {
    expect(errorOf(() => json.parse(text, Order, { unknownFields: "error" })).issues[0]?.reason).toBe(reason);
  });

  it("stop at 100", () => {
    const text = JSON.stringify(Array.from({ length: 500 }, () => ({ sku: 1 })));
    expect(errorOf(() => json.parse(text, [Line], { allErrors: true })).issues).toHaveLength(100);
  });

  it("are only the fault of syntax, if there is one", () => {
    expect(errorOf(() => json.parse('[1, "a", {]', [String], { allErrors: true })).issues).toMatchObject([
      { code: "syntax" },
    ]);
  });

  it("tell nothing of what is inside a secret", () => {
    const text = '{"at":1,"pins":["1234","5678"]}';
    const { issues, message } = errorOf(() => json.parse(text, Card, { allErrors: true }));
    expect(issues.map(({ keys }) => keys)).toEqual([["at"], ["pins"]]);
    expect(JSON.stringify([issues, message])).not.toMatch(/1234|5678/);
  });
});

it("tells the programmer, not the sender, why a value is hidden", () => {
  @serializable("Login")
  class Login {
    @field(String, { secret: true, optional: true }) pin?: string;
    @field(Number) tries = 0;
  }
  const { hint, issues } = errorOf(() => json.parse('{"tries":"a"}', Login));
  expect(issues[0].reason).toBe('Expected a number, found the string "***".');
  expect(hint).toContain("holds a secret");
});
