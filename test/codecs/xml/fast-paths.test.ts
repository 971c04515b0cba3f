// The fast paths of reading XML into classes, each against the general code.
import fc from "fast-check";
import { AnyElement, checked, define, nullable, xml, xs } from "kfor";
import { expect, it, vi } from "vitest";
import { ElementReader } from "../../../codecs/xml/reading/element-reader.js";
import { Lookahead, units } from "../../../codecs/xml/reading/lookahead.js";
import { Kind } from "../../../src/tokens/kind.js";

const of = fc.constantFrom;
const rarely = (usual, odd, weight = 15) => fc.oneof({ arbitrary: usual, weight }, { arbitrary: odd, weight: 1 });
const optional = (type, more = {}) => ({ type, optional: true, ...more });
const classOf = (name, fields, options = {}) => define(class {}, { name, fields, ...options });

const text = rarely(
  of("1", "25", "0.5"),
  of("", " ", " 7", "x", "a&amp;b", "1<!-- c -->2", "<![CDATA[3]]>", "4<z/>5", "é\r\n", "&e;"),
  8,
);
const space = rarely(of("", "\n  "), of("<!-- c -->", "t", "&e;", "     "), 40);
const attributes = rarely(
  of(""),
  of(' u="1"', ' xsi:nil="true"', ' xmlns="urn:x"', ' _id="a"', ' xml:space="preserve"', " "),
  25,
);
const element = (tag, content, own = of("")) =>
  fc
    .tuple(space, own, attributes, content)
    .map(([gap, a, b, inner]) => `${gap}<${tag}${a}${b}${inner || gap ? `>${inner}</${tag}>` : "/>"}`);
const maybe = (part) => fc.oneof(part, of(""));
const many = (part) => fc.array(part, { maxLength: 3 }).map((parts) => parts.join(""));
/** Mostly all of `parts`, in their order. */
const children = (...parts) =>
  fc
    .tuple(...parts)
    .chain((all) => rarely(of(all), fc.shuffledSubarray([...all, ...all, "<z>1</z>"]), 6))
    .map((all) => all.join(""));

function outcome(read) {
  try {
    return { value: read() };
  } catch (error) {
    if (error.name !== "KforError") throw error;
    return { error };
  }
}

it("an element of text that is taken in one step gives the same values and errors, however the input is cut", () => {
  const Part = classOf("Part", { a: String, b: optional(Number), c: optional(Number) });
  const Shape = classOf("Shape", { a: optional(String), b: optional(Number) });
  // With a subclass, the reader looks ahead for a class name.
  define(class extends Shape {}, { name: "Round", fields: {} });
  const Whole = classOf("Whole", {
    a: Number,
    part: [Part],
    shape: optional(Shape),
    b: optional(BigInt),
    s: [String],
    c: optional(String),
    w: optional([String], { xml: { item: "s" } }),
  });
  const [a, b, c, s] = ["a", "b", "c", "s"].map((tag) => element(tag, text));
  const w = element("w", children(many(s), maybe(s)));
  const part = element("part", children(a, maybe(b), maybe(c)));
  const whole = element(
    "Whole",
    children(
      a,
      many(part),
      maybe(element("shape", children(maybe(a), maybe(b)))),
      maybe(b),
      many(s),
      maybe(c),
      maybe(w),
    ),
  );
  const doctype = rarely(
    of(""),
    of("<!DOCTYPE Whole>", '<!DOCTYPE Whole [<!ENTITY e "<a>9</a>">]>', '<!DOCTYPE Whole [<!ATTLIST a u CDATA "1">]>'),
    5,
  );
  const limit = fc.integer({ min: 1, max: 6 });
  const limits = fc.record({ depth: limit, stringLength: limit, nameLength: limit }, { requiredKeys: [] });
  const options = rarely(
    of({}, { unknownFields: "error" }, { dialect: "foreign" }, { keepSpace: true }),
    fc.record({ limits }),
    4,
  );
  const takeLeaf = vi.spyOn(ElementReader.prototype, "takeLeaf");
  const property = fc.property(
    doctype,
    whole,
    options,
    rarely(of(-1), fc.nat(200), 6),
    fc.nat(200),
    (head, body, given, lost, cut) => {
      const document = [...(head + body)].filter((_, at) => at !== lost).join("");
      const read = (input) => {
        const { value, error } = outcome(() => xml.parse(input, Whole, given));
        return error ? [error.code, error.message.split("\n")[0], error.path, error.location] : value;
      };
      const found = [read(document), read([document.slice(0, cut), document.slice(cut)])];
      takeLeaf.withImplementation(
        () => false,
        () => {
          expect(found).toStrictEqual([read(document), read(document)]);
        },
      );
    },
  );
  fc.assert(property, { seed: 28, numRuns: 400 });
  expect(takeLeaf.mock.results.filter(({ value }) => value).length).toBeGreaterThan(400);
  takeLeaf.mockRestore();
});

