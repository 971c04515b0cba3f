// Exact numbers, forms of dates, tuples, and the runtime's own classes.

import { dateAs, delimited, enumOf, NumberText, NumericBigInt, type Type, type TypeOf, tupleOf } from "../../index.js";
import type { Models } from "../models.js";
import type { Random } from "../random.js";
import { render } from "../render.js";
import { converted, enumeration, literals, mapWithKey } from "./basic.js";
import type { Model } from "./model.js";

/** Those that a runtime may lack. */
const optional = globalThis as {
  Buffer?: Type & { from(bytes: Uint8Array): unknown };
  Temporal?: Record<string, Type & { from(text: string): unknown }>;
};

const SPELLINGS = ["0", "-0", "1.10", "1e5", "1E+400", "1e-400", "9007199254740993", "1200000000.00000001"];
const TEMPORAL_TEXTS = [
  ["Instant", "2026-03-04T05:06:07.000000089Z"],
  ["PlainDate", "2026-03-04"],
  ["ZonedDateTime", "2026-03-04T05:06[Asia/Tokyo]"],
  ["Duration", "-P1DT2H"],
] as const;
/** Each form, and the milliseconds that its dates are a multiple of. */
const DATE_FORMS = [
  ["date", 86_400_000],
  ["seconds", 1],
  ["milliseconds", 1],
  ["rfc822", 1000],
  ["rfc3339", 1],
  ["rfc3339-date", 86_400_000],
] as const;

const ofClass = (type: Type & { name: string }, make: () => unknown): Model => ({ type, label: type.name, make });

/** A class of the runtime's whose values also come back where no type is declared. */
function builtIn(models: Models): Model {
  const { random } = models;
  const pattern = (): string => random.text().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return random.either<Model>(
    () => ofClass(URL, () => new URL(`https://example.org/${random.text()}`)),
    () => ofClass(RegExp, () => new RegExp(pattern(), random.pick(["", "gi", "su"]))),
    () => {
      const type = random.pick([Float64Array, Float32Array, Int8Array, Uint8ClampedArray, Uint32Array]);
      return ofClass(type, () => new type(random.several(3, () => random.number())));
    },
    () => ofClass(BigInt64Array, () => BigInt64Array.from(random.several(3, () => random.bigint()))),
    () => ofClass(Error, () => error(models)),
    () => {
      const [name, text] = random.pick(TEMPORAL_TEXTS);
      const type = optional.Temporal?.[name];
      return type ? { type, label: `Temporal.${name}`, make: () => type.from(text) } : ofClass(RegExp, () => /a/);
    },
  );
}

function error(models: Models): Error {
  const { random } = models;
  const options = random.oneIn(2) ? { cause: models.undeclared(random.below(2)) } : {};
  const made = random.either(
    () => new Error(random.text(), options),
    () => new TypeError(random.text(), options),
    () => Object.assign(new Error(random.text(), options), { name: "Own" }),
  );
  return Object.assign(made, random.oneIn(3) && { code: random.pick([404, "404"]) });
}

function dateForm(random: Random): Model {
  const [form, step] = random.pick(DATE_FORMS);
  // Within the years that every form can spell.
  const make = (): Date => new Date(Math.trunc((random.date().getTime() % 2e13) / step) * step);
  return { type: dateAs(form), label: `dateAs("${form}")`, make };
}

/** A type that holds no other model. */
export function valueType(models: Models): Model {
  const { random } = models;
  const { Buffer } = optional;
  return random.either<Model>(
    () => ({ type: NumberText, label: "NumberText", make: () => random.pick(SPELLINGS) }),
    () => ({ type: NumericBigInt, label: "NumericBigInt", make: () => random.bigint() }),
    () => ({
      type: delimited(String, ","),
      label: 'delimited(String, ",")',
      make: () => random.several(3, () => random.text()),
    }),
    () => dateForm(random),
    () => builtIn(models),
    () => builtIn(models),
    () => (Buffer ? { type: Buffer, label: "Buffer", make: () => Buffer.from(random.bytes()) } : dateForm(random)),
    () => {
      const values = literals(random);
      const options = { fallback: random.pick(values) };
      const label = `enumOf(${render(values)}, ${render(options)})`;
      return { type: enumOf(values, options), label, make: () => random.pick(values) };
    },
  );
}

export function tuple(models: Models, depth: number): Model {
  const members = models.random.several(3, () => models.model(depth - 1));
  return {
    type: tupleOf(...members.map(({ type }) => type)),
    label: `tupleOf(${members.map(({ label }) => label).join(", ")})`,
    make: () => members.map((member) => member.make()),
  };
}

export function mapAsObject(models: Models, depth: number): Model {
  const { random } = models;
  const key = random.either<Model>(
    () => ({ type: Number, label: "Number", make: () => random.number() }),
    () => ({ type: BigInt, label: "BigInt", make: () => random.bigint() }),
    () => enumeration(random),
  );
  return mapWithKey(models, key, depth, { asObject: true });
}

/** A value that describes itself through a wrapper, or a plain object that looks like one. */
export function wrappedValue(models: Models): unknown {
  const { random, converters } = models;
  return random.either<unknown>(
    () => builtIn(models).make(),
    () => builtIn(models).make(),
    () => [undefined],
    () => ({ $type: random.pick(["js.URL", "js.RegExp", "js.Error", "js.Int8Array"]), value: models.undeclared(0) }),
    () => {
      const { type, make } = converted(models, 1);
      converters[`Converted${Object.keys(converters).length}`] = type as TypeOf<unknown>;
      return make();
    },
  );
}
