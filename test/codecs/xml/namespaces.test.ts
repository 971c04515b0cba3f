import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { convert, field, json, nullable, serializable, xml } from "kfor";
import { afterAll, describe, expect, it } from "vitest";
import { z } from "zod";
import { make } from "../../model/round-trip.js";
import { collect, errorOf } from "../../support/formats.js";
import { describeWithTool } from "../../support/tools.js";
import { XSI } from "./models.js";

const ELEMENTS = { style: "elements" } as const;

describe("a root in another namespace than its class's", () => {
  @serializable("config", { xml: { namespace: "urn:v2" } })
  class Config {
    @field(Number) port = 0;
  }
  const OLD = '<config xmlns="urn:v1"><port>1</port></config>';

  it.each([OLD, "<config><port>1</port></config>"])("is written back in it: %s", (text) => {
    expect(xml.stringify(xml.parse(text, Config), ELEMENTS)).toBe(text);
    expect(xml.stringify(make(Config, xml.parse(text, Config)), ELEMENTS)).toContain("urn:v2");
  });

  it("is written back in it by a schema too", () => {
    const type = z.object({ port: z.number() });
    expect(xml.stringify(xml.parse(OLD, type), { ...ELEMENTS, type, root: "config" })).toBe(OLD);
  });

  it("is refused with strictNamespace", async () => {
    const strict = { strictNamespace: true };
    expect(errorOf(() => xml.parse(OLD, Config, strict))).toMatchObject({
      code: "class-mismatch",
      reason: 'Expected config in the namespace "urn:v2", found it in "urn:v1".',
      location: { line: 1, column: 1 },
    });
    expect(xml.parse(OLD.replace("v1", "v2"), Config, strict).port).toBe(1);
    expect(errorOf(() => xml.parse('<config port="1"/>', Config, strict)).reason).toContain("found it in none");
    const long = OLD.replace("urn:v1", `urn:${"a".repeat(50)}:CreditNote-2`);
    expect(errorOf(() => xml.parse(long, Config, strict)).reason).toContain(':CreditNote-2".');
    const records = xml.readEach(`<all>${OLD}</all>`, Config, { ...strict, path: "config" });
    await expect(collect(records)).rejects.toMatchObject({ code: "class-mismatch" });
  });
});

describe("an attribute whose prefix is declared after it", () => {
  const SHEET = '<ws mc:Ignorable="x" xmlns:x="urn:x" xmlns:mc="urn:mc"><row/></ws>';

  it("does not keep a document from being written as elements", () => {
    const expected = { $type: "ws", "mc:Ignorable": "x", "xmlns:x": "urn:x", "xmlns:mc": "urn:mc", row: "" };
    const asJson = convert(SHEET, { from: xml, to: json });
    for (const written of [
      convert(SHEET, { from: xml, to: xml, ...ELEMENTS }),
      convert(asJson, { from: json, to: xml, ...ELEMENTS }),
      xml.stringify(xml.parse(SHEET), ELEMENTS),
    ]) {
      expect(xml.parse(written)).toEqual(expected);
    }
  });

  it("is still refused if nothing declares it", () => {
    const error = errorOf(() => xml.stringify({ "mc:a": "x", b: 1 }, { ...ELEMENTS, root: "ws" }));
    expect(error.reason).toContain("The prefix of mc:a is not declared");
  });
});

