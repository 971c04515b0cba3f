// compilers.test.ts compiles this as a user's program. It is not run.
import {
  Any,
  converter,
  dateAs,
  define,
  enumOf,
  field,
  generic,
  type Infer,
  json,
  mapOf,
  NumberText,
  nullable,
  oneOf,
  recordOf,
  serializable,
  setOf,
  tupleOf,
  untagged,
} from "kfor";
import { Temporal } from "temporal-polyfill";
import { z } from "zod";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const exactly =
  <Expected>() =>
  <Actual>(_value: Actual, ..._proof: Same<Expected, Actual> extends true ? [] : [never]): void => {};

enum Level {
  Low,
  High,
}
enum Tone {
  Warm = "warm",
  Cold = "cold",
}
const url = converter({ type: String, write: (value: URL) => value.href, read: (text) => new URL(text) });
const range = converter({
  type: [Number],
  read: ([from = 0, to = 0]) => ({ from, to }),
  write: ({ from, to }) => [from, to],
});

@serializable("Page")
export class Page<T> {
  @field([Any]) items: T[] = [];
}

@serializable("Node", {
  version: 3,
  migrations: {
    1: ({ title, ...rest }) => ({ ...rest, name: title }),
    2: (old: { name: string }) => ({ name: old.name.trim() }),
  },
  beforeWrite: (node) => node.name.trim(),
  afterRead(node) {
    for (const child of node.children) child.parent = node;
  },
})
export class Node {
  parent?: Node;
  @field(String) name = "";
  @field(() => [Node]) children: Node[] = [];
  @field(() => Node, { optional: true }) next?: Node;
  @field(() => nullable(Node)) last: Node | null = null;
  @field(() => mapOf(String, Node)) byName = new Map<string, Node>();
  @field([String]) readonly tags: readonly string[] = [];
  @field([[Number]]) grid: readonly (readonly number[])[] = [];
  @field(setOf(Date)) days: ReadonlySet<Date> = new Set();
  @field(mapOf(String, Number)) counts: ReadonlyMap<string, number> = new Map();
  @field([String], { optional: true }) more?: readonly string[];
  @field(enumOf(Level)) level = Level.Low;
  @field(enumOf(Tone)) tone: Tone = Tone.Warm;
  @field(oneOf("auto", Number)) width: "auto" | number = "auto";
  @field(String) side: "left" | "right" = "left";
  @field(recordOf(Boolean)) flags: { [name: string]: boolean } = {};
  @field(Uint8Array) bytes = new Uint8Array();
  @field(url) home = new URL("https://example.org");
  @field(range) range = { from: 0, to: 1 };
  @field(() => generic(Page<Node>, { items: [Node] })) page = new Page<Node>();
  @field(z.email().optional()) email?: string;
  @field(Any) anything: unknown;
  @field(Number) accessor size = 0;
}

export class Values {
  @field(NumberText) amount = "0";
  @field(tupleOf(String, Number)) pair: [string, number] = ["", 0];
  @field(dateAs("seconds")) at = new Date();
  @field(enumOf(Tone, { fallback: Tone.Cold })) tone = Tone.Warm;
  @field(() => untagged(Point, Money)) either!: Point | Money;
  @field(Temporal.PlainDate) day!: Temporal.PlainDate;
  @field(String, { computed: true }) get label(): string {
    return "";
  }
  @field(nullable(Number)) set limit(_limit: number | null) {}
}

// As NestJS's `applyDecorators` takes it.
field(String) satisfies PropertyDecorator;

@serializable("Money", { create: ({ cents }) => Money.of(cents) })
export class Money {
  @field(BigInt) readonly cents: bigint;
  private constructor(cents: bigint) {
    this.cents = cents;
  }
  static of(cents: bigint): Money {
    return new Money(cents);
  }
}

@serializable("Vault", { create: ({ pin }: { pin: number }) => new Vault(pin) })
export class Vault {
  @field(Number) readonly #pin: number;
  @field(Money) money = Money.of(0n);
  constructor(pin: number) {
    this.#pin = pin;
  }
  opens(pin: number): boolean {
    return pin === this.#pin;
  }
}

@serializable("Point", { create: ({ x }) => new Point(x) })
export class Point {
  @field(Number) readonly x: number;
  constructor(x: number) {
    this.x = x;
  }
}

@serializable("Shape", { discriminator: "kind" })
export abstract class Shape {
  abstract area(): number;
}

class Sealed {
  private constructor(readonly id: number) {}
  static of = (id: number): Sealed => new Sealed(id);
}
define(Sealed, {
  name: "Sealed",
  fields: { id: Number },
  create: ({ id }) => Sealed.of(id),
  afterRead: ({ id }) => id.toFixed(),
});

exactly<Node>()(json.parse("", Node));
exactly<Node[]>()(json.parse("", [Node]));
exactly<Money>()(json.parse("", Money));
exactly<Shape>()(json.parse("", Shape));
exactly<Map<Date, Set<bigint>>>()(json.parse("", mapOf(Date, setOf(BigInt))));
json.parse("", enumOf(Level)) satisfies Level;
exactly<"a" | number | Point | null>()(json.parse("", oneOf("a", Number, Point, null)));
exactly<Page<Point>>()(json.parse("", generic(Page<Point>, { items: [Point] })));
exactly<{ n: number }>()(json.parse("", z.object({ n: z.number() })));
exactly<Infer<typeof url>>()(new URL(""));
exactly<unknown>()(json.parse("", { references: true }));
exactly<URL>()(json.parse("", URL));
exactly<RegExp>()(json.parse("", RegExp));
exactly<Error>()(json.parse("", Error));
exactly<Temporal.Instant>()(json.parse("", Temporal.Instant));
json.parse("", Buffer).readInt8() satisfies number;
json.parse("", Int16Array) satisfies Int16Array;
json.parse("", Uint8ClampedArray) satisfies Uint8ClampedArray;
json.parse("", BigInt64Array) satisfies BigInt64Array;
// @ts-expect-error: the check above can fail
exactly<Node>()(json.parse("", Point));

export class Wrong {
  // @ts-expect-error: a string is no number
  @field(Number) name = "";
  // @ts-expect-error: a list is declared in brackets
  @field(String) tags: string[] = [];
  // @ts-expect-error: the items differ
  @field([Number]) words: string[] = [];
  // @ts-expect-error: another class
  @field(() => Point) node?: Node;
  // @ts-expect-error: a bigint is no number
  @field(BigInt) id = 0;
  // @ts-expect-error: the schema gives a number
  @field(z.number()) text = "";
  // @ts-expect-error: null could be read, and the property cannot hold it
  @field(nullable(String)) never = "";
  // @ts-expect-error: null could not be written
  @field(String) maybe: string | null = null;
  // @ts-expect-error: an accessor is checked too
  @field(String) accessor size = 0;
  // @ts-expect-error: and a getter
  @field(String, { computed: true }) get total(): number {
    return 0;
  }
  // @ts-expect-error: and a setter
  @field(String) set limit(_limit: number) {}
}

// @ts-expect-error: Page has no such field
generic(Page, { item: [Point] });
// @ts-expect-error: `write` must give what `type` declares
converter({ type: Number, write: (value: URL) => value.href, read: () => new URL("") });
