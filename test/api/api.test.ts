import { describe, expect, it } from "vitest";
import { z } from "zod";
import { csv } from "../../src/csv.js";
import {
  Any,
  converter,
  define,
  edit,
  field,
  fromPlain,
  json,
  kfor,
  mapOf,
  NumberText,
  nullable,
  oneOf,
  recordOf,
  serializable,
  toPlain,
  transformer,
  untagged,
  xml,
} from "../../src/index.js";
import { yaml } from "../../src/yaml.js";
import { errorOf } from "../support/formats.js";
import { client, server } from "./support.js";

@serializable("User")
class User {
  @field(Number, { access: "response" }) id = 0;
  @field(String) name = "";
  @field(String, { secret: true }) password = "";
  @field(String, { access: "none" }) hash = "";
}

@serializable("Admin")
class Admin extends User {
  @field(String) role = "admin";
}

const ann = Object.assign(new Admin(), { id: 7, name: "Ann", password: "hunter22", hash: "h4sh" });
const seen = { id: 7, name: "Ann" };
const sent = { name: "Ann", password: "hunter22" };
const signedUp = Object.assign(new User(), sent);

/** What `toPlain` gives, which the JSON text must say too. */
function written(value, type, options: object = server) {
  const plain = toPlain(value, { ...options, type });
  expect(JSON.parse(json.stringify(value, { ...options, type }))).toEqual(plain);
  return plain;
}

/** What `fromPlain` gives, which the JSON text must give too. */
function read(value, type, options: object = server) {
  const result = fromPlain(value, type, options);
  expect(json.parse(JSON.stringify(value), type, options)).toStrictEqual(result);
  return result;
}

describe("access", () => {
  it("gives each side its own fields", () => {
    const all = { ...seen, ...sent, hash: "h4sh" };
    expect(read(all, User)).toStrictEqual(signedUp);
    expect(read(all, User, client)).toStrictEqual(Object.assign(new User(), seen));
    expect(written(ann, User)).toEqual(seen);
    expect(written(ann, User, client)).toEqual(sent);
    expect(written(Object.assign(new User(), all), User, {})).toEqual(all);
  });

  it("skips a field of the other direction, and does not know one that is no part of the API", () => {
    const strict = { ...server, unknownFields: "error" };
    expect(read({ ...sent, id: "any" }, User, strict)).toStrictEqual(signedUp);
    expect(errorOf(() => read({ ...sent, hash: "" }, User, strict)).code).toBe("unknown-field");
    expect(errorOf(() => read({ ...sent, hash_: "" }, User, strict)).message).not.toMatch(/"hash"/);
  });

  it("sends a secret that says so, and keeps back a field that a subclass declares again", () => {
    @serializable("Session")
    class Session {
      @field(String, { secret: true, access: "response" }) token = "t";
      @field(String, { access: "none" }) key = "k";
    }
    @serializable("LongSession")
    class LongSession extends Session {
      @field(String, { optional: true }) override key = "k";
    }
    expect(written(new LongSession(), LongSession)).toEqual({ token: "t" });
  });

  it("does not write as its parent a subclass that keeps back one of the parent's fields", () => {
    @serializable("Note")
    class Note {
      @field(String) text = "a";
    }
    @serializable("PrivateNote")
    class PrivateNote extends Note {
      @field(String, { secret: true }) override text = "b";
    }
    expect(errorOf(() => written(new PrivateNote(), Note)).code).toBe("model");
  });

  it("reaches flattened fields and those with a path", () => {
    @serializable("Account")
    class Account {
      @field(User, { flatten: true, access: "response" }) user = new User();
      @field(String, { path: ["auth", "pin"], secret: true }) pin = "1234";
    }
    expect(written({ user: ann, pin: "1" }, Account)).toEqual(seen);
    expect(read({ name: "Eve", auth: { pin: "9" } }, Account)).toEqual({ user: new User(), pin: "9" });
    expect(read({ ...seen, auth: 5 }, Account, client).pin).toBe("1234");
  });

  it("holds for a patch", () => {
    const into = Object.assign(new User(), { id: 7, hash: "h4sh" });
    json.parse('{"$type":"Admin","id":1,"hash":"x","name":"Eve"}', User, { ...server, into });
    expect(into).toStrictEqual(Object.assign(new User(), { id: 7, hash: "h4sh", name: "Eve" }));
  });

  it("is refused by calls that must get back what they wrote", () => {
    expect(errorOf(() => edit("{}", User, () => {}, { ...server, format: json })).code).toBe("misuse");
    expect(errorOf(() => transformer(server as object)).code).toBe("misuse");
  });

  it("refuses a side or an access that does not exist", () => {
    expect(errorOf(() => json.stringify(ann, { api: true as never })).code).toBe("misuse");
    expect(errorOf(() => field(String, { access: "read" as never })).code).toBe("misuse");
  });
});

