import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { csv } from "../../src/csv.js";
import {
  Any,
  checked,
  define,
  field,
  fromPlain,
  json,
  kfor,
  mapOf,
  nullable,
  oneOf,
  schemaOf,
  serializable,
  setOf,
  toPlain,
  xml,
} from "../../src/index.js";
import { errorOf } from "../support/formats.js";
import { server } from "./support.js";

const holder = (entry: object) => define(class {}, { name: "Holder", fields: { it: entry as never } });
const refuses = (bad: unknown) => (value: unknown) =>
  JSON.stringify(value) === JSON.stringify(bad) ? "No." : undefined;
const reasons = (run: () => unknown) => errorOf(run).issues.map(({ keys, reason }) => `${keys.join(".")}: ${reason}`);

describe("checked", () => {
  const Point = define(
    class {
      x = 0;
    },
    { name: "Point", fields: { x: Number } },
  );
  const point = (x: number) => Object.assign(new Point(), { x });

  it.each([
    ["a string", String, "a", "b"],
    ["a number", Number, 1, 2],
    ["a date", Date, new Date(0), new Date(1)],
    ["a list", [Number], [1], [1, 2]],
    ["a class", Point, point(1), point(2)],
    ["a literal", oneOf("a", "b"), "a", "b"],
    ["a union", oneOf(String, Date), "a", "b"],
    ["a nullable type", nullable(String), "a", null],
    ["a schema", z.string(), "a", "b"],
    ["Any", Any, "a", "b"],
  ])("holds %s to its rule in every format, both ways, wherever it stands", (_, inner, good, bad) => {
    const places: [(type) => object, (value) => unknown][] = [
      [(type) => type, (value) => value],
      [(type) => [type], (value) => [value]],
      [(type) => mapOf(String, type), (value) => new Map([["k", value]])],
    ];
    if (inner !== Any && !("_zod" in inner)) places.push([(type) => oneOf(type, setOf(Date), true), (value) => value]);
    for (const [typeIn, valueIn] of places.slice(0, Array.isArray(inner) ? 3 : 4)) {
      const [Bare, Checked] = [inner, checked(inner as never, refuses(bad))].map((type) => holder(typeIn(type)));
      const make = (Holder, value) => Object.assign(new Holder(), { it: valueIn(value) });
      const ways = [
        [(value) => toPlain(value), (plain) => fromPlain(plain, Checked)],
        ...([[json], [kfor], [xml], [xml, { style: "elements" }]] as const).map(([format, options]) => [
          (value) => format.stringify(value, options),
          (text) => format.parse(text, Checked),
        ]),
      ];
      for (const [write, read] of ways) {
        expect(read(write(make(Checked, good)))).toEqual(make(Checked, good));
        expect(errorOf(() => write(make(Checked, bad))).reason).toBe("No.");
        const written = write(make(Bare, bad));
        expect(errorOf(() => read(written)).reason).toBe("No.");
      }
    }
  });

  it("runs nested rules from the inside, leaves the value as it is, and checks the keys of a Map", () => {
    const Short = checked(checked(String, z.string().trim().min(1)), (text) => (text.length > 3 ? "Long." : undefined));
    expect(json.parse('" a"', Short)).toBe(" a");
    expect(reasons(() => json.parse('["    ","abcd"]', [Short], server))).toEqual([
      expect.stringMatching(/^0: Too small/),
      "1: Long.",
    ]);
    expect(reasons(() => json.parse('{"abcd":1}', mapOf(Short, Number)))).toEqual(["abcd: Long."]);
  });

  it("refuses a function whose answer could mean either", () => {
    for (const text of ["1", "-1"]) {
      expect(errorOf(() => json.parse(text, checked(Number, ((n) => n > 0) as never))).code).toBe("model");
    }
  });

  it("takes a function in `define` and as the option of a call", () => {
    expect(reasons(() => json.parse('{"it":1}', holder({ type: Number, validate: refuses(1) })))).toEqual(["it: No."]);
    expect(reasons(() => json.parse("1", { validate: refuses(1) }))).toEqual([": No."]);
  });
});

