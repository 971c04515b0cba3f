import {
  Any,
  type ClassOptions,
  define,
  defineFormat,
  edit,
  field,
  fromPlain,
  json,
  kfor,
  schemaOf,
  serializable,
  toJsonSchema,
  toPlain,
  transformer,
  xml,
} from "kfor";
import { consoleChannel, dump, Logger, pinoSerializer } from "kfor/log";
import { describe, expect, it } from "vitest";
import * as table from "../../src/model/options/table.js";
import { isMisspelling } from "../../src/text/nearest-name.js";
import { type OptionRows, optionCheck } from "../../src/text/option-table.js";
import { errorOf } from "../support/formats.js";

const Point = define(
  class {
    x = 1;
  },
  { name: "Point", fields: { x: Number } },
);
const sink = { write() {} };

describe("a misspelt option", () => {
  it.each<[string, unknown, string, (options: never) => unknown]>([
    ["optinal", true, "optional", (options) => field(String, options)],
    ["alias", ["a"], "aliases", (options) => field(options)],
    ["cdta", true, "cdata", (xml) => field(String, { xml })],
    ["discriminater", "kind", "discriminator", (options) => serializable("A", options)],
    ["feilds", {}, "fields", (options: object) => define(class {}, { name: "A", ...options })],
    [
      "secrets",
      true,
      "secret",
      (options: object) =>
        define(
          class {
            a = "";
          },
          { name: "A", fields: { a: { type: String, ...options } } },
        ),
    ],
    ["unknownField", "error", "unknownFields", (options) => json.parse("{}", Point, options)],
    ["unknown_fields", 1, "unknownFields", (options) => kfor.reader("1", options)],
    ["lenent", true, "lenient", (options) => json.parse("1", options)],
    ["dept", 3, "depth", (limits) => json.parse("1", { limits })],
    ["Root", "r", "root", (options) => xml.serializer(sink, options)],
    ["indnet", 2, "indent", (options) => json.stringify(1, options)],
    ["ignorecase", true, "ignoreCase", (options) => fromPlain({}, Point, options)],
    ["tpye", Point, "type", (options) => toPlain({}, options)],
    ["directon", "write", "direction", (options) => schemaOf(Point, options)],
    ["class", [Point], "classes", (options) => transformer(options)],
    ["redacts", ["a"], "redact", (options) => pinoSerializer(options)],
    ["levle", "warn", "level", (options) => new Logger(options)],
    ["colour", true, "color", (options) => consoleChannel(options)],
    ["fromat", json, "format", (options: object) => new Logger({ channels: [{ to: sink, ...options }] })],
  ])("%s is refused, each time", (key, value, meant, call) => {
    for (const _ of [1, 2]) {
      expect(errorOf(() => call({ [key]: value } as never))).toMatchObject({
        code: "misuse",
        reason: `There is no option \`${key}\`. Did you mean \`${meant}\`?`,
      });
    }
  });

  it("rejects a stream, and is shown by a dump", async () => {
    await expect(json.readEach("[]", { paths: "a" } as never).next()).rejects.toThrow("`path`");
    await expect(json.writeEach([], sink, { line: true } as never)).rejects.toThrow("`lines`");
    expect(dump(1, { dept: 1 } as never)).toContain("`depth`");
  });

  it("is refused by its value, even after the same key has passed", () => {
    expect(json.parse("1", { limit: 10 } as never)).toBe(1);
    expect(errorOf(() => json.parse("1", { limit: { depth: 1 } } as never)).code).toBe("misuse");
  });

  it("is only a long name, for a codec that does not list its options", () => {
    const format = defineFormat({ name: "Mine", createReader: json.codec.createReader });
    expect(format.parse("1", { line: true } as never)).toBe(1);
    expect(errorOf(() => format.parse("1", { allError: true } as never)).code).toBe("misuse");
  });
});

