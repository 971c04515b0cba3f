import { Any } from "../../model/types/constructors.js";
import type { Described } from "../../model/types/description.js";
import { KforError } from "../../text/error.js";
import { Kind } from "../../tokens/kind.js";
import { type Bind, type Binding, binding } from "../binding.js";
import { checkDepth } from "./depth.js";
import { rereadAny, rereading } from "./rereading.js";
import { runSchema } from "./run.js";

/** The first token that settles that a value is of a kind. The parts of a container are lenient themselves. */
const OPENERS: Readonly<Record<string, Kind>> = {
  string: Kind.String,
  number: Kind.Number,
  boolean: Kind.Boolean,
  object: Kind.Object,
  record: Kind.Object,
  list: Kind.Collection,
  set: Kind.Collection,
  tuple: Kind.Collection,
};

/** Whether a loose record leaves the value under `name` alone. As zod does, the key is also tried as a number. */
export function isOtherKey({ keys }: Described<"lenient">, name = ""): unknown {
  return keys && runSchema(keys, name).issues && runSchema(keys, Number(name || Number.NaN)).issues;
}

/** Leaves a value of another kind as it is, for the schema to judge in its own words. */
export function lenientBinding(description: Described<"lenient">, bind: Bind): Binding {
  const { takesAnyValue } = description;
  const type = bind(description.inner);
  const opener = !takesAnyValue && OPENERS[type.type["~kfor"]];
  const readOrLeave = rereading((cursor, reading, rewind) => {
    try {
      return type.read(cursor, reading);
    } catch (thrown) {
      const code = thrown instanceof KforError ? thrown.code : undefined;
      if (code !== "type-mismatch" && !(takesAnyValue && code === "invalid-value")) throw thrown;
      rewind();
      return rereadAny(bind).read(cursor, reading);
    }
  });
  return binding(description, {
    ...type,
    read(cursor, reading) {
      if (isOtherKey(description, cursor.name)) return bind(Any).read(cursor, reading);
      return (cursor.kind === opener && !cursor.markup?.nil ? type.read : readOrLeave)(cursor, reading);
    },
    write(value, name, writing) {
      checkDepth(0.5, name, writing);
      // Under `api`, an asynchronous schema has not run, so this may be an entity with more than the schema's keys.
      const isEntity = writing.out.isApi && type.type["~kfor"] === "object" && Object(value) === value;
      ((isEntity || type.matches(value)) && !isOtherKey(description, name?.text) ? type : bind(Any)).write(
        value,
        name,
        writing,
      );
    },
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
