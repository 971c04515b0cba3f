// Every shape and type beyond the plainest. Generated code takes some, and must leave the others to the binding.
import { runInNewContext } from "node:vm";
import { reactive } from "@vue/reactivity";
import { observable } from "mobx";
import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import {
  Any,
  type ClassOptions,
  converter,
  dateAs,
  define,
  enumOf,
  type FieldOptions,
  generic,
  mapOf,
  NumberText,
  oneOf,
  recordOf,
  setOf,
  type Type,
  tupleOf,
  untagged,
} from "../../src/index.js";
import type { Random } from "../../src/testing/random.js";

export interface Model {
  readonly type: Type;
  make(): unknown;
  /** Plain data that reads as the type, though we would never write it. */
  readonly sent?: unknown;
}

/** What a shape is made with. `note` logs that some of the user's code ran. */
export interface Kit {
  readonly random: Random;
  /** For the option `classes`. */
  readonly classes: (new () => object)[];
  note(what: string): void;
}

type Class = new () => object;
type Fields = Record<string, Model & FieldOptions>;

/** A class with `fields`, whose constructor and hooks are logged. */
export function classOf(kit: Kit, name: string, fields: Fields, options: ClassOptions = {}, Parent: Class = class {}) {
  class Made extends Parent {
    constructor() {
      super();
      kit.note(`new ${name}`);
    }
  }
  const entries = Object.entries(fields);
  define(Made, {
    name,
    fields: Object.fromEntries(entries.map(([key, { make: _, sent: _sent, ...field }]) => [key, field])),
    afterRead: () => kit.note(`afterRead ${name}`),
    beforeWrite: () => kit.note(`beforeWrite ${name}`),
    ...options,
  });
  const make = (): object =>
    Object.assign(new Made(), Object.fromEntries(entries.map(([key, each]) => [key, each.make()])));
  return { type: Made, make };
}

export const number = ({ random }: Kit): Model => ({ type: Number, make: () => random.below(1000) / 4 });
const text = ({ random }: Kit): Model => ({ type: String, make: () => random.text() });
const point = (kit: Kit, options?: ClassOptions) =>
  classOf(kit, "Point", { x: number(kit), label: text(kit) }, options);
const memo = (kit: Kit, options: ClassOptions) =>
  classOf(kit, "Memo", { body: { ...text(kit), optional: true } }, options);
const instant = ({ random }: Kit, unit: number): Date => new Date(random.below(40_000) * unit);
const anyOf = ({ random }: Kit, ...values: unknown[]): Model => ({ type: Any, make: () => [random.pick(values)] });

/** A class and its two subclasses. */
function family(kit: Kit, options: ClassOptions, first: ClassOptions = {}, second: ClassOptions = {}): Model {
  const base = classOf(kit, "Event", {}, options);
  const members = [
    base,
    classOf(kit, "Click", { x: number(kit) }, first, base.type),
    classOf(kit, "Press", { key: text(kit) }, second, base.type),
  ];
  // Half the time a subclass is declared, which has the options only by inheritance.
  return kit.random.oneIn(2) ? (members[1] as Model) : { type: base.type, make: () => kit.random.pick(members).make() };
}

export class Money {
  readonly digits: string;
  constructor(digits: string) {
    this.digits = digits;
  }
}

export function moneyType(kit: Kit, type: typeof NumberText | typeof String = NumberText) {
  return converter({
    type,
    is: (value) => value instanceof Money,
    write(money: Money) {
      kit.note("convert out");
      return money.digits;
    },
    read(digits) {
      kit.note("convert in");
      return new Money(digits);
    },
  });
}

const DIGITS = ["1200000000.00000001", "1.10", "-0", "1e400", "7"];