describe("other keys", () => {
  it("pass", () => {
    const shared = { limit: 10, version: 2, timeout: 5, indent: 2, group: "admin", type: "module", info: true };
    expect(json.parse("1", shared as never)).toBe(1);
    expect(toPlain(1, { ...shared, type: undefined })).toBe(1);
  });

  it("pass in every call if they are options of any", () => {
    const codecs = [json, kfor, xml].flatMap(({ codec }) => Object.values(codec.options ?? {}));
    const tables = [...Object.values(table).filter((each) => !("takes" in each)), ...codecs] as OptionRows[];
    const samples = new Map<unknown, unknown>([
      [Boolean, true],
      [Number, 1],
      [String, "a"],
      [Array, []],
      [Object, {}],
      [Function, () => {}],
    ]);
    const rows = tables.flatMap((each) => Object.entries(each));
    expect(rows.length).toBeGreaterThan(80);
    for (const [name, { takes }] of rows) {
      const check = optionCheck(() => ({ [name]: { takes } }));
      for (const [key, other] of rows) {
        for (const value of other.takes) expect(() => check({ [key]: samples.get(value) ?? value })).not.toThrow();
      }
    }
  });

  it.each([
    ["test", "text", false],
    ["txet", "text", true],
    ["texts", "text", true],
    ["dept", "depth", true],
    ["indexed", "indent", false],
    ["refernce", "references", true],
    ["preference", "references", false],
  ])("%s beside %s: %s", (key, name, isNear) => {
    expect(isMisspelling(key, name)).toBe(isNear);
  });
});

describe("the option `type` of a call that reads", () => {
  const options = { type: Point } as never;

  it("is refused in place of the argument", async () => {
    for (const call of [
      () => json.parse("{}", options),
      () => json.parse("{}", undefined, options),
      () => fromPlain({}, options),
      () => fromPlain({}, undefined, options),
    ]) {
      expect(errorOf(call)).toMatchObject({ code: "misuse", reason: expect.stringContaining("second argument") });
    }
    await expect(json.readEach("[]", options).next()).rejects.toThrow("second argument");
  });

  it("passes beside it", () => {
    expect(json.parse('{"x":1}', Point, options)).toStrictEqual(new Point());
    expect(fromPlain({ x: 1 }, Point, options)).toStrictEqual(new Point());
    expect(transformer(options).deserialize({ $id: 1, x: 1 })).toEqual({ x: 1 });
  });
});

describe("where a class and a call disagree", () => {
  const classWith = (options: ClassOptions, name?: string) =>
    define(
      class {
        userId?: number = 1;
      },
      {
        name: "User",
        fields: { userId: { type: Number, optional: true, ...(name && { name }) } },
        ...(options as object),
      },
    );

  it("the class's naming holds, and a field's name before it", () => {
    const written = (name?: string) =>
      json.stringify(new (classWith({ naming: "snake_case" }, name))(), { naming: "kebab-case" });
    expect([written(), written("ID")]).toEqual(['{"user_id":1}', '{"ID":1}']);
  });

  it("the call's tolerance holds", () => {
    const read = (text: string, own: ClassOptions, call: object) => json.parse(text, classWith(own), call).userId;
    expect(read('{"a":1}', { unknownFields: "error" }, { unknownFields: "ignore" })).toBe(1);
    expect(read('{"USERID":2}', { ignoreCase: true }, { ignoreCase: false })).toBe(1);
    expect(read('{"USERID":2}', { ignoreCase: false }, { ignoreCase: true })).toBe(2);
    expect(read('{"userId":null}', { nullAsAbsent: false }, { nullAsAbsent: true })).toBe(1);
    expect(errorOf(() => read('{"userId":null}', { nullAsAbsent: true }, { nullAsAbsent: false })).code).toBe(
      "type-mismatch",
    );
  });

  it.each(["ignore", "error"] as const)("a fallback keeps unknown fields under %s", (unknownFields) => {
    const Base = define(class {}, { name: "Base", discriminator: "kind" });
    define(class extends Base {}, { name: "Other", fallback: true });
    const text = '{"kind":"new","a":1}';
    expect(json.stringify(json.parse(text, Base, { unknownFields }))).toBe(text);
  });

  it("`versions: false` holds, except for a version in the data", () => {
    const User = classWith({ version: 2, migrations: { 1: () => ({ userId: 9 }) } });
    const options = { versions: false };
    expect(json.stringify(new User(), options)).toBe('{"userId":1}');
    expect(json.parse('{"userId":2}', User, options).userId).toBe(2);
    expect(json.parse('{"$version":1,"userId":2}', User, options).userId).toBe(9);
  });

  it("the class's namespace holds under the call's root", () => {
    const user = new (classWith({ xml: { namespace: "urn:a" } }))();
    expect(xml.stringify(user, { style: "elements", root: "r" })).toBe('<r xmlns="urn:a"><userId>1</userId></r>');
  });
});

it("edit and toJsonSchema refuse a misspelt option", () => {
  expect(() => edit("[a:1]", Any, () => {}, { rewrit: true } as never)).toThrow("Did you mean `rewrite`?");
  expect(() => toJsonSchema(String, { taget: "draft-07" } as never)).toThrow("Did you mean `target`?");
});
