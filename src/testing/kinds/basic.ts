import { Any, converter, enumOf, mapOf, nullable, oneOf, recordOf, setOf, type Type } from "../../index.js";
import type { Models } from "../models.js";
import type { Random } from "../random.js";
import { render } from "../render.js";
import type { Instance, Model } from "./model.js";

export function scalar(random: Random): Model {
  return random.pick<Model>([
    { type: String, label: "String", make: () => random.text() },
    { type: Number, label: "Number", make: () => random.number() },
    { type: String, label: "String", make: () => random.text() },
    { type: Boolean, label: "Boolean", make: () => random.oneIn(2) },
    { type: BigInt, label: "BigInt", make: () => random.bigint() },
    { type: Date, label: "Date", make: () => random.date() },
    { type: Uint8Array, label: "Uint8Array", make: () => random.bytes() },
  ]);
}

/** The values of an enum, some of which are spelt alike. */
export function literals(random: Random): (string | number | boolean | null)[] {
  const literal = () =>
    random.oneIn(3) ? random.text() : random.pick(["a", "1", 1, 0, -2.5, "true", true, false, null, "null", " a"]);
  return [...new Set([literal(), ...random.several(3, literal)])];
}

export function enumeration(random: Random): Model {
  const values = literals(random);
  return { type: enumOf(values), label: `enumOf(${render(values)})`, make: () => random.pick(values) };
}

/** A type that holds no other. */
export function leaf(models: Models): Model {
  const { random } = models;
  const plain = (): Model => scalar(random);
  const schema = { "~standard": { version: 1, vendor: "kfor", validate: (value: unknown) => ({ value }) } };
  return random.either<Model>(
    plain,
    plain,
    plain,
    () => ({ type: Any, label: "Any", make: () => models.undeclared(2) }),
    () => (random.oneIn(3) ? { type: schema, label: "schema", make: () => models.undeclared(1) } : plain()),
    () => enumeration(random),
  );
}

/** The makers of the types that hold others, but for classes. */
export function containers(models: Models, depth: number): (() => Model)[] {
  const { random } = models;
  const around = (spelling: string, wrap: (type: Type) => Type, make: (inner: Model) => unknown) => (): Model => {
    const inner = models.model(depth - 1);
    return { type: wrap(inner.type), label: spelling.replace("T", () => inner.label), make: () => make(inner) };
  };
  const record = (inner: Model): object => Object.fromEntries(random.several(3, () => [random.text(), inner.make()]));
  return [
    around(
      "[T]",
      (type) => [type],
      (inner) => random.several(3, inner.make),
    ),
    around("setOf(T)", setOf, (inner) => new Set(random.several(3, inner.make))),
    around("recordOf(T)", recordOf, record),
    around("nullable(T)", nullable, (inner) => (random.oneIn(3) ? null : inner.make())),
    around(
      "() => T",
      (type) => () => type,
      (inner) => inner.make(),
    ),
    () => map(models, depth),
    () => union(models, depth),
    () => converted(models, depth),
  ];
}

function map(models: Models, depth: number): Model {
  return mapWithKey(models, models.random.oneIn(3) ? models.model(depth - 1) : scalar(models.random), depth);
}

export function mapWithKey(models: Models, key: Model, depth: number, options?: { asObject: true }): Model {
  const value = models.model(depth - 1);
  return {
    type: mapOf(key.type, value.type, options),
    label: `mapOf(${key.label}, ${value.label}${options ? ", { asObject: true }" : ""})`,
    make: () => new Map(models.random.several(3, () => [key.make(), value.make()])),
  };
}

function union(models: Models, depth: number): Model {
  const { random } = models;
  const member = (): Model => (random.oneIn(2) ? models.model(depth - 1) : scalar(random));
  return choice(random, "oneOf", oneOf, [member(), member(), ...random.several(1, member)]);
}

/** The union of `members` that `unite`, which is called `name`, makes. */
export function choice(random: Random, name: string, unite: (...types: Type[]) => Type, members: Model[]): Model {
  const label = `${name}(${members.map((member) => member.label).join(", ")})`;
  return { type: unite(...members.map(({ type }) => type)), label, make: () => random.pick(members).make() };
}

export function converted(models: Models, depth: number): Model {
  const inner = models.model(depth - 1);
  const Box = models.newClass();
  const box = (stored: unknown): Instance => Object.assign(new Box(), { stored });
  return {
    type: converter({ type: inner.type, write: (value) => value.stored, read: box, is: (x) => x instanceof Box }),
    label: `converter(${Box.name} as ${inner.label})`,
    make: () => box(inner.make()),
  };
}
