import { Any, converter, field, json, mapOf, nullable, recordOf, serializable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf, FORMATS } from "../support/formats.js";
import { make } from "./round-trip.js";

@serializable("Address")
class Address {
  cache = "not declared";
  @field(String) city = "Oslo";
  @field(String) zip = "1";
}

@serializable("Abroad")
class Abroad extends Address {
  @field(String) country = "";
}

@serializable("Range", { create: ({ from, to }) => new Range(from, to) })
class Range {
  @field(Number) readonly from: number;
  @field(Number) readonly to: number;
  constructor(from: number, to: number) {
    if (from > to) throw new Error("Backwards.");
    this.from = from;
    this.to = to;
  }
}

const Pair = converter({
  type: recordOf(Number),
  write: ([x, y]: number[]) => ({ x, y }) as never,
  read: ({ x, y }) => [x, y] as number[],
});
const Cents = z.codec(z.number(), z.number(), { decode: (value) => value * 100, encode: (value) => value / 100 });

@serializable("User", {
  afterRead(user) {
    user.initial = user.name[0];
    if (user.name === "root") throw new Error("Reserved.");
  },
})
class User {
  initial?: string;
  @field(String, { validate: z.string().min(1) }) name = "default";
  @field(String, { optional: true }) note?: string = "default";
  @field(nullable(String), { optional: true }) boss?: string | null;
  @field(String, { groups: ["admin"] }) role = "user";
  @field([String]) tags: string[] = [];
  @field(Address) home = new Address();
  @field(Address, { optional: true }) work?: Address;
  @field(mapOf(String, Address)) places = new Map([
    ["a", new Address()],
    ["b", new Address()],
  ]);
  @field(Range) hours = new Range(8, 16);
  @field(Pair) spot = [1, 2];
  @field(z.object({ price: Cents, since: z.date(), unit: z.string().default("kg") })) plan = {
    price: 500,
    since: new Date(0),
    unit: "l",
  };
  @field(Number, { path: ["limits", "cpu"] }) cpu = 1;
  @field(Number, { path: ["limits", "disk"] }) disk = 1;
}

const stored = (): User => make(User, { name: "a", initial: "a", note: "n", boss: "b", tags: ["x", "y"] });
const patched = (patch: object, user = stored()): User => json.parse(JSON.stringify(patch), User, { into: user });

describe.each(FORMATS)("into, from %s", (_, format) => {
  it("changes only what is given, in place", () => {
    const user = stored();
    const { home, tags } = user;
    expect(format.parse(format.stringify({ name: "b", home: { zip: "2" } }), User, { into: user })).toBe(user);
    expect(user).toStrictEqual(make(User, { ...stored(), name: "b", initial: "b", home: make(Address, { zip: "2" }) }));
    expect(user.home).toBe(home);
    expect(user.tags).toBe(tags);
  });
});

