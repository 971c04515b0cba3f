import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { convert, convertStream, json, type KforError, kfor, xml } from "kfor";
import { looseXml } from "kfor/loose-xml";
import { describe, expect, it } from "vitest";
import { chunked, errorOf } from "../support/formats.js";
import { describeShared, sharedBytes, sharedNames } from "../support/shared-data.js";
import { describeWithTool } from "../support/tools.js";

const TO_JSON = { from: xml, to: json };
const TO_XML = { from: xml, to: xml };

describe("XML to XML", () => {
  it.each([
    "<?xml version='1.0'?>\r\n<!-- a --><svg xmlns='urn:s'\n  x=\"1\"><g><![CDATA[<]]>&#65;</g ></svg>\r\n<?p?>",
    '<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>',
    '<collection name="x"><null>1</null></collection>',
    '<rows><row _id="7"/><!-- c --></rows>',
    '<rows><row _id="7" _rev="1"/></rows>',
    '<rows><row _id="7"/><other/></rows>',
    "<a>\n</a>",
  ])("copies %j", (text) => {
    expect(convert(text, { ...TO_XML, indent: 2 })).toBe(text);
    expect(convert(chunked(text, 1), TO_XML)).toBe(text);
  });

  it("keeps the declaration true, and adds one if asked", () => {
    const latin = Buffer.from('\n<?xml version="1.0" encoding="ISO-8859-1"?><a>\xe9</a>', "latin1");
    expect(convert(chunked(latin, 1), TO_XML)).toBe('<?xml version="1.0" encoding="UTF-8"?><a>é</a>');
    expect(convert("<a/>", { ...TO_XML, declaration: true })).toBe('<?xml version="1.0" encoding="UTF-8"?>\n<a/>');
  });

  it("still refuses what is not well-formed", () => {
    expect(errorOf(() => convert("<a><b></a>", TO_XML)).code).toBe("syntax");
  });

  it("lays out our own, and makes our own of any if asked", () => {
    expect(convert('<A><B _id="b"/></A>', { ...TO_XML, indent: 1 })).toBe('<A>\n <B _id="b"/>\n</A>');
    expect(convert("<a><b c='1'/></a>", { ...TO_XML, style: "own" })).toBe('<a><_object _id="b" c="1"/></a>');
  });

  it("refuses a document that turns out late not to be ours", () => {
    const text = `<rows>${'<row _id="7"/>'.repeat(5000)}<other/></rows>`;
    expect(errorOf(() => convert(text, TO_XML)).reason).toContain('`dialect: "foreign"`');
    expect(convert(text, { ...TO_XML, dialect: "foreign" })).toBe(text);
  });

  it("repairs damaged XML", () => {
    const repaired = convert("<p a>R & D<br> <b>&eacute;</b></p>", { from: looseXml, to: xml });
    expect(repaired).toBe('<p a="">R &amp; D<br/> <b>é</b></p>');
  });
});

describe("lost order", () => {
  function warningsOf(text: string, options = {}): string[] {
    const found: KforError[] = [];
    convert(text, { ...TO_JSON, ...options, onWarning: (warning) => found.push(warning) });
    for (const { reason } of found) expect(reason).toMatch(/^Order is lost.*`lossless`/);
    return found.map(({ path, location }) => `${path}:${location?.column}`);
  }

  it.each([
    ["<dict><key>a</key><true/><key>b</key><false/><key>c</key><true/></dict>", ["dict:26"]],
    ["<p>Do <b>not</b> open</p>", ["p:17"]],
    ["<p><b/>and<b/></p>", ["p:11"]],
    ['<a b="1"><c/><b/></a>', ["a:14"]],
    ["<r><p>1<b/>2</p><p>3<b/>4</p><q><a/><b/><a/></q></r>", ["r.p:12", "r.q:41"]],
    ['<a b="1" c="2"><b/><b/>text<!-- --> more<d/><d/></a>', []],
  ])("in %s is reported at %j", (text, places) => {
    expect(warningsOf(text)).toEqual(places);
  });

  it("is reported inside records, but not between them", () => {
    expect(warningsOf("<r><p/><q/><p>1<b/>2</p></r>", { path: "p" })).toEqual(["r.p:20"]);
  });

  it("stops the conversion if the warning is thrown", () => {
    const onWarning = (warning: KforError) => {
      throw warning;
    };
    expect(errorOf(() => convert("<p>1<b/>2</p>", { ...TO_JSON, onWarning })).code).toBe("unserializable");
  });
});

