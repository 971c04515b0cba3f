import { define, field, json, kfor, oneOf, recordOf, serializable, untagged, xml } from "kfor";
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
