import "reflect-metadata";
import { JSONParser } from "@streamparser/json";
import { instanceToPlain, plainToInstance, Type } from "class-transformer";
import fastJsonStringify from "fast-json-stringify";
import { createModelSchema, custom, deserialize, list, object, primitive, serialize } from "serializr";
import { streamArray } from "stream-json/streamers/stream-array.js";
import * as S from "sury";
import { jsonArrayMember, jsonMember, jsonObject, TypedJSON } from "typedjson";
import { z } from "zod";
import { Address, Line, Order } from "./orders.js";

// Each library's decorators are applied by hand, so that all of them build the very same classes.

for (const [property, type] of Object.entries({ placed: Date, address: Address, lines: Line })) {
  Type(() => type)(Order.prototype, property);
}

for (const [type, members] of [
  [Address, { street: String, city: String, zip: String }],
  [Line, { sku: String, qty: Number, price: Number }],
  [
    Order,
    {
      id: Number,
      customer: String,
      paid: Boolean,
      total: Number,
      placed: Date,
      address: Address,
      lines: [Line],
      tags: [String],
    },
  ],
] as const) {
  for (const [property, member] of Object.entries(members)) {
    (Array.isArray(member) ? jsonArrayMember(member[0]) : jsonMember(member))(type.prototype, property);
  }
  jsonObject(type as typeof Order);
}
const typedOrders = new TypedJSON(Order);

createModelSchema(Address, { street: primitive(), city: primitive(), zip: primitive() });
createModelSchema(Line, { sku: primitive(), qty: primitive(), price: primitive() });
createModelSchema(Order, {
  id: primitive(),
  customer: primitive(),
  paid: primitive(),
  total: primitive(),
  // serializr's own date() is a timestamp, and the work has ISO strings.
  placed: custom(
    (date: Date) => date.toISOString(),
    (text: string) => new Date(text),
  ),
  address: object(Address),
  lines: list(object(Line)),
  tags: list(primitive()),
});

/** The class libraries, from JSON text to orders. */
export const classReaders: Record<string, (text: string) => unknown> = {
  "class-transformer": (text) => plainToInstance(Order, JSON.parse(text)),
  TypedJSON: (text) => (text.startsWith("[") ? typedOrders.parseAsArray(text) : typedOrders.parse(text)),
  serializr: (text) => deserialize(Order, JSON.parse(text)),
};

/** The class libraries, from orders to JSON text. */
export const classWriters: Record<string, (value: Order | Order[]) => string> = {
  "class-transformer": (value) => JSON.stringify(instanceToPlain(value)),
  TypedJSON: (value) => (Array.isArray(value) ? typedOrders.stringifyAsArray(value) : typedOrders.stringify(value)),
  serializr: (value) => JSON.stringify(serialize(Order, value)),
};

const suryOrder = S.schema({
  id: S.number,
  customer: S.string,
  paid: S.boolean,
  total: S.number,
  placed: S.date,
  address: { street: S.string, city: S.string, zip: S.string },
  lines: S.array(S.schema({ sku: S.string, qty: S.number, price: S.number })),
  tags: S.array(S.string),
  note: S.optional(S.string),
});

/** Sury's compiled functions, for a list of orders or for one. They read to plain objects. */
export function compileSury(isList: boolean): { read(text: string): unknown; write(value: unknown): string } {
  const schema: S.Schema<unknown, unknown> = isList ? S.array(suryOrder) : suryOrder;
  return { read: S.decodeOrThrow(S.jsonString, schema), write: S.encodeOrThrow(schema, S.jsonString) };
}

/** The orders as zod reads them from `JSON.parse`. */
export const zodOrders = z.array(
  z.object({
    id: z.number(),
    customer: z.string(),
    paid: z.boolean(),
    total: z.number(),
    placed: z.coerce.date(),
    address: z.object({ street: z.string(), city: z.string(), zip: z.string() }),
    lines: z.array(z.object({ sku: z.string(), qty: z.number(), price: z.number() })),
    tags: z.array(z.string()),
    note: z.string().optional(),
  }),
);

/** fast-json-stringify's function for a list of orders, from the same schema. */
export function compileFastStringify(): (orders: Order[]) => string {
  const schema = z.toJSONSchema(zodOrders, {
    target: "draft-7",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodDate) Object.assign(jsonSchema, { type: "string", format: "date-time" });
    },
  });
  return fastJsonStringify(schema as object);
}

/** What a careful programmer writes after JSON.parse. It checks nothing. */
export function mapByHand(plain: Order): Order {
  const order = new Order();
  order.id = plain.id;
  order.customer = plain.customer;
  order.paid = plain.paid;
  order.total = plain.total;
  order.placed = new Date(plain.placed);
  const address = new Address();
  address.street = plain.address.street;
  address.city = plain.address.city;
  address.zip = plain.address.zip;
  order.address = address;
  order.lines = plain.lines.map((item) => {
    const line = new Line();
    line.sku = item.sku;
    line.qty = item.qty;
    line.price = item.price;
    return line;
  });
  order.tags = plain.tags;
  return order;
}

/** The streaming parsers, from chunks of a JSON array to its items as plain values. */
export const streamReaders: Record<string, (chunks: Uint8Array[]) => unknown> = {
  "@streamparser/json"(chunks) {
    const items: unknown[] = [];
    const parser = new JSONParser({ paths: ["$.*"], keepStack: false });
    parser.onValue = ({ value }) => items.push(value);
    for (const chunk of chunks) parser.write(chunk);
    return items;
  },
  "stream-json": (chunks) =>
    new Promise((resolve, reject) => {
      const items: unknown[] = [];
      const stream = streamArray.withParserAsStream({ streamValues: false });
      stream.on("data", ({ value }) => items.push(value));
      stream.on("end", () => resolve(items)).on("error", reject);
      for (const chunk of chunks) stream.write(chunk);
      stream.end();
    }),
};
