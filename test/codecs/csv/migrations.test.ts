// What a migration sees of a table's cells.
import { define, NumberText, type Type } from "kfor";
import { csv } from "kfor/csv";
import { expect, it } from "vitest";

function classOf(fields: Record<string, Type>, options = {}) {
  class Row {}
  define(Row, { name: "Row", fields, ...options } as never);
  return Row;
}

/** Reads `text` as version 2 of a class with `fields`. Gives what the migration saw, and the rows. */
function migrated(text: string, fields: Record<string, Type>, change = (data) => data, options = {}) {
  const seen: unknown[] = [];
  const migration = (data) => {
    seen.push({ ...data });
    return change(data);
  };
  const rows = csv.parse(text, [classOf(fields, { version: 2, migrations: { 1: migration } })], options);
  return { seen, rows: rows.map((row) => ({ ...row })) };
}

it.each([{}, { delimiter: ";", decimal: "," }])("sees what a class with a version wrote, with %j", (options) => {
  const Place = classOf({ zip: String, floor: Number });
  const values = {
    off: false,
    n: 3,
    cm: -1.5,
    most: Number.POSITIVE_INFINITY,
    id: 2n ** 60n,
    word: "false",
    code: "3",
    minus: "-3",
    open: "yes",
  };
  const fields = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, Object(value).constructor]));
  const Old = classOf({ ...fields, place: Place, sizes: [Number] }, { version: 1 });
  const place = { zip: "12345", floor: 2 };
  const old = Object.assign(new Old(), values, { place: Object.assign(new Place(), place), sizes: [1, 2] });
  const change = (data) => ({ isOn: !data.off, n: data.n + 1, open: data.open === "yes" });
  const text = csv.stringify([old], options);
  const { seen, rows } = migrated(text, { isOn: Boolean, n: Number, open: Boolean }, change, options);
  expect(seen).toEqual([{ ...values, place, sizes: [1, 2] }]);
  expect(rows).toEqual([{ isOn: true, n: 4, open: true }]);
  expect(csv.parse(text, [Old], options)).toEqual([old]);
});

it("passes on the text and the digits of cells that a spreadsheet has saved", () => {
  const text = "$version,on,zip,code,word,price\n1,FALSE,007,1.10,TRUE,1.10";
  const { seen, rows } = migrated(text, { on: Boolean, zip: String, code: String, word: String, price: NumberText });
  expect(seen).toEqual([{ on: false, zip: "007", code: 1.1, word: true, price: 1.1 }]);
  expect(rows).toEqual([{ on: false, zip: "007", code: "1.10", word: "TRUE", price: "1.10" }]);
});

it("sees strings where no version says that the quotes count", () => {
  expect(migrated("on,n\nfalse,3", { on: Boolean, n: Number })).toEqual({
    seen: [{ on: "false", n: "3" }],
    rows: [{ on: false, n: 3 }],
  });
});

it("goes by the version of the nested object, in each row", () => {
  const Size = classOf({ mm: Number }, { version: 2, migrations: { 1: ({ cm }) => ({ mm: cm + cm * 9 }) } });
  const Item = classOf({ size: Size, note: String });
  const rows = csv.parse("size.$version,size.cm,size.mm,note\n1,3,,4\n2,,5,6", [Item]);
  expect(rows).toMatchObject([
    { size: { mm: 30 }, note: "4" },
    { size: { mm: 5 }, note: "6" },
  ]);
});
