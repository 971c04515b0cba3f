import type { Described } from "../../model/description.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Form, traitsOf } from "../../model/traits.js";
import { Any } from "../../model/types.js";
import type { SchemaOption } from "../../model/zod.js";
import { KforError } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { type Bind, type Binding, binding } from "../binding.js";
import { peekField } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { judge } from "./validation.js";

/** A discriminated union: the tag picks the option, so nothing is read twice. */
export function taggedBinding(type: Described<"tagged">, bind: Bind): Binding {
  const { tag, options } = type;
  const [tags, any] = [bind(type.tags), bind(Any)];
  const optionOf = (value: unknown): Binding => bind(options.find((each) => each.tags.includes(value))?.type ?? Any);
  return binding(type, {
    ...any,
    read(cursor, reading) {
      if (cursor.kind !== Kind.Object) return any.read(cursor, reading);
      const field = peekField(cursor, ({ name }) => name === tag);
      const className = tag === TYPE_FIELD ? cursor.className : undefined;
      return optionOf(field ? tags.read(field, reading) : className).read(cursor, reading);
    },
    write(value, name, writing) {
      const { isDeclared } = writing;
      const found = (value as Record<string, unknown>)[tag];
      // Beside tags that are strings, another must show what it is.
      writing.isDeclared &&= typeof found === "string" || !(tags.forms & Form.String);
      optionOf(found).write(value, name, writing);
      writing.isDeclared = isDeclared;
    },
  });
}

/** A union. Unless just one option can start as a value does, that value is written so that it describes itself. */
export function unionBinding(type: Described<"union">, bind: Bind): Binding {
  const { options } = type;
  const any = bind(Any);
  const onlyOption = (form: number): SchemaOption | undefined => {
    const found = options.filter((option) => traitsOf(option.type).forms & form);
    return found.length === 1 ? found[0] : undefined;
  };
  return binding(type, {
    ...any,
    read(cursor, reading) {
      const isObject = cursor.kind === Kind.Object && !cursor.className?.startsWith("js.");
      const only = onlyOption(isObject ? Form.Record : cursor.kind === Kind.Collection ? Form.Collection : 0);
      if (only && !reading.fitterOf(cursor)) return bind(only.type).read(cursor, reading);
      const hold = cursor.capture();
      // What fits as it stands is not read as anything else.
      for (const option of [only, ...options]) {
        try {
          const value = option ? bind(option.type).read(cursor, reading) : readStrictly(any, cursor, reading);
          if (option ? !judge(option.schema, value).issues : options.some((each) => takesWhole(each.schema, value)))
            return value;
        } catch (thrown) {
          if (!(thrown instanceof KforError) || thrown.code === "limit") throw thrown;
        }
        cursor.rewind(hold);
      }
      return readStrictly(any, cursor, reading);
    },
    write(value, name, writing) {
      const only = onlyOption(isPlainObject(value) ? Form.Record : Array.isArray(value) ? Form.Collection : 0);
      bind(only?.type ?? Any).write(value, name, writing);
    },
  });
}

/** Whether `schema` accepts `value`, and not by dropping keys that another schema may want. */
function takesWhole(schema: StandardSchema, value: unknown): boolean {
  const { issues, value: output } = judge(schema, value);
  if (issues || !isPlainObject(value) || !isPlainObject(output)) return !issues;
  return Object.keys(value).every((key) => key in output || key === TYPE_FIELD);
}

/** Reads a plain value in which no field comes twice. */
function readStrictly(any: Binding, cursor: Cursor, reading: Reading): unknown {
  const { keyOrder } = reading;
  if (cursor.kind >= Kind.Object) reading.keyOrder ??= new WeakMap();
  try {
    return any.read(cursor, reading);
  } finally {
    reading.keyOrder = keyOrder;
  }
}
