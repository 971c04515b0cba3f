import fc from "fast-check";
import { Any, clone, converter, field, json, KforError, kfor, nullable, oneOf, serializable } from "kfor";
import { expect, it } from "vitest";
import { z } from "zod";
import { Models } from "../../src/testing/models.js";
import { Random } from "../../src/testing/random.js";
import { errorOf } from "../support/formats.js";

class Id {
  constructor(readonly text: string) {}
}
const IdType = converter({
  type: String,
  is: (id) => id instanceof Id,
  read: (t) => new Id(t),
  write: (id) => id.text,
});

@serializable("Note", { unknownFields: "keep", afterRead: (note) => note.reads++ })
class Note {
  @field(Any, { optional: true }) extra: unknown = 1;
  @field(nullable(oneOf(IdType, Number)), { optional: true }) id: Id | number | null = null;
  @field(String, { secret: true, groups: ["a"], optional: true, validate: z.string().min(3) }) pin?: string;
  @field(() => Note, { optional: true }) next?: Note;
  reads = 0;
}
@serializable("Memo")
class Memo extends Note {}

function objectsIn(value: unknown, found = new Set<unknown>()): Set<unknown> {
  if (typeof value !== "object" || value === null || found.has(value)) return found;
  found.add(value);
  const parts = value instanceof Map ? [...value].flat() : value instanceof Set ? value : Object.values(value);
  for (const part of parts) objectsIn(part, found);
  return found;
}

function expectCopy(value: unknown, copy: unknown): void {
  expect(copy).toStrictEqual(value);
  const originals = objectsIn(value);
  expect([...objectsIn(copy)].filter((each) => originals.has(each))).toEqual([]);
}

it("copies what nothing declares as it is", () => {
  const value = {
    dates: [new Date(5), new Date(Number.NaN)],
    map: new Map([[{ a: 1n }, new Set([undefined, -0, Number.NaN])]]),
    natives: [/a/g, new URL("https://example.org/"), new Float32Array([0.1]), Buffer.from("a"), new RangeError("x")],
    marked: JSON.parse('{"$type":"Note","$ref":1,"__proto__":{"a":1}}'),
    absent: undefined,
  };
  const copy = clone(value);
  expectCopy(value, copy);
  copy.natives[3][0] = 0;
  expect(value.natives[3][0]).toBe(97);
});

it("keeps the class and every declared field, checks no rule, and runs afterRead", () => {
  const note = Object.assign(new Memo(), { extra: { at: new Date(0) }, id: new Id("a"), pin: "1", reads: 7 });
  const copy = clone(note, Note);
  expectCopy(Object.assign(note, { reads: 1 }), copy);
  expect(clone(Object.assign(new Note(), { extra: undefined })).extra).toBeUndefined();
});

it("keeps shared and cyclic objects, at any depth", () => {
  const first = new Note();
  let last = first;
  for (let count = 0; count < 20_000; count++) last = last.next = new Note();
  last.next = first;
  first.extra = last;
  const copy = clone(first);
  expect([copy === first, (copy.extra as Note).next === copy]).toEqual([false, true]);
});

it("keeps unknown fields", () => {
  const text = '{"extra":1,"id":null,"more":1.10}';
  expect(json.stringify(clone(json.parse(text, Note)))).toBe(text);
});

it("builds with `create`, reaches private fields, and does not transform twice", () => {
  const codec = z.codec(z.string(), z.instanceof(Id), { decode: (text) => new Id(text), encode: (id) => id.text });
  @serializable("Account", { create: ({ cents }) => new Account(cents) })
  class Account {
    @field([Number]) #history = [1];
    @field(z.number().transform((euros) => euros * 100)) readonly cents: number;
    @field(z.object({ id: codec })) owner = { id: new Id("a") };
    constructor(cents: number) {
      this.cents = cents;
    }
    history = () => this.#history;
  }
  const account = new Account(500);
  account.history().push(2);
  const copy = clone(account);
  expectCopy([500, [1, 2], account.owner], [copy.cents, copy.history(), copy.owner]);
});

it("refuses what it cannot copy, and says where", () => {
  expect(errorOf(() => clone({ list: [new Id("a")] }))).toMatchObject({ code: "unserializable", path: "list[0]" });
  expect(errorOf(() => clone({ call() {} })).code).toBe("unserializable");
  expect(errorOf(() => clone({}, Note)).code).toBe("type-mismatch");
  expectCopy([new Id("a")], clone([new Id("a")], [IdType]));
});

it("a copy of a generated value is written as the value is, and shares nothing with it", () => {
  let checked = 0;
  const holds = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const models = new Models(random);
    const { type, make } = models.model(1 + random.below(3));
    const value = make();
    const options = { type, references: models.references };
    let text: string;
    try {
      text = kfor.stringify(value, options);
    } catch (thrown) {
      if (thrown instanceof KforError) return;
      throw thrown;
    }
    const copy = clone(value, type);
    expect(kfor.stringify(copy, options)).toBe(text);
    const originals = objectsIn(value);
    expect([...objectsIn(copy)].some((each) => originals.has(each))).toBe(false);
    checked++;
  });
  fc.assert(holds, { seed: 23, numRuns: 200 });
  expect(checked).toBeGreaterThan(150);
});
