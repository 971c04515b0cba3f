import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { instanceToPlain, plainToInstance } from "class-transformer";
import * as devalue from "devalue";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { convert, edit, type Format, fromPlain, json, kfor, toPlain, transformer, xml } from "kfor";
import * as lossless from "lossless-json";
import superjson from "superjson";
import * as txml from "txml";
import { readingInvoice } from "./invoices.js";
import { Registry } from "./keyboards.js";
import { asOthersSend, makeOrder, Order, Orders } from "./orders.js";
import {
  classReaders,
  classWriters,
  compileFastStringify,
  compileSury,
  mapByHand,
  streamReaders,
  zodOrders,
} from "./peers.js";
import { readingFlatTable, readingNestedTable } from "./tables.js";
import type { Contender } from "./timing.js";
import { configurationFiles, ordersAsYaml } from "./yaml.js";

/** One row of the table: our time over that of the fastest of `peers`. */
export interface Comparison {
  readonly job: string;
  readonly ours: Contender;
  readonly peers: readonly Contender[];
  /** The greatest ratio that meets the target, if there is one. */
  readonly target?: number;
}

/** Comparisons on one input, which are timed together. */
export interface Heat {
  readonly work: string;
  comparisons(): Comparison[];
}

const shared = (path: string): string => readFileSync(`../shared/data/${path}`, "utf8");
/** Text as it comes from a file: one flat string. */
const flat = (text: string): string => Buffer.from(text).toString();
const same = (expected: unknown) => (result: unknown) => deepStrictEqual(result, expected);
const contender = (name: string, run: () => unknown, check: Contender["check"]): Contender => ({ name, run, check });
const ourWay = (run: () => unknown, check: Contender["check"]): Contender => contender("kfor", run, check);
/** For results that are plain objects, where `expected` has instances. */
const sameData = (expected: Order | Order[]) => (result: unknown) => {
  equal(JSON.stringify(result), JSON.stringify(expected));
  ok(([result].flat()[0] as Order).placed instanceof Date);
};
const each = <T>(peers: Record<string, (input: T) => unknown>, input: T, check: Contender["check"]): Contender[] =>
  Object.entries(peers).map(([name, run]) => contender(name, () => run(input), check));

export const OUR_PARSE = "our parse of the whole";

const orders = Array.from({ length: 5000 }, (_, id) => makeOrder(id));

/** Reads `value` from the given texts, beside sury on the JSON. */
function reading(value: Order | Order[], texts: { JSON: string; KFOR: string }, target: number): Comparison[] {
  const type = Array.isArray(value) ? [Order] : Order;
  const [jsonText, kforText] = [flat(texts.JSON), flat(texts.KFOR)];
  const { read } = compileSury(Array.isArray(value));
  const peers = [contender("sury", () => read(jsonText), sameData(value))];
  return [
    { job: "JSON → instances", ours: ourWay(() => json.parse(jsonText, type), same(value)), peers, target },
    { job: "KFOR → instances", ours: ourWay(() => kfor.parse(kforText, type), same(value)), peers, target },
  ];
}

const compact = (value: unknown) => ({ JSON: JSON.stringify(value), KFOR: kfor.stringify(value) });

function readingOrders(): Comparison[] {
  const besideSury = reading(orders, compact(orders), 1.1);
  const { job, ours } = besideSury[0] as Comparison;
  const text = flat(JSON.stringify(orders));
  const byZod = contender("JSON.parse + zod", () => zodOrders.parse(JSON.parse(text)), sameData(orders));
  const byHand = contender("JSON.parse + hand mapping", () => JSON.parse(text).map(mapByHand), same(orders));
  return [
    ...besideSury,
    { job, ours, peers: [byHand], target: 1.5 },
    { job, ours, peers: [byZod] },
    { job, ours, peers: each(classReaders, text, same(orders)), target: 1 / 3 },
    {
      job: "JSON with a zod schema",
      ours: ourWay(() => json.parse(text, zodOrders), sameData(orders)),
      peers: [byZod],
      target: 1.5,
    },
  ];
}

function readingForeign(): Comparison[] {
  const noted = orders.map(({ id }, at) => Object.assign(makeOrder(at), id % 3 === 0 && { note: 'Ring at "Müller"' }));
  const sent = noted.map(asOthersSend);
  return reading(noted, { JSON: JSON.stringify(sent, null, 2), KFOR: kfor.stringify(sent, { indent: 2 }) }, 1.5);
}

function writing(value: Order | Order[], target: number): Comparison[] {
  const check = same(JSON.stringify(value));
  const readsBack = (text: unknown): void =>
    deepStrictEqual(kfor.parse(text as string, Array.isArray(value) ? [Order] : Order), value);
  const { write } = compileSury(Array.isArray(value));
  const peers = [contender("sury", () => write(value), check)];
  return [
    { job: "instances → JSON", ours: ourWay(() => json.stringify(value), check), peers, target },
    { job: "instances → KFOR", ours: ourWay(() => kfor.stringify(value), readsBack), peers, target },
  ];
}

