import { field, json, mapOf, serializable, setOf } from "kfor";
import { describe, it } from "vitest";
import { type Case, editsWith } from "./cases.js";

@serializable("Db")
class Db {
  @field(String, { optional: true }) host = "localhost";
  @field(Number, { optional: true }) port = 5432;
}

@serializable("S")
class Settings {
  @field(String, { optional: true }) name?: string;
  @field(Number, { aliases: ["listen"] }) port = 0;
  @field(Date, { optional: true }) day?: Date;
  @field(Db, { optional: true }) db = new Db();
  @field(Db, { optional: true }) spare?: Db;
  @field([Db], { optional: true }) all?: Db[];
}

@serializable("Person", { nullAsAbsent: true, ignoreCase: true })
class Person {
  @field(String, { optional: true }) name?: string;
  @field(String, { optional: true, path: ["address", "city"] }) city?: string;
}

describe("JSON", () => {
  it.each<Case>([
    [
      "a scalar keeps its comments",
      '{/*a*/"a"/*b*/: 1.50/*c*/, "b": 1e3}',
      (v) => (v.a = "x"),
      '{/*a*/"a"/*b*/: "x"/*c*/, "b": 1e3}',
    ],
    [
      "a last field, before a comment",
      '{\r\n\t"a" : 1 // one\r\n}',
      (v) => (v.b = { c: [2] }),
      '{\r\n\t"a" : 1, // one\r\n\t"b" : {\r\n\t\t"c": [\r\n\t\t\t2\r\n\t\t]\r\n\t}\r\n}',
    ],
    ["trailing commas", '{\n  "a": 1,\n}', (v) => (v.b = [2]), '{\n  "a": 1,\n  "b": [\n    2,\n  ],\n}'],
    ["no space at all", '{"a":[1]}', (v) => v.a.push({ b: [2, 3] }), '{"a":[1,{"b":[2,3]}]}'],
    [
      "an item on one line",
      '[\n  { "a": 1 }\n]',
      (v) => v.push({ a: 2, b: [1, 2] }),
      '[\n  { "a": 1 },\n  { "a": 2, "b": [1, 2] }\n]',
    ],
    ["commas first", "[ 1\n, 2\n]", (v) => v.push(3), "[ 1\n, 2\n, 3\n]"],
    ["blank lines between all", "[\n  1,\n\n  2\n]", (v) => v.push(3), "[\n  1,\n\n  2,\n\n  3\n]"],
    ["a first item", "[1, 2]", (v) => v.unshift(0), "[0, 1, 2]"],
    ["an empty container", '{\n    "a": {}\n}', (v) => (v.a.b = 1), '{\n    "a": {\n        "b": 1\n    }\n}'],
    ["an empty root", "{}\n", (v) => (v.a = 1), '{\n  "a": 1\n}\n'],
    ["one with only a comment", "{\n  // none yet\n}", (v) => (v.a = 1), '{\n  // none yet\n  "a": 1\n}'],
    ["the last field goes", '{\n  "a": 1, // a\n  // b\n  "b": 2 // b\n}', (v) => delete v.b, '{\n  "a": 1 // a\n}'],
    [
      "a heading stays",
      '{\n  // all\n\n  // a\n  "a": 1,\n  "b": 2\n}',
      (v) => delete v.a,
      '{\n  // all\n\n  "b": 2\n}',
    ],
    ["a blank line stays", '{\n  "a": 1,\n\n  "b": 2,\n  "c": 3\n}', (v) => delete v.b, '{\n  "a": 1,\n\n  "c": 3\n}'],
    ["all go", '{"a": [\n  1 // one\n]}', (v) => v.a.pop(), '{"a": []}'],
    [
      "items move with comments",
      "[\n  // b\n  2, // two\n  1 // one\n]",
      (v) => v.sort(),
      "[\n  1, // one\n  // b\n  2 // two\n]",
    ],
    [
      "keys are sorted",
      '{"d": {\n  "b": 1.0, // b\n  "a": 2\n}}',
      (v) => (v.d = { a: 2, b: 1 }),
      '{"d": {\n  "a": 2,\n  "b": 1.0 // b\n}}',
    ],
    ["a repeated key", '{"a": 1, "b": 2, "a": 3, "b": 4}', (v) => delete v.b && v.a++, '{"a": 1, "a": 4}'],
    ["after $type", '{\n  "$type": "A"\n}', (v) => (v.a = 1), '{\n  "$type": "A",\n  "a": 1\n}'],
    ["the only field after $type", '{"$type": "A", "a": 1}', (v) => delete v.a, '{"$type": "A"}'],
    [
      "an alias and a day",
      '{"listen": 1, "day": "2024-03-01"}',
      (s) => s.port++ && s.day.setUTCDate(2),
      '{"listen": 2, "day": "2024-03-02"}',
      Settings,
    ],
    [
      "the class's order",
      '{"x": 0, "port": 1, "y": 0}',
      (s) => (s.name = "n"),
      '{"x": 0, "name": "n", "port": 1, "y": 0}',
      Settings,
    ],
    ["part of a default", '{"port": 1}', (s) => (s.db.port = 2), '{"port": 1, "db": {"port": 2}}', Settings],
    ["back to the default", '{"port": 1, "db": {"port": 2}}', (s) => (s.db = undefined), '{"port": 1}', Settings],
    [
      "two fields swap",
      '{"port": 1, "db": {"port": 1, "x": 1}, "spare": {"port": 2}}',
      (s) => ([s.db, s.spare] = [s.spare, s.db]),
      '{"port": 1, "db": {"port": 2}, "spare": {"port": 1, "x": 1}}',
      Settings,
    ],
    [
      "another record inherits nothing",
      '[{"port": 1, "x": 1}]',
      (all) => (all[0] = new Db()),
      '[{"host": "localhost", "port": 5432}]',
      [Db],
    ],
    [
      "a null that was read as absence",
      '{"NAME": null /* c */}',
      (p) => (p.name = "n"),
      '{"NAME": "n" /* c */}',
      Person,
    ],
    [
      "a path's unknown neighbours",
      '{"address": {"city": "c", "zip": 1}}',
      (p) => delete p.city,
      '{"address": {"zip": 1}}',
      Person,
    ],
    [
      "an object moves into a new one",
      '{\n  "a": [\n    // c\n    {"x": 1.0} // d\n  ]\n}',
      (v) => (v.a = { b: [v.a[0]] }),
      '{\n  "a": {\n    "b": [\n      // c\n      {"x": 1.0} // d\n    ]\n  }\n}',
    ],
    ["a Set with repeats", "[1, 2, 1, 3]", (set) => set.delete(1), "[2, 3]", setOf(Number)],
    [
      "a Map of pairs",
      '[[1, "a"], /* b */ [2, "b"]]',
      (map) => map.set(2, "c"),
      '[[1, "a"], /* b */ [2, "c"]]',
      mapOf(Number, String),
    ],
  ])("%s", editsWith({ format: json, lenient: true }));
});

