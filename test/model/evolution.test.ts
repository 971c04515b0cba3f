import {
  Any,
  define,
  field,
  json,
  type Migration,
  mapOf,
  type Naming,
  oneOf,
  serializable,
  setOf,
  type Type,
  xml,
} from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

@serializable("User", { aliases: ["Member"] })
class User {
  @field(String, { aliases: ["login"] }) userName = "u";
  @field(Number, { name: "ID" }) userId = 1;
  @field(String, { groups: ["admin"] }) lastIPAddress = "ip";
}

type Fields = Record<string, Type>;

/** One version of a class called Doc. */
function docOf(fields: Fields, version?: number, migrations?: Record<number, Migration>) {
  const Doc = class {
    [key: string]: unknown;
  };
  return define(Doc, { name: "Doc", fields, version, migrations });
}

it.each<[Naming, string[]]>([
  ["snake_case", ["user_name", "ID", "last_ip_address"]],
  ["SCREAMING_SNAKE_CASE", ["USER_NAME", "ID", "LAST_IP_ADDRESS"]],
  ["kebab-case", ["user-name", "ID", "last-ip-address"]],
  ["PascalCase", ["UserName", "ID", "LastIpAddress"]],
  ["camelCase", ["userName", "ID", "lastIpAddress"]],
  [(name) => `x${name}`, ["xuserName", "ID", "xlastIPAddress"]],
])("names fields by %s", (naming, names) => {
  expect(Object.keys(JSON.parse(json.stringify(new User(), { naming })))).toEqual(names);
  for (const [, format] of FORMATS) roundTrip(format, make(User, { userName: "v" }), User, { naming });
});

it("puts a class's naming before the call's", () => {
  const Own = define(
    class {
      aB = 1;
    },
    { name: "Own", naming: "kebab-case", fields: { aB: Number } },
  );
  expect(json.stringify(new Own(), { naming: "snake_case" })).toBe('{"a-b":1}');
});

