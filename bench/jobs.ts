import { deepStrictEqual, equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { convert, json, kfor, xml } from "kfor";
import * as lossless from "lossless-json";
import * as txml from "txml";
import { Registry } from "./keyboards.js";
import { makeOrder, Order, Orders } from "./orders.js";
import { classReaders, classWriters, mapByHand, streamReaders } from "./peers.js";
import type { Contender } from "./timing.js";

/** One row of the table: our time over that of the fastest of `peers`. */
export interface Comparison {
  readonly job: string;
  readonly ours: Contender;
  readonly peers: readonly Contender[];
  /** The greatest ratio that meets the target. */
  readonly target: number;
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
const each = <T>(peers: Record<string, (input: T) => unknown>, input: T, check: Contender["check"]): Contender[] =>
  Object.entries(peers).map(([name, run]) => contender(name, () => run(input), check));

const orders = Array.from({ length: 5000 }, (_, id) => makeOrder(id));

function reading(value: Order | Order[]): Comparison[] {
  const type = Array.isArray(value) ? [Order] : Order;
  const text = flat(JSON.stringify(value));
  const kforText = flat(kfor.stringify(value));
  const check = same(value);
  const byHand = contender(
    "JSON.parse + hand mapping",
    Array.isArray(value) ? () => JSON.parse(text).map(mapByHand) : () => mapByHand(JSON.parse(text)),
    check,
  );
  const libraries = each(classReaders, text, check);
  const fromKfor = contender("kfor", () => kfor.parse(kforText, type), check);
  const fromJson = contender("json", () => json.parse(text, type), check);
  return [
    { job: "KFOR → instances", ours: fromKfor, peers: [byHand], target: 1.3 },
    { job: "JSON → instances", ours: fromJson, peers: [byHand], target: 1.5 },
    { job: "KFOR → instances", ours: fromKfor, peers: libraries, target: 1 / 3 },
    { job: "JSON → instances", ours: fromJson, peers: libraries, target: 1 / 3 },
  ];
}

function writing(value: Order | Order[]): Comparison[] {
  const check = same(JSON.stringify(value));
  const native = contender("JSON.stringify", () => JSON.stringify(value), check);
  const libraries = each(classWriters, value, check);
  const readsBack = (text: unknown): void =>
    deepStrictEqual(kfor.parse(text as string, Array.isArray(value) ? [Order] : Order), value);
  const toKfor = contender("kfor", () => kfor.stringify(value), readsBack);
  const toJson = contender("json", () => json.stringify(value), check);
  return [
    { job: "instances → KFOR", ours: toKfor, peers: [native], target: 1.5 },
    { job: "instances → JSON", ours: toJson, peers: [native], target: 1.5 },
    { job: "instances → KFOR", ours: toKfor, peers: libraries, target: 1 },
    { job: "instances → JSON", ours: toJson, peers: libraries, target: 1 },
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
    { job: "XML → instances", ours: bind, peers: [fast], target: 1 / 4 },
    { job: "XML → plain values", ours: contender("xml", plain, check), peers: [tiny], target: 1 },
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
      contender("xml", () => xml.parse(text, Orders), check),
    ),
    {
      job: "instances → XML",
      ours: contender("xml", () => xml.stringify(root, { style }), readsBack),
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
    contender("xml", () => xml.parse(text, Registry, { unknownFields: "error" }), check),
  );
}

function plainJson(text: string): Comparison[] {
  const rounded = JSON.stringify(JSON.parse(text));
  const toNumbers = (_: string, value: unknown): unknown =>
    typeof value === "bigint" || lossless.isLosslessNumber(value) ? Number(`${value}`) : value;
  const check = (result: unknown): void => equal(JSON.stringify(result, toNumbers), rounded);
  const convertsBack = (result: unknown): void =>
    check(JSON.parse(convert(result as string, { from: kfor, to: json })));
  return [
    {
      job: "JSON → plain values, exact",
      ours: contender("json", () => json.parse(text), check),
      peers: [contender("lossless-json", () => lossless.parse(text), check)],
      target: 1 / 2,
    },
    {
      job: "convert, JSON → KFOR",
      ours: contender("convert", () => convert(text, { from: json, to: kfor }), convertsBack),
      peers: [contender("JSON.parse + JSON.stringify", () => JSON.stringify(JSON.parse(text)), same(rounded))],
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
  const ours = contender("json", () => collect(json.readEach(chunks)), isPlain);
  return [
    ...each(streamReaders, chunks, isPlain).map((peer) => ({
      job: "readEach over JSON",
      ours,
      peers: [peer],
      target: 1 / 3,
    })),
    ...[kfor, json, xml].map((format) => {
      const bytes = Buffer.from(format.stringify(orders));
      const pieces = cut(bytes);
      return {
        job: `readEach in 64 KB chunks, ${format.codec.name}`,
        ours: contender("readEach", () => collect(format.readEach(pieces, Order)), same(orders)),
        peers: [contender("our parse of the whole", () => format.parse(bytes, [Order]), same(orders))],
        target: 1.5,
      };
    }),
  ];
}

const message = makeOrder(7, 0);

export const heats: Heat[] = [
  { work: "orders", comparisons: () => reading(orders) },
  { work: "orders", comparisons: () => writing(orders) },
  { work: "orders, own XML", comparisons: () => ordersAsXml("own") },
  { work: "orders, as elements", comparisons: () => ordersAsXml("elements") },
  { work: "evdev.xml", comparisons: keyboards },
  { work: "orders", comparisons: streaming },
  { work: "orders", comparisons: () => plainJson(flat(JSON.stringify(orders))) },
  ...["twitter", "citm_catalog", "canada"].map((name) => ({
    work: `${name}.json`,
    comparisons: () => plainJson(shared(`bench/${name}.json`)),
  })),
  { work: "small message", comparisons: () => reading(message) },
  { work: "small message", comparisons: () => writing(message) },
];
