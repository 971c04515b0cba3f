// Ordinary options and fields keep generated code on, and it does under them what the binding does.
import { describe, expect, it, vi } from "vitest";
import { formatOf } from "../../src/format/format.js";
import { Any, define, type Format, KforError, NumberText, recordOf } from "../../src/index.js";
import { type Punctuation, withPunctuation } from "../../src/tokens/punctuation.js";
import { canGenerate, FORMATS, usePrice } from "./formats.js";

const classWith = (name, fields, options = {}, Parent = class {}) =>
  define(class extends Parent {}, { name, fields, ...options }) as new () => object;
const make = (type, values) => Object.assign(new type(), values);

function outcome(call: () => unknown): unknown {
  try {
    return call();
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown.message;
    throw thrown;
  }
}

describe.skipIf(!canGenerate).each(FORMATS)("generated code for $name", ({ format, bound }) => {
  usePrice(0);

  /** The format, and the spies on each reader and writer that the binding opens in it. */
  function watched() {
    const [createReader, createWriter] = [vi.fn(format.codec.createReader), vi.fn(format.codec.createWriter)];
    const codec = withPunctuation(
      { ...format.codec, createReader, createWriter },
      format.codec.punctuation as Punctuation,
    );
    return { alone: formatOf(codec) as Format, createReader, createWriter };
  }

  function expectSame(call: (each: Format) => unknown): unknown {
    const expected = outcome(() => call(bound));
    expect(outcome(() => call(format))).toStrictEqual(expected);
    return expected;
  }

  const Item = classWith("Item", { n: Number }, { version: 2 });
  const All = classWith("All", {
    city: { type: String, path: ["home", "address", "city"] },
    id: BigInt,
    zip: { type: Number, path: ["home", "zip"], optional: true },
    price: NumberText,
    byName: recordOf([Item]),
    label: { type: String, computed: true },
    note: { type: String, groups: ["staff"], optional: true },
    token: { type: String, secret: true, optional: true },
    none: [String],
  });
  const all = make(All, {
    ...{ city: "Oslo", id: -(2n ** 70n), zip: 1, price: "1.50", label: "l", note: "n", token: "t", none: [] },
    byName: { a: [make(Item, { n: 1 })], "b c": [] },
  });

  it.each([
    {},
    { limits: { depth: 4, stringLength: 24, nameLength: 8, numberLength: 23 } },
    { groups: ["public"] },
    { api: "server" },
    { api: "client" },
    { naming: (property: string) => property.toUpperCase() },
    { references: false },
    { versions: false },
    { converters: {}, stacks: true, ofAnotherLibrary: 1 },
  ] as const)("needs no binding under %j", (options) => {
    const { alone, createReader, createWriter } = watched();
    for (const indent of [undefined, 2, "\t"]) {
      const text = bound.stringify(all, { ...options, indent });
      const type = "converters" in options ? All : undefined;
      expect(alone.stringify(all, { ...options, indent, type })).toBe(text);
      for (const unknownFields of ["keep", "error"] as const) {
        const [ours, theirs] = [alone, bound].map((each) => each.parse(text, All, { ...options, unknownFields }));
        expect(Object.entries(ours as object)).toStrictEqual(Object.entries(theirs as object));
      }
    }
    expect([...createReader.mock.calls, ...createWriter.mock.calls]).toEqual([]);
  });

  it("gives the binding only the object that has an unknown field or an old version", () => {
    const T = classWith("T", { n: Number }, { version: 2, migrations: { 1: ({ old }) => ({ n: old }) } });
    const text = bound.stringify([
      { $version: 2, n: 0.5 },
      { old: 1.5 },
      { $version: 2, n: 2.5, x: 1 },
      { $version: 2, n: 3.5 },
    ]);
    const { alone, createReader } = watched();
    const read = alone.parse(text, [T], { unknownFields: "keep" });
    expect(read).toEqual([0.5, 1.5, 2.5, 3.5].map((n) => ({ n })));
    expect(bound.stringify(read)).toMatch(/2\.5,"?x"?:1/);
    // Only the reader of single parts takes several roots.
    expect(createReader.mock.calls.map(([, options]) => options.lines)).toEqual([true]);
  });

  it.each([
    ["depth", [3, 4, 5, 6, 7]],
    ["stringLength", [23, 26, 27]],
    ["nameLength", [17, 18, 26, 27]],
    ["numberLength", [15, 22, 23, 27, 28]],
  ])("keeps to each value of limits.%s", (limit, edges) => {
    const long = "x".repeat(27);
    const T = classWith("T", { value: Any, byKey: recordOf(String), all: All, [long.slice(9)]: Number });
    const parts = [
      long,
      { [long]: 1 },
      [[[[[new Date(0)]]]]],
      [[[[new Set([[1]])]]]],
      1 / 3e5,
      { $type: long },
      7n ** 32n,
    ];
    const values = [...parts.map((value) => ({ value })), { byKey: { [long]: "" } }, { byKey: { a: long } }];
    for (const each of values) {
      const value = make(T, { value: 1, byKey: {}, all, [long.slice(9)]: 1, ...each });
      const text = bound.stringify(value);
      const unknown = bound.stringify({ n: 1, $version: 2, ...each });
      // Without limits first, so that its keys are learnt.
      for (const most of [undefined, ...edges]) {
        const limits = { [limit]: most };
        expectSame((one) => one.stringify(value, { limits }));
        expectSame((one) => one.parse(text, T, { limits }));
        expectSame((one) => one.parse(text, { limits }));
        expectSame((one) => one.parse(unknown, Item, { limits }));
      }
    }
  });

  it.each<(data) => unknown>([
    () => {},
    (data) => data.items.reverse(),
    (data) => data.items.pop(),
    (data) => data.items[0].n++,
    (data) => delete data.items[1].n,
    (data) => delete data.items[1].$type,
    (data) => Object.assign(data.items[1], { $type: "Other" }),
    (data) => Object.assign(data.items[0], { added: new Date(0) }),
    (data) => Object.assign(data, { price: data.items[0].n, more: data.items[1] }),
    (data) => Object.assign(data.more, { zero: -0, a: null }),
  ])("migrates as the binding does: case %#", (change) => {
    const migrations = { 1: (data) => [change(data), data][1] };
    const T = classWith("T", { items: [Any], price: NumberText, more: Any }, { version: 2, migrations });
    const data = {
      items: [
        { n: 1.5, 7: true },
        { $type: "P", n: 2 },
      ],
      price: 1.5,
      more: { zero: 0, a: "a" },
    };
    const text = bound.stringify(data);
    for (const input of [text, text.replace("1.5", "1.50")])
      expectSame((each) => bound.stringify(each.parse(input, T)));
  });

  it("misses a flattened record that is only written", () => {
    const T = classWith("T", { n: Number, rest: { type: recordOf(Number), flatten: true, computed: true } });
    expect(expectSame((each) => each.stringify(make(T, { n: 1 })))).toContain("T.rest is undefined");
    expect(expectSame((each) => each.stringify(make(T, { n: 1, rest: { a: 2 } })))).toMatch(/a"?:2/);
  });

  it("lays out lines of every width", () => {
    const Odd = classWith("a::B", { "x:y": String, empty: [Number] });
    const Bit = classWith("B", { n: Number });
    const Pair = classWith("Pair", { é翻: [Bit], items: [Item], map: Any });
    const odd = make(Odd, { "x:y": 'a\\"],{:', empty: [] });
    const value = [
      all,
      odd,
      { [`a${"b".repeat(30)}`]: [], c: [[[], {}], [odd]], d: "e".repeat(50) },
      new Date(0),
      [1, 22],
    ];
    for (let width = 0; width < 130; width++) {
      const options = { indent: width % 3 ? 1 : "\t", ...(format.codec.name === "KFOR" && { width }) };
      expectSame((each) => each.stringify(value, options));
      // Declared lists are broken ahead of their items, where those cannot fit.
      for (const count of [0, 1, 2, 5]) {
        const pair = make(Pair, { é翻: [], items: Array(count).fill(make(Item, { n: 1 })), map: new Map([[1, [2]]]) });
        expectSame((each) => each.stringify(Array(count).fill(pair), { ...options, type: [Pair] }));
        expectSame((each) => each.stringify(Array(count).fill(make(Bit, { n: 1 })), options));
      }
    }
    const large = [Array.from({ length: 3000 }, () => odd), "x".repeat(70_000)];
    expectSame((each) => each.stringify(large, { indent: 100 }));
    const deep = Array.from({ length: 900 }).reduce((inner) => [inner, { ["k".repeat(300)]: [1] }], []);
    for (const indent of [1, " \t"]) {
      const wide = { indent, ...(format.codec.name === "KFOR" && { width: 4096 }) };
      expectSame((each) => each.stringify([large, deep], wide));
    }
  });

  it("reads references, and refuses the same ones", () => {
    const Link = classWith("Link", { next: { type: () => Link, optional: true }, more: { type: Any, optional: true } });
    const [first, second] = [new Link(), new Link()];
    const shared = { first };
    Object.assign(first, { next: Object.assign(second, { next: first, more: shared }), more: shared });
    const options = { references: true };
    const text = bound.stringify([first, second], options);
    const { alone, createReader } = watched();
    const [one, two] = alone.parse(text, [Link], options) as { next: object; more: { first: object } }[];
    expect(one?.next).toBe(two);
    expect(two?.next).toBe(one);
    expect(two?.more.first).toBe(one);
    expect(createReader.mock.calls.filter(([, { lines }]) => !lines)).toEqual([]);
    for (const { index } of text.matchAll(/\d/g)) {
      for (const id of ["1", "2", "3", "4", "1.0", "-1", '"1"', "1e0", "[]", '1,"$id":7']) {
        expectSame((each) => each.parse(text.slice(0, index) + id + text.slice(index + 1), [Link], options));
      }
    }
  });

  describe("under api", () => {
    const api = "server";
    const User = classWith("User", {
      name: String,
      password: { type: String, secret: true, optional: true },
      pin: { type: String, path: ["keys", "pin"], access: "none", optional: true },
      role: { type: String, access: "response", optional: true },
    });
    const Admin = classWith("Admin", { powers: { type: String, optional: true } }, {}, User);
    const Team = classWith("Team", { lead: User, byName: recordOf(User), more: Any });
    const hidden = { name: "n", password: "HIDDEN", pin: "HIDDEN" };

    it("sends no secret, no kept field and no field of a subclass", () => {
      const user = make(User, hidden);
      const admin = make(Admin, { ...hidden, powers: "HIDDEN" });
      const kept = bound.parse(bound.stringify({ name: "n", x: "HIDDEN" }), User, { unknownFields: "keep" });
      for (const lead of [user, admin, kept, { ...hidden, x: "HIDDEN" }]) {
        const team = make(Team, { lead, byName: { lead }, more: [user, new Set([user]), { user }, new Date(0)] });
        for (const indent of [undefined, 1]) {
          expect(format.stringify(team.more, { indent })).toContain("HIDDEN");
          expect(expectSame((each) => each.stringify(team, { api, indent }))).not.toMatch(/HIDDEN|js\.|\$type/);
        }
      }
    });

    it("heeds no marker, and takes no field that is only sent", () => {
      const more = [new Date(0), new Set([1]), make(Admin, hidden), { $ref: 1 }];
      const lead = make(Admin, { name: "n", role: "root", powers: "all" });
      const text = bound.stringify(make(Team, { lead, byName: { lead }, more }));
      const team = expectSame((each) => each.parse(text, Team, { api, classes: [Admin] }));
      expect(team).toMatchObject({ more: [{ value: "1970-01-01T00:00:00.000Z" }, { value: [1] }, {}, {}] });
      expect((team as { lead: object }).lead).toStrictEqual(make(User, { name: "n" }));
      expectSame((each) => each.parse(text, Team, { api }));
      expectSame((each) => each.parse(text, { api }));
      expect(format.parse(bound.stringify({ $version: 9, n: 1 }), Item, { api })).toEqual({ n: 1 });
    });
  });
});
