import type { Type } from "../../tokens/declared-type.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import type { Converter } from "../types.js";

export function converterBinding(converter: Converter<unknown, Type>, stored: Binding): Binding {
  const label = "a value of the converter";
  const { list } = stored;
  return binding({
    label,
    forms: stored.forms,
    list: list && { item: list.item, build: (items, place) => converter.read(list.build(items, place)) },
    matches: (value) => converter.is?.(value) ?? true,
    read: (cursor, reading) => converter.read(stored.read(cursor, reading)),
    write(value, name, writing) {
      if (converter.is?.(value) === false) throw wrongValue(value, label, name, writing);
      let converted: unknown;
      try {
        converted = converter.write(value);
      } catch (thrown) {
        throw writing.out.explain(thrown, writing.out.nextPath(name?.text));
      }
      const isNested = typeof value === "object" && value !== null && converted !== value;
      if (isNested) writing.enter(value, name);
      stored.write(converted, name, writing);
      if (isNested) writing.leave();
    },
  });
}