describe.each([
  ["a field", () => define(class {}, { name: "Box", fields: { it: User } }), (it) => ({ it })],
  ["a list", () => [User], (it) => [it]],
  ["a record", () => recordOf(nullable(User)), (it) => ({ it })],
  ["a union", () => oneOf(String, User), (it) => it],
  ["an untagged union", () => [untagged(User, String)], (it) => [it]],
  ["a converter", () => converter({ type: User, read: (it) => it, write: (it) => it }), (it) => it],
])("in %s", (_, makeType, around) => {
  const type = makeType();
  it("only the declared class is built", () => {
    const forged = { $type: "Admin", ...sent, role: "root" };
    for (const input of [forged, { ...sent, ...forged }]) {
      const result = read(around(input), type);
      expect(around(input) === input ? result : Object.values(result)[0]).toStrictEqual(signedUp);
    }
  });

  it("only its fields are written, from a subclass, an entity or a literal", () => {
    const entity = Object.create(ann);
    const row = Object.assign(new (class Row {})(), ann);
    for (const user of [ann, entity, row, { ...ann }]) expect(written(around(user), type)).toEqual(around(seen));
  });
});

describe("our own markers", () => {
  it.each([
    [kfor, 'Admin[name: "Ann", password: "hunter22", role: "root"]'],
    [kfor, '[$type: "Admin", name: "Ann", password: "hunter22", role: "root"]'],
    [yaml, "!Admin {name: Ann, password: hunter22, role: root}"],
    [xml, '<Admin name="Ann" password="hunter22" role="root"/>'],
    [
      xml,
      '<User xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="Admin" name="Ann" password="hunter22" role="root"/>',
    ],
  ])("name no subclass in other formats: %#", (format, text) => {
    expect(format.parse(text, User, server)).toStrictEqual(signedUp);
  });

  it("are no column of a table, and no more than a key in YAML", () => {
    expect(csv.parse("$type,name,password,role\nAdmin,Ann,hunter22,root", [User], server)).toStrictEqual([signedUp]);
    for (const type of [[User], [oneOf(User, define(class {}, { name: "Nobody" }))]]) {
      expect(csv.stringify([ann, { ...ann }], { ...server, type })).toBe("id,name\r\n7,Ann\r\n7,Ann\r\n");
    }
    expect(yaml.parse("$type: Admin", server)).toEqual({ $type: "Admin" });
  });

  it("name no subclass inside XML, or in a form", () => {
    const Team = define(class {}, { name: "Team", fields: { lead: User, rest: [User] } });
    const fields = 'name="Ann" password="hunter22" role="root"';
    const text = `<Team><Admin _id="lead" ${fields}/><collection _id="rest"><Admin ${fields}/></collection></Team>`;
    expect({ ...xml.parse(text, Team, server) }).toStrictEqual({ lead: signedUp, rest: [signedUp] });
    expect(fromPlain(new URLSearchParams({ $type: "Admin", ...sent }), User, server)).toStrictEqual(signedUp);
  });

  it("are ordinary keys where nothing is declared, whatever the other options say", () => {
    const all = { ...server, references: true, classes: [User], classNames: "always" };
    const data = [
      { $type: "js.Date", value: "2026-01-01" },
      { $type: "js.Number", value: "NaN" },
      { $type: "js.Undefined" },
      { $type: "Admin", $id: 1, $version: 3 },
      { $ref: 1 },
    ];
    for (const type of [Any, [recordOf(Any)], z.array(z.looseObject({}))]) {
      expect(read(data, type, all)).toStrictEqual(data);
      expect(written(data, type, all)).toStrictEqual(data);
    }
    expect(written([ann, ann], [User], all)).toEqual([seen, seen]);
    expect(errorOf(() => json.parse(JSON.stringify(data[0]), Date, server)).code).toBe("type-mismatch");
    const strict = { ...server, unknownFields: "error" };
    expect(errorOf(() => read({ $type: "User", ...sent }, User, strict)).code).toBe("unknown-field");
  });

  it("are not kept for a file to heed, and kept fields are not sent", () => {
    const user = read({ $type: "Admin", $version: 2, ...sent, extra: 1 }, User, { ...server, unknownFields: "keep" });
    expect(toPlain(user)).toEqual({ id: 0, ...sent, hash: "", extra: 1 });
    expect(written(user, User)).toEqual({ id: 0, name: "Ann" });
  });

  it("run no migration", () => {
    const migrations = { 1: ({ amount }) => ({ amount: amount * 100 }) };
    const Price = define(class {}, { name: "Price", version: 2, migrations, fields: { amount: Number } });
    for (const $version of [undefined, 1, 9, "x"]) expect(read({ $version, amount: 5 }, Price)).toEqual({ amount: 5 });
    expect(written({ amount: 5 }, Price)).toEqual({ amount: 5 });
  });

  it("give no number that is not finite", () => {
    for (const type of [Number, z.number(), nullable(Number), oneOf(Number, Boolean)]) {
      for (const value of ["NaN", "-Infinity", Number.NaN, Number.POSITIVE_INFINITY])
        errorOf(() => fromPlain(value, type, server));
      errorOf(() => json.parse('"NaN"', type, server));
      errorOf(() => kfor.parse("inf", type, server));
      errorOf(() => fromPlain("INF", type, { ...server, text: true }));
    }
    for (const type of [Number, Any]) {
      expect(errorOf(() => toPlain(Number.NaN, { ...server, type })).code).toBe("unserializable");
      expect(errorOf(() => json.stringify(1 / 0, { ...server, type })).code).toBe("unserializable");
    }
  });

  it("are not written around values", () => {
    const when = new Date(0);
    const value = { when, big: 2n ** 70n, small: 1n, names: new Map([["a", new Set([1])]]), pairs: new Map([[1, 2]]) };
    const more = { ...value, url: new URL("https://a.example/"), bytes: Uint8Array.of(1), holes: [undefined] };
    expect(written(more, undefined)).toEqual(toPlain(more));
    expect(written([when, "a", 1n], [oneOf(String, Date, BigInt)])).toEqual([when.toISOString(), "a", "1"]);
    expect(written(["a", when], z.array(z.union([z.string(), z.date()])))).toEqual(["a", when.toISOString()]);
    expect(written(new Map([["$type", "1.50"]]), mapOf(String, NumberText))).toEqual({ $type: "1.50" });
    expect(written({ user: ann }, undefined)).toEqual({ user: { ...seen, role: "admin" } });
    expect(xml.stringify(ann, { ...server, type: User, style: "elements" })).not.toMatch(/Admin|role|hunter|h4sh/);
    expect(kfor.stringify(ann, { ...server, type: User })).toBe('User[id:7,name:"Ann"]');
  });
});

