import { fromPlain, transformer } from "kfor";
import superjson from "superjson";
import { Temporal } from "temporal-polyfill";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/formats.js";
import { AT, Id, IdType, Line, Order, ROW } from "./models.js";

const { serialize, deserialize } = transformer({ classes: [Order, Temporal.PlainDate], converters: { Id: IdType } });
const sent = <T>(value: T): T => deserialize(JSON.parse(JSON.stringify(serialize(value))));

it.each<[unknown]>([
  [undefined],
  [null],
  ["NaN"],
  [Number.NaN],
  [-Infinity],
  [-0],
  [1e300],
  [1n],
  [-(2n ** 64n)],
  [AT],
  [/a\/b/giu],
  [new URL("https://example.com/?a")],
  [new Set([AT, undefined])],
  [
    new Map<unknown, unknown>([
      [1n, undefined],
      [{ a: AT }, 1],
    ]),
  ],
  [new Uint8Array([1, 2])],
  [new Float64Array([0.5, Number.NaN, -0])],
  [{ a: undefined }],
  [{ $type: "Order" }],
  [{ $type: "js.Date", value: "x", $id: 1, $ref: 2 }],
])("carries %o as superjson does, at the root and inside", (value) => {
  for (const each of [value, [value], { value }]) {
    expect(sent(each)).toStrictEqual(each);
    expect(sent(each)).toStrictEqual(superjson.parse(superjson.stringify(each)));
  }
});

it("carries of an Error all that superjson does, and its class", () => {
  const error = new RangeError("No.", { cause: new Error("Because.", { cause: AT }) });
  const expected = { name: "RangeError", message: "No.", cause: { name: "Error", message: "Because.", cause: AT } };
  expect(superjson.parse(superjson.stringify(error))).toMatchObject(expected);
  expect(sent(error)).toMatchObject(expected);
  expect(sent(error)).toStrictEqual(error);
});

it.each([[fromPlain(ROW, Order)], [new Id("a")], [Temporal.PlainDate.from("2026-03-04")]])(
  "carries an instance that is listed: %#",
  (value) => {
    expect(sent(value)).toStrictEqual(value);
    expect(sent({ data: [value] })).toStrictEqual({ data: [value] });
  },
);

it("keeps shared and cyclic objects", () => {
  const order = fromPlain(ROW, Order);
  const value = { a: order, b: order, nothing: undefined, self: {} };
  value.self = value;
  const back = sent(value);
  expect(back.a).toBe(back.b);
  expect(back.self).toBe(back);
});

it.each<[string, () => unknown[] | Set<unknown> | Map<unknown, unknown>]>([
  ["an array", () => [AT, {}]],
  ["a Set", () => new Set([AT, {}])],
  ["a Map", () => new Map([[{}, AT]])],
])("keeps %s that is shared or inside itself, as superjson does", (_, make) => {
  const [shared, ring] = [make(), make()];
  if (Array.isArray(ring)) ring.push(ring);
  else if (ring instanceof Set) ring.add(ring);
  else ring.set(1, ring);
  for (const carry of [sent, <T>(value: T): T => superjson.parse(superjson.stringify(value))]) {
    const [first, second] = carry([shared, shared]);
    expect(first).toStrictEqual(shared);
    expect(first).toBe(second);
  }
  const back = sent(ring);
  expect([...back.values()]).toHaveLength([...ring].length);
  expect([...back.values()].at(-1)).toBe(back);
});

it.each([
  [[1, false, []]],
  [[1, true, "a"]],
  [[1, true, [{ $type: "kfor.Shared", value: [1, false, { $type: "js.Set", value: [] }] }]]],
])("refuses a shared collection that does not add up: %j", (value) => {
  expect(errorOf(() => deserialize({ $type: "kfor.Shared", value })).code).toBe("reference");
});

it.each<[string, (next: unknown, list: unknown[]) => object]>([
  ["plain objects", (next) => ({ next, n: 1 })],
  ["objects with undefined and $type", (next) => ({ $type: "Mine", none: undefined, next })],
  ["objects that share a list", (next, list) => ({ next, list })],
])("carries a chain of %s that is deeper than the limit", (_, link) => {
  const list = [AT];
  let chain: unknown = null;
  for (let count = 0; count < 1500; count++) chain = link(chain, list);
  const links: object[] = [];
  for (let at = sent(chain) as { next: never } | null; at; at = at.next) links.push({ ...at, next: null });
  expect(links).toStrictEqual(Array(1500).fill(link(null, list)));
});

it("refuses to send an instance that would not come back as one", () => {
  expect(errorOf(() => serialize({ line: new Line() }))).toMatchObject({ code: "unserializable", path: "line" });
});

it("builds only the listed classes, and checks them", () => {
  expect(deserialize({ $type: "Line", qty: 1 })).toStrictEqual({ $type: "Line", qty: 1 });
  expect(errorOf(() => deserialize({ $type: "Order" })).code).toBe("missing-field");
});

describe("an Error", () => {
  const { serialize, deserialize } = transformer();
  const carry = <T>(value: T): T => deserialize(JSON.parse(JSON.stringify(serialize(value))));

  it("keeps its objects and lists, but not what could not come back", () => {
    const data = { details: { at: new Date(0), ids: new Set([1n]) }, issues: [{ path: ["a"] }], size: 2n };
    const error = Object.assign(new TypeError("No."), data, { request: { send() {} }, socket: new (class {})() });
    const back = carry(error);
    expect([back.constructor, back.message, back.stack, { ...back }]).toEqual([
      TypeError,
      "No.",
      "TypeError: No.",
      data,
    ]);
  });

  it("may be its own cause, or be held by its data", () => {
    const context: { error?: Error } = {};
    const first = Object.assign(new RangeError("First."), { context });
    first.cause = new Error("Second.", { cause: first });
    context.error = first;
    const [back, sameContext] = carry([first, context] as const);
    expect([back.constructor, back.message, back.stack]).toEqual([RangeError, "First.", "RangeError: First."]);
    expect((back.cause as Error).cause).toBe(back);
    expect(back.context).toBe(sameContext);
    expect(sameContext.error).toBe(back);
  });

  it("may hold an ArrayBuffer, which is carried anywhere", () => {
    const { buffer } = Uint8Array.of(1, 255);
    const [bare, error] = carry([buffer, Object.assign(new Error("No."), { buffer })] as const);
    for (const each of [bare, error.buffer])
      expect([each.constructor, ...new Uint8Array(each)]).toEqual([ArrayBuffer, 1, 255]);
  });
});
