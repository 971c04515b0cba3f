import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { convert, field, json, KforError, serializable, xml } from "kfor";
import { looseXml } from "kfor/loose-xml";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { chunked, collect, errorOf } from "../../support/formats.js";
import { documents } from "./documents.js";

const fieldsOf = (text: string): unknown => {
  const { $type, ...fields } = looseXml.parse(text) as Record<string, unknown>;
  return fields;
};

it.each([
  ["a bare ampersand", "<a>R & D, AT&T;</a>", { $text: "R & D, AT&T;" }],
  ["one in an address", '<a href="?x=1&copy=2&amp;y"/>', { href: "?x=1&copy=2&y" }],
  ["HTML's entities", '<a t="&eacute;">&nbsp;&mdash;&amp;lt;</a>', { t: "é", $text: "\u00a0—&lt;" }],
  ["an unclosed <br>", "<a>one<br>two<Br>three</a>", { $text: "onetwothree", br: "", Br: "" }],
  ["one beside CDATA that closes it", "<a><br><b><![CDATA[</br>]]></b></a>", { br: "", b: "</br>" }],
  ["an unclosed <img>", '<a><img src="x"><link>y</link></a>', { img: { src: "x" }, link: "y" }],
  ["a bare <", "<a><b>1 < 2 > 0, <3 \ue000</b></a>", { b: "1 < 2 > 0, <3 \ue000" }],
  ["a < in an attribute", `<a b="<?x 'y'"><?pi it's?>'z'</a>`, { b: "<?x 'y'", $text: "'z'" }],
  ["an attribute with no value", "<a checked b='1'/>", { checked: "", b: "1" }],
  ["a control character", "<a>x\u000cy</a>", { $text: "x\u000cy" }],
  ["]]> in text", "<a>x]]>y</a>", { $text: "x]]>y" }],
])("reads %s, where the strict reader points to it", (_, text, expected) => {
  expect(fieldsOf(text)).toEqual(expected);
  expect(errorOf(() => xml.parse(text)).reason).toContain("looseXml");
});

it.each([
  ["tags that do not match", "<a><b>x</a></b>", "syntax"],
  ["an element that is never closed", "<a><p>x<p>y</a>", "syntax"],
  ["a stray end tag", "<a>x</b>y</a>", "syntax"],
  ["input cut off in text", "<a><b>x</b>y", "unexpected-end"],
  ["input cut off in a tag", '<a><b c="', "unexpected-end"],
  ["input cut off in CDATA", "<a><![CDA", "unexpected-end"],
  ["a value with no quotes", "<a b=1/>", "syntax"],
  ["a repeated attribute", '<a b="1" b="2"/>', "syntax"],
  ["a second root", "<a/><b/>", "syntax"],
  ["text after the root", "<a/>x", "syntax"],
  ["a section that is not CDATA", "<a><![if x]>text<![CDATA[y]]></a>", "syntax"],
  ["a DOCTYPE in the content", "<a><!DOCTYPE html>x</a>", "syntax"],
  ["an external entity", '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>', "unsupported"],
])("refuses %s", (_, text, code) => {
  expect(errorOf(() => looseXml.parse(text))).toMatchObject({ code, location: { line: 1 } });
});

it("expands declared entities before HTML's, and applies defaults", () => {
  const text = '<!DOCTYPE a [<!ENTITY é "e"><!ENTITY copy "mine"><!ATTLIST a b CDATA "&é;">]><a>&é;&copy;&reg;</a>';
  expect(fieldsOf(text)).toEqual({ b: "e", $text: "emine®" });
});

it("keeps to the limits", () => {
  expect(errorOf(() => looseXml.parse("<a>".repeat(5000) + "</a>".repeat(5000))).code).toBe("limit");
  expect(errorOf(() => looseXml.parse('<a b="12345"/>', { limits: { stringLength: 4 } })).code).toBe("limit");
});

@serializable("post")
class Post {
  @field(Number) id = 0;
  @field(String) body = "";
}

it("binds the same classes, streams records, and locates a wrong value as the strict reader does", async () => {
  const text = '<posts>\r\n<post id="1"><body>Q & A<br>!</body></post></posts>';
  expect(await collect(looseXml.readEach(chunked(text, 3), Post, { path: "post" }))).toEqual([
    { id: 1, body: "Q & A!" },
  ]);
  const wrong = '<post\r\n  id = "x"><body/></post>';
  expect(errorOf(() => looseXml.parse(wrong, Post)).message).toBe(errorOf(() => xml.parse(wrong, Post)).message);
});

it("converts, and cannot write", () => {
  expect(convert("<a>&euro;</a>", { from: looseXml, to: json })).toBe('{"$type":"a","$text":"€"}');
  expect(errorOf(() => looseXml.stringify({})).code).toBe("unsupported");
});

it("refuses a damaged document with a KforError, or loses none of a word put into it", () => {
  const damage = fc.constantFrom(
    "&",
    "<",
    ">",
    "<br>",
    "</br>",
    "<a>",
    "</a>",
    "<![x]>",
    "<!x>",
    '"',
    "'",
    "< ",
    "</>",
  );
  fc.assert(
    fc.property(documents, damage, fc.nat(), ({ text }, piece, place) => {
      const marked = text.replace(/<!--.*?-->|<\?.*?\?>|<!DOCTYPE a>/gs, "");
      const at = place % marked.length;
      const damaged = `${marked.slice(0, at)}${piece}WORD${marked.slice(at)}`;
      let value: unknown;
      try {
        value = looseXml.parse(damaged);
      } catch (thrown) {
        return thrown instanceof KforError;
      }
      return JSON.stringify(value).includes("WORD");
    }),
    { seed: 5, numRuns: Number(process.env.XML_RUNS ?? 300) },
  );
});

describe("deep nesting", () => {
  const nested = (depth: number, tag = "a") => `${`<${tag}>`.repeat(depth)}x${`</${tag}>`.repeat(depth)}`;

  it("is refused where the strict reader refuses it, and the parser never sees the rest", () => {
    const text = nested(100_000);
    const parse = vi.spyOn(XMLParser.prototype, "parse");
    onTestFinished(() => parse.mockRestore());
    const { code, path, location } = errorOf(() => xml.parse(text));
    expect(errorOf(() => looseXml.parse(text))).toMatchObject({ code, path, location });
    expect(code).toBe("limit");
    expect(parse.mock.calls[0]?.[0].length).toBeLessThan(4000);
  });

  it("is refused for a tag that HTML leaves open", () => {
    expect(errorOf(() => looseXml.parse(nested(5000, "link"))).code).toBe("limit");
  });

  it("reads up to the limit, and open tags that do not nest are not counted", () => {
    const limits = { depth: 20 };
    expect(looseXml.parse(nested(20), { limits })).toEqual(xml.parse(nested(20), { limits }));
    expect(looseXml.parse(`<p>${"<br><i/><b>x</b>".repeat(100)}</p>`, { limits }).br).toHaveLength(100);
  });
});