function writingOrders(): Comparison[] {
  const besideSury = writing(orders, 1.1);
  const { job, ours } = besideSury[0] as Comparison;
  const { check } = ours;
  const fastStringify = compileFastStringify();
  return [
    ...besideSury,
    { job, ours, peers: [contender("JSON.stringify", () => JSON.stringify(orders), check)], target: 1.5 },
    { job, ours, peers: [contender("fast-json-stringify", () => fastStringify(orders), check)] },
    { job, ours, peers: each(classWriters, orders, check), target: 1 },
  ];
}

function inMemory(): Comparison[] {
  const plain: object[] = JSON.parse(JSON.stringify(orders));
  return [
    {
      job: "fromPlain",
      ours: ourWay(() => fromPlain(plain, [Order]), same(orders)),
      peers: [contender("class-transformer", () => plainToInstance(Order, plain), same(orders))],
      target: 0.1,
    },
    {
      job: "toPlain",
      ours: ourWay(() => toPlain(orders), same(plain)),
      peers: [contender("class-transformer", () => instanceToPlain(orders), sameData(orders))],
      target: 0.1,
    },
  ];
}

/** There and back, for values that no type declares. */
function undeclared(): Comparison[] {
  const value = orders.slice(0, 1000).map((order) => ({ ...structuredClone(order), tags: new Set(order.tags) }));
  const check = same(value);
  const job = "undeclared → JSON → values";
  const ours = ourWay(() => json.parse(json.stringify(value)), check);
  const bySuperjson = contender("superjson", () => superjson.parse(superjson.stringify(value)), check);
  const { serialize, deserialize } = transformer();
  const transformed = ourWay(() => deserialize(JSON.parse(JSON.stringify(serialize(value)))), check);
  return [
    { job: "transformer, through JSON", ours: transformed, peers: [bySuperjson], target: 0.7 },
    { job, ours, peers: [bySuperjson], target: 0.7 },
    { job, ours, peers: [contender("devalue", () => devalue.parse(devalue.stringify(value)), check)] },
  ];
}

/** Every attribute value and text in a parser's result, sorted: what parsers of different shapes can agree on. */
function leavesOf(value: unknown): string[] {
  const walk = (node: unknown): string[] => {
    if (typeof node !== "object" || node === null) return node === "" ? [] : [String(node)];
    return Object.entries(node).flatMap(([key, child]) => (/^(?:\$type|tagName|\?xml)$/.test(key) ? [] : walk(child)));
  };
  return walk(value).sort();
}

const FAST_XML = { ignoreAttributes: false, attributeNamePrefix: "@", parseTagValue: false };

function readingXml(text: string, bind: Contender): Comparison[] {
  const parser = new XMLParser(FAST_XML);
  const plain = (): unknown => xml.parse(text, { dialect: "foreign" });
  const leaves = leavesOf(parser.parse(text));
  const check = (result: unknown): void => deepStrictEqual(leavesOf(result), leaves);
  const fast = contender("fast-xml-parser", () => parser.parse(text), check);
  const tiny = contender(
    "txml",
    () => txml.parse(text, { decodeEntities: true, selfClosingTags: [] }),
    (nodes) => check((nodes as unknown[]).at(-1)),
  );
  return [
    { job: "XML → instances", ours: bind, peers: [fast], target: 0.15 },
    { job: "XML → plain values", ours: ourWay(plain, check), peers: [tiny], target: 1 },
  ];
}

function ordersAsXml(style: "own" | "elements"): Comparison[] {
  const root = Object.assign(new Orders(), { order: orders });
  const text = flat(xml.stringify(root, { style }));
  const check = same(root);
  // The builder is given the plain tree from which it makes the same document.
  const tree = new XMLParser(FAST_XML).parse(text);
  const builder = new XMLBuilder({ ...FAST_XML, suppressEmptyNode: true, suppressBooleanAttributes: false });
  const readsBack = (written: unknown): void => check(xml.parse(written as string, Orders));
  return [
    ...readingXml(
      text,
      ourWay(() => xml.parse(text, Orders), check),
    ),
    {
      job: "instances → XML",
      ours: ourWay(() => xml.stringify(root, { style }), readsBack),
      peers: [contender("fast-xml-parser's builder", () => builder.build(tree), readsBack)],
      target: 1 / 4,
    },
  ];
}

function keyboards(): Comparison[] {
  const text = shared("xml/evdev.xml");
  const check = (registry: unknown): void => {
    const { layoutList, modelList } = registry as Registry;
    deepStrictEqual([layoutList.length, modelList.length], [99, 190]);
  };
  return readingXml(
    text,
    ourWay(() => xml.parse(text, Registry, { unknownFields: "error" }), check),
  );
}

