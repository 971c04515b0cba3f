// What classes for other people's schemas need: other keys, boolean tags, a default class and `anyOf`.
import {
  Any,
  anyOf,
  checked,
  clone,
  define,
  edit,
  enumOf,
  field,
  fromPlain,
  json,
  kfor,
  oneOf,
  recordOf,
  serializable,
  toJsonSchema,
  toPlain,
  xml,
} from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";

const classOf = (name: string, fields, options = {}, parent = class {}) =>
  define(class extends parent {}, { name, fields, ...options });

describe("a flattened record", () => {
  @serializable("Stock")
  class Stock {
    @field(String, { aliases: ["store"] }) shop = "";
    @field(recordOf(Number), { flatten: true }) counts: Record<string, number> = {};
  }
  const text = '{"shop":"a","tea":1,"counts":2,"__proto__":3}';
  const stock = () => json.parse(text, Stock);

  it("takes every other key, whatever unknownFields says", () => {
    expect(Object.entries(json.parse(text, Stock, { unknownFields: "error" }).counts).join(" ")).toBe(
      "tea,1 counts,2 __proto__,3",
    );
    expect(json.stringify(stock())).toBe(text);
    expect(json.stringify(fromPlain(toPlain(clone(stock())), Stock))).toBe(text);
    for (const format of [kfor, xml]) expect(format.parse(format.stringify(stock()), Stock)).toEqual(stock());
  });

  it("is empty with no other keys, or absent if it is optional", () => {
    const Open = classOf("Open", { rest: { type: recordOf(Any), flatten: true, optional: true } });
    const Needed = classOf("Needed", { rest: { type: recordOf(Any), flatten: true } });
    expect([{ ...json.parse("{}", Open) }, { ...json.parse("{}", Needed) }]).toStrictEqual([{}, { rest: {} }]);
    expect(json.stringify(fromPlain({ a: [1] }, Open))).toBe('{"a":[1]}');
  });

  it("refuses a wrong value and a repeated key", () => {
    expect(() => json.parse('{"shop":"a","tea":"1"}', Stock)).toThrow(expect.objectContaining({ path: "Stock.tea" }));
    expect(() => json.parse('{"shop":"a","tea":1,"tea":2}', Stock)).toThrow(
      expect.objectContaining({ code: "duplicate-field" }),
    );
    expect(() => xml.parse('<Stock shop="a"><tea>1</tea><tea>2</tea></Stock>', Stock)).toThrow(
      expect.objectContaining({ code: "duplicate-field" }),
    );
  });

  it.each(["shop", "store", "$type"])("does not write the key %s", (key) => {
    expect(() => json.stringify(Object.assign(new Stock(), { counts: { [key]: 1 } }))).toThrow(
      /would not be read back/,
    );
  });

  it("has its rules, its access and its secrecy", () => {
    const few = (record: object) => (Object.keys(record).length > 1 ? "Too many" : undefined);
    const Few = classOf("Few", { rest: { type: checked(recordOf(Number), few), flatten: true, access: "response" } });
    expect(() => json.parse('{"a":1,"b":2}', Few)).toThrow(/Too many/);
    expect(() => json.stringify(Object.assign(new Few(), { rest: { a: 1, b: 2 } }))).toThrow(/Too many/);
    expect(json.parse('{"a":1}', Few, { api: "server" }).rest).toBeUndefined();
    expect(json.stringify(json.parse('{"a":1}', Few), { api: "client" })).toBe("{}");
    const Keys = classOf("Keys", { rest: { type: recordOf(Number), flatten: true, secret: true } });
    expect(() => json.parse('{"a":"hunter2"}', Keys)).toThrow(
      expect.objectContaining({ message: expect.not.stringContaining("hunter2") }),
    );
  });

  it("is patched and edited key by key", () => {
    const into = json.parse('{"shop":"a","tea":1,"milk":2}', Stock);
    json.parse('{"tea":null,"jam":3}', Stock, { into });
    json.parse('{"shop":"b"}', Stock, { into });
    expect(json.stringify(into)).toBe('{"shop":"b","milk":2,"jam":3}');
    const change = (draft: Stock) => void Object.assign(draft.counts, { tea: 5 });
    expect(edit('{ "tea": 1,  "shop": "a" }', Stock, change, { format: json })).toBe('{ "tea": 5,  "shop": "a" }');
  });

  it("is additionalProperties in a JSON Schema", () => {
    const Names = classOf("Names", { rest: { type: recordOf(String), flatten: true } });
    expect(toJsonSchema(Names).$defs.Names).toMatchObject({ additionalProperties: { type: "string" }, required: [] });
  });

  it.each([
    [{ b: { type: recordOf(Any), flatten: true } }, {}],
    [{}, { discriminator: "kind", content: "data" }],
  ])("is refused where it could not tell its keys", (fields, options) => {
    const type = classOf("Wrong", { a: { type: recordOf(Any), flatten: true }, ...fields }, options);
    expect(() => json.parse("{}", type)).toThrow(/a flattened record is the only one/);
  });
});

