// What `scripts/record-release.mjs` has a release write. Add samples; never change one that a release has written.
import {
  Any,
  type Format,
  generic,
  json,
  kfor,
  mapOf,
  oneOf,
  type ReadOptions,
  recordOf,
  setOf,
  type Type,
  untagged,
  type WriteOptions,
  xml,
} from "kfor";
import * as the from "./classes.js";
import { DAY, line, make } from "./classes.js";

/** By the end of a file's name. */
export const STYLES = {
  kfor: { format: kfor as Format, options: {} },
  json: { format: json as Format, options: {} },
  xml: { format: xml as Format, options: {} },
  "elements.xml": { format: xml as Format, options: { style: "elements" } },
};

type Style = keyof typeof STYLES;

export interface Sample {
  readonly value: unknown;
  /** For writing and for reading. */
  readonly type?: Type;
  readonly options?: ReadOptions & WriteOptions & { width?: number; declaration?: boolean; root?: string };
  /** What a later program reads the file as, and what it gets, where those differ. */
  readonly readAs?: Type;
  readonly expected?: unknown;
  /** Default: all. */
  readonly styles?: readonly Style[];
}

/** The styles that carry any value. */
const EXACT: Style[] = ["kfor", "json", "xml"];

const lines = [line("tea", 2), line("jam")];
const order = make(the.Page, { items: lines });
const Order = generic(the.Page, { items: [the.Line] });
const dog = make(the.Dog, { name: "Rex", barks: true });
const circle = make(the.Circle, { radius: 2.5 });
const account = make(the.Account, {
  userName: "mira",
  mailAddress: "m@example.org",
  passPhrase: "open sesame",
  loginCount: 3,
  shownAs: "Mira",
});
const collections = make(the.Collections, {
  tags: ["a", ""],
  lines,
  grid: [[1, 2], [3]],
  gaps: ["x", null],
  days: new Set([DAY]),
  byName: new Map([["first", line("tea")]]),
  byId: new Map([[2n ** 64n, true]]),
  totals: { net: 1.5, gross: 2 },
  size: the.Size.Large,
  colour: "green",
});

const notes = { $id: "mine", $ref: "too" };
const couple = make(the.Person, { name: "Mira", notes });
couple.partner = make(the.Person, { name: "Ivo", partner: couple, notes });

/** Deep enough to be written as a flat graph. */
let chain = make(the.Person, { name: "last" });
for (let count = 0; count < 300; count++) chain = make(the.Person, { partner: chain });

const undeclared = {
  scalars: ["7", 7, -0, 1.5e-9, true, "true", null, ""],
  builtIn: [DAY, new Uint8Array([0, 255]), 5n, 2n ** 70n, new Set([1, "1"]), new Map([[DAY, [1]]])],
  notFinite: [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY],
  empty: [[], {}],
  typed: { $type: "Unknown", a: 1 },
  instance: dog,
};

const NAMINGS = {
  camel: "camelCase",
  pascal: "PascalCase",
  snake: "snake_case",
  screaming: "SCREAMING_SNAKE_CASE",
  kebab: "kebab-case",
  function: (property: string) => `my${property}`,
} as const;

