import { checked, define, fromPlain, json, kfor, QName, toPlain, xml, xs } from "kfor";
import { expect, it } from "vitest";

it.each([
  ["+5.00", "5.00"],
  [".50", "0.50"],
  ["-.5", "-0.5"],
  ["007.", "7"],
  ["+0", "0"],
])("the decimal %s is written as it is read, as %s", (given, spelt) => {
  const type = xs.decimal;
  expect(xml.parse(`<n>${given}</n>`, type)).toBe(spelt);
  expect(xml.stringify(given, { type, style: "elements", root: "n" })).toBe(`<n>${spelt}</n>`);
  expect([json.stringify(given, { type }), kfor.stringify(given, { type })]).toEqual([`"${spelt}"`, `"${spelt}"`]);
  expect(toPlain(given, { type })).toEqual(toPlain(spelt, { type }));
});

it.each([
  ["normalizedString", "a\tb", "a b"],
  ["normalizedString", " a\r\n", " a  "],
  ["token", "a\nb", "a b"],
  ["token", "a  b", "a b"],
  ["token", " a", "a"],
  ["token", "a ", "a"],
  ["anyURI", "urn:a ", "urn:a"],
  ["date", " 2026-03-04", "2026-03-04"],
  ["QName", new QName(" a"), new QName("a")],
  ["QName", new QName("a", "urn:\tb"), new QName("a", "urn: b")],
])("the xs.%s %j is not written, since it would be read as %j", (name, given, read) => {
  const type = xs[name];
  expect(json.parse(JSON.stringify(`${given}`), type)).toEqual(read);
  expect(json.parse(json.stringify(read, { type }), type)).toEqual(read);
  for (const write of [json.stringify, kfor.stringify, xml.stringify, toPlain]) {
    expect(() => write(given, { type })).toThrow(`found ${JSON.stringify(`${given}`)}.`);
  }
});

it.each(["19.90", "99999999999999.99", "0.00000012"])("the decimal %s survives JSON.parse", (value) => {
  const type = define(class Amount {}, { name: "Amount", fields: { value: xs.decimal } });
  const text = json.stringify(Object.assign(new type(), { value }), { type });
  expect(fromPlain(JSON.parse(text), type).value).toBe(value);
  expect(json.parse(`{"value":${value}}`, type).value).toBe(value);
});

it.each([
  [19.9, "19.9"],
  [7, "7"],
  [-1.2e-7, "-0.00000012"],
  [1.5e21, "1500000000000000000000"],
  [9999999999999.99, "9999999999999.99"],
  [2n ** 64n, "18446744073709551616"],
])("the number %s is the decimal %s", (number, digits) => {
  expect([fromPlain(number, xs.decimal), json.parse(`${number}`, xs.decimal)]).toEqual([digits, digits]);
});

it("a number is no decimal if its digits are in doubt, or too many", () => {
  for (const number of [0.1 + 0.2, JSON.parse("99999999999999.99"), 2 ** 53]) {
    expect(() => fromPlain(number, xs.decimal)).toThrow(`The number ${number} has more than 15 digits`);
  }
  expect(() => fromPlain(Number.NaN, xs.decimal)).toThrow("Expected an xs:decimal");
  expect(() => json.parse("1e-999999999", xs.decimal)).toThrow("numberLength");
  expect(json.parse("1.2340E2", xs.decimal)).toBe("123.40");
});

it.each(["19,00", "007,0", "1e3", "0x10", "INF"])("%s is not read as a decimal", (text) => {
  const message = `Expected an xs:decimal, such as "12.50", found "${text}".`;
  expect(() => xml.parse(`<n>${text}</n>`, xs.decimal)).toThrow(message);
  expect(() => json.parse(`"${text}"`, xs.decimal)).toThrow(message);
});

it.each([
  [xs.anyURI, "http://a/100%", 'Expected an xs:anyURI, such as "https://example.org/a%20b", found "http://a/100%".'],
  [xs.date, "2026-02-30", 'Expected an xs:date, such as "2026-03-04", found "2026-02-30".'],
  [xs.date, new Date(0), "found an instance of Date."],
  [xs.gYear, 2026, 'Expected an xs:gYear, such as "2026", found the number 2026.'],
  [xs.token, 1, "Expected a string to write, found a number."],
  [xs.duration, "1 day", 'found "1 day".'],
  [xs.decimal, "1,50", 'Expected an xs:decimal, such as "12.50", found "1,50".'],
  [xs.decimal, "1e3", 'found "1e3".'],
  [xs.decimal, ".", 'found ".".'],
  [xs.decimal, 1.5, "found the number 1.5."],
  [xs.QName, new QName("a b"), 'found "a b".'],
  [xs.enumeration(xs.token, ["a"]), "b", 'Expected one of "a", found "b".'],
  [checked(xs.decimal, xs.facets({ fractionDigits: 2 })), "0.125", 'after the point, found "0.125".'],
  [checked(xs.date, xs.facets({ minInclusive: "2000-01-01" })), "1999-12-31", 'or more, found "1999-12-31".'],
])("a value that cannot be written is in the error: %#", (type, value, message) => {
  expect(() => json.stringify(value, { type })).toThrow(message);
});

it("a secret is not", () => {
  class Person {
    born = "04.03.1990";
  }
  define(Person, { name: "Person", fields: { born: { type: xs.date, secret: true } } });
  expect(() => xml.stringify(new Person())).toThrow(
    expect.objectContaining({ code: "validation", message: expect.not.stringContaining("1990") }),
  );
});