export const SHAPES: Readonly<Record<string, (kit: Kit) => Model>> = {
  computed: (kit) => classOf(kit, "Person", { id: number(kit), fullName: { ...text(kit), computed: true } }),
  path: (kit) =>
    classOf(kit, "Person", {
      city: { ...text(kit), path: ["address", "city"] },
      zip: { ...number(kit), path: ["address", "zip"] },
    }),
  flatten: (kit) => classOf(kit, "Pin", { id: number(kit), at: { ...point(kit), flatten: true } }),
  keptInRecord: (kit) => {
    const others = { type: recordOf(Any), flatten: true, optional: true, make: () => ({ more: 1 }) };
    return { ...classOf(kit, "Open", { id: number(kit), others }, { unknownFields: "keep" }), sent: { id: 1, x: [] } };
  },
  ignoreCase: (kit) => ({ ...memo(kit, { ignoreCase: true }), sent: { BODY: "x" } }),
  nullAsAbsent: (kit) => ({ ...memo(kit, { nullAsAbsent: true }), sent: { body: null } }),
  version: (kit) => ({
    ...memo(kit, { version: 2, migrations: { 1: ({ old }) => ({ body: old }) } }),
    sent: { old: "x" },
  }),
  create(kit) {
    const create = (): object => {
      kit.note("create");
      return new model.type();
    };
    const model = point(kit, { create });
    return model;
  },
  subclasses: (kit) => family(kit, {}),
  discriminator: (kit) => family(kit, { discriminator: "kind" }),
  "numeric tags": (kit) => family(kit, { discriminator: "op" }, { tag: 1 }, { tag: 2 }),
  "a discriminator that is a field"(kit) {
    const base = classOf(kit, "Figure", {}, { discriminator: "kind" });
    const members = ["Circle", "Square"].map((name) =>
      classOf(kit, name, { size: number(kit), kind: { type: String, make: () => name } }, {}, base.type),
    );
    return { type: base.type, make: () => kit.random.pick(members).make(), sent: { size: 1, kind: "Square" } };
  },
  "a mixed family"(kit) {
    const { random } = kit;
    const options = (): ClassOptions =>
      random.pick([
        {},
        {},
        {},
        { discriminator: "kind" },
        { discriminator: "op" },
        { version: 2 },
        { aliases: ["Old"] },
      ]);
    const members = [classOf(kit, "Root", {}, options())];
    for (const name of ["A", "AB", "C"]) {
      members.push(
        classOf(kit, name, { [name]: { ...number(kit), optional: true } }, options(), random.pick(members).type),
      );
    }
    const sent = { $type: random.pick([undefined, "Root", "A", "Old"]), kind: random.pick(["A", "AB"]), op: "C" };
    return { type: (members[0] as Model).type, make: () => random.pick(members).make(), sent };
  },
  "z.discriminatedUnion"({ random }) {
    const inner = z.discriminatedUnion("size", [
      z.object({ kind: z.literal("n"), size: z.literal(1) }),
      z.strictObject({ kind: z.literal("n"), size: z.literal(12), at: z.date() }),
    ]);
    const type = z.discriminatedUnion("kind", [
      z.object({ at: z.date(), kind: z.enum(["a", "ab"]) }),
      z.looseObject({ kind: z.literal(null), at: z.string() }),
      inner,
    ]);
    const values = [
      { at: new Date(7), kind: "ab" },
      { kind: null, at: "s", more: [1] },
      { kind: "n", size: 1 },
      { kind: "n", size: 12, at: new Date(7) },
    ];
    return { type, make: () => ({ ...random.pick(values) }) };
  },
  "z.lazy"(kit) {
    const endless = (): z.ZodType => z.lazy(() => z.object({ at: z.date(), below: z.array(endless()) }));
    const tree: z.ZodType = z.lazy(() => z.object({ at: z.date(), below: z.array(tree) }));
    const make = (depth = 2): object => ({
      at: instant(kit, 1),
      below: kit.random.several(depth, () => make(depth - 1)),
    });
    return { type: kit.random.oneIn(10) ? endless() : tree, make: () => make() };
  },
  content: (kit) => family(kit, { discriminator: "type", content: "data" }),
  tagAsKey: (kit) => family(kit, { tagAsKey: true }),
  "a fallback under a tag": (kit) => ({
    ...family(kit, { discriminator: "kind" }, {}, { fallback: true }),
    sent: { kind: "Newer", key: "k", more: [1] },
  }),
  "a fallback under a class name": (kit) => ({
    ...family(kit, {}, {}, { fallback: true }),
    sent: { $type: "Newer", key: "k", more: [1] },
  }),
  untagged(kit) {
    const members = [point(kit), classOf(kit, "Size", { width: number(kit) })];
    return { type: untagged(...members.map(({ type }) => type)), make: () => kit.random.pick(members).make() };
  },
  "untagged, of one class"(kit) {
    const { type, make } = point(kit);
    return { type: untagged(type), make };
  },
  oneOf: ({ random }) => ({ type: oneOf(String, [Number]), make: () => random.pick(["s", [1, 2]]) }),
  generic(kit) {
    const item = point(kit);
    const page = classOf(kit, "Page", { item: { type: Any, make: item.make } });
    return { type: generic(page.type, { item: item.type }), make: page.make };
  },
  tupleOf(kit) {
    const second = point(kit);
    return { type: tupleOf(String, second.type), make: () => [kit.random.text(), second.make()] };
  },
  setOf: ({ random }) => ({ type: setOf(Number), make: () => new Set([random.number()]) }),
  recordOf(kit) {
    const value = point(kit);
    return { type: recordOf(value.type), make: () => ({ [kit.random.text()]: value.make() }) };
  },
  "a Map with string keys": ({ random }) => ({
    type: mapOf(String, Boolean),
    make: () => new Map([[random.text(), true]]),
  }),
  "a Map with number or enum keys": ({ random }) => ({
    type: mapOf(random.pick([Number, enumOf([7, 8])]), String, { asObject: random.oneIn(2) }),
    make: () => new Map([[7, random.text()]]),
  }),
  "an enum with a fallback": ({ random }) => ({
    type: enumOf(["a", "b", 10, 11], { fallback: "b" }),
    make: () => random.pick(["a", 10, 11]),
    sent: "newer",
  }),
  BigInt: ({ random }) => ({ type: BigInt, make: () => random.bigint() }),
  NumberText: ({ random }) => ({ type: NumberText, make: () => random.pick(DIGITS) }),
  converter: (kit) => ({ type: moneyType(kit, String), make: () => new Money(kit.random.text()) }),
  "a converter over NumberText": (kit) => ({ type: moneyType(kit), make: () => new Money(kit.random.pick(DIGITS)) }),
  "dateAs date": (kit) => ({ type: dateAs("date"), make: () => instant(kit, 86_400_000) }),
  "dateAs seconds": (kit) => ({ type: dateAs("seconds"), make: () => instant(kit, 77_500) }),
  "dateAs milliseconds": (kit) => ({ type: dateAs("milliseconds"), make: () => instant(kit, 7777) }),
  "dateAs rfc822": (kit) => ({ type: dateAs("rfc822"), make: () => instant(kit, 7_777_000) }),
  Uint8Array: ({ random }) => ({ type: Uint8Array, make: () => random.bytes() }),
  Buffer: ({ random }) => ({ type: Buffer, make: () => Buffer.from(random.bytes()) }),
  "a typed array": ({ random }) => ({
    type: Float32Array,
    make: () => Float32Array.from(random.bytes(), (x) => x / 3),
  }),
  URL: () => ({ type: URL, make: () => new URL("https://example.com/?q=1") }),
  RegExp: () => ({ type: RegExp, make: () => /a"\/b/gi }),
  Temporal: () => ({ type: Temporal.PlainDate, make: () => Temporal.PlainDate.from("2026-03-04") }),
  "a Date of another realm": () => ({ type: Date, make: () => runInNewContext("new Date(1e12)") }),
  "a reactive instance"(kit) {
    const { type, make } = point(kit);
    return { type, make: () => reactive(make()) };
  },
  "undeclared built-ins": (kit) =>
    anyOf(kit, new URL("https://example.com/"), /a/g, Int16Array.of(-1), Buffer.of(1), Temporal.Duration.from("PT1H")),
  "undeclared undefined": (kit) => anyOf(kit, undefined, new Array(2), new Set([undefined]), { a: undefined }),
  "an undeclared Error": (kit) => anyOf(kit, new TypeError("outer", { cause: new Error("inner") })),
  "undeclared values of another realm": (kit) =>
    anyOf(kit, ...runInNewContext("[new Date(5), new Set([1]), new Map([[1, 2]]), Uint8Array.of(1), { a: [] }]")),
  "undeclared observables": (kit) =>
    anyOf(kit, observable.set([1]), observable.map([[1, 2]]), observable([1]), reactive(new Set([{ a: 1 }]))),
};
