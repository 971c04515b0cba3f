// A small schema for each construct, with documents that are valid and some that are not.
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** A schema's file. Tags need no prefix in `body`, and `urn:t` has the prefix `t`. */
export function schema(body: string, attributes = "") {
  return `<xs:schema ${XS} xmlns:t="urn:t" xmlns:o="urn:o" ${attributes}>\n${body.replace(/<(\/?)(?=[a-z]\w*[ />])/g, "<$1xs:")}</xs:schema>`;
}

export const IN_T = 'targetNamespace="urn:t" elementFormDefault="qualified"';
const IN_O = 'targetNamespace="urn:o" elementFormDefault="qualified"';

export const el = (name, type = "xs:string", more = "") => `<element name="${name}" type="${type}" ${more}/>`;
const at = (name, type = "xs:string", more = "") => `<attribute name="${name}" type="${type}" ${more}/>`;
export const root = (content, more = "") => `<element name="r"><complexType ${more}>${content}</complexType></element>`;
export const seq = (content, more = "") => `<sequence ${more}>${content}</sequence>`;
const choice = (content, more = "") => `<choice ${more}>${content}</choice>`;
const type = (name, content, more = "") => `<complexType name="${name}" ${more}>${content}</complexType>`;
const derived = (how, base, content, kind = "complex") =>
  `<${kind}Content><${how} base="${base}">${content}</${how}></${kind}Content>`;
export const simple = (name, base, facets) => {
  const all = Object.entries(facets).flatMap(([facet, values]) =>
    [values].flat().map((value) => `<${facet} value="${value}"/>`),
  );
  return `<simpleType name="${name}"><restriction base="${base}">${all.join("")}</restriction></simpleType>`;
};
const [OPT, MANY] = ['minOccurs="0"', 'minOccurs="0" maxOccurs="unbounded"'];
const [A, B, C] = [el("a"), el("b"), el("c")];

/** A root `r` with `content`, which may start with attributes if it starts with a space. */
const r = (content) => `<r xmlns:t="urn:t" xmlns:o="urn:o" ${XSI}${content.startsWith(" ") ? "" : ">"}${content}</r>`;
const inT = (content) => r(content).replace("<r ", '<r xmlns="urn:t" ');

/** A list of values of one simple type. */
const values = (declaration, good, bad = [], name = "V") => ({
  files: schema(declaration + root(seq(el("v", name, MANY)))),
  valid: [r(good.map((value) => `<v>${value}</v>`).join(""))],
  invalid: bad.map((value) => r(`<v>${value}</v>`)),
});
const restricted = (base, facets, good, bad) => values(simple("V", base, facets), good, bad);
const builtIn = (name, good, bad) => values("", good, bad, `xs:${name}`);
const union = (members, declarations, good, bad) =>
  values(`${declarations}<simpleType name="V"><union memberTypes="${members}"/></simpleType>`, good, bad);
const model = (content, valid, invalid = [], others = "") => ({
  files: schema(others + root(content)),
  valid: valid.map(r),
  invalid: invalid.map(r),
});

const SHAPES =
  type("Shape", seq(el("id", "xs:int")), 'abstract="true"') +
  type("Circle", derived("extension", "Shape", seq(el("r", "xs:double")))) +
  type("Ring", derived("extension", "Circle", at("hole", "xs:double")));
const AMOUNT = type("Amount", derived("extension", "xs:decimal", at("unit"), "simple"));

/**
 * `files` is one schema, or several by path. Each `valid` document is written back with the same names, attributes and
 * text in the same order, unless `written` has its text as it is respelt. Each `invalid` one is refused.
 */
export const CASES: Record<
  string,
  { files; valid: string[]; invalid?: string[]; written?: string[]; warning?: string }
