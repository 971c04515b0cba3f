import {
  field,
  fromPlain,
  json,
  kfor,
  omitOf,
  partialOf,
  pickOf,
  serializable,
  toJsonSchema,
  toPlain,
  xml,
} from "kfor";
import { dump } from "kfor/log";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf } from "../support/formats.js";

@serializable("User", { naming: "snake_case", meta: { description: "Someone", examples: [{}] } })
class User {
  @field(Number) id = 0;
  @field(String, { validate: z.string().min(2), meta: { description: "In full" } }) fullName = "";
  @field(z.string().default("en")) language = "en";
  @field([String], { optional: true }) tags = ["new"];
  @field(String, { secret: true }) password = "";
  @field(String, { computed: true }) get initial() {
    return this.first();
  }
  first() {
    return this.fullName[0];
  }
}

describe("partialOf", () => {
  @serializable("UserPatch")
  class UserPatch extends partialOf(omitOf(User, ["id"])) {}

  it("has only what was sent, however many are read", () => {
    const many = Array.from({ length: 5000 }, () => ({ full_name: "Al", id: 1 }));
    const read = [fromPlain(many, [UserPatch]), json.parse(JSON.stringify(many), [UserPatch])];
    for (const patch of read.flatMap((all) => [all[0], all.at(-1)])) {
      expect(Object.entries(patch)).toEqual([["fullName", "Al"]]);
    }
    for (const format of [json, kfor, xml]) {
      expect(Object.keys(format.parse(format.stringify(new UserPatch()), UserPatch))).toEqual([]);
    }
  });

  it("is no subclass, and names no class in JSON", () => {
    expect(new UserPatch()).not.toBeInstanceOf(User);
    expect(json.stringify(fromPlain({ tags: [] }, UserPatch))).toBe('{"tags":[]}');
    expect(errorOf(() => fromPlain({ $type: "UserPatch" }, User)).code).toBe("class-mismatch");
  });

  it("keeps rules, secrets and meta", () => {
    expect(errorOf(() => fromPlain({ full_name: "A" }, UserPatch)).code).toBe("validation");
    expect(dump(fromPlain({ password: "hunter2" }, UserPatch))).not.toContain("hunter2");
    const schema = toJsonSchema(UserPatch, { target: "draft-07" });
    expect(schema).toMatchObject({
      description: "Someone",
      required: [],
      properties: { full_name: { description: "In full" } },
    });
    expect(schema).not.toHaveProperty("examples");
  });

  it("stays partial under pickOf and omitOf", () => {
    expect({ ...fromPlain({}, pickOf(partialOf(User), ["language", "tags"])) }).toEqual({});
    expect({ ...fromPlain({}, omitOf(UserPatch, ["tags"])) }).toEqual({});
  });
});

describe("pickOf and omitOf", () => {
  it("keep what is required, and initial values that no two instances share", () => {
    const Picked = pickOf(User, ["id", "tags", "language"]);
    const picked = fromPlain({ id: 1, password: "x" }, Picked);
    expect({ ...picked }).toEqual({ id: 1, language: "en", tags: ["new"] });
    expect(picked.tags).not.toBe(new Picked().tags);
    expect(errorOf(() => fromPlain({}, Picked)).message).toContain("UserWithIdTagsLanguage");
  });

  it("take more fields in the class that extends them", () => {
    @serializable("Login")
    class Login extends pickOf(User, ["password"]) {
      @field(Boolean) remember = false;
    }
    expect(toPlain(new Login())).toEqual({ password: "", remember: false });
  });

  it("compute a getter from the fields that are left, and refuse if it needs another", () => {
    const named = fromPlain({ full_name: "Al" }, pickOf(User, ["fullName", "initial"]));
    expect(toPlain(named)).toEqual({ full_name: "Al", initial: "A" });
    expect(() => toPlain(new (omitOf(User, ["fullName"]))())).toThrow("initial is computed from fullName");
  });

  it("copy a private field, and the fields of a class with `create`", () => {
    @serializable("Account", { create: ({ owner }) => new Account(owner) })
    class Account {
      @field(Number) #balance = 0;
      @field(String) owner: string;
      constructor(owner: string) {
        this.owner = owner.trim() + this.#balance;
      }
    }
    expect(toPlain(fromPlain({ balance: 5 }, omitOf(Account, ["owner"])))).toEqual({ balance: 5 });
  });

  it("leave behind the hooks, the version and the tag", () => {
    @serializable("Event", { version: 2, discriminator: "kind", afterRead: () => expect.unreachable() })
    class Event {
      @field(Number) at = 0;
    }
    expect(json.stringify(json.parse('{"at":1}', omitOf(Event, [])))).toBe('{"at":1}');
  });

  it.each([
    [() => omitOf(User, ["pasword" as never]), "User has no declared field pasword"],
    [() => pickOf(User, "id" as never), "takes a list"],
    [() => partialOf(class {}), "takes a class with declared fields"],
    [() => partialOf(undefined as never), "takes a class with declared fields"],
  ])("refuse a mistake: %#", (call, reason) => {
    expect(errorOf(call)).toMatchObject({ code: "model", reason: expect.stringContaining(reason) });
  });
});
