import { json, kfor, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { MyClass, UString } from "../support/my-class.js";

function written(format, write, options?) {
  let text = "";
  write(format.serializer({ write: (piece) => (text += piece) }, options));
  return text;
}

describe("a class that writes itself", () => {
  const example = new MyClass(42, new UString("Hello"));

  it.each([
    [kfor, 'MyClass[intField:42,stringField:UString[value:"Hello"]]'],
    [json, '{"intField":42,"stringField":{"value":"Hello"}}'],
    [xml, '<MyClass intField="42"><UString _id="stringField" value="Hello"/></MyClass>'],
  ])("is written once for every format: %#", (format, text) => {
    expect(format.stringify(example)).toBe(text);
    expect(written(format, (serializer) => example.serialize(serializer))).toBe(text);
    expect(written(format, (serializer) => serializer.object(example))).toBe(text);
    expect(format.parse(text, MyClass)).toStrictEqual(example);
  });

  it.each([
    [kfor, 'MyClass[intField: 42,\n        stringField: UString[value:"Hello"]]'],
    [xml, '<MyClass intField="42">\n  <UString value="Hello" />\n</MyClass>'],
  ])("reads from KFoundation's published spelling: %#", (format, text) => {
    expect(format.parse(text, MyClass)).toStrictEqual(example);
    const direct = new MyClass();
    direct.deserialize(format.reader(text).next().asObject());
    expect(direct).toStrictEqual(example);
  });
});

describe("ObjectSerializer", () => {
  const everything = (serializer) =>
    serializer
      .object("A")
      .attribute("big", 2n ** 64n)
      .member("none")
      .null()
      .member("list")
      .collection()
      .value(1)
      .value(new Date(0), Date)
      .object()
      .endObject()
      .endCollection()
      .text("a<b")
      .endObject();

  it.each([
    [kfor, 'A[big:18446744073709551616,none:null,list:{1,"1970-01-01T00:00:00.000Z",[]},$text:"a<b"]'],
    [json, '{"big":18446744073709551616,"none":null,"list":[1,"1970-01-01T00:00:00.000Z",{}],"$text":"a<b"}'],
    [
      xml,
      '<A big="18446744073709551616"><null _id="none"/><collection _id="list"><_number>1</_number>' +
        "<_string>1970-01-01T00:00:00.000Z</_string><_object/></collection>a&lt;b</A>",
    ],
  ])("writes every kind of token: %#", (format, text) => {
    expect(written(format, everything)).toBe(text);
  });

  it("hands text on as it is made", () => {
    expect(written(kfor, (serializer) => serializer.object("A").attribute("x", 1))).toBe("A[x:1");
  });

  it("takes a first field $type for the class name", () => {
    expect(written(kfor, (s) => s.object().attribute("$type", "A").attribute("x", 1).endObject())).toBe("A[x:1]");
    expect(written(kfor, (s) => s.object().attribute("x", 1).attribute("$type", "A").endObject())).toBe(
      '[x:1,$type:"A"]',
    );
  });

  it("writes a record a line with `lines`", () => {
    expect(written(kfor, (serializer) => serializer.value(1).object("A").endObject(), { lines: true })).toBe(
      "1\nA[]\n",
    );
  });

  describe.each(FORMATS)("misuse in %s", (_, format) => {
    it.each([
      ["a value with no name", (s) => s.object("A").member("b").object("B").value(1), "A.b"],
      ["a name in a collection", (s) => s.object("A").member("b").collection().value(1).attribute("x", 1), "A.b"],
      ["two names", (s) => s.object("A").member("b").member("c"), "A.b"],
      ["a name with no value", (s) => s.object("A").member("b").endObject(), "A.b"],
      ["the wrong end", (s) => s.object("A").member("b").collection().endObject(), "A.b"],
      ["an end with nothing open", (s) => s.endCollection(), ""],
      ["a second root", (s) => s.value(1).value(2), ""],
      ["text at the root", (s) => s.text("x"), ""],
      ["an object as an attribute", (s) => s.object("A").attribute("b", {}), "A.b"],
    ])("%s", (_, write, path) => {
      const error = errorOf(() => written(format, write));
      expect(error.code).toBe("misuse");
      expect(error.path.startsWith(path)).toBe(true);
    });

    it.each([
      ["leaves its object open", (s) => s.object("A")],
      ["writes nothing", () => {}],
      ["ends what it did not open", (s) => s.object("A").endObject().endCollection()],
    ])("a serialize that %s", (_, serialize) => {
      class Broken {
        serialize = serialize;
      }
      Broken.prototype.serialize = serialize;
      expect(errorOf(() => format.stringify([new Broken()])).code).toBe("misuse");
    });
  });
});
