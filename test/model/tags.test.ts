import {
  define,
  field,
  fromPlain,
  json,
  kfor,
  oneOf,
  recordOf,
  serializable,
  toJsonSchema,
  toPlain,
  untagged,
  xml,
} from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

/** A parent with these options, a subclass with fields, one with none, and perhaps a fallback. */
function family(options: object, tags: (string | number | undefined)[] = [], hasFallback = false) {
  class Shape {}
  class Circle extends Shape {
    radius = 2;
  }
  class Point extends Shape {}
  class Other extends Shape {}
  define(Shape, { name: "Shape", ...options });
  define(Circle, { name: "Circle", tag: tags[0], fields: { radius: Number } });
  define(Point, { name: "Point", tag: tags[1] });
  if (hasFallback) define(Other, { name: "Other", fallback: true });
  return { Shape, Circle, Point, Other };
}

// The JSON is what serde_json writes for an enum with these variants under each attribute.
describe.each([
  [
    "internal tags",
    { discriminator: "type" },
    [],
    '[{"type":"Circle","radius":2},{"type":"Point"}]',
    '{"type":"Line","length":1.50}',
  ],
  ["numeric tags", { discriminator: "op" }, [1, 0], '[{"op":1,"radius":2},{"op":0}]', '{"op":7,"d":{"a":[1]}}'],
  [
    "adjacent tags",
    { discriminator: "t", content: "c" },
    ["a", "b"],
    '[{"t":"a","c":{"radius":2}},{"t":"b"}]',
    '{"t":"z","c":5}',
  ],
  ["external tags", { tagAsKey: true }, [], '[{"Circle":{"radius":2}},{"Point":{}}]', '{"Line":{"length":1}}'],
])("%s", (_, options, tags, text, stranger) => {
  const { Shape, Circle, Point } = family(options, tags);
  const shapes = [new Circle(), new Point()];

  it("read and write other people's JSON", () => {
    expect(json.parse(text, [Shape])).toStrictEqual(shapes);
    expect(json.parse(text, [oneOf(Circle, Point)])).toStrictEqual(shapes);
    expect(json.stringify(shapes, { type: [Shape] })).toBe(text);
    expect(json.stringify(shapes, { type: [oneOf(Circle, Point)] })).toBe(text);
  });

  it.each(FORMATS)("come back from %s", (_name, format) => {
    roundTrip(format, shapes, [Shape]);
    roundTrip(format, shapes, [Shape], { references: true });
    roundTrip(format, [...shapes, "text"], [oneOf(Circle, Point, String)]);
  });

  it("come back from XML in the style of other programs", () => {
    expect(xml.parse(xml.stringify(shapes, { type: [Shape], style: "elements", root: "all" }), [Shape])).toStrictEqual(
      shapes,
    );
  });

  it("refuse an unknown tag, and none", () => {
    expect(errorOf(() => json.parse(stranger, Shape)).code).toBe("class-mismatch");
    expect(errorOf(() => json.parse("{}", Shape)).code).toBe("missing-field");
  });

  it.each(FORMATS)("give an unknown tag to the fallback, which %s carries whole", (_name, format) => {
    const open = family(options, tags, true);
    const list = `${text.slice(0, -1)},${stranger}]`;
    const read = json.parse(list, [open.Shape], { unknownFields: "error" });
    expect(read.map((each) => each.constructor)).toEqual([open.Circle, open.Point, open.Other]);
    const again = format.parse(format.stringify(read, { type: [open.Shape] }), [open.Shape]);
    expect(json.stringify(again, { type: [open.Shape] })).toBe(list);
  });
});

describe("tags", () => {
  it("of another kind do not match", () => {
    const { Shape } = family({ discriminator: "op" }, [1, 0]);
    expect(errorOf(() => json.parse('{"op":"1","radius":2}', Shape)).reason).toContain('1, 0, found "1"');
    expect(errorOf(() => json.parse('{"op":"Circle","radius":2}', Shape)).code).toBe("class-mismatch");
  });

  it("are found under ignoreCase", () => {
    const { Shape, Circle } = family({ discriminator: "type" });
    const options = { ignoreCase: true, unknownFields: "error" } as const;
    expect(json.parse('{"Radius":2,"TYPE":"Circle"}', Shape, options)).toStrictEqual(new Circle());
  });

  it("cannot be two keys", () => {
    const { Shape } = family({ tagAsKey: true });
    expect(errorOf(() => json.parse('{"Point":{},"Circle":{"radius":1}}', Shape)).code).toBe("class-mismatch");
  });

  it.each([[{ tag: 1 }], [{ content: "c" }], [{ tagAsKey: true, discriminator: "t" }]])(
    "%j is a mistake",
    (options) => {
      expect(errorOf(() => json.parse("{}", define(class {}, { name: "A", ...options }))).code).toBe("model");
    },
  );
});

