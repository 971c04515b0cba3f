import type { Described } from "../../model/description.js";
import { Any } from "../../model/types.js";
import { KforError } from "../../text/error.js";
import { type Bind, type Binding, binding } from "../binding.js";

/** Leaves a value of another kind as it is, for the schema to judge in its own words. */
export function lenientBinding(description: Described<"lenient">, bind: Bind): Binding {
  const { takesAnyValue } = description;
  const [type, any] = [bind(description.inner), bind(Any)];
  return binding(description, {
    ...type,
    read(cursor, reading) {
      const hold = cursor.capture();
      try {
        return type.read(cursor, reading);
      } catch (thrown) {
        const code = thrown instanceof KforError ? thrown.code : undefined;
        if (code !== "type-mismatch" && !(takesAnyValue && code === "invalid-value")) throw thrown;
        cursor.rewind(hold);
        return any.read(cursor, reading);
      }
    },
    write: (value, name, writing) => (type.matches(value) ? type : any).write(value, name, writing),
  });
}

/** A schema that is not looked at until a value needs it. */
export function lazyBinding(type: Described<"lazy">, bind: Bind): Binding {
  return binding(type, {
    matches: () => true,
    read: (cursor, reading) => bind(type.inner).read(cursor, reading),
    write: (value, name, writing) => bind(type.inner).write(value, name, writing),
  });
}
