import { convert, json, kfor, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { collect, errorOf, FORMATS } from "../support/formats.js";

function nested(depth: number): unknown {
  let value = [];
  for (let level = 1; level < depth; level++) value = [value];
  return value;
}

describe.each(FORMATS)("limits in %s", (_, format) => {
  it.each([
    ["depth", nested],
    ["stringLength", (length) => ["\n".repeat(length)]],
    ["stringLength", (length) => ({ a: "x".repeat(length) })],
    ["nameLength", (length) => ({ ["n".repeat(length)]: 1 })],
    ["nameLength", (length) => ({ ["n".repeat(length)]: [] })],
    ["nameLength", (length) => ({ $type: "C".repeat(length) })],
    ["numberLength", (length) => [BigInt("9".repeat(length))]],
  ])("%s holds at its value and not past it, both ways (%#)", (name, make) => {
    const options = { limits: { [name]: 20 } };
    expect(format.parse(format.stringify(make(20), options), options)).toEqual(make(20));
    const breach = { code: "limit", reason: expect.stringMatching(`${name} limit of 20 .*\`limits.${name}\``) };
    expect(errorOf(() => format.stringify(make(21), options))).toMatchObject(breach);
    expect(errorOf(() => format.parse(format.stringify(make(21)), options))).toMatchObject(breach);
  });

  it("allows a depth of 1,000 by default", () => {
    expect(format.parse(format.stringify(nested(1000), { indent: 1 }))).toEqual(nested(1000));
    expect(errorOf(() => format.stringify(nested(1001))).code).toBe("limit");
  });

  it("turns a stack overflow into a KforError", async () => {
    const limits = { depth: Number.POSITIVE_INFINITY };
    const text = convert("[".repeat(100_000) + "]".repeat(100_000), { from: json, to: format, limits });
    expect(errorOf(() => format.parse(text, { limits })).code).toBe("limit");
    expect(errorOf(() => format.stringify(nested(100_000), { limits })).code).toBe("limit");
    expect(errorOf(() => format.reader(text, { limits }).next().read()).code).toBe("limit");
    await expect(collect(format.readEach(text, { limits }))).rejects.toMatchObject({ code: "limit" });
  });
});

it.each([
  [json, '["', "x", "stringLength"],
  [json, '["', '\\"', "stringLength"],
  [json, '{"', "x", "nameLength"],
  [json, "[", "1", "numberLength"],
  [json, "[", "[", "depth"],
  [kfor, "[", "x", "nameLength"],
  [kfor, "{", "x.", "nameLength"],
  [xml, "<a>", "x", "stringLength"],
  [xml, "<a><![CDATA[", "x", "stringLength"],
  [xml, '<a b="', "x", "stringLength"],
  [xml, "<", "x", "nameLength"],
])("refuses endless input as soon as it is too long (%#)", async (format, start, unit, name) => {
  let pulled = 0;
  function* endless() {
    yield start;
    for (; pulled < 10_000; pulled++) yield unit.repeat(100);
  }
  await expect(collect(format.readEach(endless(), { limits: { [name]: 10_000 } }))).rejects.toMatchObject({
    code: "limit",
  });
  expect(pulled).toBeLessThan(120);
});

it("does not take a keyword for a name, nor let a name pass because it is known", () => {
  expect(kfor.parse("{false,-inf,null}", { limits: { nameLength: 2 } })).toEqual([false, -Infinity, null]);
  const [unknown, , known] = [{ nameLength: 6 }, {}, { nameLength: 6 }].map(
    (limits) => errorOf(() => kfor.parse("[unheardOf:?]", { limits })).code,
  );
  expect([unknown, known]).toEqual(["limit", "limit"]);
});

it.each([{ dept: 5 }, { depth: -1 }, { depth: "5" }])("refuses the limits %j", (limits) => {
  expect(errorOf(() => json.parse("1", { limits })).code).toBe("misuse");
});
