import { define, field, json, kfor, serializable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

@serializable("Name")
class Name {
  @field(String) first = "";
  @field(String) last = "";
  @field(String, { computed: true }) get fullName() {
    return `${this.first} ${this.last}`;
  }
}

@serializable("Shop")
class Shop {
  @field(Number) id = 0;
  @field(String, { path: ["address", "city"] }) city = "";
  @field(String, { path: ["address", "zip"], aliases: ["postcode"] }) zip = "";
  @field(Number, { path: ["address", "geo", "lat"], optional: true }) latitude?: number;
}

@serializable("Money", { create: ({ amount, currency }) => new Money(amount, currency) })
class Money {
  @field(Number) readonly amount: number;
  @field(String) readonly currency: string;
  constructor(amount: number, currency: string) {
    this.amount = amount;
    this.currency = currency;
  }
}

@serializable("Audit", { afterRead: (audit) => Object.assign(audit, { isRead: true }) })
class Audit {
  isRead = true;
  @field(String) createdBy = "";
  @field(Date) createdAt = new Date(0);
}

@serializable("Sale")
class Sale {
  @field(Number) id = 0;
  @field(Money, { flatten: true }) price = new Money(0, "EUR");
  @field(Audit, { flatten: true, optional: true }) audit?: Audit;
}

const shop = make(Shop, { id: 1, city: "Oslo", zip: "0150" });
const sale = make(Sale, { id: 1, price: new Money(5, "NOK"), audit: make(Audit, { createdBy: "mira" }) });

describe.each(FORMATS)("in %s", (_, format) => {
  it.each([
    ["a computed field", make(Name, { first: "A", last: "B" }), Name],
    ["paths", shop, Shop],
    ["a path with an optional end", make(Shop, { ...shop, latitude: 59.9 }), Shop],
    ["flattened classes", sale, Sale],
    ["an optional flattened class that is absent", make(Sale), Sale],
  ])("comes back with %s", (_name, value, type) => {
    roundTrip(format, value, type);
    roundTrip(format, value, type, { references: true, naming: "snake_case" });
  });

  it("keeps unknown fields inside a path's objects", () => {
    const text = '{"id":1,"address":{"city":"Oslo","zip":"1","geo":{"lon":10.7},"street":"A"},"open":true}';
    const read = json.parse(text, Shop, { unknownFields: "keep" });
    const again = format.parse(format.stringify(read), Shop, { unknownFields: "keep" });
    expect(JSON.parse(json.stringify(again))).toEqual(JSON.parse(text));
  });
});

describe("computed", () => {
  it("is written, and passed over on reading, whatever it holds", () => {
    expect(json.stringify(make(Name, { first: "A", last: "B" }))).toBe('{"first":"A","last":"B","fullName":"A B"}');
    for (const rest of ["", ',"fullName":"x"', ',"fullName":[1]']) {
      expect(json.parse(`{"first":"A","last":"B"${rest}}`, Name, { unknownFields: "error" }).fullName).toBe("A B");
    }
  });

  it("may be where a shared object is first written", () => {
    @serializable("Team")
    class Team {
      @field(Name, { computed: true }) get captain() {
        return this.members[0] as Name;
      }
      @field([Name]) members: Name[] = [];
    }
    roundTrip(json, make(Team, { members: [make(Name, { first: "A" })] }), Team, { references: true });
  });

  it("is suggested for a getter with no setter", () => {
    class Square {
      get area() {
        return 1;
      }
    }
    define(Square, { name: "Square", fields: { area: Number } });
    expect(errorOf(() => json.stringify(new Square())).message).toContain("`computed: true`");
  });
});

describe("path", () => {
  it("shares a prefix, and leaves out an object with nothing in it", () => {
    expect(json.stringify(shop)).toBe('{"id":1,"address":{"city":"Oslo","zip":"0150"}}');
    expect(json.parse('{"address":{"postcode":"0150","city":"Oslo"},"id":1}', Shop)).toStrictEqual(shop);
  });

  it("reads and writes other people's XML", () => {
    const text = "<Shop><id>1</id><address><city>Oslo</city><zip>0150</zip></address></Shop>";
    expect(xml.parse(text, Shop)).toStrictEqual(shop);
    expect(xml.stringify(shop, { style: "elements" })).toBe(text);
  });

  it.each([
    ['{"id":1}', "missing-field", "Shop.address"],
    ['{"id":1,"address":{"city":"Oslo"}}', "missing-field", "Shop.address.zip"],
    ['{"id":1,"address":"Oslo"}', "type-mismatch", "Shop.address"],
    ['{"id":1,"address":{"city":"","zip":"","geo":{"lat":"N"}}}', "type-mismatch", "Shop.address.geo.lat"],
  ])("refuses %s", (text, code, path) => {
    expect(errorOf(() => json.parse(text, Shop))).toMatchObject({ code, path });
  });

  it("gives a schema's default where the object around it is absent", () => {
    class Server {
      port = 0;
    }
    define(Server, { name: "Server", fields: { port: { type: z.number().default(80), path: ["net", "port"] } } });
    expect(json.parse("{}", Server).port).toBe(80);
  });

  it("does not write an object for fields outside the groups", () => {
    class User {
      ip = "192.0.2.1";
    }
    define(User, { name: "User", fields: { ip: { type: String, path: ["last", "ip"], groups: ["admin"] } } });
    expect(json.stringify(new User(), { groups: [] })).toBe("{}");
    expect(json.parse("{}", User, { groups: [] })).toEqual(new User());
  });
});

describe("flatten", () => {
  it("puts the fields among the parent's", () => {
    expect(kfor.stringify(sale)).toBe(
      'Sale[id:1,amount:5,currency:"NOK",createdBy:"mira",createdAt:"1970-01-01T00:00:00.000Z"]',
    );
  });

  it("refuses half of an optional class, in reading and in writing", () => {
    const text = '{"id":1,"amount":5,"currency":"NOK","createdBy":"mira"}';
    expect(errorOf(() => json.parse(text, Sale))).toMatchObject({ code: "missing-field", path: "Sale.createdAt" });
    const half = make(Sale, { audit: make(Audit, { createdAt: undefined }) });
    expect(errorOf(() => json.stringify(half)).code).toBe("missing-field");
  });

  it("refuses to write what would come back as another class", () => {
    class Tip extends Money {}
    expect(errorOf(() => json.stringify(make(Sale, { price: new Tip(1, "") }))).code).toBe("type-mismatch");
  });
});

it.each([
  ["a path with a name", { a: { type: String, path: ["x"], name: "y" } }],
  ["an empty path", { a: { type: String, path: [] } }],
  ["two fields at one path", { a: { type: String, path: ["x", "y"] }, b: { type: String, path: ["x", "y"] } }],
  ["a field where a path needs an object", { x: String, b: { type: String, path: ["x", "y"] } }],
  ["a flattened string", { a: { type: String, flatten: true } }],
  ["a flattened field that clashes", { amount: Number, a: { type: Money, flatten: true } }],
])("%s is a mistake in the model", (_, fields) => {
  const Broken = define(class {}, { name: "Broken", fields } as never);
  expect(errorOf(() => json.parse("{}", Broken))).toMatchObject({
    code: "model",
    reason: expect.stringMatching(/^Broken\./),
  });
});

it("a class cannot flatten itself", () => {
  class Loop {}
  define(Loop, { name: "Loop", fields: { next: { type: () => Loop, flatten: true, optional: true } } });
  expect(errorOf(() => json.parse("{}", Loop)).code).toBe("model");
});

describe("ignoreCase and nullAsAbsent", () => {
  class Post {
    title = "";
    note? = "none";
    editor?: string | null = "none";
  }
  const fields = {
    title: String,
    note: { type: String, optional: true },
    editor: { type: z.string().nullable(), optional: true },
  } as const;
  define(Post, { name: "Post", fields });
  const Loose = define(class extends Post {}, { name: "Loose", ignoreCase: true, nullAsAbsent: true });

  it("hints at ignoreCase", () => {
    const error = errorOf(() => json.parse('{"TITLE":"x"}', Post));
    expect([error.code, error.hint]).toEqual(["missing-field", 'The option `ignoreCase: true` would take "TITLE".']);
  });

  it("are options of a call or of a class, and the call's wins", () => {
    const text = '{"TITLE":"x","note":null,"editor":null}';
    const expected = { title: "x", note: "none", editor: null };
    expect(json.parse(text, Post, { ignoreCase: true, nullAsAbsent: true })).toEqual(expected);
    expect(json.parse(text, Loose)).toEqual(expected);
    expect(json.parse('{"title":"x","note":null}', Loose).note).toBe("none");
    expect(errorOf(() => json.parse(text, Loose, { nullAsAbsent: false })).code).toBe("type-mismatch");
  });

  it("still refuses a field that comes twice, and null in a required one", () => {
    expect(errorOf(() => json.parse('{"title":"a","Title":"b"}', Loose)).code).toBe("duplicate-field");
    expect(errorOf(() => json.parse('{"title":null}', Loose)).code).toBe("type-mismatch");
  });
});

it("partial leaves out the fields that were not loaded", () => {
  const some = make(Shop, { id: undefined, zip: undefined, city: "Oslo" });
  expect(errorOf(() => json.stringify(some)).code).toBe("missing-field");
  expect(json.stringify(some, { partial: true })).toBe('{"address":{"city":"Oslo"}}');
  expect(json.stringify(make(Shop, { city: undefined, zip: undefined }), { partial: true })).toBe('{"id":0}');
});

it("advises a converter first for a class that is not declared", () => {
  class Id {
    #value = 1;
    get value() {
      return this.#value;
    }
  }
  expect(errorOf(() => json.parse("{}", Id)).reason).toMatch(/converter.*define/);
});