describe("KFOR", () => {
  it.each<Case>([
    [
      "a comment and a spelling",
      "S[// why\nport: +80]",
      (s) => (s.name = "n"),
      'S[// why\nname: "n",\nport: +80]',
      Settings,
    ],
    [
      "what fits on a line",
      "S[\n  port: 1\n]",
      (s) => (s.all = [new Db()]),
      'S[\n  port: 1,\n  all: {Db[host: "localhost", port: 5432]}\n]',
      Settings,
    ],
    [
      "an item like its neighbour",
      "{\n\tDb[\n\t\tport: 1\n\t]\n}",
      (all) => all.push(new Db()),
      '{\n\tDb[\n\t\tport: 1\n\t],\n\tDb[\n\t\thost: "localhost",\n\t\tport: 5432\n\t]\n}',
      [Db],
    ],
    ["an empty list", "[\n  a: {}\n]", (v) => v.a.push(1, 2), "[\n  a: {1, 2}\n]"],
    ["a name in quotes", "[a: 'c']", (v) => (v["b c"] = 1), "[a: 'c', \"b c\": 1]"],
    [
      "a move to another depth",
      '[\n  a: {\n    // c\n    [\n      s: "x\n    y"\n    ]\n  },\n  b: 1\n]',
      (v) => (v.c = v.a.pop()),
      '[\n  a: {},\n  b: 1,\n  // c\n  c: [\n    s: "x\n    y"\n  ]\n]',
    ],
  ])("%s", editsWith({}));
});

describe("records", () => {
  it.each<Case>([
    ["one changes", '{"a": 1.0}\r\n\r\n{"a": 2}\r\n', (all) => all[1].a++, '{"a": 1.0}\r\n\r\n{"a": 3}\r\n'],
    ["one is added", '{"a":1}\n', (all) => all.push({ a: [2] }), '{"a":1}\n{"a":[2]}\n'],
    ["the first", "", (all) => all.push(1, 2), "1\n2\n"],
    ["they move", "1.0\n2\n3", (all) => all.reverse(), "3\n2\n1.0"],
    ["all go", "1\n2\n", (all) => all.splice(0), ""],
  ])("%s", editsWith({ format: json, lines: true }));
});