describe("a repeated _id", () => {
  const ROWS = '<rows><row _id="7"/><row _id="8"><row _id="7"/></row><row _id="7"/></rows>';

  it("is refused, unless the dialect is named", () => {
    for (const from of [xml, looseXml]) {
      expect(errorOf(() => convert(ROWS, { from, to: json }))).toMatchObject({
        code: "duplicate-field",
        reason: expect.stringMatching(/`dialect: "own"`.*`dialect: "foreign"`/),
        location: { column: 54 },
      });
    }
    expect(JSON.parse(convert(ROWS, { ...TO_JSON, dialect: "foreign" })).row).toHaveLength(3);
    expect(convert(ROWS, { from: xml, to: kfor, dialect: "own" })).toBe('rows["7":row[],"8":row["7":row[]],"7":row[]]');
  });

  it("is a repeated field where our own marks come before it or after it", () => {
    const marked = '<R><P _id="a" x="1" _kinds="x:number"/><P _id="a" x="2" _kinds="x:number"/></R>';
    expect(convert(marked, { from: xml, to: kfor })).toBe("R[a:P[x:1],a:P[x:2]]");
    const late = '<R><P _id="a"/><P _id="a"/><_number _id="n">1</_number></R>';
    expect(convert(late, { from: xml, to: kfor })).toBe("R[a:P[],a:P[],n:1]");
  });

  it("is not what we write for a repeated field", () => {
    const source = "A[x:B[n:1],x:B[n:2],x:[],x:{},x:C[]]";
    expect(convert(convert(source, { from: kfor, to: xml }), { from: xml, to: kfor })).toBe(source);
  });
});

describe("memory", () => {
  const records = (record: string): string => `<r v="1"><head/><list>${record.repeat(500)}</list>end</r>`;
  const LIMITED = { ...TO_JSON, memoryLimit: 20_000 };

  it("stays under the limit if the input can be read again", async () => {
    const text = records('<i n="1"><t>x</t></i>');
    let [output, opened] = ["", 0];
    const open = () => {
      opened++;
      return chunked(text, 100);
    };
    await convertStream(open, { write: (piece) => (output += piece) }, LIMITED);
    expect([output, opened]).toEqual([JSON.stringify(xml.parse(text)), 3]);
  });

  it.each([
    ["can be read only once", () => chunked(records("<i>1</i>"), 100)],
    ["has two names in turn", () => records("<i>1</i><i/><j/>")],
  ])("is warned of, and then refused, if the input %s", (_, input) => {
    const codes: string[] = [];
    const error = errorOf(() => convert(input(), { ...LIMITED, onWarning: ({ code }) => codes.push(code) }));
    expect(error).toMatchObject({
      code: "limit",
      path: "r.list",
      reason: expect.stringMatching(/"list\.[ij]".*`path`/),
    });
    codes.length = 0;
    convert(input(), { ...TO_JSON, memoryLimit: 220_000, onWarning: ({ code }) => codes.push(code) });
    expect(codes.filter((code) => code === "limit")).toHaveLength(1);
  });

  it("counts long names", () => {
    const text = `<r>${Array.from({ length: 20 }, (_, at) => `<${"n".repeat(2000)}${at}/>`).join("")}</r>`;
    expect(errorOf(() => convert(chunked(text, 100), LIMITED)).code).toBe("limit");
  });

  it("notices input that changes between two readings", async () => {
    const texts = [records("<i/>"), records("<i/>"), records("<i/><j/>")];
    const converting = convertStream(() => texts.shift() as string, { write() {} }, LIMITED);
    await expect(converting).rejects.toThrow(/changed while/);
  });

  it("writes a large parent that was held in parts", async () => {
    const text = records(`<i>${"x".repeat(300)}</i><j/>`);
    const pieces: string[] = [];
    await convertStream([text], { write: (piece) => pieces.push(piece) }, TO_JSON);
    expect(pieces.join("")).toBe(JSON.stringify(xml.parse(text)));
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(70_000);
  });

  it("makes no difference to the output", async () => {
    const { element } = fc.letrec<{ element: string }>((tie) => ({
      element: fc
        .tuple(
          fc.constantFrom("", "", ' a="1"', ' z="2"', ' _id="a"', ' xsi:nil="true"'),
          fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom("<_>7</_>", "<_/>", "t"), tie("element")), {
            maxLength: 6,
          }),
          fc.nat(),
        )
        .map(([attribute, children, cuts]) => {
          let name = 0;
          const named = children.map((child, at) => {
            name += (cuts >> at) & 1;
            return child.replace(/(?<=<\/?)_/g, "abcdefg".charAt(name));
          });
          return `<_${attribute}>${named.join("")}</_>`;
        }),
    }));
    let reread = 0;
    const shapes = fc.constantFrom(
      {},
      { infer: true },
      { arrays: ["a", "b.a", "z", "y"] },
      { dialect: "foreign" as const },
    );
    await fc.assert(
      fc.asyncProperty(element, shapes, fc.integer({ min: 800, max: 6000 }), async (text, shape, memoryLimit) => {
        const options = { from: xml, to: kfor, indent: 1, dialect: "own" as const, ...shape };
        let [limited, opened] = ["", 0];
        const open = () => {
          opened++;
          return chunked(text, 50);
        };
        try {
          await convertStream(open, { write: (piece) => (limited += piece) }, { ...options, memoryLimit });
        } catch (thrown) {
          expect(thrown).toMatchObject({ code: "limit" });
          return;
        }
        expect(limited).toBe(convert(text, options));
        if (opened > 1) reread++;
      }),
      { seed: 1, numRuns: 400 },
    );
    expect(reread).toBeGreaterThan(20);
  });
});

