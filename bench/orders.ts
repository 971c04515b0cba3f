import { define } from "kfor";

// `define` in place of decorators, whose compiled form would slow every contender's constructors alike.

export class Address {
  street = "";
  city = "";
  zip = "";
}
define(Address, { name: "Address", fields: { street: String, city: String, zip: String } });

export class Line {
  sku = "";
  qty = 0;
  price = 0;
}
define(Line, { name: "Line", fields: { sku: String, qty: Number, price: Number } });

export class Order {
  id = 0;
  customer = "";
  paid = false;
  total = 0;
  placed = new Date(0);
  address = new Address();
  lines: Line[] = [];
  tags: string[] = [];
  note?: string;
}
define(Order, {
  name: "Order",
  fields: {
    id: Number,
    customer: String,
    paid: Boolean,
    total: Number,
    placed: Date,
    address: Address,
    lines: [Line],
    tags: [String],
    note: { type: String, optional: true },
  },
});

export class Orders {
  order: Order[] = [];
}
define(Orders, { name: "Orders", fields: { order: [Order] } });

const NAMES = ["Mira Okafor", "Jonas Lindqvist", "Ana Souza", "Wei Zhang", "Priya Raman", "Tom Baker"];
const CITIES = ["Lisbon", "Gothenburg", "Osaka", "Toronto", "Nairobi"];
const TAGS = ["gift", "express", "repeat", "wholesale", "fragile"];

/** The same order for the same `id`, on every machine. */
export function makeOrder(id: number, lineCount = 4): Order {
  let state = id + 1;
  const below = (bound: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = (words: string[]): string => words[below(words.length)] as string;
  const order = new Order();
  order.id = 100_000 + id;
  order.customer = pick(NAMES);
  order.paid = below(2) === 1;
  order.placed = new Date(1_767_225_600_000 + below(2 ** 31) * 13);
  order.address.street = [1 + below(400), "Harbour Street"].join(" ");
  order.address.city = pick(CITIES);
  order.address.zip = `${10_000 + below(90_000)}`;
  order.lines = Array.from({ length: lineCount }, () =>
    Object.assign(new Line(), { sku: `SKU-${below(100_000)}`, qty: 1 + below(9), price: below(20_000) / 100 }),
  );
  order.total = Math.round(order.lines.reduce((sum, line) => sum + line.qty * line.price * 100, 0)) / 100;
  order.tags = [pick(TAGS), pick(TAGS)];
  return order;
}

/** `order` as another program might send it: the keys in alphabetical order, and some that we do not declare. */
export function asOthersSend(order: Order): object {
  const sorted = (fields: object): object =>
    Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1)));
  return sorted({
    ...order,
    placed: order.placed.toISOString(),
    address: sorted({ ...order.address, country: "PT" }),
    lines: order.lines.map((line) => sorted(line.qty > 6 ? { ...line, discount: 0.1 } : line)),
    meta: { source: "web", attempts: [1, 2], coupon: null },
  });
}
