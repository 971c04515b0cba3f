import { field, nullable, serializable } from "kfor";

@serializable("Address")
export class Address {
  @field(String) city = "";
  @field(String, { optional: true }) zip?: string;
}

@serializable("Order")
export class Order {
  @field(Number) id = 0;
  @field(String) customerName = "";
  @field(Number) total = 0;
  @field(Boolean) paid = false;
  @field(Date) placed = new Date(0);
  @field(nullable(String)) note: string | null = null;
  @field(Address) address = new Address();
  @field([String]) tags: string[] = [];
}

export function make<T extends object>(type: new () => T, fields: Partial<T>): T {
  return Object.assign(new type(), fields);
}

export const ORDERS = [
  make(Order, {
    id: 1,
    customerName: "Doe, Zoë",
    total: 1234.5,
    paid: true,
    placed: new Date("2026-03-14"),
    note: 'says "hi"\ntwice',
    address: make(Address, { city: "Köln", zip: "01234" }),
    tags: ["a", "b"],
  }),
  make(Order, {
    id: 2,
    customerName: "Li",
    total: -0.25,
    placed: new Date("2026-12-31"),
    address: make(Address, { city: "Oslo" }),
  }),
];

/** The cells of `ORDERS`, under their header. */
export const CELLS = [
  ["id", "customerName", "total", "paid", "placed", "note", "address.city", "address.zip", "tags[0]", "tags[1]"],
  ["1", "Doe, Zoë", "1234.5", "true", "2026-03-14", 'says "hi"\ntwice', "Köln", "01234", "a", "b"],
  ["2", "Li", "-0.25", "false", "2026-12-31", "", "Oslo", "", "", ""],
];

/** `rows` as a spreadsheet saves them: with quotes only where they are needed. */
export function table(rows: string[][], delimiter = ",", lineEnd = "\n"): string {
  const quote = (cell: string) =>
    cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => row.map(quote).join(delimiter) + lineEnd).join("");
}
