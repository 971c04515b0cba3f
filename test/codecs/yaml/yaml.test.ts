import fc from "fast-check";
import { load } from "js-yaml";
import { convert, field, json, KforError, NumberText, serializable } from "kfor";
import { dump } from "kfor/log";
import { yaml } from "kfor/yaml";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";

const asJson = (text, options = {}) => convert(text, { from: yaml, to: json, ...options });

function errorOf(action): KforError {
  try {
    action();
  } catch (error) {
    if (error instanceof KforError) return error;
    throw error;
  }
  throw new Error("Nothing was thrown.");
}

async function all(records): Promise<unknown[]> {
  const found: unknown[] = [];
  for await (const record of records) found.push(record);
  return found;
}

@serializable("Shape")
class Shape {
  @field(String) version = "";
}

@serializable("Circle")
class Circle extends Shape {
  @field(Number) radius = 0;
}

describe("reading", () => {
  it.each([
    ["[no, on, 1:30, 1_000, 2020-01-02, ~, True, '1']", '["no","on","1:30","1_000","2020-01-02",null,true,"1"]'],
    ["[1.10, 007, 0x1F, 0o17, +.5, 1., 12345678901234567890]", "[1.10,7,31,15,0.5,1.0,12345678901234567890]"],
    ["1.10: a\non: b\n~: c\n? d\n", '{"1.10":"a","on":"b","~":"c","d":null}'],
    ["a: |2-\n   x\nb: >+\n  y\n  z\n\n", '{"a":" x","b":"y z\\n\\n"}'],
    ["\ufeffa: 1\r\nb: |\r\n  x\r\n", '{"a":1,"b":"x\\n"}'],
    ["- a\r- b\r", '["a","b"]'],
    ["[!!str 1, !!int '2', ! 3]", '["1",2,"3"]'],
    [
      "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {<<: [*a, *b], x: 3}",
      '[{"x":1,"y":1},{"y":2,"z":2},{"y":1,"z":2,"x":3}]',
    ],
    ["'<<': {a: 1}", '{"<<":{"a":1}}'],
    ["", "null"],
    ["# only\n", "null"],
    ["---\n# none\n---\na: 1\n...\n---\n", '{"a":1}'],
  ])("%j", (text, expected) => {
    expect(asJson(text)).toBe(expected);
  });

  it("reads a plain scalar by its declared type", () => {
    expect(yaml.parse("[1.10, 007, true, 0x1F]", [String])).toEqual(["1.10", "007", "true", "0x1F"]);
    expect(yaml.parse("1.10", NumberText)).toBe("1.10");
    expect(yaml.parse("[.inf, -.Inf, .nan]", [Number])).toEqual([Infinity, -Infinity, NaN]);
  });

  it.each([
    ["a:\n  b: 1\n  b: 2\n", "syntax", "a", 3, 3, 'already has the key "b"'],
    ["a: [*x]\n", "syntax", "a[0]", 1, 5, 'has the name "x"'],
    ["a: &x [*x]\n", "unsupported", "a[0]", 1, 8, "inside its own anchor"],
    ["a: {{ b }}\n", "unsupported", "a", 1, 5, "needs quotes"],
    ["a:\n  <<: 1\n", "syntax", "a", 2, 7, "merge key"],
    ["a: !!int x\n", "syntax", "", 1, 10, "!!int"],
    ["```yaml\na: 1\n```", "syntax", "", 1, 1, "Markdown"],
    ["a: 1\nb:\u00a02\n", "syntax", "", 2, 1, "no-break space"],
    ["a: b: c\n", "syntax", "", 1, 4, "quote a value"],
    ["a: [1\n", "unexpected-end", "", 2, 1, "]"],
    ["a: \0\n", "syntax", "", 1, 4, "U+0000"],
    ["a: 1\n---\nb: 2\n", "syntax", "", 3, 1, "`lines: true`"],
  ])("locates the fault of %j", (text, code, path, line, column, message) => {
    const error = errorOf(() => yaml.parse(text));
    expect(error).toMatchObject({ code, path, location: { line, column }, message: expect.stringContaining(message) });
  });

  it("locates a value of the wrong type", () => {
    const error = errorOf(() => yaml.parse("- version: a\n  radius: big\n", [Circle]));
    expect(error).toMatchObject({ code: "type-mismatch", path: "[0].radius", location: { line: 2, column: 11 } });
  });

  it.each([
    'key: "hunter2\\q"',
    "key: |hunter2\n",
    "key: *hunter2",
    "key: !hunter2!x a",
    "key: a\n] hunter2",
    'key: "a" hunter2',
  ])("keeps a secret out of the error for %j", (text) => {
    @serializable("Login")
    class Login {
      @field(String, { secret: true }) key = "";
    }
    expect(errorOf(() => yaml.parse(text, Login)).message).not.toContain("hunter2");
  });

  it.each([
    (name) => `[${Array(9).fill(`*${name}`)}]`,
    (name) => `{<<: [${Array(9).fill(`*${name}`)}], k: [*${name}, *${name}]}`,
  ])("limits what aliases expand to %#", (repeat) => {
    const levels = Array.from({ length: 30 }, (_, at) => `- &a${at + 1} ${repeat(`a${at}`)}`);
    expect(errorOf(() => yaml.parse(`- &a0 {}\n${levels.join("\n")}`)).message).toContain("entityExpansion");
  });

  it.each(["[", "- ", "{a: "])("limits the depth of %j", (opener) => {
    expect(errorOf(() => yaml.parse(opener.repeat(50_000))).message).toContain("depth limit");
  });

  it("yields a document as soon as the next one starts", async () => {
    const seen: unknown[] = [];
    function* chunks() {
      yield "a: 1\n--";
      yield "-\na: 2\n";
      expect(seen).toEqual([{ a: 1 }]);
      yield "...\n";
      expect(seen).toHaveLength(2);
    }
    for await (const record of yaml.readEach(chunks())) seen.push(record);
    expect(await all(yaml.readEach("- 1\n---\n---\n- 2\n", { lines: true }))).toEqual([[1], [2]]);
  });
});

