import { execFileSync } from "node:child_process";
import { define, field, oneOf, serializable, xml } from "kfor";
import { expect, it } from "vitest";
import { describeShared, sharedBytes, sharedNames } from "../../support/shared-data.js";
import { describeWithTool } from "../../support/tools.js";
import { Key, Plist, Time, True } from "./tagged-models.js";

const attribute = { xml: { as: "attribute" } } as const;
const children = { xml: { as: "children" } } as const;

@serializable("ph")
class Placeholder {
  @field(String, attribute) id = "";
}

@serializable("Unit")
class Unit {
  @field([oneOf(String, Placeholder)], { path: ["segment", "source"], xml: { item: "*" } })
  source: (string | Placeholder)[] = [];
}

@serializable("xliff")
class Xliff {
  @field([Unit], { path: ["file", "unit"] }) units: Unit[] = [];
}

@serializable("r")
class Run {
  @field(String) t = "";
}

@serializable("p")
class Paragraph {
  @field([Run], { name: "r" }) runs: Run[] = [];
}

@serializable("Row")
class Row {
  @field([() => Body], { name: "tc" }) cells: Body[] = [];
}

@serializable("tbl")
class Table {
  @field([Row], { name: "tr" }) rows: Row[] = [];
}

@serializable("Body")
class Body {
  @field([oneOf(Paragraph, Table)], children) blocks: (Paragraph | Table)[] = [];
}

@serializable("document")
class Word {
  @field(Body) body = new Body();
}

@serializable("svg")
class Svg {
  @field([Number], { xml: { as: "attribute", list: true } }) viewBox: number[] = [];
}

@serializable("kml")
class Kml {
  @field(String, { path: ["Document", "name"], xml: { cdata: true } }) name = "";
  @field(Boolean, { path: ["Document", "open"] }) open = false;
}

@serializable("RecordRef")
class RecordRef {
  @field(Number, attribute) internalId = 0;
}

@serializable("Envelope")
class Envelope {
  @field(RecordRef, { path: ["Body", "get", "baseRef"] }) record = new RecordRef();
}

const bytesOf = (name: string): Buffer => sharedBytes("xml-documents", name);
const textOf = ({ blocks }: Body): unknown[] =>
  blocks.map((block) =>
    block instanceof Table
      ? block.rows.map(({ cells }) => cells.flatMap(textOf))
      : block.runs.map(({ t }) => t).join(""),
  );

describeShared("real documents in classes", () => {
  it("a plist has its keys and values in turn", () => {
    const { entries } = xml.parse(bytesOf("info.plist"), Plist).dict;
    const at = (name: string): unknown =>
      entries[entries.findIndex((key) => key instanceof Key && key.name === name) + 1];
    expect(entries).toHaveLength(32);
    expect(at("LSRequiresIPhoneOS")).toBeInstanceOf(True);
    expect(at("BuildDate")).toStrictEqual(Object.assign(new Time(), { value: new Date("2025-06-15T10:30:00Z") }));
  });

  it("a Word document has its paragraphs and tables in order", () => {
    const table = [
      ["Top left", "Top right"],
      ["Bottom left", "Bottom right"],
    ];
    expect(textOf(xml.parse(bytesOf("document.xml"), Word).body)).toEqual(["Above", table, "Below"]);
  });

  it("a translation has its placeholders in its text", () => {
    const [unit] = xml.parse(bytesOf("angular.xliff"), Xliff).units;
    const parts = unit?.source.map((part) => (typeof part === "string" ? part.trim() : { ...part }));
    expect(parts).toEqual(["Welcome (", { id: "INTERPOLATION" }, ")>", { id: "ICU" }, ""]);
  });

  it("a drawing has its viewBox as numbers", () => {
    expect(xml.parse(bytesOf("illustrator-entities.svg"), Svg).viewBox).toEqual([0, 0, 583.029, 45]);
  });

  describeWithTool("xmllint", "with unknown fields kept, the canonical form stays", (xmllint) => {
    /** Without comments, and without the line breaks and indentation between tags. */
    const canonical = (input: string | Buffer): string =>
      execFileSync(xmllint, ["--nonet", "--c14n", "-"], { input, encoding: "utf8", stdio: "pipe" })
        .replace(/<!--.*?-->/gs, "")
        .replace(/(?<=^|>)\s*\n\s*(?=<|$)/g, "");
    const Root = define(class {}, { name: "Root", fields: {} });

    it.each([
      ["info.plist", Plist],
      ["document.xml", Word],
      ["angular.xliff", Xliff],
      ["illustrator-entities.svg", Svg],
      ["multitrack.kml", Kml],
      ["soap-ns.xml", Envelope],
      ...sharedNames("xml-documents").map((name) => [name, Root] as const),
    ] as const)("%s, %#", (name, type) => {
      const value = xml.parse(bytesOf(name), type, { unknownFields: "keep", dialect: "foreign" });
      expect(canonical(xml.stringify(value, { style: "elements" }))).toBe(canonical(bytesOf(name)));
    });
  });
});
