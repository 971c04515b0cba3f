// Simple values of generated classes: those that are empty, and those that their built-in type does not allow.
import { edit, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { evaluate, generateFrom } from "./modules.js";
import { el, root, schema, seq, simple, XSI } from "./xsd-cases.js";

const classesOf = async (content) => evaluate((await generateFrom({ "t.xsd": schema(content) })).code);
const OPTIONAL = 'minOccurs="0"';

describe("an empty value", async () => {
  const measure = `<complexType name="Measure"><simpleContent><extension base="xs:int">
    <attribute name="unit" type="xs:string"/></extension></simpleContent></complexType>`;
  const fields = [
    ...["boolean", "int", "long", "double"].map((type) => el(type, `xs:${type}`, OPTIONAL)),
    el("word", "Word", OPTIONAL),
    el("nillable", "xs:int", `${OPTIONAL} nillable="true"`),
    el("many", "xs:int", `${OPTIONAL} nillable="true" maxOccurs="9"`),
    el("measure", "Measure", `${OPTIONAL} nillable="true"`),
    el("preset", "xs:int", `${OPTIONAL} default="7"`),
    el("letters", "Letters", `${OPTIONAL} default="abc"`),
    el("ints", "Ints", `${OPTIONAL} default="1 2"`),
    el("labels", "Label", `${OPTIONAL} default="abc" maxOccurs="9"`),
    `<choice ${OPTIONAL}>${el("either", "xs:int", 'nillable="true"')}${el("or", "xs:boolean")}</choice>`,
  ];
  const { R, Label, Measure } = await classesOf(
    measure +
      measure.replace("Measure", "Label").replace("xs:int", "Letters") +
      simple("Word", "xs:string", { enumeration: "a" }) +
      simple("Letters", "xs:string", { pattern: "[a-z]*" }) +
      '<simpleType name="Ints"><list itemType="xs:int"/></simpleType>' +
      root(`${seq(fields.join(""))}<attribute name="flag" type="xs:boolean" default="true"/>`),
  );

  it.each([
    ..."boolean int long double word nillable many measure either or".split(" ").map((tag) => `<r><${tag}/></r>`),
    "<r><int> </int></r>",
    "<r><int/><boolean>1</boolean></r>",
    '<r flag=""/>',
  ])("is refused in %s", (text) => {
    expect(() => xml.parse(text, R)).toThrow(/^Expected /);
    expect(() => edit(text, R, () => {}, { format: xml })).toThrow(/^Expected /);
  });

  it("is null if it is nil, and the default if there is one", () => {
    const nil = ["nillable", "many", "measure"].map((tag) => `<${tag} xsi:nil="true"/>`).join("");
    const read = xml.parse(`<r ${XSI}>${nil}<preset/></r>`, R);
    expect(read).toMatchObject({ nillable: null, many: [null], measure: { nil: true }, preset: 7 });
  });

  it("is not written for a missing text, unless that is nil", () => {
    const write = (fields) => xml.stringify(new R({ measure: new Measure(fields) }));
    expect(() => write({ unit: "m" })).toThrow("Measure.value is undefined, and nil is not true.");
    expect(xml.parse(write({ nil: true }), R).measure.nil).toBe(true);
  });

  it.each([{ letters: "" }, { ints: [] }, { labels: [new Label({ value: "" })] }])(
    "is not written where it would read as the default: %j",
    (fields) => {
      expect(() => xml.stringify(new R(fields))).toThrow("would be read as its default");
    },
  );
});

describe("a value that its built-in type does not allow", async () => {
  const CASES = [
    ["language", "xs:language", "en_US", "en-US", 'an xs:language, such as "en-US"'],
    ...["Name", "NCName", "ID", "IDREF", "ENTITY", "NMTOKEN"].map((name) => [
      `a${name.toLowerCase()}`,
      `xs:${name}`,
      "a b",
      "item-1",
      `an xs:${name}, such as "item-1"`,
    ]),
    ["short", "Short", "e_n", "en", 'an xs:language, such as "en-US"'],
    ["padded", "Padded", "abc", "007", 'an xs:integer, such as "12"'],
    ["either", "Either", "en_US", "", 'an xs:language, such as "en-US", or ""'],
  ];
  const { R } = await classesOf(
    simple("Short", "xs:language", { pattern: ".{2,3}" }) +
      simple("Padded", "xs:int", { pattern: ".{3}" }) +
      simple("Nothing", "xs:string", { enumeration: "" }) +
      '<simpleType name="Either"><union memberTypes="xs:language Nothing"/></simpleType>' +
      root(seq(CASES.map(([name, type]) => el(name, type, OPTIONAL)).join(""))),
  );

  it.each(CASES)("is quoted beside an example: %s", (name, _, bad, good, what) => {
    const message = `Expected ${what}, found "${bad}".`;
    expect(() => xml.stringify(new R({ [name]: bad }))).toThrow(message);
    expect(() => xml.parse(`<r><${name}>${bad}</${name}></r>`, R)).toThrow(message);
    expect(xml.parse(xml.stringify(new R({ [name]: good })), R)[name]).toBe(good);
  });

  it("must still match the schema's own pattern", () => {
    expect(() => xml.stringify(new R({ short: "en-US" }))).toThrow("{2,3}");
  });
});