describe("tags", () => {
  it("name a class where JSON would", () => {
    const shapes = [Object.assign(new Circle(), { version: "1.10", radius: 2 }), new Shape()];
    const text = '- !Circle\n  version: "1.10"\n  radius: 2\n- version: ""';
    expect(yaml.stringify(shapes, { type: [Shape] })).toBe(text);
    expect(yaml.parse(text, [Shape])).toStrictEqual(shapes);
  });

  it.each([
    ["a: !Ref b", '{"a":{"$type":"Ref","$value":"b"}}'],
    ["a: !If\n  - b", '{"a":{"$type":"If","$value":["b"]}}'],
    ['a: !!python/name:os.system ""', '{"a":{"$type":"!!python/name:os.system","$value":""}}'],
    ["!<tag:example.org,2020:a>\nb: 1", '{"$type":"!<tag:example.org,2020:a>","b":1}'],
    ["<<: !include a.yaml", '{"<<":{"$type":"include","$value":"a.yaml"}}'],
    ["a: !!binary aGk=", '{"a":{"$type":"js.Bytes","value":"aGk="}}'],
  ])("%j is data, and comes back from JSON", (text, expected) => {
    expect(asJson(text)).toBe(expected);
    expect(convert(expected, { from: json, to: yaml })).toBe(text);
    expect(yaml.stringify(yaml.parse(text))).toBe(text);
  });
});

describe("writing", () => {
  it("uses blocks, or with an indent of 0 one line", () => {
    const value = { a: [{ b: 1, c: [] }, [2]], text: "one\n  two\n", on: {} };
    expect(yaml.stringify(value)).toBe('a:\n  - b: 1\n    c: []\n  - - 2\ntext: |\n  one\n    two\n"on": {}');
    expect(yaml.stringify(value, { indent: 0 })).toBe('{a: [{b: 1, c: []}, [2]], text: "one\\n  two\\n", "on": {}}');
  });

  it("stops indenting what is very deep", () => {
    const value = JSON.parse(`${'{"a":['.repeat(200)}"x,\\ny"${"]}".repeat(200)}`);
    const text = yaml.stringify(value);
    expect(text.split("\n").length).toBeLessThan(100);
    expect(parse(text)).toEqual(value);
  });

  it("starts each record with a marker", async () => {
    let text = "";
    await yaml.writeEach([{ a: 1 }, null], { write: (piece) => (text += piece) }, { lines: true });
    expect(text).toBe("---\na: 1\n---\nnull\n");
  });

  it("refuses a key that comes twice", () => {
    expect(errorOf(() => convert('{"a":1,"a":2}', { from: json, to: yaml })).code).toBe("unserializable");
  });

  it("keeps the spelling of unknown fields, and of what is converted", () => {
    const text = "version: a\nzip: 01234\nmore:\n  - 0x1F\n  - True\n  - ~\nnone:";
    expect(yaml.stringify(yaml.parse(text, Shape, { unknownFields: "keep" }), { type: Shape })).toBe(text);
    expect(convert(text, { from: yaml, to: yaml })).toBe(text);
  });

  it("dumps", () => {
    expect(dump({ a: [new Circle()] }, { format: yaml })).toBe('a:\n  - !Circle\n    version: ""\n    radius: 0');
  });

  it("is read as the same values by the package yaml, as 1.2 and as 1.1, and by js-yaml", () => {
    const words = [
      "no",
      "On",
      "y",
      "1:30",
      "0b1",
      "1_0",
      "017",
      "1e3",
      ".5",
      "2020-01-02",
      "<<",
      "=",
      "~",
      "---",
      "...",
    ];
    const piece = fc.constantFrom(...words, ..." \n\n\n\t\r:#-?,[]{}'\"|>!&*%@`\\a1.\x85\u2028\ufeff😀");
    const text = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.constantFrom(null, true, 0, -1.5, 1e21, 1e-7, Infinity, NaN),
        fc.array(tie("value"), { maxLength: 3 }),
        fc.dictionary(text, tie("value"), { maxKeys: 3, noNullPrototype: true }),
      ),
    }));
    const property = fc.property(
      value,
      fc.constantFrom(undefined, 0, 1, 4),
      fc.constantFrom("", "\n"),
      (data, indent, end) => {
        const written = yaml.stringify(data, { indent }) + end;
        const readers = [parse(written), parse(written, { version: "1.1" }), load(written), yaml.parse(written)];
        expect(readers, written).toEqual([data, data, data, data]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 500) });
  });
});
