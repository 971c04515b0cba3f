import { csv, tsv } from "kfor/csv";
import { describe, expect, it } from "vitest";
import { CELLS, ORDERS, Order, table } from "./sample.js";

const [HEADER, ...ROWS] = CELLS as [string[], ...string[][]];
const CLEAN = table(CELLS);
const withHeader = (change: (name: string) => string) => table([HEADER.map(change), ...ROWS]);
const withColumn = (name: string, cells: string[], delimiter = ",") =>
  table([HEADER, ...ROWS.map((row, at) => row.with(HEADER.indexOf(name), cells[at] as string))], delimiter);
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

/** These need no type. */
const SAVED: Record<string, string | Uint8Array> = {
  "as it is": CLEAN,
  "with no last line break": CLEAN.slice(0, -1),
  "with CRLF": table(CELLS, ",", "\r\n"),
  "with CR": table(CELLS, ",", "\r"),
  "with CR CR LF": table(CELLS, ",", "\r\r\n"),
  "with a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
  "as Excel's Unicode text": utf16(table(CELLS, "\t", "\r\n")),
  "in big-endian UTF-16": utf16(CLEAN).swap16(),
  "with semicolons": table(CELLS, ";"),
  "with bars": table(CELLS, "|"),
  "with a sep= line": `sep=:\r\n${table(CELLS, ":")}`,
  "with a quoted sep= line": `"sep=;"\n${table(CELLS, ";")}`,
  "with blank rows": `\n,,,\n${table(CELLS, ",", "\n\n  \n,,,,,,,,,,,,\n")}`,
  "with blank rows and semicolons": `;;;\n${table(CELLS, ";", "\n;;;\n")}`,
  "with empty last columns": table(CELLS.map((row) => [...row, "", ""])),
  "with an empty first column": table(CELLS.map((row) => ["", ...row])),
  "with short rows": CLEAN.replace(/,+\n/g, "\n"),
  "with spaces in the header": withHeader((name) => ` ${name}\u00a0`),
  "with a space after each comma": CELLS.map((row) => row.map((cell) => table([[cell]], ",", "")).join(", ")).join(
    "\n",
  ),
};

const TYPED: Record<string, string> = {
  "with an upper-case header": withHeader((name) => name.toUpperCase()),
  "with words in the header": withHeader((name) => name.replace("customerName", "Customer Name")),
  "with a form's names": withHeader((name) => name.replace(".city", "[city]").replace(/\[\d\]/, "[]")),
  "with a list's name repeated": withHeader((name) => name.replace(/\[\d\]/, "")),
  "with a title": `Orders; all of them\n\nid,77\n${CLEAN}`,
  "with a title in quotes, and more": `"Q1" orders\n${CLEAN}`,
  "with a title and semicolons": `Orders, March;;;\n;;;\n${table(CELLS, ";")}`,
  "with its columns reversed": table(CELLS.map((row) => row.toReversed())),
  "with other columns": table(CELLS.map((row, at) => [at === 0 ? "" : `${at}`, "x", "x", ...row])),
  "with a quoted blank row": `${CLEAN}${HEADER.map(() => '""')}\n`,
  "with TRUE": withColumn("paid", ["TRUE", " False "]),
  "with WAHR": withColumn("paid", ["WAHR", "FALSCH"], ";"),
  "with decimal commas": withColumn("total", ["1234,5", "-0,25"], ";"),
  "with German thousands": withColumn("total", ["1.234,50", "-,25"], ";"),
  "with French thousands": withColumn("total", ["1\u202f234,50", "−0,250"], ";"),
  "with English thousands": withColumn("total", ["1,234.50", "-2.5E-01"]),
  "with American dates": withColumn("placed", ["3/14/2026", "12/31/2026 12:00 AM"]),
  "with German dates": withColumn("placed", ["14.03.2026", "31.12.2026 00:00:00"]),
  "with named months": withColumn("placed", ["14-Mar-2026", "December 31, 2026"]),
  "with the year first": withColumn("placed", ["2026/3/14", "2026-12-31 0:00"]),
};

function* byteByByte(input: string | Uint8Array) {
  for (const byte of Buffer.from(input)) yield Uint8Array.of(byte);
}

describe("a table", () => {
  it.each(Object.entries({ ...SAVED, ...TYPED }))("%s gives the same instances", async (_, input) => {
    expect(csv.parse(input, [Order])).toStrictEqual(ORDERS);
    expect(tsv.parse(byteByByte(input), [Order])).toStrictEqual(ORDERS);
    const orders = [];
    for await (const order of csv.readEach(byteByByte(input), Order)) orders.push(order);
    expect(orders).toStrictEqual(ORDERS);
  });

  it.each(Object.entries(SAVED))("%s gives the same strings", (_, input) => {
    expect(csv.parse(input)).toStrictEqual(csv.parse(CLEAN));
  });

  it("has strings and nulls where no type is declared", () => {
    expect((csv.parse(CLEAN) as unknown[])[1]).toStrictEqual({
      id: "2",
      customerName: "Li",
      total: "-0.25",
      paid: "false",
      placed: "2026-12-31",
      note: null,
      address: { city: "Oslo", zip: null },
      tags: [],
    });
  });

  it("is written as RFC 4180 has it", () => {
    const text = table(CELLS, ",", "\r\n").replace(/\d{4}-\d\d-\d\d/g, "$&T00:00:00.000Z");
    expect(csv.stringify(ORDERS)).toBe(text);
    expect(csv.stringify(ORDERS, { type: [Order] })).toBe(text);
    expect(csv.parse(text, [Order])).toStrictEqual(ORDERS);
  });
});