describe("choosing a class", () => {
  @serializable("Shape", { discriminator: "kind", abstract: true })
  class Shape {}
  @serializable("Circle", { tag: "circle" })
  class Circle extends Shape {
    @field(Number) r = 1;
  }

  it("goes by a family's own tags", () => {
    const circle = { kind: "circle", r: 1 };
    expect(read({ $type: "Other", ...circle }, Shape)).toStrictEqual(new Circle());
    expect(errorOf(() => read({ $type: "Circle", r: 1 }, Shape)).code).toBe("missing-field");
    for (const type of [Shape, oneOf(User, Shape)]) {
      for (const value of [new Circle(), new (class extends Circle {})(), { ...circle, cost: 5 }]) {
        expect(written(value, type)).toEqual(circle);
      }
    }
    expect(errorOf(() => written({ kind: "square", r: 1 }, Circle)).code).toBe("type-mismatch");
  });

  it("takes a discriminator that is called $type", () => {
    const Event = define(class {}, { name: "Event", discriminator: "$type", abstract: true });
    const Like = define(class extends Event {}, { name: "Like", tag: "app.like" });
    expect(read({ $type: "app.like" }, Event)).toStrictEqual(new Like());
    expect(written(new Like(), Event)).toEqual({ $type: "app.like" });
  });

  it("refuses an abstract class that has no tags", () => {
    const Pet = define(class {}, { name: "Pet", abstract: true });
    const Cat = define(class extends Pet {}, { name: "Cat" });
    expect(errorOf(() => read({ $type: "Cat" }, Pet)).code).toBe("model");
    expect(errorOf(() => written(new Cat(), Pet)).code).toBe("model");
  });

  it("goes by the fields in a oneOf, or by the tag of an element", () => {
    const either = oneOf(User, Admin, Shape);
    expect(read({ $type: "Admin", ...sent }, either)).toStrictEqual(signedUp);
    expect(read({ ...sent, role: "root" }, either)).toBeInstanceOf(Admin);
    expect(errorOf(() => read({ name: "Ann" }, either)).issues).toMatchObject([{ keys: ["password"] }]);
    expect(written(ann, either)).toEqual({ ...seen, role: "admin" });
    expect(written({ ...ann }, either)).toEqual(seen);
    const [Cat, Dog] = ["Cat", "Dog"].map((name) => define(class {}, { name, fields: { name: String } }));
    expect(errorOf(() => read({ name: "Rex" }, oneOf(Cat, Dog))).code).toBe("class-mismatch");
    expect(xml.parse('<Dog name="Rex"/>', oneOf(Cat, Dog), server)).toBeInstanceOf(Dog);
    expect(xml.parse('<Admin name="Ann" password="hunter22"/>', oneOf(User, Cat), server)).toStrictEqual(signedUp);
  });
});

