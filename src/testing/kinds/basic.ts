import { Any, converter, enumOf, mapOf, nullable, oneOf, recordOf, setOf, type Type } from "../../index.js";
import type { Dice } from "../dice.js";
import { render } from "../render.js";
import type { Case, Instance, Model } from "./model.js";

export function scalar(dice: Dice): Model {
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

/** The values of an enum, some of which are spelt alike. */
export function literals(dice: Dice): (string | number | boolean | null)[] {
  const literal = () =>
    dice.oneIn(3) ? dice.text() : dice.pick(["a", "1", 1, 0, -2.5, "true", true, false, null, "null", " a"]);
  return [...new Set([literal(), ...dice.several(3, literal)])];
}

/** A type that holds no other. */
export function leaf(models: Case): Model {
  const { dice } = models;
  const plain = (): Model => scalar(dice);
  const schema = { "~standard": { version: 1, vendor: "kfor", validate: (value: unknown) => ({ value }) } };
  return dice.either<Model>(
    plain,
    plain,
    plain,
    () => ({ type: Any, label: "Any", make: () => models.undeclared(2) }),
    () => (dice.oneIn(3) ? { type: schema, label: "schema", make: () => models.undeclared(1) } : plain()),
    () => {
      const values = literals(dice);
      return { type: enumOf(values), label: `enumOf(${render(values)})`, make: () => dice.pick(values) };
    },
  );
}

/** The makers of the types that hold others, but for classes. */
export function containers(models: Case, depth: number): (() => Model)[] {
  const { dice } = models;
  const around = (spelling: string, wrap: (type: Type) => Type, make: (inner: Model) => unknown) => (): Model => {
    const inner = models.model(depth - 1);
    return { type: wrap(inner.type), label: spelling.replace("T", () => inner.label), make: () => make(inner) };
  };
  const record = (inner: Model): object => Object.fromEntries(dice.several(3, () => [dice.text(), inner.make()]));
  return [
    around("[T]", listOf, (inner) => dice.several(3, inner.make)),
    around("setOf(T)", setOf, (inner) => new Set(dice.several(3, inner.make))),
    around("recordOf(T)", recordOf, record),
    around("nullable(T)", nullable, (inner) => (dice.oneIn(3) ? null : inner.make())),
    around("() => T", thunkOf, (inner) => inner.make()),
    () => map(models, depth),
    () => union(models, depth),
    () => converted(models, depth),
  ];
}

function map(models: Case, depth: number): Model {
  const { dice } = models;
  const key = dice.oneIn(3) ? models.model(depth - 1) : scalar(dice);
  const value = models.model(depth - 1);
  return {
    type: mapOf(key.type, value.type),
    label: `mapOf(${key.label}, ${value.label})`,
    make: () => new Map(dice.several(3, () => [key.make(), value.make()])),
  };
}

function union(models: Case, depth: number): Model {
  const { dice } = models;
  const member = (): Model => (dice.oneIn(2) ? models.model(depth - 1) : scalar(dice));
  const members = [member(), member(), ...dice.several(1, member)];
  return {
    type: oneOf(...members.map(({ type }) => type)),
    label: `oneOf(${members.map(({ label }) => label).join(", ")})`,
    make: () => dice.pick(members).make(),
  };
}

export function converted(models: Case, depth: number): Model {
  const inner = models.model(depth - 1);
  const Box = models.newClass();
  const box = (stored: unknown): Instance => Object.assign(new Box(), { stored });
  return {
    type: converter({ type: inner.type, write: (value) => value.stored, read: box, is: (x) => x instanceof Box }),
    label: `converter(${Box.name} as ${inner.label})`,
    make: () => box(inner.make()),
  };
}

function listOf(type: Type): Type {
  return [type];
}

function thunkOf(type: Type): Type {
  return () => type;
}
