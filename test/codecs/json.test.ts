import fc from "fast-check";
import { convert, json, kfor } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/formats.js";
import { MyClass } from "../support/my-class.js";

describe("the JSON reader", () => {
  it.each([
    ["", "unexpected-end", /empty/],
    ["{“a”: 1}", "syntax", /curly quote/],
    ["// note\n{}", "syntax", /comments.*`lenient: true`/],
    ["{} // note", "syntax", /comments.*`lenient: true`/],
    ['{"a": 1 /* note */}', "syntax", /comments.*`lenient: true`/],
    ["[1,]", "syntax", /trailing comma.*`lenient: true`/],
    ['{"a":1,}', "syntax", /trailing comma/],
    ["{}\n{}", "syntax", /JSON Lines.*`lines: true`/],
    ["{'a': 1}", "syntax", /double quotes/],
    ["[NaN]", "syntax", /only words/],
    ["```json\n{}\n```", "syntax", /Markdown/],
    ["A[x: 1]", "syntax", /looks like KFOR/],
    ["[x: 1]", "syntax", /looks like KFOR/],
    ["<!DOCTYPE html>", "syntax", /looks like XML or HTML/],
    ["[1,\u00a02]", "syntax", /U\+00A0/],
    ['["a', "unexpected-end", /cut off/],
    ['["\\u00', "unexpected-end", /cut off/],
  ])("names the cause for %j", (text, code, reason) => {
    expect(errorOf(() => json.parse(text))).toMatchObject({ code, reason: expect.stringMatching(reason) });
  });

  it("shows the path, the line and a caret", () => {
    expect(errorOf(() => json.parse('{\n  "a": [1, oops]\n}')).message).toBe(
      'Expected a value, found "o".\n  at a[1], line 2, column 12\n  2 |   "a": [1, oops]\n    |            ^',
    );
  });

  it("takes comments and trailing commas with `lenient`, and nothing else", () => {
    expect(json.parse('// a\n{"a": [1, /* b */ 2,],} // c', { lenient: true })).toEqual({ a: [1, 2] });
    for (const text of ["[,]", "{a: 1}", "[+1]", "['a']"]) {
      expect(errorOf(() => json.parse(text, { lenient: true })).code).toBe("syntax");
    }
  });

  it.each([
    ['{"$type":"A","x":1}', "A[x:1]"],
    ['{ "\\u0024type" : "A" }', "A[]"],
    ['{"x":1,"$type":"A"}', '[x:1,$type:"A"]'],
    ['{"$type":1}', "[$type:1]"],
    ['{"$type":"A","$type":"B"}', 'A[$type:"B"]'],
    ['{"$type":"js.Number","value":"-Infinity"}', "-inf"],
    ['{"$type":"js.Number","value":"1"}', 'js.Number[value:"1"]'],
  ])("finds the class name in %s", (text, tokens) => {
    expect(convert(text, { from: json, to: kfor })).toBe(tokens);
  });
});

describe("the JSON writer", () => {
  it("agrees with JSON.stringify, compact and indented", () => {
    const isOrdinary = (value) => !/e\+|\d{16}|\$type/.test(JSON.stringify(value));
    const values = fc.jsonValue({ stringUnit: "binary" }).map((value) => JSON.parse(JSON.stringify(value)));
    fc.assert(
      fc.property(values.filter(isOrdinary), fc.constantFrom(0, 2, "\t"), (value, indent) => {
        expect(json.stringify(value, { indent })).toBe(JSON.stringify(value, null, indent));
      }),
      { seed: 7, numRuns: 500 },
    );
  });

  it("writes class names as `classNames` says", () => {
    const value = { mine: new MyClass(), when: new Date(0), odd: Number.NaN };
    expect(json.stringify(new MyClass(), { classNames: "always" })).toBe(
      '{"$type":"MyClass","intField":0,"stringField":{"$type":"UString","value":""}}',
    );
    expect(json.stringify(value)).toContain('"mine":{"$type":"MyClass","intField":0,"stringField":{"value":""}}');
    expect(json.stringify(value, { classNames: "never" })).toBe(
      '{"mine":{"intField":0,"stringField":{"value":""}},"when":"1970-01-01T00:00:00.000Z","odd":"NaN"}',
    );
  });

  it("writes a declared number that is not finite as a string, and reads it back", () => {
    const values = [Number.NaN, Infinity, -Infinity];
    expect(json.stringify(values, { type: [Number] })).toBe('["NaN","Infinity","-Infinity"]');
    expect(json.parse('["NaN","Infinity","-Infinity"]', [Number])).toEqual(values);
  });
});