describe("writing from another object", () => {
  it("refuses what has no fields, and names a field that is missing", () => {
    const Empty = define(class {}, { name: "Empty", fields: { a: { type: String, optional: true } } });
    for (const value of [null, "a", [], Promise.resolve({}), new Map()]) {
      expect(errorOf(() => written(value, Empty)).code).toBe("type-mismatch");
    }
    expect(errorOf(() => written({ id: 1 }, User))).toMatchObject({ code: "missing-field", path: "User.name" });
  });

  it("reads a private field by its name, and runs no hook of the class", () => {
    @serializable("Counter", { beforeWrite: (counter: Counter) => counter.step() })
    class Counter {
      @field(Number) #count = 0;
      step() {
        this.#count = this.#count + 1;
      }
    }
    expect(written({ count: 5 }, Counter)).toEqual({ count: 5 });
    expect(toPlain(new Counter(), server)).toEqual({ count: 1 });
  });

  it("lets only the declared class serialize itself", () => {
    class Point {
      serialize(out) {
        out.object("Point").attribute("x", 1).endObject();
      }
    }
    class Tracked extends Point {
      override serialize(out) {
        out.object("Tracked").attribute("owner", "Ann").endObject();
      }
    }
    expect(written(new Tracked(), Point)).toEqual({ x: 1 });
    expect(errorOf(() => written({ x: 1 }, Point)).code).toBe("type-mismatch");
  });
});

it("reports every issue, but not an error in the program's own code", () => {
  expect(errorOf(() => read([{}, { name: 1, password: "" }], [User])).issues).toHaveLength(3);
  const broken = converter({ type: String, write: String, read: (text) => JSON.parse(text) });
  expect(errorOf(() => read([1, "{", 2], [broken]))).toMatchObject({ code: "callback", issues: [] });
});
