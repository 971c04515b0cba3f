import { z } from "zod";
import { Any, define, enumOf, nullable, oneOf } from "../../src/index.js";
import type { Dice } from "../../src/testing/dice.js";
import { CLASS_VARIANTS, draw, FIELD_VARIANTS } from "./draws.js";
import { classOf, type Kit, type Model, Money, number, SHAPES } from "./shapes.js";

/** Types of which generated code takes most, and hands some to the binding. All the user's code in them is logged. */
export class Cases implements Kit {
  log: string[] = [];
  readonly classes: (new () => object)[] = [];
  readonly dice: Dice;
  #count = 0;

  constructor(dice: Dice) {
    this.dice = dice;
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
    return this.dice.either(
      () => this.#class(2),
      () => this.#list(this.#class(2)),
      () => ({ type: Any, make: () => this.#undeclared(3) }),
      () => this.#schema(2),
      () => this.#model(2),
    );
  }

  #model(depth: number): Model {
    const dice = this.dice;
    if (depth === 0 || dice.oneIn(2)) return dice.oneIn(5) ? this.#handed() : this.#scalar();
    return dice.either(
      () => this.#class(depth - 1),
      () => this.#list(this.#model(depth - 1)),
      () => {
        const inner = dice.oneIn(2) ? this.#class(depth - 1) : this.#scalar();
        return { type: nullable(inner.type), make: () => (dice.oneIn(3) ? null : inner.make()) };
      },
      () => this.#schema(depth - 1),
    );
  }

  #list(item: Model): Model {
    return { type: [item.type], make: () => this.dice.several(3, item.make) };
  }