describe("lossless", () => {
  const THERE = { ...TO_JSON, lossless: true };
  const BACK = { from: json, to: xml, lossless: true };

  it.each([
    [
      '<p a="1" b="&#10;">Do <b>not</b> open<br/></p>',
      ["p", { a: "1", b: "\n" }, "Do ", ["b", "not"], " open", ["br"]],
    ],
    ['<collection _id="1"> <null/></collection>', ["collection", { _id: "1" }, " ", ["null"]]],
    ["<a>x<!-- c -->y<?p d?><?q?></a>", ["a", "x", ["!", " c "], "y", ["?p", "d"], ["?q", ""]]],
    [
      '<?xml version="1.0"?>\n<!DOCTYPE a [ <!-- ]> --> ]>\n<a/>\n<!--z-->',
      ["", ["?xml", 'version="1.0"'], ["!DOCTYPE", "a [ <!-- ]> --> ]"], ["a"], ["!", "z"]],
    ],
    ['<a b="c"/>\n<!--y-->\n<?z?>', ["a", { b: "c" }, ["#after", ["!", "y"], ["?z", ""]]]],
  ])("%j is JsonML", (text, value) => {
    const expected = JSON.stringify(value);
    expect(convert(text, THERE)).toBe(expected);
    expect(convert(chunked(text, 1), THERE)).toBe(expected);
    expect(convert(chunked(expected, 1), BACK)).toBe(text);
  });

  it("keeps the comments in an entity", () => {
    const text = '<!DOCTYPE a [<!ENTITY e "1<!--c--><b/>">]><a>0&e;2</a>';
    expect(JSON.parse(convert(chunked(text, 1), THERE))[2]).toEqual(["a", "01", ["!", "c"], ["b"], "2"]);
  });

  it("takes other tools' JsonML", () => {
    expect(convert('["a",{"n":1.10,"t":true},["b",{}],["","x"]]', BACK)).toBe('<a n="1.10" t="true"><b/>x</a>');
  });

  it.each([
    ['{"a":1}', /Expected an element/],
    ['"a"', /Expected an element/],
    ["[]", /Expected a tag/],
    ['[["a"]]', /Expected a tag/],
    ['[""]', /Expected a root/],
    ['["a",1]', /an element or a string/],
    ['["a","x",{"b":"c"}]', /an element or a string/],
    ['["a",{"$type":"b"}]', /an element or a string/],
    ['["a",{"b":[]}]', /for an attribute/],
    ['["a",{"b":"1","b":"2"}]', /twice/],
    ['["a><b"]', /not an XML name/],
    ['["a",{"b c":""}]', /not an XML name/],
    ['["a","\\u0000"]', /character/],
    ['["a",["!","--><b/><!--"]]', /no comment/],
    ['["a",["!","x","y"]]', /one string/],
    ['["a",["?p","?><b/><?p "]]', /no comment/],
    ['["a",["![CDATA[","]]"]]', /no comment/],
    ['["",["!DOCTYPE","a><!--x--"],["a"]]', /no comment/],
    ['["a",["!DOCTYPE","a"]]', /does not allow/],
    ['["",["!",""],["?xml","version=\\"1.0\\""],["a"]]', /does not allow/],
    ['["",["a"],["b"]]', /one root/],
    ['["a",["#after"],"x"]', /outside its root/],
  ])("refuses %s", (text, reason) => {
    expect(errorOf(() => convert(text, BACK))).toMatchObject({
      reason: expect.stringMatching(reason),
      location: { line: 1 },
    });
  });

  it("refuses options that would lose something, and changes nothing without XML", () => {
    for (const options of [{ path: "b" }, { infer: true }, { from: looseXml }]) {
      expect(errorOf(() => convert("<a><b/></a>", { ...THERE, ...options })).code).toBe("misuse");
    }
    expect(convert("[1]", { from: json, to: kfor, lossless: true })).toBe("{1}");
  });
});

describeShared("other people's documents", () => {
  describeWithTool("xmllint", "keep their canonical form", (xmllint) => {
    const canonical = (input: string | Uint8Array): string =>
      execFileSync(xmllint, ["--nonet", "--c14n", "-"], { input, encoding: "utf8", stdio: "pipe" });
    const files = [...sharedNames("xml-documents").map((name) => `xml-documents/${name}`), "xml/iso_4217.xml"];

    it.each(files)("%s", (name) => {
      const bytes = sharedBytes(name);
      const expected = canonical(bytes);
      expect(canonical(convert(bytes, TO_XML))).toBe(expected);
      for (const via of [json, kfor]) {
        const there = convert(chunked(bytes, 1000), { from: xml, to: via, lossless: true, indent: 2 });
        expect(canonical(convert(there, { from: via, to: xml, lossless: true }))).toBe(expected);
      }
    });
  });
});