describe("into", () => {
  it.each([
    ["replaces a list", { tags: ["z"] }, { tags: ["z"] }],
    ["sets a nullable field to null", { boss: null }, { boss: null }],
    ["removes an optional field", { note: null }, { note: undefined }],
    [
      "builds an object that was not there",
      { work: { city: "B", zip: "2" } },
      { work: make(Address, { city: "B", zip: "2" }) },
    ],
    [
      "replaces an object of another class",
      { home: { $type: "Abroad", city: "", zip: "", country: "SE" } },
      { home: make(Abroad, { city: "", zip: "", country: "SE" }) },
    ],
    [
      "merges a Map",
      { places: { a: { zip: "9" }, b: null } },
      { places: new Map([["a", make(Address, { zip: "9" })]]) },
    ],
    ["makes a new instance with create", { hours: { to: 17 } }, { hours: new Range(8, 17) }],
    ["merges what a converter stores", { spot: { y: 5 } }, { spot: [1, 5] }],
    [
      "merges what a schema reads, and transforms once",
      { plan: { since: "2020-01-01" } },
      { plan: { price: 500, since: new Date("2020-01-01"), unit: "l" } },
    ],
    ["merges at a path", { limits: { disk: 9 } }, { disk: 9 }],
  ])("%s", (_, patch, changes) => {
    expect(patched(patch)).toEqual(make(User, { ...stored(), ...changes }));
  });

  it.each([
    ['"tags":[1]}', "type-mismatch"],
    ['"name":null}', "type-mismatch"],
    ['"name":""}', "validation"],
    ['"name":"root"}', "callback"],
    ['"work":{"city":"B"}}', "missing-field"],
    ['"hours":{"to":1}}', "callback"],
    ['"plan":{"price":null}}', "validation"],
    ['"name":"b"} x', "syntax"],
    ['"name":"b"', "unexpected-end"],
  ])("leaves the target unchanged after %s", (rest, code) => {
    const user = stored();
    const text = `{"note":null,"home":{"zip":"2"},"places":{"a":{"zip":"2"}},${rest}`;
    expect(errorOf(() => json.parse(text, User, { into: user })).code).toBe(code);
    expect(user).toEqual(stored());
  });

  it("is undone if the call's validate refuses the result", () => {
    const user = stored();
    const validate = z.object({ cpu: z.number().max(4) });
    expect(errorOf(() => json.parse('{"limits":{"cpu":5}}', User, { into: user, validate })).code).toBe("validation");
    expect(user).toEqual(stored());
  });

  it("honours groups and allErrors", () => {
    expect(json.parse('{"role":"admin"}', User, { into: stored(), groups: [] }).role).toBe("user");
    const { issues } = errorOf(() =>
      json.parse('{"name":1,"home":{"zip":2}}', User, { into: stored(), allErrors: true }),
    );
    expect(issues.map(({ keys }) => keys)).toEqual([["name"], ["home", "zip"]]);
  });

  it("reads other people's XML, where an absent list stays", () => {
    const user = xml.parse("<User><home zip='2'/><limits><cpu>3</cpu></limits></User>", User, { into: stored() });
    expect([user.home.zip, user.home.city, user.cpu, user.tags]).toEqual(["2", "Oslo", 3, ["x", "y"]]);
  });

  it("checks a root that has create, and changes it in place", () => {
    const range = new Range(1, 2);
    expect(json.parse('{"to":3}', Range, { into: range })).toBe(range);
    expect(errorOf(() => json.parse('{"to":0}', Range, { into: range })).code).toBe("callback");
    expect(range).toEqual(new Range(1, 3));
  });

  it("refuses a target of another type, and input that would replace it", () => {
    expect(errorOf(() => json.parse("{}", User, { into: new Address() })).code).toBe("misuse");
    const abroad = '{"$type":"Abroad","city":"","zip":"","country":""}';
    expect(errorOf(() => json.parse(abroad, Address, { into: new Address() })).code).toBe("class-mismatch");
    expect(errorOf(() => json.parse("[]", Any, { into: {} })).code).toBe("type-mismatch");
  });

  it("touches no prototype", () => {
    const target = json.parse('{"__proto__":{"a":1}}', { into: {} }) as object;
    expect([Object.keys(target), Object.getPrototypeOf(target)]).toEqual([["__proto__"], Object.prototype]);
  });

  // From RFC 7396, appendix A: the cases whose target and patch are objects.
  it.each([
    [{ a: "b" }, { a: "c" }, { a: "c" }],
    [{ a: "b" }, { b: "c" }, { a: "b", b: "c" }],
    [{ a: "b", b: "c" }, { a: null }, { b: "c" }],
    [{ a: ["b"] }, { a: "c" }, { a: "c" }],
    [{ a: { b: "c" } }, { a: { b: "d", c: null } }, { a: { b: "d" } }],
    [{ a: [{ b: "c" }] }, { a: [1] }, { a: [1] }],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
    [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  ])("merges %j and %j", (into, patch, result) => {
    expect(json.parse(JSON.stringify(patch), { into })).toStrictEqual(result);
  });
});
