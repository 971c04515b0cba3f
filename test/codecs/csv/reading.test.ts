import { readdirSync, readFileSync } from "node:fs";
import { dateAs, define, enumOf, NumberText, nullable, recordOf, type Type, tupleOf, untagged } from "kfor";
import { type CsvReadOptions, csv } from "kfor/csv";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf } from "../../support/formats.js";
import { CELLS, Order, table } from "./sample.js";

/** A list of a class with the number `n` and the field `v`. */
function rowsOf(type: Type, options = {}) {
  class Row {
    declare v: unknown;
  }
  define(Row, { name: "Row", fields: { n: Number, v: { type, ...options } } } as never);
  return [Row] as const;
}

const read = (type: Type, cell: string, delimiter = ",", options: CsvReadOptions = {}) =>
  csv.parse(`n${delimiter}v\n1${delimiter}${cell}`, rowsOf(type), options)[0]?.v;

describe("csv-spectrum", () => {
  const folder = "node_modules/csv-spectrum";
  it.each(readdirSync(`${folder}/csvs`))("%s", (name) => {
    const expected = JSON.parse(readFileSync(`${folder}/json/${name.replace(".csv", ".json")}`, "utf8"));
    // This one's JSON is no list, and has a phone number that is not in its CSV.
    const corrected = name.startsWith("location") ? [{ ...expected, "Contact Phone Number": "2095257564" }] : expected;
    expect(csv.parse(readFileSync(`${folder}/csvs/${name}`))).toEqual(corrected);
  });
});

describe("a cell", () => {
  it.each<[Type, string, unknown, string?, CsvReadOptions?]>([
    [String, "007", "007"],
    [String, " a ", " a "],
    [String, '""', ""],
    [String, '5" nail', '5" nail'],
    [String, "'=1+1", "=1+1"],
    [String, "'=1+1", "'=1+1", ",", { escapeFormulas: false }],
    [String, "'tis", "'tis"],
    [nullable(String), "", null],
    [nullable(Number), '""', null],
    [nullable(Number), " ", null],
    [Number, "1.234", 1.234],
    [Number, "1.234", 1.234, "\t"],
    [Number, '"1,234,567"', 1234567],
    [Number, '"12,34,567.5"', 1234567.5],
    [Number, "1'234.5", 1234.5, ";"],
    [Number, "1.5", 1.5, ";"],
    [Number, "1234,567", 1234.567, ";"],
    [Number, "1.234", 1234, ";", { decimal: "," }],
    [Number, "1.234", 1.234, ";", { decimal: "." }],
    [Number, "1,234", 1.234, "\t", { decimal: "," }],
    [BigInt, "9.007.199.254.740.993", 9007199254740993n, ";"],
    [NumberText, "1,50", "1.50", ";"],
    [Date, "03/04/2026", new Date("2026-04-03"), ",", { dateOrder: "dmy" }],
    [Date, "03/04/2026 1:05 pm", new Date("2026-03-04T13:05Z"), ",", { dateOrder: "mdy" }],
    [Date, "04/04/2026", new Date("2026-04-04")],
    [dateAs("date"), "14.3.2026", new Date("2026-03-14")],
    [enumOf(["1,5", "TRUE"]), "1,5", "1,5", ";"],
    [[Number], "2", [2]],
    [z.number().nullable(), "1,5", 1.5, ";"],
    [z.boolean().default(true), "", true],
  ])("%# of %2$j", (type, cell, expected, delimiter, options) => {
    expect(read(type, cell, delimiter, options)).toStrictEqual(expected);
  });

  it.each<[Type, string, string, string?, CsvReadOptions?]>([
    [Number, "1.234", "`decimal`", ";"],
    [Number, "1,234", "`decimal`", ";"],
    [Number, '"1,234"', "`decimal`"],
    [Number, '"1,5"', "`decimal`"],
    [Number, "1.5", "`decimal`", ";", { decimal: "," }],
    [z.coerce.number(), "1.234", "`decimal`", ";"],
    [Number, "1.2.3", "Expected a number"],
    [Number, "12%", "Expected a number"],
    [Date, "03/04/2026", "`dateOrder`"],
    [Date, "14/04/2026", "`dateOrder`", ",", { dateOrder: "mdy" }],
    [Date, "14/04/26", "century"],
    [Date, "30/02/2026", "a real date"],
    [Date, "46085", "a real date"],
    [String, "", "The cell is empty"],
  ])("%# is refused, with its cause and place", (type, cell, cause, delimiter, options) => {
    const error = errorOf(() => read(type, cell, delimiter, options));
    expect(error.message).toContain(cause);
    expect(error.message).toMatch(/^Row 2, column "v": /);
    expect(error).toMatchObject({ path: "[0].v", location: { line: 2, column: 3 } });
  });

  it("that is empty leaves an optional field out", () => {
    expect(csv.parse("n,v\n1,", rowsOf(String, { optional: true }))[0]).not.toHaveProperty("v");
  });

  it("is not shown if it is a secret", () => {
    const { message } = errorOf(() => csv.parse("n;v\n1;7.654", rowsOf(Number, { secret: true })));
    expect(message).not.toContain("654");
  });
});

