import { readdirSync, readFileSync } from "node:fs";
import {
  define,
  type Format,
  field,
  fromPlain,
  json,
  KforError,
  kfor,
  serializable,
  toJsonSchema,
  toPlain,
  xml,
} from "kfor";
import { dump } from "kfor/log";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { modelOf } from "../../src/model/classes/class-model.js";
import { resolveClass } from "../../src/model/classes/resolve.js";
import { settingsOf } from "../../src/model/classes/settings.js";

const FORMATS: Format[] = [json, kfor, xml];

describe("a field's raw options", () => {
  it("are read only in src/model, whatever is done with the class", () => {
    const readers = new Set<string>();
    const watch = <T extends object>(options: T): T =>
      new Proxy(options, {
        get(target, key) {
          readers.add(/src\/[\w/-]+/.exec(`${new Error().stack}`)?.[0] ?? "unknown");
          return Reflect.get(target, key);
        },
      });
    @serializable("Inner")
    class Inner {
      @field(String, watch({ secret: true, xml: { as: "attribute" } })) pin = "1";
    }
    @serializable("Plain")
    class Plain {
      @field(String, watch({ name: "n", aliases: ["m"], groups: ["a"], validate: z.string() })) name = "x";
      @field([Number], watch({ optional: true })) list = [1];
    }
    @serializable("Outer", { discriminator: "kind" })
    class Outer {
      @field(Inner, watch({ flatten: true })) inner = new Inner();
      @field(Number, watch({ path: ["a", "b"] })) deep = 1;
      @field(Number, watch({ computed: true })) sum = 2;
      @field([Plain], watch({})) plain = [new Plain()];
    }
    readers.clear();
    // Enough of them for code to be generated.
    const many = Array.from({ length: 20_000 }, () => new Plain());
    json.parse(json.stringify(many, { type: [Plain] }), [Plain]);
    fromPlain(toPlain(many, { type: [Plain] }), [Plain]);
    for (const options of [{}, { groups: ["a"] }, { references: true }, { naming: "snake_case" }] as const) {
      for (const format of FORMATS) format.parse(format.stringify(new Outer(), options), Outer, options);
      xml.parse(xml.stringify(new Outer(), { style: "elements" }), Outer, { unknownFields: "keep" });
      fromPlain(toPlain(new Outer(), options), Outer, { ...options, into: new Outer() });
      toJsonSchema(Outer, options);
    }
    dump(new Outer());
    expect(readers).toContain("src/model/classes/members");
    expect([...readers].filter((file) => !file.startsWith("src/model/"))).toEqual([]);
  });

  it("are named by no other source", () => {
    const raw = /\b(?:FieldOptions|FieldDeclaration|ownFieldsOf)\b|[mM]odel\.fields\b|\bmodelOf\([^)]*\)\.fields\b/;
    const files = readdirSync("src", { recursive: true, encoding: "utf8" })
      .map((name) => `src/${name.replaceAll("\\", "/")}`)
      .filter((file) => file.endsWith(".ts") && raw.test(readFileSync(file, "utf8")));
    expect(files).toContain("src/model/classes/members.ts");
    // The index exports the type, and the suite for codecs declares classes as a user does.
    expect(files.filter((file) => !/^src\/(?:model\/|testing\/|index\.ts)/.test(file))).toEqual([]);
  });
});

