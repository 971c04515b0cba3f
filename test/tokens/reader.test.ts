import { convert, json, kfor, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, errorOf, FORMATS } from "../support/formats.js";

const attribute = (text: string, format = kfor) => format.reader(text).next().asObject().next().asAttribute();

describe.each(FORMATS)("tokens of %s", (_, format) => {
  const text = convert('A[x: 1, b: B[deep: {1, {2}}, y: 2], list: {"s", null, true}, z: 3]', {
    from: kfor,
    to: format,
  });

  it("come in order from the reader, and then the end for ever", () => {
    const reader = format.reader(text);
    const types = Array.from({ length: 21 }, () => reader.next().type);
    expect(types.join(" ")).toBe(
      "object attribute object collection attribute collection attribute endCollection endCollection attribute " +
        "endObject collection attribute attribute attribute endCollection attribute endObject endStream endStream endStream",
    );
  });

  it("come child by child from a container, which passes over what is unread", () => {
    const root = format.reader(chunked(text, 1)).next().asObject();
    expect([root.getClassName(), root.hasIdentifier(), root.checkClass("A"), root.checkClass("B")]).toEqual([
      "A",
      false,
      true,
      false,
    ]);
    root.next();
    const child = root.next().asObject();
    expect(child.getIdentifier()).toBe("b");
    child.next().asCollection().next();
    expect(root.next().asCollection().getIdentifier()).toBe("list");
    expect(child.next().type).toBe("endObject");
    expect(root.next().asAttribute().validateName("z").getInt32Value()).toBe(3);
    expect(root.next().asEndObject()).toBe(root.next());
  });

  it("can be skipped, or read as a value", () => {
    const reader = format.reader(text);
    reader.next();
    expect(reader.next().read(BigInt)).toBe(1n);
    reader.next().skip();
    expect(reader.next().read()).toEqual(["s", null, true]);
    expect(reader.next().asAttribute().getName()).toBe("z");
  });

  it("report a fault at their own place, even after the reader has moved on", () => {
    const [whole, streamed] = [text, chunked(text, 1)].map((input) => {
      const root = format.reader(input).next().asObject();
      root.next();
      const item = root.next().asObject().next().asCollection().next();
      root.skip();
      return errorOf(() => item.asObject());
    });
    expect(whole).toMatchObject({ code: "type-mismatch", path: "A.b.deep[0]" });
    expect(streamed).toMatchObject({ path: whole.path, location: whole.location });
  });

  it("check names", () => {
    const root = format.reader(text).next().asObject();
    expect(errorOf(() => root.validateClassName("B")).code).toBe("class-mismatch");
    expect(errorOf(() => root.next().asAttribute().validateName("y")).reason).toBe(
      'Expected the field "y", found "x".',
    );
  });
});

describe("a token", () => {
  it("knows its range, in code points", () => {
    const root = kfor.reader('A[\r\n  "😀": 12,\r  b: {}]').next().asObject();
    expect(root.next().codeRange).toEqual({ start: { line: 2, column: 3 }, end: { line: 2, column: 10 } });
    expect(root.next().codeRange.start).toEqual({ line: 3, column: 3 });
  });

  it("passes validateClassName where the input names no class", () => {
    expect(json.reader("{}").next().asObject().validateClassName("A").getClassName()).toBeUndefined();
  });

  it("keeps a number's spelling", () => {
    expect(attribute("[x: 1.10]").getText()).toBe("1.10");
    expect(attribute("[x: 1.10]").getValue()).toBe(1.1);
    expect(attribute("[x: 9007199254740993]").getInt64Value()).toBe(9007199254740993n);
  });

  it.each([
    ["[x: 2147483648]", "getInt32Value", "invalid-value"],
    ["[x: -2147483649]", "getInt32Value", "invalid-value"],
    ["[x: 1.5]", "getInt32Value", "type-mismatch"],
    ["[x: 9223372036854775808]", "getInt64Value", "invalid-value"],
    ["[x: 9007199254740993]", "getDoubleValue", "invalid-value"],
    ["[x: 1e999]", "getDoubleValue", "invalid-value"],
    ['[x: "1"]', "getDoubleValue", "type-mismatch"],
    ['[x: "1"]', "getInt32Value", "type-mismatch"],
    ['[x: "false"]', "getBoolValue", "type-mismatch"],
    ["[x: 1]", "getStringValue", "type-mismatch"],
    ["[x: null]", "getStringValue", "type-mismatch"],
  ])("never truncates or coerces: %s, %s", (text, getter, code) => {
    expect(errorOf(() => attribute(text)[getter]())).toMatchObject({
      code,
      path: "x",
      location: { line: 1, column: 5 },
    });
  });

  it("takes its type from the getter in XML", () => {
    const token = attribute('<A x=" 1 "/>', xml);
    expect([token.getInt32Value(), token.getBoolValue(), token.getStringValue()]).toEqual([1, true, " 1 "]);
  });

  it("takes its type from the getter in KFoundation's wrappers", () => {
    expect(attribute('kfoundation::Int32[value: "-8"]').getInt32Value()).toBe(-8);
  });

  it("is empty if it is null or the empty string", () => {
    expect(["null", '""', "0", '" "'].map((value) => attribute(`[x: ${value}]`).isEmpty())).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  it.each([
    [xml, "<A>hi</A>"],
    [json, '{"$text":"hi"}'],
  ])("is text in XML, or where another format holds text: %#", (format, text) => {
    expect(format.reader(text).next().asObject().next().asText().getText()).toBe("hi");
  });

  it("is not read past a fault", () => {
    const reader = json.reader("[1 2, 3]");
    reader.next();
    reader.next();
    expect(errorOf(() => reader.next())).toBe(errorOf(() => reader.next()));
  });
});
