// The types for what an XML schema says. They are ordinary types in every format.
import { AnyElement, choiceOf, QName, xs } from "../../index.js";
import type { Models } from "../models.js";
import type { Random } from "../random.js";
import type { Model } from "./model.js";

const TEXTS = [
  ["date", "2024-02-29+05:30"],
  ["dateTime", "-0044-03-15T24:00:00"],
  ["duration", "-P1DT0.5S"],
  ["decimal", "-1200000000.000000010"],
  ["anyURI", "https://example.org/a b?c=%20&d#e"],
  ["token", "a b"],
  ["normalizedString", " a  b"],
] as const;

function anyElement(random: Random, depth: number): AnyElement {
  const child = (): string | AnyElement =>
    depth > 0 && random.oneIn(2) ? anyElement(random, depth - 1) : random.text();
  return new AnyElement({
    name: random.text(),
    ...(random.oneIn(2) && { namespace: "urn:a", prefix: "a" }),
    attributes: Object.fromEntries(random.several(2, () => [`{urn:a}${random.text()}`, random.text()])),
    children: random.several(2, child),
  });
}

/** A type of `xs`, or `AnyElement`. */
export function schemaValue({ random }: Models): Model {
  const [name, text] = random.pick(TEXTS);
  return random.either<Model>(
    () => ({ type: xs[name], label: `xs.${name}`, make: () => text }),
    () => ({ type: xs.hexBinary, label: "xs.hexBinary", make: () => random.bytes() }),
    () => ({ type: xs.QName, label: "xs.QName", make: () => new QName("n", random.pick(["", "urn:a"])) }),
    () => ({ type: AnyElement, label: "AnyElement", make: () => anyElement(random, 1) }),
  );
}

export function choice(models: Models, depth: number): Model {
  const { random } = models;
  const alternatives = [["a", models.model(depth - 1)] as const, ["b", schemaValue(models)] as const];
  return {
    type: choiceOf(Object.fromEntries(alternatives.map(([property, { type }]) => [property, type]))),
    label: `choiceOf({ ${alternatives.map(([property, { label }]) => `${property}: ${label}`).join(", ")} })`,
    make() {
      const [property, model] = random.pick(alternatives);
      return { [property]: model.make() };
    },
  };
}
