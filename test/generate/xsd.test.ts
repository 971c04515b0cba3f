// Law 10 for each construct of XML Schema. test/generate/xsd-real.test.ts has xmllint judge the same cases.
import { json, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { evaluate, generateFrom } from "./modules.js";
import { CASES, el, IN_T, root, schema, seq, simple } from "./xsd-cases.js";
import { canonical, throughJson } from "./xsd-support.js";

const filesOf = (files) => (typeof files === "string" ? { "t.xsd": files } : files);
const codeOf = async (files, options = {}) => (await generateFrom(filesOf(files), options)).code;

it.each(Object.entries(CASES))("%s", async (_, { files, valid, invalid = [], written = valid, warning }) => {
  const { code, warnings } = await generateFrom(filesOf(files), { define: true });
  const type = evaluate(code).default;
  expect(warnings.map(({ reason }) => reason)).toEqual(warning ? [expect.stringContaining(warning)] : []);
  for (const [at, text] of valid.entries()) {
    const trip = throughJson(text, type);
    expect(trip.copy).toEqual(trip.value);
    expect(canonical(trip.written)).toEqual(canonical(written[at]));
  }
  for (const text of invalid) {
    expect(() => xml.parse(text, type), text).toThrow(
      expect.objectContaining({ name: "KforError", location: expect.anything() }),
    );
  }
});

describe("the module", () => {
  const NAME = simple("Max70", "xs:string", { maxLength: 70 }) + root(seq(el("Nm", "Max70")));

  it("refuses a name of 71 characters when it is written, unless it has no rules", async () => {
    const { R } = evaluate(await codeOf(schema(NAME)));
    expect(xml.stringify(new R({ nm: "x" }))).toBe("<r><Nm>x</Nm></r>");
    expect(() => xml.stringify(new R({ nm: "x".repeat(71) }))).toThrow("70");
    expect(await codeOf(schema(NAME), { rules: false })).not.toMatch(/zod|checked/);
  });

  it("has only what its roots reach", async () => {
    const files = schema(`${NAME}<complexType name="Unused"/><element name="other"><complexType/></element>`);
    expect(Object.keys(evaluate(await codeOf(files))).sort()).toEqual(["Document", "Max70", "Other", "R", "default"]);
    expect(Object.keys(evaluate(await codeOf(files, { roots: ["other"] }))).sort()).toEqual(["Other", "default"]);
  });

  it("says in JSON which root a document has, even with no type", async () => {
    const type = evaluate(await codeOf(CASES["several roots"].files)).default;
    expect(xml.stringify(json.parse(json.stringify(xml.parse('<p k="1"/>', type)), type))).toBe('<p k="1"/>');
  });

  it("keeps documentation as text", async () => {
    const doc = "<annotation><documentation>Ends */ throw 1; /* here.\n   Really.</documentation></annotation>";
    const code = await codeOf(schema(`<element name="r">${doc}<complexType/></element>`));
    expect(code).toContain("/** Ends *\\/ throw 1; /* here. Really. */");
    expect(evaluate(code).R).toBeTypeOf("function");
  });

  it("knows XML's own attributes without their file", async () => {
    const imported =
      '<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>';
    const type = evaluate(await codeOf(schema(imported + root('<attribute ref="xml:lang"/>')))).default;
    expect(throughJson('<r xml:lang="en"/>', type).written).toBe('<r xml:lang="en"/>');
  });
});

describe("a schema that cannot be followed", () => {
  const imports = (location) =>
    schema(`<import namespace="urn:o" ${location}/>\n${root(seq('<element ref="o:a"/>'))}`, IN_T);
  const other = schema(el("a"), 'targetNamespace="urn:o"');

  it.each([
    [imports('schemaLocation="https://example.org/o.xsd"'), 2, "pass --map https://example.org/o.xsd=FILE"],
    [imports('schemaLocation="gone.xsd"'), 2, "pass --map gone.xsd=FILE"],
    [imports(""), 3, "pass --map urn:o=FILE"],
    [schema(el("r", "Nowhere")), 2, "The type Nowhere is not declared."],
    [schema(el("r", "u:x")), 2, "The prefix of u:x is not declared."],
    [schema(`${el("r")}\n${el("r")}`), 3, "declared twice"],
    [schema(simple("A", "A", {}) + el("r", "A")), 2, "derived from itself"],
    [schema(`<group name="G">${seq('<group ref="G"/>')}</group>${root('<group ref="G"/>')}`), 2, "holds itself"],
    [schema(root(seq(el("a", "xs:int", 'maxOccurs="many"')))), 2, "maxOccurs must be a whole number"],
    [schema(root("\n<openContent/>")), 3, "is not of XML Schema 1.0"],
  ])("is an error with its place: %#", async (text, line, reason) => {
    const expected = {
      file: "t.xsd",
      location: expect.objectContaining({ line }),
      reason: expect.stringContaining(reason),
    };
    await expect(codeOf(text)).rejects.toMatchObject(expected);
  });

  it.each(["https://example.org/o.xsd", "urn:o"])("is mended by mapping %s", async (key) => {
    const files = { "t.xsd": imports('schemaLocation="https://example.org/o.xsd"'), "o.xsd": other };
    expect(await codeOf(files, { map: { [key]: "o.xsd" } })).toContain('"urn:o"');
  });

  it("warns of a pattern that it cannot translate", async () => {
    const { warnings } = await generateFrom({
      "t.xsd": schema(`\n${simple("V", "xs:string", { pattern: "\\p{IsOgham}" })}${el("r", "V")}`),
    });
    expect(warnings).toMatchObject([
      { file: "t.xsd", location: { line: 3 }, reason: expect.stringContaining("IsOgham") },
    ]);
  });
});