export const SAMPLES: Record<string, Sample> = {
  scalars: {
    type: the.Scalars,
    value: make(the.Scalars, {
      text: ' 007 <é> & "😀" \\ \'\t\r\n',
      number: -1.25e-7,
      flag: true,
      big: -9007199254740993n,
      date: DAY,
      bytes: new Uint8Array([0, 1, 254, 255]),
      rank: null,
    }),
  },
  numbers: {
    type: [Number],
    value: [0, -0, 0.1, 1e21, 5e-324, Number.MAX_VALUE, 2 ** 53 - 1, Number.NaN, 1 / 0, -1 / 0],
    options: { root: "numbers" },
  },
  dates: { type: [Date], value: [new Date(-8.64e15), new Date(-1), new Date(8.64e15)], styles: EXACT },
  strings: {
    type: [String],
    value: ["", " ", "\0\x1f\x7f", "\ud800", "\u2028\uffff", "_x0041_", "]]>"],
    styles: EXACT,
  },
  names: {
    type: recordOf(Number),
    value: Object.fromEntries(
      ["", "a b", "é", "x:y", "_id", "xmlns", "__proto__", "$type", "$$type", "$version", "$text"].map((key, at) => [
        key,
        at,
      ]),
    ),
    styles: EXACT,
  },
  "root-scalar": { type: Date, value: DAY, options: { root: "day" } },
  collections: { type: the.Collections, value: collections },
  "collections-empty": { type: the.Collections, value: new the.Collections(), styles: EXACT },
  unions: {
    type: [oneOf(String, Number, Date, BigInt, Uint8Array, null, [Boolean], setOf(Number), mapOf(String, Number))],
    value: ["3", 3, DAY, 3n, new Uint8Array([3]), null, [true], new Set([3]), new Map([["a", 3]])],
    styles: EXACT,
  },
  "union-of-classes": { type: [oneOf(the.Line, the.Animal)], value: [line("tea"), dog], options: { root: "all" } },
  converters: {
    type: the.Converted,
    value: make(the.Converted, { link: new URL("https://example.org/?a=1&b"), place: new the.Point(1, 2) }),
    styles: EXACT,
  },
  generic: { type: generic(the.Page, { items: [Date] }), value: make(the.Page, { items: [DAY] }) },
  any: { type: Any, value: undeclared, options: { classes: [the.Animal] }, styles: EXACT },
  "no-type": { value: { plain: [DAY, 1n], dog }, options: { classes: [the.Dog] }, styles: EXACT },
  zod: {
    type: the.Shipment,
    options: { root: "shipment" },
    value: {
      id: 2n ** 60n,
      sent: DAY,
      code: "007",
      weight: null,
      fragile: true,
      state: "open",
      stops: [{ town: "Bled" }],
      prices: { eur: 1.1 },
      seals: new Set([1, 2]),
      rates: new Map([["a", 1]]),
      via: { by: "sea", due: DAY },
      size: 42,
    },
  },
  "zod-tuple": { type: the.Pair, value: [DAY, "2"], styles: EXACT },
  "zod-union": { type: [the.Either], value: [{ on: DAY }, { count: 1n }, "text", DAY], styles: EXACT },

  subclasses: { type: [the.Animal], value: [make(the.Animal, { name: "Tom" }), dog], options: { root: "animals" } },
  "subclass-at-root": { type: the.Animal, value: dog, styles: EXACT },
  discriminator: { type: the.Shape, value: circle },
  "field-options": { type: the.Account, value: account, options: { naming: "PascalCase" } },
  hooks: {
    type: the.Card,
    value: new the.Card("Mira"),
    expected: Object.assign(new the.Card("Mira"), { initial: "M", wasRead: true }),
  },
  version: {
    value: make(the.OldContact, { login: "mira", mail: "m@example.org", cm: 170 }),
    readAs: the.Contact,
    expected: make(the.Contact, { user: "mira", emails: ["m@example.org"], mm: 1700 }),
    styles: EXACT,
  },
  kept: {
    type: the.Open,
    value: json.parse('{"price": 1.50, "known": "yes", "more": {"list": [1, "2"]}}', the.Open),
    readAs: Any,
    expected: { $type: "Open", known: "yes", price: 1.5, more: { list: [1, "2"] } },
    options: { classNames: "always" },
    styles: EXACT,
  },
  "kept-markup": {
    type: the.Open,
    value: xml.parse('<Open xmlns:a="urn:a" a:b="c"><p>x <i n="1">y</i> z</p><known>yes</known></Open>', the.Open),
    styles: ["elements.xml"],
  },
  "self-writing": { type: the.Basket, value: make(the.Basket, { owner: "Mira", lines }), styles: EXACT },
  defined: { type: the.Tag, value: make(the.Tag, { label: "new", weight: 2 }) },
  "xml-options": {
    type: the.Feed,
    value: make(the.Feed, {
      edition: 2,
      title: make(the.Title, { lang: "en", words: "News & more" }),
      link: "/home",
      otherLink: "/feed",
      creator: "Mira",
      entries: lines,
    }),
  },

  references: { type: the.Person, value: couple, options: { references: true }, styles: EXACT },
  groups: {
    type: the.Account,
    value: account,
    options: { groups: ["public"] },
    expected: make(the.Account, { ...account, loginCount: 0 }),
  },
  "class-names-always": { type: Order, value: order, options: { classNames: "always" } },
  "class-names-never": { type: Order, value: order, options: { classNames: "never" }, styles: ["kfor", "json"] },
  indent: { type: the.Collections, value: collections, options: { indent: 2 } },
  "indent-tab": { type: Order, value: order, options: { indent: "\t", width: 20, declaration: true } },
  lines: { type: the.Line, value: line("tea"), options: { lines: true }, styles: ["kfor", "json"] },
  ...Object.fromEntries(
    Object.entries(NAMINGS).map(([name, naming]): [string, Sample] => [
      `naming-${name}`,
      { type: the.Line, value: line("tea"), options: { naming }, styles: name === "snake" ? undefined : ["json"] },
    ]),
  ),

  // Format version 2.
  "flat-graph": { type: the.Person, value: chain, options: { references: true }, styles: EXACT },
  wrappers: {
    type: Any,
    value: [new URL("https://example.org/"), /a/g, Float32Array.of(1.5), undefined, new the.Point(1, 2)],
    options: { converters: { Point: the.PointAsList } },
    styles: EXACT,
  },
  error: { type: Any, value: new RangeError("Too far", { cause: "speed" }), styles: EXACT },
  forms: { type: the.Forms, value: new the.Forms(), styles: EXACT },
  "nested-fields": { type: the.Room, value: new the.Room() },
  content: {
    type: [the.Message],
    value: json.parse('[{"op":10,"data":{"interval":1}},{"op":99,"d":[1.50]}]', [the.Message]),
    styles: EXACT,
  },
  "tag-as-key": { type: the.Move, value: new the.Step() },
  untagged: { type: [untagged(the.Line, the.Tag)], value: [line("tea"), new the.Tag()], styles: EXACT },
  "xml-children": { type: the.Paragraph, value: new the.Paragraph() },
  "kept-references": {
    type: the.Open,
    value: json.parse('{"$id":1,"known":"yes","a":{"$id":2,"n":1200000000.00000001},"b":{"$ref":2}}', the.Open, {
      references: true,
    }),
    options: { references: true },
    styles: EXACT,
  },
};

/** What `save` writes, under each of these names. */
export const SAVED = {
  type: [the.Line],
  value: lines,
  names: ["saved.kfor", "saved.json", "saved.xml", "saved.jsonl", "saved.kfor.gz"],
};

export function write({ value, type, options }: Sample, style: Style): string {
  return STYLES[style].format.stringify(value, { type, ...options, ...STYLES[style].options });
}
