// compilers.test.ts compiles this as a user's program. It is not run. Release 1c5618d takes all of it but `Wrong`.
import {
  Any,
  converter,
  type Definition,
  define,
  enumOf,
  type FieldOptions,
  field,
  generic,
  type Infer,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  setOf,
  type Type,
  type TypeOf,
} from "kfor";
import { z } from "zod";

enum Tone {
  Warm = "warm",
}
interface Names {
  first: string;
  last: string;
}
class Point {
  x = 0;
}
class Page<T> {
  items: T[] = [];
  compare = (_a: T, _b: T): number => 0;
}
class Bag {
  size = 0;
  *[Symbol.iterator](): Iterator<number> {}
}

class Loose {
  static type = "a static";
  private hidden = 0;
  protected guarded = "";
  pair: readonly [number, number] = [0, 0];
  sides: readonly ("left" | "right")[] = [];
  names: Names = { first: "", last: "" };
  id = "" as string & { brand: "id" };
  tone = Tone.Warm;
  word = Tone.Warm;
  note?: string;
  email: string | null = null;
  either: string | boolean = "";
  byTone: ReadonlyMap<Tone, readonly [number]> = new Map();
  tones: ReadonlySet<Tone> = new Set();
  page = new Page<Point>();
  pages = new Page<Date>();
  bytes = Buffer.alloc(0);
  shape: { readonly tags: readonly "a"[]; extra?: number } = { tags: [] };
  next?: Loose;
  self?: Loose;
  link = new URL("a:b");
  anything: unknown;
  something: object = {};
  nothing = null;
  empty = [];
  bag: Iterable<number> & { size: number; label?: string } = new Bag();
  type = "";
  get total(): number {
    return this.hidden;
  }
}

define(Loose, {
  name: "Loose",
  fields: {
    hidden: Number,
    guarded: String,
    notInTheClass: Date,
    pair: [Number],
    sides: [String],
    names: recordOf(String),
    id: String,
    tone: enumOf(Tone),
    word: oneOf("warm", "cold"),
    note: { type: nullable(String), optional: true },
    email: String,
    either: oneOf(String, Number),
    byTone: mapOf(String, [Number]),
    tones: setOf(String),
    page: generic(Page<Point>, { items: [Point] }),
    pages: Page,
    bytes: Uint8Array,
    shape: z.object({ tags: z.array(z.string()) }),
    next: { type: () => Loose, optional: true },
    self: Loose,
    link: converter({ type: String, write: (url: URL) => url.href, read: (text) => new URL(text) }),
    anything: [Date],
    something: Point,
    nothing: nullable(String),
    empty: [String],
    bag: Bag,
    type: Any,
    total: Number,
  },
  create: ({ total }) => Object.assign(new Loose(), { hidden: total }),
  afterRead: (loose) => loose.type.trim(),
});

// Programs that make their classes or their fields.
export function declare<C extends new () => object>(type: C, fields: Record<string, Type>): C {
  return define(type, { name: type.name, fields });
}
export function declareSome<T extends { id: number }>(type: { prototype: T }, more: Type): void {
  define(type, { name: "Some", fields: { id: Number, more } });
}
export function declareAll<T extends object>(type: { prototype: T }, definition: Definition<T>): void {
  define(type, definition);
  define(type, { ...definition, name: "Other" });
}
export function declareWith<F extends Record<string, Type>>(fields: F): void {
  define(Point, { name: "Point", fields });
  define(Point, { name: "Point", fields: { ...fields, x: Number } });
}
export function boxOf<T>(type: TypeOf<T>) {
  class Box {
    value!: T;
    values: T[] = [];
    count = 0;
  }
  return define(Box, { name: "Box", fields: { value: type, values: [type], count: Number } });
}
export function holderOf<T extends Type>(type: T, options: FieldOptions) {
  class Holder {
    value!: Infer<T>;
    text = "";
  }
  return define(Holder, { name: "Holder", fields: { value: { type, ...options }, text: type } });
}
export function stamped<Base extends new (...parts: never[]) => object>(Base: Base) {
  return define(Base, { name: "Stamped", fields: { at: Date } });
}
define(Point, { name: "Point" });
define(Point, { name: "Point", fields: {} });
define(Point, { name: "Point", fields: Object.fromEntries(["x"].map((key) => [key, Number])) });
define(Point, { name: "Point", fields: JSON.parse("{}") });
define(Point, { name: "Point", fields: { x: JSON.parse("{}") } });
define(Point, { name: "Point", fields: Math.random() ? { x: Number } : { y: String } });
define(Point, { name: "Point", fields: { x: Math.random() ? Number : String } });
define<typeof Point, { x: number }>(Point, { name: "Point", fields: { x: Number } });
define(JSON.parse("{}"), { name: "Unknown", fields: { x: Number } });
define(Page, { name: "Page", fields: { items: [Any] } });
export const passOn = (...given: Parameters<typeof define>) => define(...given);

// Decorators that are called by hand.
const text = (target: undefined, context: ClassFieldDecoratorContext<unknown, string>): void =>
  field(String)(target, context);
const loose =
  (type: Type) =>
  <This, Value>(target: undefined, context: ClassFieldDecoratorContext<This, Value>): void =>
    field(type)(target, context);
const optional = <const T extends Type>(type: T) => field(type, { optional: true });
export class Composed {
  @text name = "";
  @loose(Number) count = 0;
  @optional(Date) at?: Date;
}

class Wrong {
  name = "";
  tags: string[] = [];
  words: string[] = [];
  point?: Point;
  id = 0;
  at = new Date();
  counts = new Map<string, number>();
  flags = new Set<string>();
  side: "left" | "right" = "left";
  shape = { n: "" };
  note?: string;
}
// @ts-expect-error: a string is no number
define(Wrong, { name: "Wrong", fields: { name: Number } });
// @ts-expect-error: nor with options
define(Wrong, { name: "Wrong", fields: { note: { type: Number, optional: true } } });
// @ts-expect-error: nor beside callbacks
define(Wrong, { name: "Wrong", fields: { id: Number, name: nullable(Number) }, afterRead: (wrong) => wrong.id });
// @ts-expect-error: a list is declared in brackets
define(Wrong, { name: "Wrong", fields: { tags: String } });
// @ts-expect-error: the items differ
define(Wrong, { name: "Wrong", fields: { words: [Number] } });
// @ts-expect-error: another class
define(Wrong, { name: "Wrong", fields: { point: () => Loose } });
// @ts-expect-error: a bigint is no number
define(Wrong, { name: "Wrong", fields: { id: BigInt } });
// @ts-expect-error: a Date is no string
define(Wrong, { name: "Wrong", fields: { at: String } });
// @ts-expect-error: a Map is no record
define(Wrong, { name: "Wrong", fields: { counts: recordOf(Number) } });
// @ts-expect-error: the values differ
define(Wrong, { name: "Wrong", fields: { counts: mapOf(String, String) } });
// @ts-expect-error: a Set is no array
define(Wrong, { name: "Wrong", fields: { flags: [String] } });
// @ts-expect-error: no value in common
define(Wrong, { name: "Wrong", fields: { side: enumOf(["up", "down"]) } });
// @ts-expect-error: the schema gives a number
define(Wrong, { name: "Wrong", fields: { shape: z.object({ n: z.number() }) } });
// @ts-expect-error: a misspelt option
define(Wrong, { name: "Wrong", fields: { note: { type: String, optinal: true } } });
// @ts-expect-error: no type
define(Wrong, { name: "Wrong", fields: { name: "string" } });