describeWithTool("xmllint", "what is written as elements passes the schema that its input passed", (xmllint) => {
  @serializable("Animal")
  class Animal {
    @field(Number, { xml: { as: "attribute" } }) id = 0;
    @field(Number) weight = 0;
    @field(nullable(Date)) born: Date | null = null;
  }
  @serializable("Dog")
  class Dog extends Animal {
    @field([Number], { xml: { list: true } }) scores: number[] = [];
    @field(Number) speed = 0;
  }
  @serializable("zoo", { xml: { namespace: "urn:t" } })
  class Zoo {
    @field([Animal], { name: "animal" }) animals: Animal[] = [];
  }

  const folder = mkdtempSync(join(tmpdir(), "kfor-xsd-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const schema = (form: string, typeNamespace = "urn:t"): string => {
    const head = (target: string): string =>
      `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="${target}" elementFormDefault="${form}">`;
    const dog = `<complexType name="Dog"><complexContent><extension base="t:Animal"><sequence>
      <element name="scores"><simpleType><list itemType="decimal"/></simpleType></element>
      <element name="speed" type="double"/></sequence></extension></complexContent></complexType>`;
    writeFileSync(join(folder, "dog.xsd"), `${head("urn:dogs")}<import namespace="urn:t"/>${dog}</schema>`);
    const path = join(folder, "zoo.xsd");
    writeFileSync(
      path,
      `${head("urn:t")}${typeNamespace === "urn:t" ? dog : '<import namespace="urn:dogs" schemaLocation="dog.xsd"/>'}
      <complexType name="Animal"><sequence><element name="weight" type="decimal"/>
        <element name="born" type="dateTime" nillable="true"/></sequence><attribute name="id" type="integer"/></complexType>
      <element name="zoo"><complexType><sequence>
        <element name="animal" type="t:Animal" maxOccurs="unbounded"/></sequence></complexType></element></schema>`,
    );
    return path;
  };
  const verdict = (path: string, input: string): string =>
    spawnSync(xmllint, ["--noout", "--nonet", "--schema", path, "-"], { input, encoding: "utf8" }).stderr.trim();
  const zoo = (root: string, declarations: string, p: string, type: string, d = p): string =>
    `<${root} ${declarations} xmlns:xsi="${XSI}">
      <${p}animal id="1000000000000000000000" xsi:type="${type}"><${p}weight>0.00000012</${p}weight><${p}born xsi:nil="true"/>
        <${d}scores>0.0000001 2</${d}scores><${d}speed>-INF</${d}speed></${p}animal>
      <${p}animal id="2"><${p}weight>3</${p}weight><${p}born>2020-01-02T03:04:05Z</${p}born></${p}animal></${root}>`;

  it.each([
    ["a default namespace", "qualified", zoo("zoo", 'xmlns="urn:t" xmlns:t="urn:t"', "", "t:Dog"), "urn:t"],
    ["prefixes", "qualified", zoo("t:zoo", 'xmlns:t="urn:t"', "t:", "t:Dog"), "urn:t"],
    ["unqualified children", "unqualified", zoo("t:zoo", 'xmlns:t="urn:t"', "", "t:Dog"), "urn:t"],
    [
      "a type of another schema",
      "qualified",
      zoo("zoo", 'xmlns="urn:t" xmlns:d="urn:dogs"', "", "d:Dog", "d:"),
      "urn:dogs",
    ],
  ])("with %s", (_, form, text, typeNamespace) => {
    const path = schema(form, typeNamespace);
    expect(verdict(path, text)).toBe("- validates");
    for (const unknownFields of ["ignore", "keep"] as const) {
      const value = xml.parse(text, Zoo, { unknownFields });
      // What the program adds or changes has to pass as well.
      value.animals.push(make(Animal, { weight: 1e-9 }));
      if (typeNamespace === "urn:t") value.animals.push(make(Dog, { weight: 1e21, speed: 1e-300 }));
      (value.animals[1] as Animal).born = null;
      const written = xml.stringify(value, { ...ELEMENTS, indent: 2 });
      expect(verdict(path, written), written).toBe("- validates");
      expect(xml.parse(written, Zoo)).toStrictEqual(value);
    }
  });

  it("with a value that was never read", () => {
    const written = xml.stringify(make(Zoo, { animals: [make(Dog, { weight: 1.2e-7 })] }), ELEMENTS);
    expect(written).toContain("<weight>0.00000012</weight>");
    expect(verdict(schema("qualified"), written)).toBe("- validates");
  });
});