describe("a fallback", () => {
  it("keeps a class name that it does not know, and a version", () => {
    const { Shape, Other } = family({}, [], true);
    const text = "{Circle[radius:2],Line[$version:3,from:Point[],length:1.50]}".replace("$version", '"$version"');
    const read = kfor.parse(text, [Shape]);
    expect(read[1]).toBeInstanceOf(Other);
    expect(kfor.parse(kfor.stringify(read))).toEqual(kfor.parse(text));
  });

  it("may declare the tag, which then must not be another class's", () => {
    const { Shape } = family({ discriminator: "type" });
    class Other extends Shape {
      type = "";
    }
    define(Other, { name: "Other", fallback: true, fields: { type: String } });
    const read = json.parse('{"type":"Line","a":1}', Shape) as Other;
    expect([read.type, json.stringify(read)]).toEqual(["Line", '{"type":"Line","a":1}']);
    read.type = "Circle";
    expect(errorOf(() => json.stringify(read)).code).toBe("class-mismatch");
  });

  it("does not hide a fault in a known class", () => {
    const { Shape } = family({ discriminator: "type" }, [], true);
    expect(errorOf(() => json.parse('{"type":"Circle"}', Shape)).code).toBe("missing-field");
  });
});

describe("untagged", () => {
  @serializable("Success")
  class Success {
    @field(Number) id = 1;
    @field(String) result = "ok";
  }
  @serializable("Failure")
  class Failure {
    @field(Number) id = 2;
    @field(String, { optional: true }) error?: string;
  }
  const Reply = untagged(Success, () => Failure, String);
  const replies = [new Success(), make(Failure, { error: "no" }), "later"];

  it("takes the first class whose required fields are there, and writes no tag", () => {
    const text = '[{"id":1,"result":"ok"},{"id":2,"error":"no"},"later"]';
    expect(json.parse(text, [Reply])).toStrictEqual(replies);
    expect(json.stringify(replies, { type: [Reply] })).toBe(text);
    expect(
      xml.parse('<r><i id="1"><result>ok</result></i><i><id>2</id><error>no</error></i><i>later</i></r>', [Reply]),
    ).toStrictEqual(replies);
  });

  it.each(FORMATS)("comes back from %s", (_, format) => {
    roundTrip(format, replies, [Reply]);
    roundTrip(format, [replies[0], replies[0], 5], [oneOf(Reply, Number)], { references: true });
  });

  it("names a class that an earlier one would take", () => {
    expect(json.stringify(new Success(), { type: untagged(Failure, Success) })).toContain('"$type":"Success"');
    roundTrip(json, new Success(), untagged(Failure, Success));
    const type = untagged(Failure, recordOf(Number));
    expect(errorOf(() => json.stringify({ id: 1 }, { type })).code).toBe("unserializable");
    roundTrip(json, { other: 1 }, type);
  });

  it("says what each class lacks", () => {
    expect(errorOf(() => json.parse('{"result":""}', Reply)).reason).toBe(
      'This object fits none of its classes: Success needs "id", Failure needs "id".',
    );
  });
});

describe("an abstract class", () => {
  it("is no tag, so a fallback takes its name", () => {
    const { Shape, Other } = family({ discriminator: "kind", abstract: true }, [], true);
    const text = '{"kind":"Shape","w":1}';
    for (const read of [json.parse(text, Shape), fromPlain(JSON.parse(text), Shape)]) {
      expect([read instanceof Other, json.stringify(read)]).toEqual([true, text]);
    }
  });

  it.each([[{ discriminator: "kind" }], [{ tagAsKey: true }], [{}]])("with %j is never built or offered", (options) => {
    const { Shape, Circle } = family({ ...options, abstract: true });
    for (const [, format] of FORMATS) roundTrip(format, [new Circle()], [Shape]);
    for (const text of ["{}", '{"kind":"Shape"}', '{"$type":"Shape"}', '{"Shape":{}}']) {
      expect(errorOf(() => json.parse(text, Shape)).reason).toMatch(/(?:which of|classes) "Circle", "Point"/);
    }
    expect(errorOf(() => kfor.parse("Shape[]", Shape)).code).toBe("class-mismatch");
    expect(errorOf(() => xml.parse("<Shape/>", Shape)).code).toMatch(/class-mismatch|missing-field/);
    expect(errorOf(() => json.stringify(new Shape(), { type: Shape })).reason).toContain("abstract");
    expect(errorOf(() => json.stringify(new Shape())).reason).toContain("abstract");
    expect(Object.keys(toJsonSchema(Shape).$defs as object)).toEqual(["Circle", "Point"]);
  });

  it("may stand between two others", () => {
    const { Shape } = family({ discriminator: "kind" });
    class Polygon extends Shape {}
    class Square extends Polygon {}
    define(Polygon, { name: "Polygon", abstract: true });
    define(Square, { name: "Square" });
    expect(json.parse('{"kind":"Square"}', Shape)).toBeInstanceOf(Square);
    expect(errorOf(() => json.parse('{"kind":"Polygon"}', Shape)).code).toBe("class-mismatch");
  });
});