describe("a name", () => {
  it("nests only where it is all steps", () => {
    const text = 'No.,Size [cm],St. Name,"[""a.b""]",c[1].d,c[0].d,__proto__.x\n1,2,3,4,5,6,7';
    expect(JSON.stringify(csv.parse(text))).toBe(
      '[{"No.":"1","Size [cm]":"2","St. Name":"3","a.b":"4","c":[{"d":"6"},{"d":"5"}],"__proto__":{"x":"7"}}]',
    );
  });

  it("is not split where it is declared, or is the key of a cell", () => {
    expect(csv.parse("n,a.b\n1,2", rowsOf(Number, { name: "a.b" }))[0]?.v).toBe(2);
    expect(csv.parse("a.b\n2", [recordOf(Number)])).toEqual([{ "a.b": 2 }]);
  });

  it("keeps a tuple's places", () => {
    expect(csv.parse("n,v[0],v[1]\n1,,2", rowsOf(tupleOf(nullable(Number), Number)))[0]?.v).toEqual([null, 2]);
  });
});

describe("a table is refused", () => {
  it.each([
    ["", "unexpected-end", "The input is empty", 1],
    ["a,b\n1,2,3", "syntax", "Row 2 has 3 cells, but the header has 2", 2],
    ["a,b\n1,2,", "syntax", "Row 2 has 3 cells", 2],
    ["a,b,\n1,2,3", "syntax", "column 3, which the header does not name", 2],
    ['a,b\n"1\n",2\n3,"4', "unexpected-end", 'Row 3, column "b": This quote is never closed', 4],
    ['a,b\n"1"2,3', "syntax", 'Row 2, column "a": Text follows a closing quote', 2],
    ['"a"b\n1', "syntax", "Row 1: Text follows", 1],
    ["a,b,a\n1,2,3", "duplicate-field", "in columns 1 and 3", 1],
    ["a,a.b\n1,2", "duplicate-field", "cannot both have a value", 2],
    ["a,b;c\n1,2;3", "syntax", "`delimiter`", 1],
    ["Report\na;b\n1;2", "syntax", "title", 1],
    ["Report\na,b\n1,2", "syntax", "title", 2],
  ])("for %j", (text, code, reason, line) => {
    const error = errorOf(() => csv.parse(text));
    expect(error).toMatchObject({ code, reason: expect.stringContaining(reason), location: { line } });
  });

  it("for a missing column, or a missing header", () => {
    expect(errorOf(() => csv.parse(table(CELLS.map((row) => row.slice(1))), [Order])).reason).toContain(
      'no column "id"',
    );
    expect(errorOf(() => csv.parse(table(CELLS.slice(1)), [Order])).reason).toContain("Found no header");
  });

  it("for a type that is no list", () => {
    expect(errorOf(() => csv.parse("id\n1", Order)).reason).toContain("write [Order]");
  });

  it("with every fault under allErrors", () => {
    const text = "Title\nn;V\nx;1.234\n\n1;2;3\n1;\n2;2\n3;1,000";
    const { issues } = errorOf(() => csv.parse(text, rowsOf(Number), { allErrors: true }));
    expect(issues.map(({ path, reason }) => `${path} ${reason.slice(0, 17)}`)).toEqual([
      '[0].n Row 3, column "n"',
      '[0].v Row 3, column "V"',
      "[1] Row 5 has 3 cells",
      '[2].v Row 6, column "V"',
      '[4].v Row 8, column "V"',
    ]);
  });
});

it("lets the row below the header settle the delimiter", () => {
  expect(csv.parse("Name;Size, cm, about\nx;1")).toEqual([{ Name: "x", "Size, cm, about": "1" }]);
});

it("gives a record as soon as its line has ended", async () => {
  async function* source() {
    yield "n,v\r\n1,2\r";
    throw new Error("It waited for more.");
  }
  expect((await csv.readEach(source(), rowsOf(Number)[0]).next()).value).toEqual({ n: 1, v: 2 });
});

it("refuses a point that may group thousands in a column of no one type", () => {
  class Renamed {}
  const migrations = { 1: ({ cost }: Record<string, unknown>) => ({ price: cost }) };
  define(Renamed, { name: "Renamed", version: 2, migrations, fields: { price: Number } } as never);
  const either = untagged(rowsOf(Number)[0], rowsOf(String)[0]);
  expect(errorOf(() => csv.parse("n;cost\n1;1.500", [Renamed])).reason).toContain("thousands");
  expect(errorOf(() => csv.parse("n;v\n1;1.500", [either])).reason).toContain("thousands");
  expect(csv.parse("n;cost\n1;1.500", [Renamed], { decimal: "." })).toEqual([{ price: 1.5 }]);
});

it("names the row of an issue that a schema finds in the whole table", () => {
  const error = errorOf(() => csv.parse("n,V\n\n1,0\n1,1", z.array(z.object({ v: z.number().min(1) }))));
  expect(error.reason).toMatch(/^Row 3, column "V": /);
});

it("awaits a rule in readEach", async () => {
  const [Row] = rowsOf(Number, { validate: async (v: number) => (v > 0 ? undefined : "Too small.") });
  const rows = csv.readEach("n,v\n1,1\n2,0\n3,3", Row);
  expect((await rows.next()).value).toEqual({ n: 1, v: 1 });
  await expect(rows.next()).rejects.toMatchObject({ reason: 'Row 3, column "v": Too small.' });
});