> = {
  sequence: model(
    seq(A + el("b", "xs:int", OPT) + el("c", "xs:string", 'maxOccurs="2"')),
    ["<a/><c>x</c><c/>", "<a>x</a><b>1</b><c/>"],
    ["<c/>", "<a/>", "<a/><c/><c/><c/>"],
  ),
  all: {
    ...model(`<all>${A}${el("b", "xs:string", OPT)}</all>`, ["<b>1</b><a>2</a>"], ["<b/>"]),
    written: [r("<a>2</a><b>1</b>")],
  },
  choice: model(seq(choice(A + B) + C), ["<a/><c/>", "<b>x</b><c/>"], ["<c/>", "<a/><b/><c/>"]),
  "a type that is only a choice": model(
    seq(el("p", "P", MANY)),
    ["<p><a/></p><p><p><b/></p></p>"],
    ["<p/>", "<p><a/><b/></p>"],
    type("P", choice(A + B + el("p", "P"))),
  ),
  "a repeating choice": model(choice(A + B, 'maxOccurs="3"'), ["<b/><a/><b/>"], ["", "<a/><a/><a/><a/>"]),
  "a repeating sequence": model(
    seq(A + el("b", "xs:int", OPT) + C, MANY),
    ["", "<a/><b>1</b><c/><a/><c/>"],
    ["<a/><a/><c/>"],
  ),
  "a choice of sequences": model(
    choice(seq(A + C) + seq(B + C) + el("d", "xs:int", 'maxOccurs="9"')),
    ["<a/><c/>", "<b/><c/>", "<d>1</d><d>2</d>"],
    ["<a/>", "<a/><b/><c/>", ""],
  ),
  "either order": model(choice(seq(A + B) + seq(B + A)), ["<a/><b/>", "<b/><a/>"], ["<a/><a/>"]),
  "an optional sequence": model(seq(seq(A + B, OPT) + C), ["<c/>", "<a/><b/><c/>"], ["<a/><c/>"]),
  "one element twice": model(seq(el("a", "xs:string", MANY) + B + el("a", "xs:string", OPT)), [
    "<b/><a>2</a>",
    "<a>1</a><b/><a>2</a>",
  ]),
  "one element twice, with nothing sure between": model(
    seq(seq(B + A, OPT) + A),
    ["<a>1</a>", "<b/><a>1</a><a>2</a>"],
    ["<b/><a/>"],
  ),
  groups: model(
    `${seq(`<group ref="G" ${OPT}/><group ref="H" ${MANY}/>`)}<attributeGroup ref="K"/>`,
    [' k="1"><a/><c/><b/>'],
    ["<a/>"],
    `<group name="G">${seq(A)}</group><group name="H">${choice(B + C)}</group><attributeGroup name="K">${at("k", "xs:int", 'use="required"')}</attributeGroup>`,
  ),
  wrappers: model(
    seq(`<element name="items" ${OPT}><complexType>${seq(el("item", "Items", MANY))}</complexType></element>`),
    ["", "<items/>", "<items><item><i>1</i><i>2</i></item></items>"],
    ["<items><item/></items>", "<items><o:item/></items>"],
    type("Items", seq(el("i", "xs:int", 'maxOccurs="unbounded"'))),
  ),
  recursion: { files: schema(root(seq(`<element ref="r" ${MANY}/>`) + at("n"))), valid: [r('<r n="1"><r/></r><r/>')] },
  "extension and xsi:type": model(
    seq(el("s", "Shape", MANY)),
    ['<s xsi:type="Ring" hole="1"><id>1</id><r>2</r></s><s xsi:type="Circle"><id>1</id><r>2</r></s>'],
    ["<s><id>1</id></s>", '<s xsi:type="o:Circle"><id>1</id><r>2</r></s>'],
    SHAPES,
  ),
  "xsi:type at the root": {
    files: schema(SHAPES + el("r", "Shape")),
    valid: [r(' xsi:type="Circle"><id>1</id><r>2</r>')],
  },
  "substitution groups": model(
    seq(`<element ref="shape" ${MANY}/>`),
    ['<disc><id>1</id><r>2</r></disc><circle xsi:type="Ring"><id>1</id><r>2</r></circle><dot><id>1</id><r>0</r></dot>'],
    ['<shape xsi:type="Circle"><id>1</id><r>2</r></shape>'],
    `${SHAPES}${el("shape", "Shape", 'abstract="true"')}${el("circle", "Circle", 'substitutionGroup="shape"')}${el("disc", "Ring", 'substitutionGroup="shape"')}<element name="dot" substitutionGroup="disc"/>`,
  ),
  restriction: model(
    seq(el("p", "P", MANY)),
    ['<p x="1"><a/><b/></p><p xsi:type="Q" y="on"><a/></p>'],
    [
      '<p xsi:type="Q"><a/></p>',
      '<p xsi:type="Q" y="on"/>',
      '<p xsi:type="Q" y="on"><a/><b/></p>',
      '<p xsi:type="Q" y="on" x="1"><a/></p>',
    ],
    type("P", seq(el("a", "xs:string", OPT) + el("b", "xs:string", OPT)) + at("x") + at("y")) +
      type(
        "Q",
        derived(
          "restriction",
          "P",
          seq(A) + at("x", "xs:string", 'use="prohibited"') + at("y", "xs:string", 'use="required" fixed="on"'),
        ),
      ),
  ),
  "restriction of a wildcard": model(
    seq(el("q", "Q")),
    ["<q><a/></q>"],
    ["<q><b/></q>"],
    type("P", seq(`<any processContents="lax" ${MANY}/>`)) + type("Q", derived("restriction", "P", seq(A))),
  ),
  "simple content": model(
    seq(el("p", "Price") + el("s", "Small")),
    ['<p unit="EUR">1.50</p><s unit="g">9</s>'],
    ['<p>1</p><s unit="g">10</s>', "<p>1</p><s>1</s>"],
    AMOUNT +
      type("Price", derived("extension", "Amount", "", "simple")) +
      type(
        "Small",
        derived(
          "restriction",
          "Amount",
          `<maxExclusive value="10"/>${at("unit", "xs:string", 'use="required"')}`,
          "simple",
        ),
      ),
  ),
  "mixed content": model(
    seq(el("p", "Inline")),
    ["<p>Do <b>not <i>ever</i></b> <i/>\n go</p>", "<p> </p>"],
    [],
    type("Inline", choice(el("b", "Inline") + el("i", "Inline"), MANY), 'mixed="true"'),
  ),
  "mixed content in a sequence": {
    files: schema(root(seq(A + B), 'mixed="true"')),
    valid: [r("x<a/>y<b/>z")],
    invalid: [r("<b/><a/>")],
  },
  "mixed content that is extended": {
    ...model(
      seq(el("p", "P")),
      ['<p xsi:type="Q">x<a/>y<b/></p>'],
      [],
      type("P", seq(A), 'mixed="true"') + type("Q", derived("extension", "P", seq(B)), 'mixed="true"'),
    ),
    warning: "order of the elements",
  },
  wildcards: model(
    `${seq(`${A}<any namespace="##other" processContents="skip" ${MANY}/>`)}<anyAttribute namespace="urn:o" processContents="skip"/>`,
    [' o:k="1" ><a/><o:a x="1">t<b/> <t:c/></o:a>'],
    ["<a/><b/>", ' k="1"><a/>'],
  ),
  "a wildcard after its own names": model(seq(`${A}<any processContents="skip" ${MANY}/>`), ["<a>1</a><a>2</a><b/>"]),
  "a wildcard in a choice": model(choice(`${A}<any namespace="##other" processContents="lax"/>`, MANY), [
    "<o:x/><a/><o:y>1</o:y>",
  ]),
  anyType: model(seq(`<element name="v" nillable="true" ${MANY}/>`), [
    `<v ${XS} xsi:type="xs:int">1</v><v k="1">a<b/></v><v xsi:nil="true"/>`,
  ]),
  nil: model(
    seq(
      el("n", "xs:int", 'nillable="true"') +
        el("m", "Amount", 'nillable="true"') +
        el("p", "P", 'nillable="true"') +
        choice(el("a", "xs:date", 'nillable="true"') + B),
    ),
    [
      '<n xsi:nil="true"/><m unit="g" xsi:nil="true"/><p k="1" xsi:nil="true"/><a xsi:nil="true"/>',
      "<n>1</n><m>2</m><p><a/></p><b/>",
    ],
    ["<n>1</n><m>2</m><p/><b/>"],
    AMOUNT + type("P", seq(A) + at("k")),
  ),
  "defaults and fixed values": {
    ...model(
      seq(
        el("n", "xs:int", `default="5" ${OPT}`) +
          el("s", "xs:string", `default="x" ${OPT}`) +
          el("f", "xs:decimal", `fixed="1.0" ${OPT}`),
      ) +
        at("d", "xs:int", 'default="7"') +
        at("v", "xs:string", 'fixed="1.1" use="required"'),
      [' v="1.1">', ' v="1.1"><n/><s/><f>1.0</f>'],
      [' v="1.2">', ' v="1.1"><f>2</f>'],
    ),
    written: [r(' v="1.1">'), r(' v="1.1"><n>5</n><s/><f>1.0</f>')],
  },
  "several roots": {
    files: schema(`${type("P", at("k"))}${el("p", "P")}${el("q", "P")}${el("n", "xs:int")}<element name="any"/>`),
    valid: ['<p k="1"/>', '<q k="1"/>', "<n>5</n>", '<any k="1">x<y/></any>'],
    invalid: ["<other/>", '<p xmlns="urn:t"/>'],
  },
  forms: {
    files: schema(
      root(seq(A + el("b", "xs:string", 'form="qualified"')) + at("k") + at("k", "xs:int", 'form="qualified"')),
      'targetNamespace="urn:t"',
    ),
    valid: ['<t:r xmlns:t="urn:t" k="x" t:k="1"><a/><t:b/></t:r>'],
    invalid: [inT("<a/><b/>")],
  },
  "circular imports, with one name in two namespaces": {
    files: {
      "t.xsd": schema(
        `<import namespace="urn:o" schemaLocation="in/o.xsd"/>${type("P", seq(el("a", "o:P", OPT)))}${root(seq(`${el("a", "t:P")}<element ref="o:a"/>`))}`,
        IN_T,
      ),
      "in/o.xsd": schema(
        `<import namespace="urn:t" schemaLocation="../t.xsd"/>${type("P", seq(el("b", "t:P", OPT)))}${el("a", "o:P")}`,
        IN_O,
      ),
    },
    valid: [inT("<a><a><o:b/></a></a><o:a><o:b><a/></o:b></o:a>")],
  },
  "a root whose type is imported": {
    files: {
      "t.xsd": schema(`<import namespace="urn:o" schemaLocation="o.xsd"/>${el("r", "o:P")}`, IN_T),
      "o.xsd": schema(type("P", seq(A)) + type("Q", derived("extension", "o:P", at("k"))), IN_O),
    },
    valid: [inT("<o:a/>"), inT(' xsi:type="o:Q" k="1"><o:a/>')],
  },
  "a chameleon include": {
    files: {
      "t.xsd": schema(`<include schemaLocation="c.xsd"/>${root(seq(el("p", "t:P")))}`, IN_T),
      "c.xsd": schema(
        type("P", seq(el("v", "V"))) + simple("V", "xs:int", { maxInclusive: 3 }),
        'elementFormDefault="qualified"',
      ),
    },
    valid: [inT("<p><v>3</v></p>")],
    invalid: [inT("<p><v>4</v></p>")],
  },
  redefine: {
    files: {
      "t.xsd": schema(
        `<redefine schemaLocation="old.xsd">${type("P", derived("extension", "P", seq(B)))}${simple("V", "V", { maxLength: 2 })}<group name="G">${seq(`<group ref="G"/>${el("d")}`)}</group></redefine>`,
      ),
      "old.xsd": schema(
        `${type("P", seq(el("a", "V")))}${simple("V", "xs:string", { minLength: 1 })}<group name="G">${seq(C)}</group>${root(seq(`${el("p", "P")}<group ref="G"/>`))}`,
      ),
    },
    valid: [r("<p><a>xy</a><b/></p><c/><d/>")],
    invalid: [r("<p><a>xyz</a><b/></p><c/><d/>"), r("<p><a/><b/></p><c/><d/>"), r("<p><a>x</a></p><c/><d/>")],
  },
  "names that clash, or that JavaScript has": model(
    seq(
      ["id", "ID", "class", "constructor", "__proto__", "toString", "a-b", "a.b", "aB", "_id", "値"]
        .map((name) => el(name, "Object"))
        .join("") + choice(el("valueOf", "String") + el("default", "Choice") + el("__proto__", "object")),
    ) +
      at("id") +
      at("_id") +
      at("value"),
    [
      ' id="1" _id="2" value="3"><id/><ID/><class/><constructor/><__proto__/><toString/><a-b/><a.b/><aB/><_id/><値/><valueOf value="x" Value="y">z</valueOf>',
    ],
    [],
    type("Object", "") +
      type("object", "") +
      type("Choice", "") +
      type("String", derived("extension", "xs:string", at("value") + at("Value"), "simple")),
  ),
  "anonymous types of one name": model(
    seq(
      ["p", "q"]
        .map(
          (name) =>
            `<element name="${name}"><complexType>${seq(`<element name="item"><complexType>${at(name)}</complexType></element>`)}</complexType></element>`,
        )
        .join(""),
    ),
    ['<p><item p="1"/></p><q><item q="2"/></q>'],
  ),
  QNames: {
    files: schema(root(seq(el("v", "xs:QName", MANY)) + at("k", "xs:QName")), IN_T),
    valid: [inT(' k="o:a"><v>b</v><v>t:c</v>'), '<t:r xmlns:t="urn:t" k="bare"/>'],
    written: [inT(' k="o:a"><v>b</v><v>c</v>'), '<t:r xmlns:t="urn:t" k="bare"/>'],
    invalid: [inT("<v>u:x</v>")],
  },
  lists: values(
    `<simpleType name="L"><list itemType="xs:int"/></simpleType>${simple("V", "L", { maxLength: 2 })}`,
    ["1 2", "", "3"],
    ["1 2 3", "x"],
  ),
  "lists in attributes and text": model(
    seq(el("p", "P")),
    ['<p k="a b">c d</p>'],
    [],
    type("P", derived("extension", "xs:NMTOKENS", at("k", "xs:NMTOKENS"), "simple")),
  ),
  "a union of a number and words": union(
    "xs:nonNegativeInteger W",
    simple("W", "xs:token", { enumeration: "unbounded" }),
    ["7", "unbounded"],
    ["-1", "many"],
  ),
  "a union of spellings": union(
    "xs:date xs:dateTime xs:boolean",
    "",
    ["2026-01-02", "2026-01-02T03:04:05Z", "1"],
    ["soon"],
  ),
  "a union with the empty string": union("xs:int W", simple("W", "xs:string", { enumeration: "" }), ["7", ""], ["x"]),
  "long integers": builtIn("unsignedLong", ["18446744073709551615", "0"], ["18446744073709551616", "-1"]),
  URIs: builtIn(
    "anyURI",
    ["", "a b", "é/%20", "urn:a:b", "a/b:c", "C:\\x", "//", "http://u:p@[::1]:80/?a/?#[x]"],
    [
      "http://a/100%",
      "%zz",
      "a#x#y",
      "a?[x]",
      "a/[x]",
      "http://a:/",
      "http://a:x/",
      "1a:b",
      ":a",
      "//u@v@h",
      "//[::1]x",
    ],
  ),
  "restricted URIs": restricted("xs:anyURI", { maxLength: 3 }, ["a:b"], ["%", "a:bc"]),
  "a union with a URI": union("xs:anyURI xs:dateTime", "", ["a:b", "2026-03-04T10:30:00"], ["%", "1:b"]),
  "a union of days": union(
    "xs:date xs:gMonthDay",
    "",
    ["2024-02-29", "2000-02-29", "2026-01-31", "--02-29"],
    ["2026-02-29", "1900-02-29", "2024-02-30", "2026-04-31", "--02-30"],
  ),
  "base64 with a pattern": restricted(
    "xs:base64Binary",
    { pattern: "A.*" },
    ["AA==", "AAA=", "AAAA AAAA"],
    ["AB==", "AA", "A=AA"],
  ),
  IDs: { ...model(at("a", "xs:ID") + at("b", "xs:NCName"), [' a="x">'], [' a="1">']), warning: "each xs:ID is unique" },
  "references to IDs": {
    ...model(at("a", "xs:IDREFS") + at("b", "xs:IDREF"), [' a="x y">']),
    warning: "each xs:IDREF names",
  },
  entities: { ...model(at("a", "xs:ENTITY"), [""]), warning: "each xs:ENTITY is declared" },
  "small integers": builtIn("byte", ["-128"], ["128", "1.5"]),
  doubles: builtIn("double", ["INF", "-INF", "NaN", "0.5"], ["x"]),
  "a bound on one side": restricted("xs:double", { minInclusive: 0 }, ["INF", "0"], ["-0.5"]),
  decimals: restricted(
    "xs:decimal",
    { totalDigits: 20, fractionDigits: 2, minExclusive: "0.10" },
    ["123456789012345678.90", "0.110"],
    ["0.1", "1.001", "1e2", "123456789012345678901"],
  ),
  dates: restricted(
    "xs:date",
    { minInclusive: "2026-01-01" },
    ["2026-01-01", "2027-02-28+14:00"],
    ["2025-12-30", "2027-02-29"],
  ),
  binary: model(
    seq(el("h", "H") + el("b", "xs:base64Binary")),
    ["<h>00FF</h><b>AAE=</b>"],
    ["<h>00</h><b/>"],
    simple("H", "xs:hexBinary", { length: 2 }),
  ),
  "white space": { ...restricted("xs:token", { maxLength: 3 }, [" a \n b "], ["a b c"]), written: [r("<v>a b</v>")] },
  "lengths in characters": restricted("xs:string", { minLength: 1, maxLength: 2 }, ["😀😀", " "], ["", "abc"]),
  "an enumeration": restricted("xs:string", { enumeration: ["a", "", "&quot;*/\\"] }, ["a", "", '"*/\\'], ["b"]),
  "an enumeration of numbers": {
    ...restricted("xs:integer", { enumeration: [1, 2] }, ["+01"], ["3"]),
    written: [r("<v>1</v>")],
  },
  "a pattern on a number": restricted("xs:int", { pattern: "\\d{4}", maxInclusive: 100 }, ["0099"], ["99", "0101"]),
  "patterns are anchored, and alternatives": restricted(
    "xs:string",
    { pattern: ["a|b", "^c$"] },
    ["a", "^c$"],
    ["ab", "c"],
  ),
  "escapes in patterns": restricted(
    "xs:string",
    { pattern: "\\d\\w\\s\\i\\c\\-\\p{IsGreek}\\P{Lu}." },
    ["٣é :.-λa😀"],
    ["1_ a.-λaa", "1a a.-λAa"],
  ),
  "classes in patterns": restricted(
    "xs:string",
    { pattern: "[a-z-[aeiou]][^\\S][+\\-/][a-]" },
    ["b -a", "z /-"],
    ["a -a", "bb-a"],
  ),
  keys: {
    files: schema(
      `<element name="r"><complexType>${seq(el("a", "xs:string", MANY))}</complexType><unique name="u"><selector xpath="a"/><field xpath="."/></unique></element>`,
    ),
    valid: [r("<a>1</a>")],
    warning: "The xs:unique u is not checked.",
  },
};