describe("a family with boolean tags and a default class", () => {
  const Result = classOf("Result", {}, { discriminator: "ok", abstract: true });
  const Done = classOf("Done", { value: Number }, { tag: true, default: true }, Result);
  const Failed = classOf("Failed", {}, { tag: false }, Result);

  it("reads and writes its tags in every format", () => {
    const results = json.parse('[{"value":1,"ok":true},{"ok":false}]', [Result]);
    expect(json.stringify(results, { type: [Result] })).toBe('[{"ok":true,"value":1},{"ok":false}]');
    expect(xml.parse('<r ok="false"/>', Result, { dialect: "foreign" })).toBeInstanceOf(Failed);
    expect(fromPlain({ ok: false }, oneOf(Done, Failed))).toBeInstanceOf(Failed);
    expect(() => json.parse('{"ok":"false"}', Result)).toThrow(/true, false/);
  });

  it("takes an object with no tag as the default", () => {
    for (const type of [Result, oneOf(Failed, Done)]) expect(json.parse('{"value":1}', type)).toBeInstanceOf(Done);
    const { $defs } = toJsonSchema(Result);
    expect([$defs.Done.required, $defs.Failed.required, $defs.Failed.properties.ok.const]).toEqual([
      ["value"],
      ["ok"],
      false,
    ]);
  });

  it("needs a discriminator for a default", () => {
    expect(() => json.parse("{}", classOf("Alone", {}, { default: true }))).toThrow(/needs a `discriminator`/);
  });
});

describe("anyOf", () => {
  const Count = classOf("Count", { value: Number });
  const Label = classOf("Label", { value: String });
  const Priced = classOf("Priced", { value: Number, unit: { type: String, optional: true } });
  const type = [anyOf(Count, Label, Priced, recordOf(Boolean), String)];
  const text = '[{"value":"a"},{"value":1},{"value":1,"unit":"g"},{"value":true},"a"]';

  it("reads an object as the likeliest member that can, and writes no names", () => {
    for (const items of [json.parse(text, type), fromPlain(JSON.parse(text), type)]) {
      expect(items.map((item) => item.constructor)).toEqual([Label, Count, Priced, Object, String]);
      expect(json.stringify(items, { type })).toBe(text);
    }
  });

  it("goes by a class name where there is one", () => {
    expect(kfor.parse("{Priced[value:1]}", type)[0]).toBeInstanceOf(Priced);
  });

  it("reports the fault of the likeliest, also among all faults", () => {
    const read = () =>
      json.parse('[{"value":1,"unit":2,"x":1}, {"value":[]}, 7]', [anyOf(Label, Priced)], { allErrors: true });
    expect(read).toThrow(
      expect.objectContaining({
        issues: ["[0].unit", "[1].value", "[2]"].map((path) => expect.objectContaining({ path })),
      }),
    );
  });

  it("does not multiply its work by nesting", () => {
    let made = 0;
    class Counted {
      constructor() {
        made++;
      }
    }
    const next = { type: () => Either, optional: true };
    const Either = anyOf(
      classOf("A", { next, end: Number }, {}, Counted),
      classOf("B", { next, end: String }, {}, Counted),
    );
    json.parse(`${'{"next":'.repeat(20)}{"end":""}${',"end":""}'.repeat(20)}`, Either);
    expect(made).toBe(42);
  });
});

it("lets a listed value by, beside a member with a rule", () => {
  const type = oneOf(checked(String, z.string().min(2)), enumOf(["*"]));
  expect(json.stringify(json.parse('"*"', type), { type })).toBe('"*"');
  expect(() => json.parse('"a"', type)).toThrow(/2/);
});
