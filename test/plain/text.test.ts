import { parse } from "node:querystring";
import {
  Any,
  enumOf,
  field,
  fromPlain,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  tupleOf,
} from "kfor";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf } from "../support/formats.js";
import { IdType, Line } from "./models.js";

const ABSENT = Symbol("absent");

/** The value of `a` in `query`, where that is an optional field of `type`. */
function read(query: unknown, type: Type): unknown {
  @serializable("Query")
  class Query {
    @field(type as never, { optional: true }) a: unknown = ABSENT;
  }
  return fromPlain(query, Query, { text: true }).a;
}

describe.each([
  ["URLSearchParams", (text: string) => new URLSearchParams(text)],
  ["a query that a framework has parsed", parse],
])("%s", (_, queryOf) => {
  it.each<[string, Type, unknown]>([
    ["a=2", Number, 2],
    ["a=007", String, "007"],
    ["a=9007199254740993", BigInt, 9007199254740993n],
    ["a=1970-01-01", Date, new Date(0)],
    ["a=2", enumOf([1, 2]), 2],
    ["a=ON", oneOf(Number, Boolean), true],
    ["a=true&a=False&a=1&a=0&a=On&a=OFF", [Boolean], [true, false, true, false, true, false]],
    ["a=false", z.coerce.boolean(), false],
    [
      "a[n]=2&a[b]=off&a[e]=",
      z.object({ n: z.number(), b: z.boolean(), e: z.number().default(5) }),
      { n: 2, b: false, e: 5 },
    ],
    ["a=x", [String], ["x"]],
    ["a=1&a=1", setOf(Number), new Set([1])],
    ["a[]=1&a[]=2", [Number], [1, 2]],
    ["a[10]=3&a[2]=2&a[0]=1", [Number], [1, 2, 3]],
    ["a[999999999]=1&a[99999999999999999999]=2", [Number], [1, 2]],
    ["a=1&a[]=3&a[0]=2", [Number], [1, 2, 3]],
    ["a[0]=x&a[1]=2", tupleOf(String, Number), ["x", 2]],
    ["a[0][]=1&a[0][]=2&a[1][0]=3", [[Number]], [[1, 2], [3]]],
    ["a.qty=1", Line, { qty: 1 }],
    ["a[qty]=1", [Line], [{ qty: 1 }]],
    ["a[1].qty=2&a.0.qty=1&a[][qty]=3", [Line], [{ qty: 1 }, { qty: 2 }, { qty: 3 }]],
    ["a[5]=1&a[7]=", recordOf(Number), { 5: 1 }],
    ["a[x.y]=1", recordOf(Number), { "x.y": 1 }],
    ["a[5]=x", mapOf(Number, String), new Map([[5, "x"]])],
    ["a[b][]=1&a[c]=", Any, { b: ["1"], c: "" }],
    ["a=1&a.b=2", Any, ["1", { b: "2" }]],
    ["a[][x]=1&a[][y]=2", Any, [{ x: "1", y: "2" }]],
    ["a[][x][]=1&a[][x][]=2", Any, [{ x: ["1", "2"] }]],
    ["a[2026]=x", Any, { 2026: "x" }],
    ["a[19]=x", Any, ["x"]],
    ["a[30]=2&a[25]=1", oneOf(String, [Number]), [1, 2]],
    ["a[30]=2&a[25]=x", tupleOf(String, Number), ["x", 2]],
    ["a=0&a=1", Boolean, true],
    ["a=&a=on", z.boolean(), true],
    ["a=", nullable(Number), null],
    ["a=", oneOf(Date, null), null],
    ["a=", z.union([z.number(), z.null()]), null],
    ["a=", z.url().nullable(), null],
    ["a=", z.url(), ABSENT],
    ["a=", v.nullable(v.pipe(v.string(), v.url())), null],
    ["a=", z.array(z.string()), [""]],
    ["a=&a=1", [nullable(Number)], [null, 1]],
    ["a[b]=", recordOf(nullable(Number)), { b: null }],
    ["a[b]=&a[c]=", z.object({ b: z.url().optional(), c: z.string().optional() }), { c: "" }],
    ["a[n]=1&a[x]=", z.looseRecord(z.string().startsWith("n"), z.number()), { n: 1, x: "" }],
    ["a=", String, ""],
    ["a=", nullable(String), ""],
    ["a=", z.string(), ""],
    ["a=", Number, ABSENT],
    ["a=", Date, ABSENT],
    ["a=", IdType, ABSENT],
    ["a=", enumOf(["x"]), ABSENT],
    ["a=", [Number], ABSENT],
    ["a=&a=1", [Number], [1]],
    ["a[=1&a.=1&.a=1&[a]=1&a[b]c=1", Any, ABSENT],
    ["a=1&b=1&b.c=2&b[]=3", Number, 1],
  ])("%s (%#)", (text, type, expected) => {
    expect(read(queryOf(text), type)).toEqual(expected);
  });

  it.each<[string, Type, string]>([
    ["a=1&a=2", Number, "Query.a"],
    ["a=1&a=0", Boolean, "Query.a"],
    ["a[b]=", z.object({ b: z.url() }), "Query.a.b"],
    ["a=yes", Boolean, "Query.a"],
    ["a=0x10", Number, "Query.a"],
    ["a=1&a.qty=2", Line, "Query.a"],
    ["a[0][qty]=1&a[1][qty]=", [Line], "Query.a[1].qty"],
    ["a[0]=1&a[0]=2", [Number], "Query.a[0]"],
  ])("refuses %s", (text, type, path) => {
    expect(errorOf(() => read(queryOf(text), type)).path).toBe(path);
  });

  it("does not split a name that is declared", () => {
    @serializable("Hook")
    class Hook {
      @field(String, { name: "hub.mode" }) mode = "";
      @field([Number], { name: "ids[]" }) ids: number[] = [];
      @field(Number, { path: ["page", "size"] }) size = 0;
      @field([String]) tags = ["default"];
    }
    const query = queryOf("hub.mode=on&ids[]=1&ids[]=2&page[size]=3");
    expect(fromPlain(query, Hook, { text: true })).toEqual({ mode: "on", ids: [1, 2], size: 3, tags: [] });
  });

  it("touches no prototype", () => {
    const found = read(queryOf("a[__proto__][x]=1&a[constructor][prototype][x]=1&__proto__.x=1"), Any) as object;
    expect(Object.keys(found)).toEqual(["__proto__", "constructor"]);
    expect("x" in found).toBe(false);
  });

  it("stops at the depth limit", () => {
    expect(errorOf(() => read(queryOf(`a${"[b]".repeat(50_000)}=1`), Any)).code).toBe("limit");
  });
});

