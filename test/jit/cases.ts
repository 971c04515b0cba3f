import { z } from "zod";
import { Any, define, enumOf, nullable, oneOf } from "../../src/index.js";
import type { Random } from "../../src/testing/random.js";
import { CLASS_VARIANTS, draw, FIELD_VARIANTS } from "./draws.js";
import { classOf, type Kit, type Model, Money, number, SHAPES } from "./shapes.js";

/** Types of which generated code takes most, and hands some to the binding. All the user's code in them is logged. */
export class Cases implements Kit {
  log: string[] = [];
  readonly classes: (new () => object)[] = [];
  readonly random: Random;
  #count = 0;

  constructor(random: Random) {
    this.random = random;
  }

  note(what: string): void {
    this.log.push(what);
  }

  /** A class that generated code takes, with `inner` between two fields of its own. */
  around(inner: Model): Model {
    const list = this.#list(inner);
    const outer = classOf(this, "Outer", { before: number(this), one: inner, many: list, after: number(this) });
    return { ...outer, sent: inner.sent && { before: 1, one: inner.sent, many: [inner.sent], after: 2 } };
  }

  root(): Model {
    return this.random.either(
      () => this.#class(2),
      () => this.#list(this.#class(2)),
      () => ({ type: Any, make: () => this.#undeclared(3) }),
      () => this.#schema(2),
      () => this.#model(2),
    );
  }

  #model(depth: number): Model {
    const random = this.random;
    if (depth === 0 || random.oneIn(2)) return random.oneIn(5) ? this.#handed() : this.#scalar();
    return random.either(
      () => this.#class(depth - 1),
      () => this.#list(this.#model(depth - 1)),
      () => {
        const inner = random.oneIn(2) ? this.#class(depth - 1) : this.#scalar();
        return { type: nullable(inner.type), make: () => (random.oneIn(3) ? null : inner.make()) };
      },
      () => this.#schema(depth - 1),
    );
  }

  #list(item: Model): Model {
    return { type: [item.type], make: () => this.random.several(3, item.make) };
  }

