import { convert, json, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, collect, errorOf } from "../../support/formats.js";
import { POM, RSS } from "./models.js";
import { tokensOf } from "./tokens.js";

const textOf = (input: Parameters<typeof xml.reader>[0], options = {}): string => xml.parse(input, String, options);

describe("XML 1.0", () => {
  it.each([
    ["space", "<a>  x \n</a>", "  x \n"],
    ["only space", "<a> </a>", " "],
    ["references, once", "<a>&amp;lt; &#65;&#x1F600;&apos;&quot;</a>", "&lt; A😀'\""],
    ["CDATA", "<a>x<![CDATA[<b>&amp;]]]]><![CDATA[>]]></a>", "x<b>&amp;]]>"],
    ["comments and instructions", "<a>x<!-- <b> -->y<?pi ?>z</a>", "xyz"],
    ["line ends", "<a>1\r\n2\r3&#13;<![CDATA[\r\n]]></a>", "1\n2\n3\r\n"],
    ["blank lines before the declaration", '\r\n\n <?xml version="1.0"?><a>x</a>', "x"],
    ["an external DTD", '<!DOCTYPE a PUBLIC "-//X//EN" "a.dtd"><a>x</a>', "x"],
    ["nested entities", '<!DOCTYPE a [<!ENTITY x "1&y;"><!ENTITY y "&#38;#60;">]><a>&x;</a>', "1<"],
    ["entities that are not used", '<!DOCTYPE a [<!ENTITY e SYSTEM "e"><!ENTITY m "<b/>"> %p;]><a>x</a>', "x"],
  ])("reads %s", (_, text, expected) => {
    expect(textOf(text)).toBe(expected);
    expect(textOf(chunked(text, 1))).toBe(expected);
  });

  it("normalizes attributes, and applies a DTD's types and defaults", () => {
    const text = '<!DOCTYPE a [<!ATTLIST a t NMTOKENS #IMPLIED d (x|y) "x">]><a b=" 1\r\n2\t&#10;" t=" p  q "/>';
    expect(xml.parse(text)).toEqual({ $type: "a", b: " 1 2 \n", t: "p q", d: "x" });
  });

  it.each([
    ["an external entity", '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>', "unsupported", /is external/],
    ["an external DTD's entity", '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>', "unsupported", /external DTD/],
    ["a parameter entity's", `<!DOCTYPE a [<!ENTITY % p '<!ENTITY e "x">'>%p;]><a>&e;</a>`, "unsupported", /parameter/],
    ["an entity in itself", '<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', "syntax", /refers to itself/],
    ["an unknown default", "<!DOCTYPE a [<!ATTLIST a b CDATA #MAYBE>]><a/>", "syntax", /REQUIRED/],
    ["a DTD that is cut off", "<!DOCTYPE a [<!ATTLIST a b CDA", "unexpected-end", /cut off/],
    ["a second root", "<a/><a/>", "syntax", /one root/],
    ["someone else's <collection>", '<collection name="x"/>', "syntax", /dialect: "foreign"/],
  ])("refuses %s", (_, text, code, reason) => {
    expect(errorOf(() => xml.parse(text))).toMatchObject({ code, reason: expect.stringMatching(reason) });
  });
});

it("applies the declarations after a parameter entity only in a standalone document", () => {
  const text = (standalone: string): string =>
    `<?xml version="1.0" standalone="${standalone}"?>
    <!DOCTYPE a [<!ENTITY % p SYSTEM "p">%p;<!ATTLIST a b CDATA "c"><!ENTITY e "x">]><a>&e;</a>`;
  expect(xml.parse(text("yes"))).toEqual({ $type: "a", b: "c", $text: "x" });
  expect(errorOf(() => xml.parse(text("no"))).code).toBe("unsupported");
});

describe("markup in an entity", () => {
  const withEntity = (value: string, content: string): string =>
    `<!DOCTYPE a [<!ENTITY e "${value}"><!ENTITY i "<i>&t;</i>"><!ENTITY t "T">]><a>${content}</a>`;

  it.each([
    ["<b c='&t;'>x</b>", "\n &e;\n &e;\n", '<b c="T">x</b><b c="T">x</b>'],
    ["1<b/>2", "0&e;3&e;4", "01<b/>231<b/>24"],
    ["&i;-&i;", "<b>&e;</b>", "<b><i>T</i>-<i>T</i></b>"],
    ["x<!-- c --><?p?><![CDATA[<&amp;]]>", "&e;y", "x&lt;&amp;amp;y"],
    ["<![CDATA[]]>", "&e;", ""],
    ["<b c='&#13;&#10;'>&#13;&#10;</b>", "&e;", '<b c="  ">&#13;&#10;</b>'],
    ["<_number _id='n'>1</_number>", "&e;", '<_number _id="n">1</_number>'],
  ])("%s reads as if it stood in the document", (value, content, expanded) => {
    const text = withEntity(value, content);
    const expected = tokensOf(xml.reader(`<a>${expanded}</a>`));
    expect(tokensOf(xml.reader(text))).toEqual(expected);
    expect(tokensOf(xml.reader(chunked(text, 1)))).toEqual(expected);
  });

  it.each([
    ["<b>", "&e;</b>", /start and end in the same entity/],
    ["</b><b>", "<b>&e;</b>", /start and end in the same entity/],
    ["<b></c>", "&e;", /^In &e;: Expected <\/b>/],
    ["<!-- x", "&e; -->", /ends inside its markup/],
    ["<b>&e;</b>", "&e;", /refers to itself/],
    ["&i;", "<b c='&e;'/>", /"<" in an attribute/],
  ])("%s is refused at its reference", (value, content, reason) => {
    const text = withEntity(value, content);
    expect(errorOf(() => xml.parse(text))).toMatchObject({
      code: "syntax",
      reason: expect.stringMatching(reason),
      location: { column: text.lastIndexOf("&e;") + 1 },
    });
  });

  it("gives tokens that lie where the reference does", () => {
    const text = withEntity("<b c='d'>x</b>", "\n&e;");
    const reader = xml.reader(text);
    reader.next();
    const ranges = Array.from({ length: 4 }, () => reader.next().codeRange);
    expect(ranges).toEqual(Array(4).fill({ start: { line: 2, column: 1 }, end: { line: 2, column: 4 } }));
  });
});

