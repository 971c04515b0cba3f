import {
  Any,
  converter,
  define,
  enumOf,
  type FieldOptions,
  generic,
  mapOf,
  nullable,
  type ObjectSerializer,
  type ObjectToken,
  oneOf,
  recordOf,
  setOf,
  type Type,
} from "../index.js";
import type { Dice } from "./dice.js";
import { render } from "./render.js";

/** A random type, and the way to make its values. */
export interface Model {
  readonly type: Type;
  /** The type as a program would spell it. */
  readonly label: string;
  make(): unknown;
}

interface Field extends Model {
  readonly property: string;
  readonly options: FieldOptions;
}

type Instance = Record<string, unknown>;
type Class = new () => Instance;

/** Once a case has made this many objects, optional fields stay absent, so that a recursive type ends. */
const MOST_OBJECTS = 12;

/** The types and values of one case. */
export class Models {
  /** Objects may be shared, and may hold themselves. */
  readonly references: boolean;
  /** For the option `classes`: those whose instances stand where no type is declared. */
  readonly listed: Class[] = [];
  readonly #dice: Dice;
  readonly #classNames = new Set<string>();
  readonly #plainObjects: object[] = [];
  #classCount = 0;
  #objectCount = 0;

  constructor(dice: Dice) {
    this.#dice = dice;
    this.references = dice.oneIn(3);
  }

  /** A type of any kind, nested at most `depth` deep. */
  model(depth: number): Model {
    if (depth === 0) return this.#leaf();
    const dice = this.#dice;
    const around = (spelling: string, wrap: (type: Type) => Type, make: (inner: Model) => unknown) => (): Model => {
      const inner = this.model(depth - 1);
      return { type: wrap(inner.type), label: spelling.replace("T", () => inner.label), make: () => make(inner) };
    };
    const record = (inner: Model): object => Object.fromEntries(dice.several(3, () => [dice.text(), inner.make()]));
    return dice.either(
      () => this.#leaf(),
      around("[T]", listOf, (inner) => dice.several(3, inner.make)),
      around("setOf(T)", setOf, (inner) => new Set(dice.several(3, inner.make))),
      around("recordOf(T)", recordOf, record),
      around("nullable(T)", nullable, (inner) => (dice.oneIn(3) ? null : inner.make())),
      around("() => T", thunkOf, (inner) => inner.make()),
      () => this.#map(depth),
      () => this.#union(depth),
      () => this.#converter(depth),
      () => this.#generic(depth),
      () => this.#streamer(depth),
      () => this.#family(depth),
      () => this.#family(depth),
      () => this.#family(depth),
    );
  }

