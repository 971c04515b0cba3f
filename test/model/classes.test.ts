import { converter, define, field, json, nullable, serializable, type Type } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

@serializable("Account", { create: ({ id, pin }: { id: string; pin: number }) => new Account(id, pin) })
class Account {
  @field(String) readonly id: string;
  @field(Number) readonly #pin: number;
  @field([String]) #notes: string[] = [];
  @field(Number) accessor balance = 0;
  #owner = "";

  constructor(id: string, pin: number) {
    this.id = id.toLowerCase();
    this.#pin = pin;
  }

  @field(String) get owner(): string {
    return this.#owner;
  }
  set owner(owner: string) {
    this.#owner = owner;
  }
  get inside(): [number, string[]] {
    return [this.#pin, this.#notes];
  }
}

describe.each(FORMATS)("classes in %s", (_, format) => {
  it("reads private fields, accessors and a constructor's arguments", () => {
    const account = Object.assign(new Account("a", 7), { balance: 3, owner: "Mira" });
    account.inside[1].push("note");
    const again = format.parse(format.stringify(account), Account);
    expect([again.id, again.inside, again.balance, again.owner]).toEqual(["a", [7, ["note"]], 3, "Mira"]);
  });

  it("builds a frozen instance with `create`", () => {
    class Money {
      constructor(readonly cents: bigint) {
        Object.freeze(this);
      }
    }
    define(Money, { name: "Money", fields: { cents: BigInt }, create: ({ cents }) => new Money(cents) });
    roundTrip(format, new Money(5n), Money);
  });

  it("says which field `create` left that cannot be assigned", () => {
    class Frozen {
      constructor(readonly size = 0) {
        Object.freeze(this);
      }
    }
    define(Frozen, { name: "Frozen", fields: { size: Number }, create: () => new Frozen() });
    expect(errorOf(() => format.parse(format.stringify(new Frozen(1)), Frozen)).reason).toMatch(
      /^Frozen\.size: .*`create`/,
    );
  });

  it("writes a class that extends Array by its fields", () => {
    @serializable("Bag")
    class Bag extends Array {
      @field(String) label = "a";
    }
    expect(format.parse(format.stringify(make(Bag, { label: "b" })), Bag).label).toBe("b");
  });

  it("keeps a subclass's fields out of its parent", () => {
    @serializable("Parent")
    class Parent {
      @field(Number) a = 1;
    }
    @serializable("Child")
    class Child extends Parent {
      @field(Number) b = 2;
    }
    expect(format.stringify(Object.assign(new Parent(), { b: 2 }))).toBe(format.stringify(new Parent()));
    roundTrip(format, make(Child, { a: 3, b: 4 }), Child);
  });

  it("runs hooks, a parent's first", () => {
    const calls: string[] = [];
    const hooks = (name: string) => ({
      beforeWrite: () => calls.push(`write ${name}`),
      afterRead: () => calls.push(`read ${name}`),
    });
    @serializable("Parent", hooks("parent"))
    class Parent {}
    @serializable("Child", hooks("child"))
    class Child extends Parent {}
    format.parse(format.stringify(new Child()), Parent);
    expect(calls).toEqual(["write parent", "write child", "read parent", "read child"]);
  });

  it("gives an error of a hook the code callback", () => {
    const cause = new Error("no");
    const fail = (): never => {
      throw cause;
    };
    const Hooked = define(class {}, { name: "Hooked", beforeWrite: fail, afterRead: fail });
    const expected = { code: "callback", cause, path: "[0]" };
    expect(errorOf(() => format.stringify([new Hooked()]))).toMatchObject(expected);
    expect(errorOf(() => format.parse(format.stringify([{}]), [Hooked]))).toMatchObject(expected);
  });
});

describe("a mistake in a model", () => {
  it.each<[unknown, string]>([
    [undefined, "() => TheClass"],
    [Array, "[T]"],
    [Map, "mapOf(K, V)"],
    [Object, "recordOf(V)"],
    [[String, Number], "oneOf(A, B)"],
    [WeakMap, "converter"],
    [nullable(converter({ type: nullable(String), write: String, read: String })), "Drop nullable()"],
    ["string", "Write String"],
  ])("names the class, the field and the cure (%#)", (type, cure) => {
    const Broken = define(
      class {
        part = 1;
      },
      { name: "Broken", fields: { part: type as Type } },
    );
    for (const error of [errorOf(() => json.stringify(new Broken())), errorOf(() => json.parse("{}", Broken))]) {
      expect(error.code).toBe("model");
      expect(error.reason).toMatch(/^Broken\.part: /);
      expect(error.reason).toContain(cure);
    }
  });

  it("says what to write for a bare @field() with no metadata", () => {
    @serializable("Bare")
    class Bare {
      @field() name = "";
    }
    expect(errorOf(() => json.stringify(new Bare())).reason).toMatch(/^Bare\.name: .*@field\(String\)/);
  });

  it("suggests `create` for a constructor that needs arguments, and for a lone getter", () => {
    class Needy {
      size: number;
      constructor(text: string) {
        this.size = text.length;
      }
    }
    class Computed {
      get size(): number {
        return 1;
      }
    }
    for (const type of [Needy, Computed]) {
      define(type, { name: "Sized", fields: { size: Number } });
      expect(errorOf(() => json.parse('{"size":1}', type)).reason).toContain("`create`");
    }
  });

  it("refuses two fields of one name", () => {
    const Twice = define(class {}, { name: "Twice", fields: { a: String, b: { type: String, aliases: ["a"] } } });
    expect(errorOf(() => json.parse("{}", Twice)).reason).toContain("Twice.b");
  });
});