describe("a fallback in an API", () => {
  const { Shape } = family({ discriminator: "kind", abstract: true }, [], true);

  it("writes its fields under the option groups", () => {
    const other = json.parse('{"kind":"x","w":1}', Shape);
    for (const [, format] of FORMATS) expect(format.stringify(other, { groups: [] })).toBe(format.stringify(other));
    const text = '<Shape kind="x"><w>1</w></Shape>';
    expect(xml.stringify(xml.parse(text, Shape), { groups: [], style: "elements" })).toContain("<w>1</w>");
    expect(toPlain(other, { groups: [] })).toEqual({ kind: "x", w: 1 });
  });

  it("is not offered to a sender who gave no tag", () => {
    expect(errorOf(() => json.parse("{}", Shape)).reason).toContain('which of "Circle", "Point" this is');
  });
});

describe("a patch to a fallback", () => {
  const sources = [
    (text: string, type, options = {}) => json.parse(text, type, options),
    (text: string, type, options = {}) => fromPlain(JSON.parse(text), type, options),
  ];
  const kind = { discriminator: "kind" };

  it.each([
    [kind, '{"kind":"x","w":1,"v":2}', '{"w":3}', '{"kind":"x","w":3,"v":2}'],
    [kind, '{"kind":"x","w":1,"v":2}', '{"kind":"x","w":null}', '{"kind":"x","v":2}'],
    [kind, '{"kind":7}', "{}", '{"kind":7}'],
    [
      kind,
      '{"kind":"x","o":{"a":1,"b":{"c":1},"d":1}}',
      '{"o":{"b":{"e":2},"d":null}}',
      '{"kind":"x","o":{"a":1,"b":{"c":1,"e":2}}}',
    ],
    [kind, '{"kind":"x","w":1}', '{"kind":"y","v":2}', '{"kind":"y","v":2}'],
    [kind, '{"kind":"x","w":1}', '{"kind":"Circle","radius":5}', '{"kind":"Circle","radius":5}'],
    [{}, '{"$type":"X","w":1,"v":2}', '{"w":3}', '{"$type":"X","w":3,"v":2}'],
    [{}, '{"$type":"X","w":1}', '{"$type":"Y","v":2}', '{"$type":"Y","v":2}'],
    [
      { ...kind, content: "data" },
      '{"kind":"x","data":{"w":1,"v":2}}',
      '{"data":{"w":3}}',
      '{"kind":"x","data":{"w":3,"v":2}}',
    ],
    [{ tagAsKey: true }, '{"x":{"w":1,"v":2}}', '{"x":{"w":3}}', '{"x":{"w":3,"v":2}}'],
    [{ tagAsKey: true }, '{"x":{"w":1}}', '{"y":{"v":2}}', '{"y":{"v":2}}'],
  ])("with %j merges %s and %s", (options, stored, patch, result) => {
    const type = recordOf(family(options, [], true).Shape);
    for (const [load, apply] of sources.flatMap((first) => sources.map((second) => [first, second]))) {
      const into = load(`{"p":${stored}}`, type);
      apply(`{"p":${patch}}`, type, { into });
      expect(json.stringify(into, { type })).toBe(`{"p":${result}}`);
    }
  });

  it("keeps the digits that it does not touch, and is undone if it is refused", () => {
    const { Shape } = family(kind, [], true);
    const into = json.parse('{"kind":"x","o":{"a":1.50}}', Shape);
    fromPlain({ o: { b: 2 } }, Shape, { into });
    expect(errorOf(() => json.parse('{"o":null} x', Shape, { into })).code).toBe("syntax");
    expect(errorOf(() => json.parse('{"kind":"y"}', Shape, { into })).issues).toMatchObject([
      { code: "class-mismatch", reason: 'A patch cannot change the "kind" of this Other.' },
    ]);
    expect(json.stringify(into)).toBe('{"kind":"x","o":{"a":1.50,"b":2}}');
  });

  it("compares the tag with a declared discriminator", () => {
    const { Shape } = family(kind);
    class Other extends Shape {
      kind = "x";
    }
    define(Other, { name: "Other", fallback: true, fields: { kind: String } });
    const into = new Other();
    expect(json.stringify(json.parse('{"kind":"x","w":1}', Shape, { into }))).toBe('{"kind":"x","w":1}');
    expect(errorOf(() => json.parse('{"kind":"Point"}', Shape, { into })).code).toBe("class-mismatch");
  });
});