it("what is read from the lookahead gives the same tokens and errors, wherever its copy ends", () => {
  // "Aa" and "BB" have the same hash.
  const tag = of("a", "ab", "Aa", "BB", "p:a", "é名", "_string", "collection");
  const attribute = fc
    .tuple(
      rarely(of(" "), of("\n", "  ", "")),
      of("u", "uv", "Aa", "BB", "_id", "名"),
      rarely(of("="), of(" = ", "")),
      text,
    )
    .map(([gap, name, equals, value]) => `${gap}${name}${equals}"${value}"`);
  const named = (content) => tag.chain((name) => element(name, content, maybe(many(attribute))));
  const content = rarely(text, of("]", "]]>", "\0", "😀", "\ud800", "x".repeat(600)), 10);
  const body = many(named(fc.oneof(content, many(named(content))))).map((all) => all.replaceAll("&e;", ""));
  const limit = fc.integer({ min: 1, max: 6 });
  const limits = fc.record({ stringLength: limit, nameLength: limit }, { requiredKeys: [] });
  const options = rarely(of({}, { dialect: "foreign" }, { keepSpace: true }), fc.record({ limits }), 8);
  const padding = fc.oneof(of(0), fc.integer({ min: units.length - 700, max: units.length }));
  const indexOf = vi.spyOn(Lookahead.prototype, "indexOf");
  let values = 0;
  const property = fc.property(body, options, padding, rarely(of(-1), fc.nat(99), 6), (inner, given, length, lost) => {
    const document = `<r><!--${"-x".repeat(length >> 1)}-->${[...inner].filter((_, at) => at !== lost).join("")}</r>`;
    const read = (between = () => {}) => {
      const tokens = [];
      const { error } = outcome(() => {
        const { cursor } = xml.codec.createReader(document, given);
        for (; cursor.next() !== Kind.EndStream; between()) {
          const { kind, name, className, text, markup, start, valueStart, end } = cursor;
          tokens.push([kind, name, className, kind <= Kind.Text && text, markup?.role, start, valueStart, end]);
        }
      });
      return { tokens, error: error && [error.message, error.path, error.location] };
    };
    // Another reader takes the copy over after each token.
    const found = [read(), read(() => xml.codec.createReader("<other/>", {}).cursor.next())];
    // The last unit is always zero, at which every short cut gives up.
    indexOf.withImplementation(
      () => units.length - 1,
      () => {
        const expected = read();
        expect(found).toEqual([expected, expected]);
        if (!expected.error) values++;
      },
    );
  });
  fc.assert(property, { seed: 28, numRuns: 400 });
  expect(values).toBeGreaterThan(100);
  indexOf.mockRestore();
});

it("strings that are taken in one step count in the path of a later item", () => {
  const List = classOf("List", { w: { type: [String], xml: { item: "s" } } });
  const { error } = outcome(() => xml.parse("<List><w><s>a</s><s>b</s><s><z/></s></w></List>", List));
  expect(error.path).toBe("List.w.s[2]");
});

it("a schema's class gives the same values, and the same first error, as with `allErrors`, which takes no fast path", () => {
  const form = { xml: { namespace: "urn:t", form: "qualified" } };
  const attribute = { xml: { as: "attribute" } };
  const small = checked(Number, (value) => (value < 20 ? undefined : "Too large."));
  const Amount = classOf(
    "Amount",
    {
      value: { type: xs.decimal, xml: { as: "text" } },
      u: optional(Number, attribute),
      v: optional(String, attribute),
    },
    form,
  );
  const Open = classOf(
    "Open",
    { a: optional(Number), s: optional([String]), rest: optional([AnyElement], { xml: { as: "children" } }) },
    form,
  );
  const Item = classOf(
    "Item",
    {
      id: { type: Number, ...attribute },
      a: optional(Number),
      b: optional(small),
      amount: optional([Amount], { xml: { namespace: "urn:o" } }),
      c: nullable(String),
      s: optional([String]),
      open: optional(Open),
    },
    form,
  );
  const Root = classOf("Root", { item: [Item] }, form);
  const [a, b, c, s] = ["a", "b", "c", "s"].map((tag) =>
    element(
      tag,
      text.filter((each) => each !== "&e;"),
    ),
  );
  const amount = element("o:amount", text, rarely(of("", ' v="x"'), of(' v=""', ' w="1"', ' o:v="1"')));
  const open = element("open", children(maybe(a), many(s)));
  const item = element(
    "item",
    children(maybe(a), maybe(b), many(amount), c, many(s), maybe(open)),
    rarely(of(' id="1"'), of("", ' id=""', ' id="x"')),
  );
  const options = of({}, { unknownFields: "error" }, { keepSpace: true });
  let values = 0;
  const property = fc.property(item, options, fc.nat(300), (body, given, cut) => {
    const document = `<Root xmlns="urn:t" xmlns:o="urn:o">${body.replaceAll("&e;", "")}</Root>`;
    const expected = outcome(() => xml.parse(document, Root, { ...given, allErrors: true }));
    const { value, error } = outcome(() => xml.parse([document.slice(0, cut), document.slice(cut)], Root, given));
    expect(value).toStrictEqual(expected.value);
    const whole = outcome(() => xml.parse(document, Root, given));
    expect([whole.value, whole.error?.issues]).toStrictEqual([value, error?.issues]);
    if (value) values++;
    else if (expected.error.code !== "syntax") expect(expected.error.issues[0]).toEqual(error.issues[0]);
  });
  fc.assert(property, { seed: 28, numRuns: 400 });
  expect(values).toBeGreaterThan(100);
});
