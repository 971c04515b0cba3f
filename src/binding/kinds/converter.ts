import type { Described } from "../../model/description.js";
import { type Binding, binding, wrongValue } from "../binding.js";

export function converterBinding(type: Described<"converter">, stored: Binding): Binding {
  const { converter } = type;
  const { list } = stored;
  const self: Binding = binding(type, {
    list: list && { item: list.item, build: (items, place) => converter.read(list.build(items, place)) },
    matches: (value) => converter.is?.(value) ?? true,
    read: (cursor, reading) => converter.read(stored.read(cursor, reading)),
    write(value, name, writing) {
      if (converter.is?.(value) === false) throw wrongValue(value, self.label, name, writing);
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
  return self;
}