describe.each(FORMATS)("change over time in %s", (_, format) => {
  const user = { $type: "User", userName: "u", ID: 1, lastIPAddress: "ip" };

  it("reads aliases, but not a field under two names", () => {
    const old = { $type: "Member", login: "u", ID: 1, lastIPAddress: "ip" };
    expect(format.parse(format.stringify(old), User)).toStrictEqual(new User());
    expect(errorOf(() => format.parse(format.stringify({ ...user, login: "v" }), User)).code).toBe("duplicate-field");
  });

  it("writes and reads only the groups that are named", () => {
    expect(format.stringify(new User(), { groups: [] })).not.toContain("lastIPAddress");
    expect(format.stringify(new User(), { groups: ["admin"] })).toBe(format.stringify(new User()));
    expect(format.parse(format.stringify({ ...user, lastIPAddress: "x" }), User, { groups: [] })).toStrictEqual(
      new User(),
    );
  });

  it("ignores an unknown field, or suggests the nearest name", () => {
    const text = format.stringify({ ...user, usrName: 1 });
    expect(format.stringify(format.parse(text, User))).toBe(format.stringify(new User()));
    const error = errorOf(() => format.parse(text, User, { unknownFields: "error" }));
    expect([error.code, error.reason]).toEqual(["unknown-field", expect.stringContaining('Did you mean "userName"')]);
  });

  it("puts the call's `unknownFields` before the class's", () => {
    const Strict = define(class {}, { name: "Strict", unknownFields: "error" });
    expect(errorOf(() => format.parse(format.stringify({ a: 1 }), Strict)).code).toBe("unknown-field");
    expect(format.parse(format.stringify({ a: 1 }), Strict, { unknownFields: "ignore" })).toStrictEqual(new Strict());
  });

  const rich = {
    big: 2n ** 70n,
    small: 5n,
    nan: Number.NaN,
    zero: -0,
    flag: true,
    text: "007",
    when: new Date(0),
    map: new Map([
      ["2", 1],
      ["$id", 2],
      ["1", 3],
    ]),
    pairs: new Map([[1, "a"]]),
    set: new Set([1n]),
    mixed: [1, "1", Number.NaN, new Date(0)],
    any: { n: 1, s: "1", d: new Date(0), b: 1n, m: new Map([[1, 2]]) },
    users: [new User()],
  };
  const richTypes: Fields = {
    big: BigInt,
    small: BigInt,
    nan: Number,
    zero: Number,
    flag: Boolean,
    text: String,
    when: Date,
    map: mapOf(String, Number),
    pairs: mapOf(Number, String),
    set: setOf(BigInt),
    mixed: [oneOf(Number, String, Date)],
    any: Any,
    users: [User],
  };

  it.each([false, true])("loses nothing of a newer file through an old program (references: %s)", (references) => {
    const [Old, New] = [docOf({ id: Number }), docOf({ ...richTypes, id: Number })];
    const read = format.parse(format.stringify([make(New, { ...rich, id: 1 })], { references }), [Old], {
      unknownFields: "keep",
      references,
    });
    Object.assign(read[0] as object, { id: 2 });
    const [again] = format.parse(format.stringify(read, { references }), [New], { references });
    expect(again).toStrictEqual(make(New, { ...rich, id: 2 }));
  });

  it("keeps the order of a Map that it does not know", () => {
    const New = docOf({ map: mapOf(String, Number) });
    const text = format.stringify(make(New, { map: rich.map }));
    const { map } = format.parse(format.stringify(format.parse(text, docOf({}), { unknownFields: "keep" })), New);
    expect([...(map as Map<string, number>).keys()]).toEqual(["2", "$id", "1"]);
  });

  it.each([false, true])("carries every type through a migration (references: %s)", (references) => {
    const New = docOf({ ...richTypes, added: setOf(Date) }, 2, {
      1: (data) => ({ ...data, added: new Set([new Date(5)]) }),
    });
    const again = format.parse(format.stringify(make(docOf(richTypes), rich), { references }), New, { references });
    expect(again).toStrictEqual(make(New, { ...rich, added: new Set([new Date(5)]) }));
    expect([...(again.map as Map<string, number>).keys()]).toEqual(["2", "$id", "1"]);
  });

  it("upgrades step by step, wherever the class is nested", () => {
    const Inner = docOf({ c: Number }, 3, { 1: ({ a }) => ({ b: a }), 2: ({ b }) => ({ c: Number(b) + 1 }) });
    const Outer = docOf({ items: mapOf(String, [Inner]) }, 2, { 1: ({ list }) => ({ items: { all: list } }) });
    const text = format.stringify({ list: [{ a: 1 }, { b: 2, $version: 2 }, { $version: 3, c: 4 }] });
    const items = [2, 3, 4].map((c) => make(Inner, { c }));
    const outer = format.parse(text, Outer, { unknownFields: "error" });
    expect(outer.items).toStrictEqual(new Map([["all", items]]));
    roundTrip(format, outer, Outer);
  });

  it("runs a parent's step before its subclass's", () => {
    const step = (mark: string): Record<number, Migration> => ({ 1: ({ log }) => ({ log: `${log}${mark}` }) });
    const Parent = docOf({ log: String }, 2, step("p"));
    const Child = define(class extends Parent {}, { name: "Child", migrations: step("c") });
    expect(format.parse(format.stringify({ log: "", $type: "Child" }), Parent)).toStrictEqual(
      make(Child, { log: "pc" }),
    );
  });

  it.each<[string, Migration]>([
    ["moves", ({ first, ...rest }) => ({ ...rest, moved: first })],
    ["copies", ({ first, ...rest }) => ({ ...rest, moved: { ...(first as object) } })],
    ["drops", ({ second, self }) => ({ second, self, moved: second })],
  ])("keeps references when a migration %s the field that holds an $id", (_name, step) => {
    const shared = make(User, { userName: "shared" });
    const Old = docOf({ first: User, second: User, self: () => Old }) as ReturnType<typeof docOf>;
    const New = docOf({ moved: User, second: User, self: () => New }, 2, { 1: step }) as ReturnType<typeof docOf>;
    const old = make(Old, { first: shared, second: shared });
    old.self = old;
    const [one, two] = format.parse(format.stringify([old, old], { references: true }), [New], { references: true });
    expect(one?.second).toStrictEqual(shared);
    expect(one?.moved).toBe(one?.second);
    expect(one?.self).toBe(one);
    expect(two).toBe(one);
  });

  it("refuses newer data, a missing step, and a step that throws", () => {
    const cause = new Error("no");
    const read = (data: object, type: Type) => errorOf(() => format.parse(format.stringify(data), type));
    expect(read({ $version: 2 }, docOf({ a: Number })).code).toBe("version");
    expect(read({ a: 1, $version: 3 }, docOf({}, 2)).code).toBe("version");
    expect(read({}, docOf({}, 2)).reason).toContain("`migrations[1]`");
    expect(
      read(
        {},
        docOf({}, 2, {
          1: () => {
            throw cause;
          },
        }),
      ),
    ).toMatchObject({ code: "callback", cause });
  });
});

it("refuses a second $version", () => {
  expect(errorOf(() => json.parse('{"$version":2,"$version":1}', docOf({}, 2))).code).toBe("duplicate-field");
});

it("migrates other people's XML, with its scalars as strings", () => {
  const New = docOf({ n: Number, one: [Number], many: [Number] }, 2, { 1: (data) => ({ ...data, n: `${data.n}0` }) });
  const text = '<Doc n="1"><one>2</one><many>3</many><many>4</many></Doc>';
  expect(xml.parse(text, New)).toStrictEqual(make(New, { n: 10, one: [2], many: [3, 4] }));
});