it("reads the object that qs makes of a long list", () => {
  const lines = Array.from({ length: 25 }, (_, qty) => ({ qty }));
  const a = { ...lines.map(({ qty }) => ({ qty: `${qty}` })) };
  expect(read({ a }, [Line])).toEqual(lines);
  expect(read({ a }, z.array(z.object({ qty: z.number() })))).toEqual(lines);
  const line = z.object({ qty: z.number().optional() });
  expect(read({ a }, z.union([line, z.array(line)]))).toEqual(lines);
  expect(read({ a }, v.array(v.object({ qty: v.string() })))).toEqual(Object.values(a));
  expect(read({ a: { 21: "x" } }, Any)).toEqual({ 21: "x" });
  expect(read({ a: { 21: "x" } }, setOf(String))).toEqual(new Set(["x"]));
  expect(read({ a: { 21: "x" } }, recordOf(String))).toEqual({ 21: "x" });
});

it("makes an item of each value of one repeated name, and refuses rows that have no index", () => {
  expect(read(new URLSearchParams("a[][qty]=1&a[][qty]=2"), [Line])).toEqual([{ qty: 1 }, { qty: 2 }]);
  const rows = new URLSearchParams("a[][qty]=1&a[][x]=1&a[][qty]=2");
  expect(errorOf(() => read(rows, [Line])).path).toBe("Query.a[0].qty");
});

it("clears, unticks and ticks under into", () => {
  @serializable("Profile")
  class Profile {
    @field(nullable(Number)) limit: number | null = 5;
    @field(Boolean) news = true;
    @field(String, { optional: true, validate: z.url() }) site?: string;
  }
  const into = new Profile();
  fromPlain(new URLSearchParams("limit=&news=0&site="), Profile, { into });
  expect(into).toEqual({ limit: null, news: false });
  fromPlain(new URLSearchParams("news=0&news=1"), Profile, { into });
  expect(into.news).toBe(true);
});

it("takes FormData for text, and a file input that was left alone for absent", () => {
  const form = new FormData();
  form.append("qty", "2");
  form.append("photo", new File([], ""));
  expect(fromPlain(form, Line, { unknownFields: "error" })).toEqual({ qty: 2 });
});

it("reads the environment", () => {
  @serializable("Config")
  class Config {
    @field(String) path = "";
    @field(Number, { optional: true }) kforTestPort = 80;
  }
  const config = fromPlain(process.env, Config, { text: true, naming: "SCREAMING_SNAKE_CASE" });
  expect(config).toEqual({ path: process.env.PATH, kforTestPort: 80 });
});