it("says that input is cut off, wherever it is", () => {
  const own = xml.stringify({ a: 1, b: ["x & y", true, null, "\0"], c: { d: "" } }, { declaration: true, indent: 1 });
  const doctype =
    '<!DOCTYPE a SYSTEM "a" [<!ENTITY e "x"><!ATTLIST a b (c|d) #FIXED "c"><!ELEMENT a ANY>]><a>&e;&#65;</a>';
  for (const text of [own, doctype, RSS, POM]) {
    for (let length = 0; length < text.length; length++) {
      const cut = text.slice(0, length);
      expect([cut, errorOf(() => xml.parse(cut)).code]).toEqual([cut, "unexpected-end"]);
    }
  }
});

describe("the limit on entities", () => {
  const levels = Array.from({ length: 9 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join("");
  const withLevels = (rest: string, body: string): string => `<!DOCTYPE a [<!ENTITY e0 "ha">${levels}${rest}]>${body}`;

  it.each([
    ["one that nests", withLevels("", "<a>&e9;</a>")],
    ["one in an attribute", withLevels("", '<a b="&e9;"/>')],
    ["markup that nests", withLevels("", "<a>&e9;</a>").replace('"ha"', '"<b/>"')],
    ["many uses of markup", withLevels('<!ENTITY m "<b>&e4;</b>">', `<a>${"&m;".repeat(51)}</a>`)],
    ["many uses of one", withLevels("", `<a>${"<b>&e4;</b>".repeat(51)}</a>`)],
    ["many uses of a default", withLevels('<!ATTLIST b c CDATA "&e4;">', `<a>${"<b/>".repeat(51)}</a>`)],
  ])("stops %s", (_, text) => {
    expect(errorOf(() => xml.parse(text))).toMatchObject({
      code: "limit",
      reason: expect.stringContaining("entityExpansion"),
    });
  });

  it("counts each character once, however the input is cut, and no predefined entity", () => {
    const text = '<!DOCTYPE a [<!ENTITY e "12345">]><a b="&e;">&e;&amp;&#65;</a>';
    expect(textOf(chunked(text, 1), { limits: { entityExpansion: 10 } })).toBe("12345&A");
    expect(errorOf(() => textOf(chunked(text, 1), { limits: { entityExpansion: 9 } })).code).toBe("limit");
  });
});

describe("encodings", () => {
  const declared = (name: string): string => `<?xml version="1.0" encoding="${name}"?>`;
  const bytes = (text: string): Buffer => Buffer.from(text, "latin1");
  const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

  it.each([
    ["ISO-8859-1", bytes(`${declared("ISO-8859-1")}<a>\xe9\x80</a>`), "é\x80"],
    ["ISO-8859-1 after a blank line", bytes(`\n${declared("iso-8859-1")}<a>\xe9</a>`), "é"],
    ["windows-1252", bytes(`${declared("windows-1252")}<a>\x80\x93\xe9</a>`), "€“é"],
    ["Shift_JIS", bytes(`${declared("Shift_JIS")}<a>\x93\xfa\x96\x7b\x95\x5c</a>`), "日本表"],
    ["UTF-16, little-endian", utf16(`\ufeff${declared("UTF-16")}<a>é😀</a>`), "é😀"],
    ["UTF-16, big-endian", utf16(`\ufeff${declared("UTF-16")}<a>é😀</a>`).swap16(), "é😀"],
    ["UTF-16 with no mark", utf16(`${declared("UTF-16")}<a>é😀</a>`), "é😀"],
    ["UTF-8 that says it is UTF-16", Buffer.from(`${declared("utf-16")}<a>é</a>`), "é"],
    ["UTF-8 after another instruction", Buffer.from('<?xml-stylesheet encoding="latin1"?><a>é</a>'), "é"],
  ])("reads %s", (_, input, expected) => {
    expect(textOf(input)).toBe(expected);
    expect(textOf(chunked(input, 1))).toBe(expected);
  });

  it("refuses wrong bytes and unknown encodings, and lets the option overrule the document", () => {
    const mislabelled = bytes(`${declared("UTF-8")}<a>\xe9</a>`);
    expect(errorOf(() => textOf(mislabelled)).code).toBe("encoding");
    expect(textOf(mislabelled, { encoding: "windows-1252" })).toBe("é");
    expect(errorOf(() => textOf(bytes(`${declared("EBCDIC-X")}<a/>`))).code).toBe("encoding");
  });
});

describe("with no classes", () => {
  const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

  it.each([
    ["attributes and children are fields", '<a b="007"><c>1.10</c><d/></a>', {}, { b: "007", c: "1.10", d: "" }],
    ["siblings are a list", "<a>\n <b>1</b>\n <c/>\n <b>2</b>\n</a>", {}, { b: ["1", "2"], c: "" }],
    ["an attribute and a child share a list", '<a b="1"><b>2</b></a>', {}, { b: ["1", "2"] }],
    ["text beside fields", '<a><b c="1">x</b></a>', {}, { b: { c: "1", $text: "x" } }],
    ["runs of text are joined", "<a>1<b/> <c/>2</a>", {}, { $text: "1 2", b: "", c: "" }],
    ["space before any text is dropped", "<a><b/> <c/>2</a>", {}, { $text: "2", b: "", c: "" }],
    ["keepSpace keeps it", "<a><b/> <c/>2</a>", { keepSpace: true }, { $text: " 2", b: "", c: "" }],
    ["and xml:space", '<a xml:space="preserve"> <b/></a>', {}, { "xml:space": "preserve", $text: " ", b: "" }],
    ["nil is null", `<a><b ${XSI} i:nil="true"/><c xsi:nil="1"/></a>`, {}, { b: null, c: null }],
    ["arrays", "<a><b><c>1</c></b></a>", { arrays: ["b", "b.c", "b.d"] }, { b: [{ c: ["1"], d: [] }] }],
    [
      "infer",
      '<a n="-2.5" t="true"><s>007</s><s>1.10</s><s>0E68</s><s> 1</s><s>-0</s><s>9007199254740993</s><s>True</s></a>',
      { infer: true },
      { n: -2.5, t: true, s: ["007", "1.10", "0E68", " 1", "-0", "9007199254740993", "True"] },
    ],
    [
      "arrays beside a member",
      '<a><b _id="c"/><d/></a>',
      { arrays: ["d", "e"] },
      { c: { $type: "b" }, d: [""], e: [] },
    ],
    ["_id names a member", '<a><b _id="c"/></a>', {}, { c: { $type: "b" } }],
    ["but not in the foreign dialect", '<a><b _id="c"/></a>', { dialect: "foreign" }, { b: { _id: "c" } }],
  ] as const)("%s", (_, text, options, fields) => {
    expect(xml.parse(text, options)).toEqual({ $type: "a", ...fields });
    expect(json.parse(convert(text, { from: xml, to: json, ...options }))).toEqual({ $type: "a", ...fields });
  });

  it("takes a root <collection> with a namespace for someone else's", () => {
    expect(xml.parse('<collection xmlns="urn:marc"><record/></collection>')).toEqual({
      $type: "collection",
      xmlns: "urn:marc",
      record: "",
    });
  });

  it("refuses an `arrays` that is no list of paths", () => {
    for (const arrays of ["b", [""], ["b."], [1]]) {
      expect(errorOf(() => xml.parse("<a/>", { arrays: arrays as string[] })).code).toBe("misuse");
    }
  });
});

describe("a path", () => {
  const TEXT = '<s:r xmlns:s="urn:s"><s:g><i>1</i><x><i>0</i></x><i>2</i></s:g><s:g><i>3</i></s:g></s:r>';

  it("goes through every element of a name, with or without its prefix", async () => {
    for (const path of ["g.i", "s:g.i", ["g", "i"]]) {
      expect(await collect(xml.readEach(chunked(TEXT, 2), Number, { path }))).toEqual([1, 2, 3]);
    }
  });

  it("may match nothing, unless it starts with the root's name", async () => {
    expect(await collect(xml.readEach(TEXT, { path: "g.none" }))).toEqual([]);
    for (const path of ["r.g", "s:r.g"]) {
      await expect(collect(xml.readEach(TEXT, { path }))).rejects.toMatchObject({ code: "path-not-found" });
    }
  });

  it("is an error if `_id` hides its elements", async () => {
    const text = '<r><i _id="7">1</i></r>';
    await expect(collect(xml.readEach(text, { path: "i" }))).rejects.toThrow(/`dialect: "foreign"`/);
    expect(await collect(xml.readEach(text, Number, { path: "i", dialect: "foreign" }))).toEqual([1]);
  });

  it("yields records from a document that never ends", async () => {
    function* endless(): Generator<string> {
      yield "<r>";
      for (let count = 0; ; count++) yield `<i>${count}</i>\n`;
    }
    let sum = 0;
    for await (const value of xml.readEach(endless(), Number, { path: "i" })) {
      sum += value;
      if (value === 1000) break;
    }
    expect(sum).toBe(500500);
  });
});