describe("resolving a class", () => {
  @serializable("Item", { naming: "snake_case", unknownFields: "error", version: 2 })
  class Item {
    @field(String) fullName = "";
    @field(String, { groups: ["admin"], secret: true }) pin = "";
    @field(z.string().optional()) note?: string;
    @field(Number, { computed: true }) total = 0;
  }
  const resolved = (options: Parameters<typeof settingsOf>[0]) =>
    resolveClass(modelOf(Item), undefined, settingsOf(options));
  const flags = ["isRead", "isWritten", "mustBeRead", "mustBeWritten", "isSecret"] as const;

  it("gives the fields, their names and the header under a call's options", () => {
    const { fields, header, unknownFields } = resolved({ groups: [], naming: "PascalCase", unknownFields: "keep" });
    expect(fields.map((each) => [each.name.text, ...flags.filter((flag) => each[flag])].join(" "))).toEqual([
      "full_name isRead isWritten mustBeRead mustBeWritten",
      "pin isSecret",
      "note isRead isWritten",
      "total isWritten mustBeWritten",
    ]);
    expect([header.version, unknownFields]).toEqual([2, "keep"]);
    expect(resolved({ versions: false }).header.version).toBeUndefined();
  });

  it("happens once for equal options, and again for a list that has changed", () => {
    const groups = ["admin"];
    const first = resolved({ groups });
    resolved({ partial: true });
    expect(resolved({ groups: ["admin"] })).toBe(first);
    groups[0] = "user";
    expect(resolved({ groups }).fields[1]?.isRead).toBe(false);
    expect(first.fields[1]?.isRead).toBe(true);
  });

  it("is kept for options in use, however many others come between", () => {
    const first = resolved({ groups: ["admin"] });
    for (let count = 0; count < 200; count++) {
      resolved({ groups: [`group ${count}`] });
      expect(resolved({ groups: ["admin"] })).toBe(first);
    }
  });
});

describe("what reads a resolved class agrees", () => {
  it.each([json, kfor])("on the class name under an abstract parent, however many are written", (format) => {
    @serializable("Shape", { abstract: true })
    class Shape {}
    @serializable("Circle")
    class Circle extends Shape {
      @field(Number) radius = 1;
    }
    const one = format.stringify([new Circle()]).slice(1, -1);
    const circles = Array.from({ length: 20_000 }, () => new Circle());
    const text = format.stringify(circles);
    expect(text.slice(1, -1) === circles.map(() => one).join(",")).toBe(true);
    expect(format.parse(text, [Shape]).at(-1)).toBeInstanceOf(Circle);
  });

  it("on `versions: false` for a nested class, however many calls there are", () => {
    @serializable("Part", { version: 1 })
    class Part {
      @field(String) name = "a".repeat(100);
    }
    @serializable("Whole")
    class Whole {
      @field(Part) part = new Part();
    }
    const texts = new Set(Array.from({ length: 4000 }, () => json.stringify(new Whole(), { versions: false })));
    expect([...texts]).toEqual([`{"part":{"name":"${"a".repeat(100)}"}}`]);
    expect(json.stringify(new Whole())).toContain('"$version":1');
  });

  it("on a secret that a subclass declares again", () => {
    @serializable("Login")
    class Login {
      @field(Number, { secret: true }) pin = 0;
    }
    class Admin extends Login {}
    define(Admin, { name: "Admin", fields: { pin: { type: Number, name: "code" } } });
    expect(dump(Object.assign(new Admin(), { pin: 4711 }))).not.toContain("4711");
    const reads = [
      () => json.parse('{"code":"hunter2"}', Admin),
      () => kfor.parse('Admin[code:"hunter2"]', Admin),
      () => xml.parse('<Admin code="hunter2"/>', Admin),
      () => fromPlain({ code: "hunter2" }, Admin),
    ];
    for (const read of reads) {
      expect(read).toThrow(KforError);
      expect(read).not.toThrow(/hunter2/);
    }
  });

  it("on a field of a flattened class that its schema makes optional", () => {
    @serializable("Address")
    class Address {
      @field(z.string().optional()) floor?: string;
    }
    @serializable("Person")
    class Person {
      @field(Address, { flatten: true }) address = new Address();
    }
    expect(json.stringify(new Person())).toBe("{}");
    expect(json.parse("{}", Person)).toEqual(new Person());
    expect(dump(new Person())).not.toContain("floor");
  });

  it("but a dump shows a class with a mistake in it, and still hides its secrets", () => {
    @serializable("Broken", { version: 0 })
    class Broken {
      @field(Array as never, { name: "a" }) list = [1];
      @field(String, { name: "a", secret: true }) pin = "hunter2";
    }
    expect(() => json.stringify(new Broken())).toThrow(KforError);
    expect(dump(new Broken()).replace(/\s/g, "")).toBe('Broken[$version:0,a:{1},a:"***"]');
  });
});
