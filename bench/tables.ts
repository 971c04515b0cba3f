import { deepStrictEqual, equal } from "node:assert/strict";
import { define } from "kfor";
import { csv } from "kfor/csv";
import Papa from "papaparse";
import { inferSchema, initParser } from "udsv";
import type { Comparison } from "./jobs.js";
import { makeOrder, Order } from "./orders.js";

/** A flat record, as most tables have. */
class Sale {
  id = 0;
  customer = "";
  street = "";
  city = "";
  sku = "";
  qty = 0;
  total = 0;
  paid = false;
  placed = new Date(0);
}
define(Sale, {
  name: "Sale",
  fields: {
    id: Number,
    customer: String,
    street: String,
    city: String,
    sku: String,
    qty: Number,
    total: Number,
    paid: Boolean,
    placed: Date,
  },
});

function makeSale(index: number): Sale {
  const { id, customer, address, lines, total, paid, placed } = makeOrder(index, 1);
  const { sku = "", qty = 0 } = lines[0] ?? {};
  // One in five needs quotes.
  const street = index % 5 === 0 ? `${address.street}, rear` : address.street;
  return Object.assign(new Sale(), { id, customer, street, city: address.city, sku, qty, total, paid, placed });
}

/** Reading into instances, beside papaparse's plain objects of strings and uDSV's of typed values. */
function reading(records: readonly { id: number }[], type: typeof Sale | typeof Order): Comparison[] {
  const text = Buffer.from(csv.stringify(records)).toString();
  const job = "CSV → instances";
  const ours = {
    name: "kfor",
    run: () => csv.parse(text, [type]),
    check: (all: unknown) => deepStrictEqual(all, records),
  };
  const check = (all: unknown): void =>
    equal(`${(all as Sale[]).map(({ id }) => id)}`, `${records.map(({ id }) => id)}`);
  const byPapa = () => Papa.parse(text, { header: true, skipEmptyLines: true }).data;
  const parser = initParser(inferSchema(text));
  const byUdsv = () => (type === Sale ? parser.typedObjs(text) : parser.typedDeep(text));
  return [
    { job, ours, peers: [{ name: "papaparse", run: byPapa, check }], target: 0.7 },
    { job, ours, peers: [{ name: "uDSV", run: byUdsv, check }], target: 1.5 },
  ];
}

export const readingFlatTable = (): Comparison[] =>
  reading(
    Array.from({ length: 20_000 }, (_, at) => makeSale(at)),
    Sale,
  );

export const readingNestedTable = (): Comparison[] =>
  reading(
    Array.from({ length: 5000 }, (_, at) => makeOrder(at)),
    Order,
  );