describe("a class's rule", () => {
  let runs = 0;
  @serializable("Signup", {
    naming: "snake_case",
    validate: ({ password, passwordAgain }: Signup) =>
      password === passwordAgain
        ? undefined
        : { message: "The passwords differ.", keys: ["passwordAgain"], code: "differ" },
    afterRead: () => runs++,
  })
  class Signup {
    @field(String, { secret: true }) password = "";
    @field(String, { secret: true }) passwordAgain = "";
  }
  const differing = { password: "hunter22", password_again: "hunter23" };

  it("blames a field, beside other objects' faults, and only when its own fields are sound", () => {
    const input = [differing, { password: 1, password_again: "b" }, differing];
    const text = JSON.stringify(input, undefined, 1);
    for (const read of [
      () => json.parse(text, [Signup], server),
      () => json.parse([text], [Signup], server),
      () => fromPlain(input, [Signup], server),
    ]) {
      const { issues } = errorOf(read);
      expect(issues.map(({ keys }) => keys.join("."))).toEqual(["0.password_again", "1.password", "2.password_again"]);
      expect(issues[0]).toMatchObject({
        code: "validation",
        reason: "The passwords differ.",
        details: { code: "differ" },
      });
    }
    expect(errorOf(() => json.parse(text, [Signup])).location).toEqual({ line: 4, column: 21 });
    expect(runs).toBe(0);
  });

  it("is inherited, and runs before a subclass's own", () => {
    @serializable("Strict", { validate: () => "Closed." })
    class Strict extends Signup {}
    expect(errorOf(() => fromPlain(differing, Strict)).reason).toBe("The passwords differ.");
    expect(errorOf(() => fromPlain({ password: "", password_again: "" }, Strict)).reason).toBe("Closed.");
  });

  it("runs for a flattened class, a patch and writing", () => {
    const Form = holder({ type: Signup, flatten: true, path: ["user"] });
    expect(reasons(() => fromPlain({ user: differing }, Form))).toEqual(["user.password_again: The passwords differ."]);
    const into = new Signup();
    expect(errorOf(() => json.parse('{"password":"hunter22"}', Signup, { into })).reason).toBe("The passwords differ.");
    expect(into).toEqual(new Signup());
    into.password = "hunter22";
    expect(reasons(() => json.stringify(into))).toEqual(["password_again: The passwords differ."]);
    expect(json.stringify(into, server)).toBe("{}");
  });

  it("runs for the rows of a table, as do those of `checked`", () => {
    expect(errorOf(() => csv.parse("password,password_again\na,b", [Signup])).code).toBe("validation");
    expect(errorOf(() => csv.parse("it\n1", [holder(checked(Number, refuses(1)))])).code).toBe("validation");
    expect(errorOf(() => csv.parse("it\n1", [checked(holder(Number), refuses({ it: 1 }))])).code).toBe("validation");
  });

  it("may be a schema", () => {
    const validate = z
      .object({ from: z.number(), to: z.number() })
      .refine(({ from, to }) => from <= to, { path: ["to"], error: "Too early." });
    const Range = define(class {}, { name: "Range", validate, fields: { from: Number, to: Number } });
    expect(reasons(() => xml.parse('<Range from="2" to="1"/>', Range))).toEqual(["to: Too early."]);
    expect(json.parse('{"from":1,"to":2}', Range)).toBeInstanceOf(Range);
  });
});

describe("issues", () => {
  it("have the details that the library gave, and not the input", () => {
    const detailsOf = (rule, value = "xyzzy") => errorOf(() => fromPlain(value, checked(Any, rule))).issues[0]?.details;
    expect(detailsOf(z.string().min(8))).toMatchObject({ code: "too_small", minimum: 8 });
    expect(detailsOf(z.enum(["a"]))).toEqual({ code: "invalid_value", values: ["a"] });
    expect(detailsOf(z.bigint().min(8n), 1n as never)).toMatchObject({ minimum: "8" });
    expect(detailsOf(v.pipe(v.string(), v.minLength(8)))).toMatchObject({ type: "min_length", requirement: 8 });
    for (const rule of [v.pipe(v.string(), v.email()), type("string.email"), type("'a'|'b'")]) {
      expect(JSON.stringify(detailsOf(rule))).not.toContain("xyzzy");
    }
    expect(schemaOf(z.string().min(8))["~standard"].validate("a").issues).toMatchObject([{ details: { minimum: 8 } }]);
  });

  it("show each of a secret's messages", () => {
    const validate = z.string().min(8).regex(/\d/, "Add a digit.");
    const { issues } = errorOf(() =>
      fromPlain({ it: "a b" }, holder({ type: String, secret: true, validate }), server),
    );
    expect(issues).toMatchObject([
      { reason: expect.stringMatching(/^Too small/), details: { minimum: 8 } },
      { reason: "Add a digit." },
    ]);
    for (const rule of [() => "Too weak.", v.pipe(v.string(), v.email("Too weak."))]) {
      expect(reasons(() => fromPlain({ it: "a" }, holder({ type: checked(String, rule), secret: true })))).toEqual([
        "it: Too weak.",
      ]);
    }
  });

  it.each([
    (text) => `${text} is weak`,
    (text) => ({ message: "Weak.", keys: [text], was: text }),
    z.string().refine(() => false, { error: ({ input }) => `Not ${input}` }),
    v.pipe(v.string(), v.toUpperCase(), v.email()),
    type("string.email"),
  ])("never show a secret that a rule quotes: %#", (rule) => {
    const Secret = holder({ type: String, secret: true, validate: rule });
    const Whole = define(class {}, {
      name: "Whole",
      validate: ({ it }) => `Not ${it}`,
      fields: { it: { type: String, secret: true } },
    });
    for (const it of ["q7z", 'q7z"\nlonger than twelve']) {
      for (const Class of [Secret, Whole]) {
        for (const run of [
          () => json.parse(JSON.stringify({ it }), Class, server),
          () => json.stringify(Object.assign(new Class(), { it })),
        ]) {
          const { code, message, issues, cause } = errorOf(run);
          expect(code).toBe("validation");
          expect(JSON.stringify([message, issues, cause])).not.toMatch(/q7z/i);
        }
      }
    }
  });
});

describe("writing a type that changes its value, under `api`", () => {
  it.each([
    z.string().trim().toLowerCase(),
    z.string().transform((text) => text.trim().toLowerCase()),
    v.pipe(v.string(), v.trim(), v.toLowerCase()),
  ])("sends what it makes of the value: %#", (type) => {
    expect(json.stringify(" Ann", { ...server, type })).toBe('"ann"');
    expect(toPlain("ann", { ...server, type })).toBe("ann");
    expect(errorOf(() => json.stringify(" Ann", { type })).code).toBe("unserializable");
  });

  it("refuses one that would change it again", () => {
    expect(errorOf(() => toPlain("a", { ...server, type: z.string().transform((text) => `${text}!`) })).code).toBe(
      "unserializable",
    );
  });

  it("sends no key that the schema drops", () => {
    const name = z.object({ name: z.string() });
    for (const type of [name, z.union([name, z.object({ id: z.number() })]), v.object({ name: v.string() })]) {
      expect(json.stringify({ name: "Ann", hash: "h4sh" }, { ...server, type })).toBe('{"name":"Ann"}');
    }
  });
});
