// What an option or a kind of field costs: our time with it, over our time on the plain model.
import { deepStrictEqual, equal } from "node:assert/strict";
import { define, type Format, json, kfor, NumberText, recordOf } from "kfor";
import type { Comparison, Heat } from "./jobs.js";
import { Address, Line, makeOrder } from "./orders.js";
import type { Contender } from "./timing.js";

/** How one row differs from the plain case. */
interface Variant {
  readonly format?: Format;
  readonly call?: object;
  /** For the order's class. */
  readonly options?: object;
  readonly fields?: object;
  readonly values?: (id: number) => object;
  /** The class options that the text is written with, if they are not the reader's. */
  readonly writtenWith?: object;
  /** Default: 1.5 each way. A direction that is left out is not timed. */
  readonly targets?: { readonly read?: number; readonly write?: number };
}

export const PLAIN_CASE = "our plain case";

const VARIANTS: Readonly<Record<string, Variant>> = {
  "`limits`": { call: { limits: { depth: 32, stringLength: 10_000, nameLength: 100, numberLength: 50 } } },
  "`groups`": {
    call: { groups: ["public"] },
    fields: { customer: { type: String, groups: ["public"] }, audit: { type: String, groups: ["staff"] } },
  },
  "`api`": { call: { api: "server" }, fields: { token: { type: String, secret: true, optional: true } } },
  "`version: 1`": { options: { version: 1 } },
  "a `path`": { fields: { customer: { type: String, path: ["buyer", "name"] } } },
  "a BigInt, a NumberText and a record": {
    fields: { id: BigInt, total: NumberText, tags: recordOf(String) },
    values: (id) => ({ id: 2n ** 60n + BigInt(id), total: `${id}.50`, tags: { wrap: "gift", post: "express" } }),
  },
  '`unknownFields: "keep"`': { call: { unknownFields: "keep" }, targets: { read: 1.5 } },
  "`indent`": { call: { indent: 2 }, targets: { write: 1.5 } },
  "`indent` in KFOR": { format: kfor, call: { indent: 2 }, targets: { write: 1.5 } },
  "a computed field": { fields: { label: { type: String, computed: true } }, values: () => ({ label: "order" }) },
  "a naming function": { call: { naming: (property: string) => property.toUpperCase() } },
  "`references: false`": { call: { references: false } },
  "`references`": { call: { references: true }, targets: { read: 3 } },
  "a migration that changes nothing": {
    options: { version: 2, migrations: { 1: (data: object) => data } },
    writtenWith: { version: 1 },
    targets: { read: 5 },
  },
};

function ordersOf({ fields, values }: Variant, options: object | undefined) {
  class Order {}
  const plain = { id: Number, customer: String, paid: Boolean, total: Number, placed: Date };
  const all = { ...plain, address: Address, lines: [Line], tags: [String], ...fields };
  define(Order, { name: "Order", fields: all as never, ...options });
  const orders = Array.from({ length: 4000 }, (_, id) => {
    const { note: _note, ...made } = makeOrder(id);
    return Object.assign(new Order(), made, values?.(id));
  });
  return { type: [Order] as const, orders };
}

/** The models are made in the contender's own process, at its first run. */
function contender(name: string, variant: Variant, direction: "read" | "write"): Contender {
  const { format = json, call, options, writtenWith = options } = variant;
  const prepare = () => {
    const { type, orders } = ordersOf(variant, options);
    const { unknownFields: _, ...writing } = { unknownFields: undefined, ...call };
    const source = writtenWith === options ? { type, orders } : ordersOf(variant, writtenWith);
    // `classNames` at its default leaves a call to the binding, so generated code is checked against that.
    const bound = (value: unknown): string => format.stringify(value, { ...writing, classNames: "needed" });
    const text = Buffer.from(bound(source.orders)).toString();
    if (direction === "write") {
      return { run: () => format.stringify(orders, writing), check: (result: unknown) => equal(result, text) };
    }
    const expected = () => format.parse([text].values(), type, call);
    return {
      run: () => format.parse(text, type, call),
      check: (result: unknown) => deepStrictEqual(result, expected()),
    };
  };
  let ready: Omit<Contender, "name"> | undefined;
  return {
    name,
    run() {
      ready ??= prepare();
      return ready.run();
    },
    check: (result) => ready?.check(result),
  };
}

function comparisons(variant: Variant): Comparison[] {
  const { format = json, targets = { read: 1.5, write: 1.5 } } = variant;
  return (Object.entries(targets) as ["read" | "write", number][]).map(([direction, target]) => ({
    job: direction === "read" ? "reading" : "writing",
    ours: contender("kfor", variant, direction),
    peers: [contender(PLAIN_CASE, { format }, direction)],
    target,
  }));
}

export const optionHeats: Heat[] = Object.entries(VARIANTS).map(([name, variant]) => ({
  work: `orders with ${name}`,
  comparisons: () => comparisons(variant),
}));