  #number(): number {
    const random = this.random;
    return random.oneIn(4)
      ? random.number()
      : ((random.below(2 ** 31) - 2 ** 30) * random.pick([1, 4])) / 10 ** random.below(11);
  }

  #scalar(): Model {
    const random = this.random;
    const values = ["a", "ab", 'q"', 1, 12, -1, true, null];
    return random.pick<Model>([
      { type: String, make: () => random.text().repeat(random.oneIn(20) ? 150 : 1) },
      { type: Number, make: () => this.#number() },
      { type: Number, make: () => random.below(100_000) / 100 },
      { type: String, make: () => random.text() + random.pick(["", "\n", '"', "é"]) },
      { type: Boolean, make: () => random.oneIn(2) },
      { type: Date, make: () => (random.oneIn(3) ? random.date() : new Date(random.below(2 ** 31) * 1999)) },
      { type: enumOf(values), make: () => random.pick(values) },
      { type: oneOf("x", "y"), make: () => random.pick(["x", "y"]) },
    ]);
  }

  #handed(): Model {
    const { random } = this;
    return random.oneIn(5) ? { type: Any, make: () => this.#undeclared(2) } : random.pick(Object.values(SHAPES))(this);
  }

  #undeclared(depth: number): unknown {
    const random = this.random;
    const inner = () => this.#undeclared(depth - 1);
    if (depth === 0 || random.oneIn(5)) {
      const other = () =>
        random.pick([
          2n ** 60n,
          new Set([1, { a: [] }]),
          new Map([[1, 2]]),
          new Money("1.10"),
          undefined,
          this.#class(0).make(),
        ]);
      return random.oneIn(8) ? other() : this.#scalar().make();
    }
    return random.oneIn(3)
      ? random.several(3, inner)
      : Object.fromEntries(random.several(4, () => [this.#name(), inner()]));
  }

  #schema(depth: number): Model & { readonly type: z.ZodType } {
    const random = this.random;
    if (depth === 0) {
      return random.pick<Model & { type: z.ZodType }>([
        { type: z.string().max(20), make: () => random.text() },
        { type: z.number().refine(() => this.log.push("refine") > 0), make: () => random.below(1000) / 8 },
        { type: z.string().default("none"), make: () => "given" },
        { type: z.coerce.date(), make: () => new Date(random.below(2 ** 31)) },
        { type: z.enum(["a", "b"]).nullable().optional(), make: () => random.pick(["a", null, undefined]) },
        { type: z.number().catch(7), make: () => 1 },
        { type: z.union([z.string(), z.boolean()]), make: () => random.pick(["s", true]) },
      ]);
    }
    const fields = random.several(3, () => [this.#name(), this.#schema(random.below(depth))] as const);
    const object = random.pick([z.object, z.strictObject, z.looseObject])(
      Object.fromEntries(fields.map(([name, { type }]) => [name, type])),
    );
    const make = () => Object.fromEntries(fields.map(([name, field]) => [name, field.make()]));
    return random.oneIn(3) ? { type: z.array(object), make: () => random.several(2, make) } : { type: object, make };
  }

  #name(): string {
    return this.random.oneIn(4) ? this.random.text() : this.random.pick(["a", "ab", "aB", "id", "userName", "b", "c"]);
  }

  #class(depth: number): Model {
    const random = this.random;
    const id = this.#count++;
    const name = random.pick([`C${id}`, `null${id}`, `a.b::C${id}`, `C"${id}`]);
    const note = (what: string) => void this.log.push(`${what} ${name}`);
    const fields = new Map(
      Array.from({ length: random.pick([3, 5, 7, 1, 0]) }, (_, index) => {
        const options = {
          optional: random.oneIn(3),
          aliases: random.oneIn(5) ? [`alias${index}`] : undefined,
          secret: random.oneIn(12),
          ...(random.oneIn(5) && draw(random, FIELD_VARIANTS, 2)(this, undefined)),
        };
        return [this.#name(), { ...this.#model(depth), options }];
      }),
    );
    class Base {
      constructor() {
        note("new");
      }
    }
    define(Base, {
      name,
      aliases: [`Old${id}`],
      fields: Object.fromEntries([...fields].map(([key, { type, options }]) => [key, { type, ...options }])),
      ...random.pick([
        {},
        {},
        { afterRead: () => note("afterRead"), beforeWrite: () => note("beforeWrite") },
        { naming: "snake_case" as const },
        { unknownFields: random.pick(["error", "keep"] as const) },
        draw(random, CLASS_VARIANTS, 3)(this, () => Base),
      ]),
    });
    this.classes.push(Base);
    const Sub = random.oneIn(5) ? define(class extends Base {}, { name: `Sub${id}` }) : Base;
    const make = (): object => {
      const instance = new (random.oneIn(2) ? Sub : Base)();
      for (const [key, { options, make }] of fields) {
        if (options.optional && random.oneIn(2)) continue;
        Object.defineProperty(instance, key, { value: make(), enumerable: true, writable: true, configurable: true });
      }
      return instance;
    };
    return { type: Base, make };
  }
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** Plain `data` as another program might send it: in another order, with fields added and left out. */
export function reshuffled(random: Random, data: unknown): unknown {
  if (Array.isArray(data)) return data.map((item) => reshuffled(random, item));
  if (!isObject(data) || Object.getPrototypeOf(data) !== Object.prototype) return data;
  const entries = Object.entries(data).map(([key, value]): [string, unknown] => [key, reshuffled(random, value)]);
  const anywhere = () => random.below(entries.length + 1);
  if (random.oneIn(2)) entries.splice(anywhere(), 0, ...entries.splice(anywhere(), 1));
  if (random.oneIn(8)) entries.splice(anywhere(), 1);
  const changed = random.oneIn(5) && entries[anywhere()];
  if (changed)
    changed.splice(
      0,
      2,
      ...random.pick([
        [changed[0].toUpperCase(), changed[1]],
        [changed[0], null],
        [changed[0], "Newer"],
      ]),
    );
  if (random.oneIn(2)) {
    const value = random.pick([1.5e300, random.text(), [null, true, {}], { $type: "X", y: [] }, new Date(0), -0.25]);
    entries.splice(anywhere(), 0, [random.pick(["extra", "alias0", "alias1", "more", random.text()]), value]);
  }
  return Object.fromEntries(entries);
}

/** Puts something that may not belong there somewhere in `root`. */
export function spoil(random: Random, root: unknown): void {
  let holder = root;
  while (isObject(holder) && !ArrayBuffer.isView(holder) && Object.keys(holder).length > 0) {
    const key = random.pick(Object.keys(holder));
    if (isObject(holder[key]) && random.oneIn(2)) holder = holder[key];
    else {
      const strays = [
        undefined,
        null,
        "s",
        1,
        Number.NaN,
        -0,
        new Date(Number.NaN),
        [],
        {},
        root,
        holder,
        1n,
        () => {},
      ];
      Object.defineProperty(holder, key, { value: random.pick(strays) });
      return;
    }
  }
}
