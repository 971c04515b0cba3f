import type { Described } from "../../model/types/description.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { describeToken, trimSpace } from "../../tokens/reading/scalars.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { readWrapped } from "./wrappers.js";

/** What a converter of our own makes of `stored`, or nothing if that does not fit. */
export function tryRead({ converter }: Described<"converter">, stored: unknown): unknown {
  try {
    return converter.read(stored);
  } catch {
    return undefined;
  }
}

export function converterBinding(type: Described<"converter">, stored: Binding): Binding {
  const { converter, label } = type;
  const { list } = stored;
  // A failure in a converter of our own is the fault of the data, not of the user's code.
  const convert = (value: unknown, place: () => Cursor): unknown => {
    if (!label) return converter.read(value);
    const cursor = place();
    const converted = tryRead(type, typeof value === "string" && cursor.untyped ? trimSpace(value) : value);
    if (converted) return converted;
    const found = cursor.kind < Kind.Object ? describeToken(cursor) : "content that does not fit one";
    throw cursor.fail("invalid-value", `Expected ${(cursor.isApi && type.labelInData) || label}, found ${found}.`);
  };
  const readBare: Binding["read"] = (cursor, reading) => convert(stored.read(cursor, reading), () => cursor);
  const self: Binding = binding(type, {
    list: list && { item: list.item, build: (items, place) => convert(list.build(items, place), place) },
    matches: (value) => converter.is?.(value) ?? true,
    read: label
      ? readWrapped(type.wrapper, readBare)
      : (cursor, reading) => converter.read(stored.read(cursor, reading)),
    write(value, name, writing) {
      const { out } = writing;
      if (converter.is?.(value) === false) throw wrongValue(value, self.label, name, writing);
      let converted: unknown;
      try {
        converted = label
          ? (converter.write as (...given: unknown[]) => unknown)(
              value,
              writing.options,
              writing.fitter?.dateSpeller(writing),
            )
          : converter.write(value);
      } catch (thrown) {
        throw out.explain(thrown, out.nextPath(name?.text));
      }
      if (label && converted === undefined) {
        throw out.failNext(name, "unserializable", `This value could not be read back as ${label}.`);
      }
      const isNested = typeof value === "object" && value !== null && converted !== value;
      if (isNested) writing.enter(value, name);
      stored.write(converted, name, writing);
      if (isNested) writing.leave();
    },
  });
  return self;
}
