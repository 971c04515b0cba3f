import { define, field, json, serializable, type Type, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";
import { ZOD_CASES } from "./zod-cases.js";

@serializable("Contact")
class Contact {
  @field(z.email()) email = "a@example.org";
  @field(z.number().default(5)) retries = 0;
  @field(z.string().optional()) note?: string;
  @field(Number, { validate: z.int().min(1) }) rank = 1;
}

const miniOrder = mini.object({
  n: mini.number(),
  tags: mini.optional(mini.array(mini.string())),
  at: mini.codec(mini.number(), mini.date(), { decode: (time) => new Date(time), encode: (date) => date.getTime() }),
});

describe.each(FORMATS)("zod in %s", (_, format) => {
  it.each<[string, Type, unknown[]]>([...ZOD_CASES, ["zod/mini", miniOrder, [{ n: 1, tags: [], at: new Date(5) }]]])(
    "%s comes back as a root and as a field",
    (_name, type, values) => {
      const Holder = define(
        class {
          value: unknown;
        },
        { name: "Holder", fields: { value: type } },
      );
      for (const references of [false, true]) {
        for (const value of values) {
          roundTrip(format, value, type, { references });
          roundTrip(format, make(Holder, { value }), Holder, { references });
        }
      }
    },
  );

  it("fills in a default", () => {
    expect(format.parse(format.stringify({ email: "a@example.org", rank: 1 }), Contact)).toStrictEqual(
      make(Contact, { retries: 5 }),
    );
  });

  it("locates an issue", () => {
    const text = format.stringify({ list: [{ n: 1 }, { n: -7 }] }, { indent: 2 });
    const error = errorOf(() => format.parse(text, z.object({ list: z.array(z.object({ n: z.number().min(0) })) })));
    expect([error.code, error.path]).toEqual(["validation", "list[1].n"]);
    const { line = 0, column = 0 } = error.location ?? {};
    expect(text.split("\n")[line - 1]?.slice(column - 1)).toMatch(/^"?-7/);
  });

  it("refuses to write what it would not read", () => {
    expect(errorOf(() => format.stringify(make(Contact, { email: "x" })))).toMatchObject({
      code: "validation",
      path: "Contact.email",
    });
    expect(errorOf(() => format.stringify(make(Contact, { rank: 0 })))).toMatchObject({
      code: "validation",
      path: "Contact.rank",
    });
    expect(errorOf(() => format.stringify({ n: "1" }, { type: miniOrder })).code).toBe("validation");
    expect(errorOf(() => format.stringify(1, { type: z.string().transform(Number) })).code).toBe("unserializable");
  });

  it("takes any Standard Schema as `validate`", () => {
    const validate = {
      "~standard": {
        validate: (value: unknown) =>
          (value as Contact).rank < 3 ? { value } : { issues: [{ message: "Too high", path: [{ key: "rank" }] }] },
      },
    };
    roundTrip(format, new Contact(), Contact, { validate });
    const error = errorOf(() => format.parse(format.stringify(make(Contact, { rank: 3 })), Contact, { validate }));
    expect(error).toMatchObject({ code: "validation", path: "Contact.rank", reason: "Too high" });
  });

  it("reads each level of a recursive discriminated union once", () => {
    let checks = 0;
    const counted = z.number().refine(() => ++checks > 0);
    const branch = (op: string) =>
      z.object({
        n: counted,
        get inner() {
          return Expression.optional();
        },
        op: z.literal(op),
      });
    const Expression: z.ZodType = z.discriminatedUnion("op", [branch("a"), branch("b"), branch("c")]);
    let value: object = { n: 0, op: "c" };
    for (let n = 1; n < 8; n++) value = { n, inner: value, op: "c" };
    expect(format.parse(format.stringify(value), Expression)).toEqual(value);
    expect(checks).toBe(8);
  });
});

it("gives other people's XML its types", () => {
  const item = z.discriminatedUnion("v", [
    z.object({ v: z.literal(1), a: z.boolean() }),
    z.object({ v: z.literal(2), b: z.bigint() }),
  ]);
  const schema = z.object({
    count: z.number(),
    code: z.string(),
    on: z.date(),
    item: z.array(item),
    none: z.array(z.string()),
    either: z.union([z.number(), z.boolean()]),
    shape: z.union([z.object({ w: z.number() }), z.object({ r: z.number() })]),
    both: z.object({ a: z.number() }).and(z.object({ b: z.number() })),
    rest: z.looseObject({}),
  });
  const text = `<r count="3" code="007"><on>2026-01-02</on><item v="1" a="true"/><item><b>5</b><v>2</v></item>
    <either>true</either><shape r="2"/><both a="1" b="2"/><rest><x>1</x><x>2</x></rest></r>`;
  expect(xml.parse(text, schema)).toEqual({
    count: 3,
    code: "007",
    on: new Date("2026-01-02"),
    item: [
      { v: 1, a: true },
      { v: 2, b: 5n },
    ],
    none: [],
    either: true,
    shape: { r: 2 },
    both: { a: 1, b: 2 },
    rest: { x: ["1", "2"] },
  });
});

it("does not let a lax option of a union swallow another's fields", () => {
  const schema = z.union([z.object({ at: z.date() }), z.object({ note: z.string().optional() })]);
  const expected = { at: new Date("2026-01-02") };
  expect(json.parse('{"at":"2026-01-02"}', schema)).toEqual(expected);
  expect(xml.parse('<r at="2026-01-02"/>', schema)).toEqual(expected);
});

it("coerces nothing in JSON, unless the schema does", () => {
  expect(errorOf(() => json.parse('"3"', z.number())).code).toBe("validation");
  expect(json.parse('"3"', z.coerce.number())).toBe(3);
});

it.each<[Type]>([
  [z.object({ a: z.number() })],
  [z.looseObject({})],
  [z.union([z.object({ a: z.number() }), z.string()])],
  [z.union([z.object({ a: z.number() }), z.object({ b: z.number() })])],
])("refuses a field that comes twice (%#)", (schema) => {
  expect(errorOf(() => json.parse('{"a":1,"a":2}', schema)).code).toBe("duplicate-field");
});