  #number(): number {
    const dice = this.dice;
    return dice.oneIn(4) ? dice.number() : ((dice.below(2 ** 31) - 2 ** 30) * dice.pick([1, 4])) / 10 ** dice.below(11);
  }

  #scalar(): Model {
    const dice = this.dice;
    const values = ["a", "ab", 'q"', 1, 12, -1, true, null];
    return dice.pick<Model>([
      { type: String, make: () => dice.text().repeat(dice.oneIn(20) ? 150 : 1) },
      { type: Number, make: () => this.#number() },
      { type: Number, make: () => dice.below(100_000) / 100 },
      { type: String, make: () => dice.text() + dice.pick(["", "\n", '"', "é"]) },
      { type: Boolean, make: () => dice.oneIn(2) },
      { type: Date, make: () => (dice.oneIn(3) ? dice.date() : new Date(dice.below(2 ** 31) * 1999)) },
      { type: enumOf(values), make: () => dice.pick(values) },
      { type: oneOf("x", "y"), make: () => dice.pick(["x", "y"]) },
    ]);
  }

  #handed(): Model {
    const { dice } = this;
    return dice.oneIn(5) ? { type: Any, make: () => this.#undeclared(2) } : dice.pick(Object.values(SHAPES))(this);
  }

  #undeclared(depth: number): unknown {
    const dice = this.dice;
    const inner = () => this.#undeclared(depth - 1);
    if (depth === 0 || dice.oneIn(5)) {
      const other = () =>
        dice.pick([
          2n ** 60n,
          new Set([1, { a: [] }]),
          new Map([[1, 2]]),
          new Money("1.10"),
          undefined,
          this.#class(0).make(),
        ]);
      return dice.oneIn(8) ? other() : this.#scalar().make();
    }
    return dice.oneIn(3) ? dice.several(3, inner) : Object.fromEntries(dice.several(4, () => [this.#name(), inner()]));
  }

  #schema(depth: number): Model & { readonly type: z.ZodType } {
    const dice = this.dice;
    if (depth === 0) {
      return dice.pick<Model & { type: z.ZodType }>([
        { type: z.string().max(20), make: () => dice.text() },
        { type: z.number().refine(() => this.log.push("refine") > 0), make: () => dice.below(1000) / 8 },
        { type: z.string().default("none"), make: () => "given" },
        { type: z.coerce.date(), make: () => new Date(dice.below(2 ** 31)) },
        { type: z.enum(["a", "b"]).nullable().optional(), make: () => dice.pick(["a", null, undefined]) },
        { type: z.number().catch(7), make: () => 1 },
        { type: z.union([z.string(), z.boolean()]), make: () => dice.pick(["s", true]) },
      ]);
    }
    const fields = dice.several(3, () => [this.#name(), this.#schema(dice.below(depth))] as const);
    const object = dice.pick([z.object, z.strictObject, z.looseObject])(
      Object.fromEntries(fields.map(([name, { type }]) => [name, type])),
    );
    const make = () => Object.fromEntries(fields.map(([name, field]) => [name, field.make()]));
    return dice.oneIn(3) ? { type: z.array(object), make: () => dice.several(2, make) } : { type: object, make };
  }

  #name(): string {
    return this.dice.oneIn(4) ? this.dice.text() : this.dice.pick(["a", "ab", "aB", "id", "userName", "b", "c"]);
  }

  #class(depth: number): Model {
    const dice = this.dice;
    const id = this.#count++;
    const name = dice.pick([`C${id}`, `null${id}`, `a.b::C${id}`, `C"${id}`]);
    const note = (what: string) => void this.log.push(`${what} ${name}`);
    const fields = new Map(
      Array.from({ length: dice.pick([3, 5, 7, 1, 0]) }, (_, index) => {
        const options = {
          optional: dice.oneIn(3),
          aliases: dice.oneIn(5) ? [`alias${index}`] : undefined,
          secret: dice.oneIn(12),
          ...(dice.oneIn(5) && draw(dice, FIELD_VARIANTS, 2)(this, undefined)),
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
      ...dice.pick([
        {},
        {},
        { afterRead: () => note("afterRead"), beforeWrite: () => note("beforeWrite") },
        { naming: "snake_case" as const },
        { unknownFields: dice.pick(["error", "keep"] as const) },
        draw(dice, CLASS_VARIANTS, 3)(this, () => Base),
      ]),
    });
    this.classes.push(Base);
    const Sub = dice.oneIn(5) ? define(class extends Base {}, { name: `Sub${id}` }) : Base;
    const make = (): object => {
      const instance = new (dice.oneIn(2) ? Sub : Base)();
      for (const [key, { options, make }] of fields) {
        if (options.optional && dice.oneIn(2)) continue;
        Object.defineProperty(instance, key, { value: make(), enumerable: true, writable: true, configurable: true });
      }
      return instance;
    };
    return { type: Base, make };
  }
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** Plain `data` as another program might send it: in another order, with fields added and left out. */
export function reshuffled(dice: Dice, data: unknown): unknown {
  if (Array.isArray(data)) return data.map((item) => reshuffled(dice, item));
  if (!isObject(data) || Object.getPrototypeOf(data) !== Object.prototype) return data;
  const entries = Object.entries(data).map(([key, value]): [string, unknown] => [key, reshuffled(dice, value)]);
  const anywhere = () => dice.below(entries.length + 1);
  if (dice.oneIn(2)) entries.splice(anywhere(), 0, ...entries.splice(anywhere(), 1));
  if (dice.oneIn(8)) entries.splice(anywhere(), 1);
  const changed = dice.oneIn(5) && entries[anywhere()];
  if (changed)
    changed.splice(
      0,
      2,
      ...dice.pick([
        [changed[0].toUpperCase(), changed[1]],
        [changed[0], null],
        [changed[0], "Newer"],
      ]),
    );
  if (dice.oneIn(2)) {
    const value = dice.pick([1.5e300, dice.text(), [null, true, {}], { $type: "X", y: [] }, new Date(0), -0.25]);
    entries.splice(anywhere(), 0, [dice.pick(["extra", "alias0", "alias1", "more", dice.text()]), value]);
  }
  return Object.fromEntries(entries);
}

/** Puts something that may not belong there somewhere in `root`. */
export function spoil(dice: Dice, root: unknown): void {
  let holder = root;
  while (isObject(holder) && !ArrayBuffer.isView(holder) && Object.keys(holder).length > 0) {
    const key = dice.pick(Object.keys(holder));
    if (isObject(holder[key]) && dice.oneIn(2)) holder = holder[key];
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
      Object.defineProperty(holder, key, { value: dice.pick(strays) });
      return;
    }
  }
}