function plainJson(text: string): Comparison[] {
  const rounded = JSON.stringify(JSON.parse(text));
  const toNumbers = (_: string, value: unknown): unknown =>
    typeof value === "bigint" || lossless.isLosslessNumber(value) ? Number(`${value}`) : value;
  const check = (result: unknown): void => equal(JSON.stringify(result, toNumbers), rounded);
  const convertsBack = (result: unknown): void =>
    check(JSON.parse(convert(result as string, { from: kfor, to: json })));
  const native = contender("JSON.parse + JSON.stringify", () => JSON.stringify(JSON.parse(text)), same(rounded));
  // Indented if the JSON is, so that both have white space to pass.
  const asKfor = flat(convert(text, { from: json, to: kfor, indent: text.includes("\n  ") ? 2 : 0 }));
  return [
    {
      job: "JSON → plain values, exact",
      ours: ourWay(() => json.parse(text), check),
      peers: [contender("lossless-json", () => lossless.parse(text), check)],
      target: 1 / 2,
    },
    {
      job: "convert, JSON → KFOR",
      ours: ourWay(() => convert(text, { from: json, to: kfor }), convertsBack),
      peers: [native],
      target: 1.5,
    },
    {
      job: "convert, KFOR → JSON",
      ours: ourWay(
        () => convert(asKfor, { from: kfor, to: json }),
        (result) => check(JSON.parse(result as string)),
      ),
      peers: [native],
      target: 1.5,
    },
  ];
}

async function collect(records: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const record of records) all.push(record);
  return all;
}

function streaming(): Comparison[] {
  const cut = (bytes: Buffer): Buffer[] =>
    Array.from({ length: Math.ceil(bytes.length / 65_536) }, (_, at) => bytes.subarray(at * 65_536, (at + 1) * 65_536));
  const chunks = cut(Buffer.from(JSON.stringify(orders)));
  const isPlain = same(JSON.parse(JSON.stringify(orders)));
  const ours = ourWay(() => collect(json.readEach(chunks)), isPlain);
  return [
    ...each(streamReaders, chunks, isPlain).map((peer) => ({
      job: "readEach, plain values",
      ours,
      peers: [peer],
      target: 1 / 3,
    })),
    ...[json, kfor, xml].map((format) => {
      const bytes = Buffer.from(format.stringify(orders));
      const pieces = cut(bytes);
      return {
        job: `readEach over ${format.codec.name}`,
        ours: ourWay(() => collect(format.readEach(pieces, Order)), same(orders)),
        peers: [contender(OUR_PARSE, () => format.parse(bytes, [Order]), same(orders))],
        target: 1.5,
      };
    }),
  ];
}

function editing(): Comparison[] {
  const change = (all: Order[]): void => {
    (all[2500] as Order).customer = "Someone else";
  };
  const changed = orders.map((_, id) => makeOrder(id));
  change(changed);
  return [json, kfor, xml].map((format: Format) => {
    const [text, expected] = [orders, changed].map((value) => flat(format.stringify(value, { indent: 2 })));
    return {
      job: `edit one value in ${format.codec.name}`,
      ours: ourWay(() => edit(text as string, [Order], change, { format }), same(expected)),
      peers: [contender(OUR_PARSE, () => format.parse(text as string, [Order]), same(orders))],
      target: 4,
    };
  });
}

const message = makeOrder(7, 0);

export const heats: Heat[] = [
  { work: "orders", comparisons: readingOrders },
  { work: "orders, as others send them", comparisons: readingForeign },
  { work: "orders", comparisons: writingOrders },
  { work: "small message", comparisons: () => reading(message, compact(message), 1.2) },
  { work: "small message", comparisons: () => writing(message, 1.2) },
  { work: "orders", comparisons: inMemory },
  { work: "1,000 orders", comparisons: undeclared },
  { work: "orders, in 64 KB chunks", comparisons: streaming },
  { work: "orders, indented", comparisons: editing },
  { work: "orders, own XML", comparisons: () => ordersAsXml("own") },
  { work: "orders, as elements", comparisons: () => ordersAsXml("elements") },
  { work: "20,000 flat rows", comparisons: readingFlatTable },
  { work: "orders, as a table", comparisons: readingNestedTable },
  { work: "1,000 orders, as YAML", comparisons: ordersAsYaml },
  { work: "configuration files", comparisons: configurationFiles },
  { work: "evdev.xml", comparisons: keyboards },
  { work: "a UBL invoice", comparisons: () => readingInvoice(new XMLParser(FAST_XML)) },
  ...["twitter", "citm_catalog", "canada"].map((name) => ({
    work: `${name}.json`,
    comparisons: () => plainJson(shared(`bench/${name}.json`)),
  })),
];