  /** A value that describes itself. */
  undeclared(depth: number): unknown {
    const dice = this.#dice;
    if (depth === 0) return this.#scalar().make();
    const inner = (): unknown => this.undeclared(depth - 1);
    const plain = (): object =>
      this.#shared(this.#plainObjects, {}, (object) => {
        for (const key of dice.several(4, () => dice.text())) {
          Object.defineProperty(object, key, { value: inner(), enumerable: true, writable: true, configurable: true });
        }
      });
    return dice.either<unknown>(
      () => null,
      () => this.undeclared(0),
      () => this.undeclared(0),
      () => dice.several(3, inner),
      plain,
      plain,
      () => new Set(dice.several(2, inner)),
      () => new Map(dice.several(2, () => [inner(), inner()])),
      () => this.#listedInstance(inner()),
    );
  }

  #scalar(): Model {
    const dice = this.#dice;
    return dice.pick<Model>([
      { type: String, label: "String", make: () => dice.text() },
      { type: Number, label: "Number", make: () => dice.number() },
      { type: String, label: "String", make: () => dice.text() },
      { type: Boolean, label: "Boolean", make: () => dice.oneIn(2) },
      { type: BigInt, label: "BigInt", make: () => dice.bigint() },
      { type: Date, label: "Date", make: () => dice.date() },
      { type: Uint8Array, label: "Uint8Array", make: () => dice.bytes() },
    ]);
  }

  #leaf(): Model {
    const dice = this.#dice;
    const scalar = (): Model => this.#scalar();
    const schema = { "~standard": { version: 1, vendor: "kfor", validate: (value: unknown) => ({ value }) } };
    return dice.either<Model>(
      scalar,
      scalar,
      scalar,
      () => ({ type: Any, label: "Any", make: () => this.undeclared(2) }),
      () => (dice.oneIn(3) ? { type: schema, label: "schema", make: () => this.undeclared(1) } : scalar()),
      () => {
        const literal = () =>
          dice.oneIn(3) ? dice.text() : dice.pick(["a", "1", 1, 0, -2.5, "true", true, false, null, "null", " a"]);
        const values = [...new Set([literal(), ...dice.several(3, literal)])];
        return { type: enumOf(values), label: `enumOf(${render(values)})`, make: () => dice.pick(values) };
      },
    );
  }

  #map(depth: number): Model {
    const key = this.#dice.oneIn(3) ? this.model(depth - 1) : this.#scalar();
    const value = this.model(depth - 1);
    return {
      type: mapOf(key.type, value.type),
      label: `mapOf(${key.label}, ${value.label})`,
      make: () => new Map(this.#dice.several(3, () => [key.make(), value.make()])),
    };
  }

  #union(depth: number): Model {
    const member = (): Model => (this.#dice.oneIn(2) ? this.model(depth - 1) : this.#scalar());
    const members = [member(), member(), ...this.#dice.several(1, member)];
    return {
      type: oneOf(...members.map(({ type }) => type)),
      label: `oneOf(${members.map(({ label }) => label).join(", ")})`,
      make: () => this.#dice.pick(members).make(),
    };
  }

  #converter(depth: number): Model {
    const inner = this.model(depth - 1);
    const Box = this.#newClass();
    const box = (stored: unknown): Instance => Object.assign(new Box(), { stored });
    return {
      type: converter({ type: inner.type, write: (value) => value.stored, read: box, is: (x) => x instanceof Box }),
      label: `converter(${Box.name} as ${inner.label})`,
      make: () => box(inner.make()),
    };
  }

  #generic(depth: number): Model {
    const inner = this.model(depth - 1);
    const name = this.#className();
    const Page = define(this.#newClass(), { name, fields: { item: Any } });
    return {
      type: generic(Page, { item: inner.type }),
      label: `generic(${Page.name} ${render(name)}, {item: ${inner.label}})`,
      make: () => Object.assign(new Page(), { item: inner.make() }),
    };
  }

  /** A class that writes and reads itself. */
  #streamer(depth: number): Model {
    const inner = this.model(depth - 1);
    const name = this.#className();
    class Streamer {
      count = 0;
      held: unknown;

      serialize(serializer: ObjectSerializer): void {
        serializer.object(name).attribute("count", this.count).member("held").value(this.held, inner.type).endObject();
      }

      deserialize(token: ObjectToken): void {
        this.count = token.validateClassName(name).next().asAttribute().validateName("count").getDoubleValue();
        this.held = token.next().read(inner.type);
      }
    }
    // Such a class need not be declared, and then only its own methods know its name in files.
    const isDeclared = !this.#dice.oneIn(4);
    return {
      type: isDeclared ? define(Streamer, { name }) : Streamer,
      label: `${isDeclared ? "" : "undeclared "}Streamer ${render(name)} {count: Number, held: ${inner.label}}`,
      make: () => Object.assign(new Streamer(), { count: this.#dice.number(), held: inner.make() }),
    };
  }

  /** A class with its subclasses. */
  #family(depth: number): Model {
    const dice = this.#dice;
    const members: { readonly class: Class; readonly fields: readonly Field[] }[] = [];
    const labels: string[] = [];
    const instances: Instance[] = [];
    const Base = this.#newClass();
    const make = (): Instance => {
      const member = dice.pick(members);
      return this.#shared(instances, new member.class(), (instance) => {
        for (const field of member.fields) {
          const isAbsent = field.options.optional && (this.#objectCount > MOST_OBJECTS || dice.oneIn(2));
          if (!isAbsent) instance[field.property] = field.make();
        }
      });
    };
    const self: Model = { type: () => Base, label: Base.name, make };
    for (let count = 1 + dice.below(3); members.length < count; ) {
      const parent = members.length > 0 ? dice.pick(members) : undefined;
      const type = parent ? this.#newClass(parent.class) : Base;
      const own = dice.several(parent ? 2 : 4, (index) => this.#field(`${type.name}f${index}`, self, depth));
      const options = {
        name: this.#className(),
        ...(dice.oneIn(6) && { version: 2 }),
        ...(!parent && dice.oneIn(6) && { discriminator: "kind" }),
      };
      const fields = Object.fromEntries(own.map((field) => [field.property, { type: field.type, ...field.options }]));
      define(type, { ...options, fields });
      members.push({ class: type, fields: [...(parent?.fields ?? []), ...own] });
      const spelt = own.map((field) => `${field.property}: ${field.label} ${render(field.options)}`).join("; ");
      labels.push(`${type.name}${parent ? ` extends ${parent.class.name}` : ""} ${render(options)} {${spelt}}`);
    }
    return { type: Base, label: `class(${labels.join(" | ")})`, make };
  }

  #field(property: string, self: Model, depth: number): Field {
    const dice = this.#dice;
    const model = dice.oneIn(6) ? self : this.model(depth - 1);
    const isOptional = model === self || dice.oneIn(3);
    const options = { ...(isOptional && { optional: true }), ...(dice.oneIn(3) && { name: dice.text() }) };
    return { ...model, property, options };
  }

  #listedInstance(held: unknown): Instance {
    const type = this.#newClass();
    // A plain object whose `$type` named a listed class would rightly read as an instance.
    this.listed.push(define(type, { name: `Listed${type.name}`, fields: { held: Any } }));
    return Object.assign(new type(), { held });
  }

  /** `fresh`, filled; or, with references, perhaps one of those `made` before. */
  #shared<T>(made: T[], fresh: T, fill: (fresh: T) => void): T {
    if (this.references && made.length > 0 && this.#dice.oneIn(3)) return this.#dice.pick(made);
    this.#objectCount++;
    made.push(fresh);
    fill(fresh);
    return fresh;
  }

  #newClass(Parent?: Class): Class {
    const type = Parent ? class extends Parent {} : class {};
    return Object.defineProperty(type as Class, "name", { value: `C${++this.#classCount}` });
  }

  /** A name that `define` takes, and that no other class of this case has. */
  #className(): string {
    let name = this.#dice.text();
    while (name === "" || name.startsWith("js.") || this.#classNames.has(name)) name = `X${name}`;
    this.#classNames.add(name);
    return name;
  }
}

function listOf(type: Type): Type {
  return [type];
}

function thunkOf(type: Type): Type {
  return () => type;
}
