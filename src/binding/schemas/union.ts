import { isPlainObject } from "../../model/plain-objects.js";
import type { SchemaOption } from "../../model/schemas/zod.js";
import { Any } from "../../model/types/constructors.js";
import type { Described } from "../../model/types/description.js";
import { Form, traitsOf } from "../../model/types/traits.js";
import { KforError } from "../../text/error.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { type Bind, type Binding, binding } from "../binding.js";
import { keptWith } from "../kept.js";
import { isBareArray } from "../kinds/any-writer.js";
import { peekField } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { carryKept } from "./carry.js";
import { checkDepth } from "./depth.js";
import { objectBinding } from "./object.js";
import { anyWith, rereadAny, rereading } from "./rereading.js";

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
  const onlyOptionAt = ({ kind, className }: Cursor): SchemaOption | undefined =>
    kind < Kind.Object || (kind === Kind.Object && className?.startsWith("js."))
      ? undefined
      : onlyOption(kind === Kind.Object ? Form.Record : Form.Collection);

  const tryOptions = rereading((cursor, reading, rewind, scope) => {
    const outermost = cursor.source.cursor;
    const { isSpeculative } = outermost;
    if (!isSpeculative) reading.visits = undefined;
    else if (cursor !== outermost && cursor.markup) countVisit(cursor, reading);
    const only = onlyOptionAt(cursor);
    const plain = readStrictly(isSpeculative ? rereadAny(bind) : any, cursor, reading);
    // What fits as it stands is not read as anything else.
    const isWhole = !only && options.some((option) => takesWhole(outputOf(option, plain, scope), plain));
    if (isWhole && reading.settings.unknownFields !== "keep") return plain;
    outermost.isSpeculative = true;
    try {
      for (const option of only ? [only, ...options] : options) {
        const fits = (isWhole || !cursor.untyped) && outputOf(option, plain, scope);
        if (isWhole && !fits) continue;
        rewind();
        try {
          const typed = bind(option.type).read(cursor, reading);
          if (fits) carryKept(typed, plain);
          else if (outputOf(option, typed, scope)) return typed;
        } catch (thrown) {
          if (!(thrown instanceof KforError) || thrown.code === "limit") throw thrown;
        }
        if (fits) break;
      }
    } finally {
      outermost.isSpeculative = isSpeculative;
    }
    rewind();
    cursor.skip();
    return plain;
  });

  // It is `Any`, but for an object that has kept fields.
  const keeping: Binding = anyWith(bind, ({ write }) => ({
    write(value, name, writing) {
      checkDepth(0.25, name, writing);
      if (!isPlainObject(value)) return (isBareArray(value) ? write : any.write)(value, name, writing);
      if (!keptWith(value)) return write(value, name, writing);
      const fields = Object.keys(value).map((property) => ({ property, type: Any, options: {} }));
      const object = { "~kfor": "object", fields, rest: undefined, takesClassName: false } as const;
      objectBinding(object, () => keeping).write(value, name, writing);
    },
  }));

  return binding(type, {
    ...any,
    read(cursor, reading) {
      const only = !reading.fitterOf(cursor) && onlyOptionAt(cursor);
      return (only ? bind(only.type).read : tryOptions)(cursor, reading);
    },
    write(value, name, writing) {
      const only = onlyOption(isPlainObject(value) ? Form.Record : Array.isArray(value) ? Form.Collection : 0);
      (only ? bind(only.type) : keeping).write(value, name, writing);
    },
  });
}

/** An element that is read out of order gets a new tape each time, so its results are not cached. This bounds the work. */
function countVisit(cursor: Cursor, reading: Reading): void {
  reading.visits ??= {};
  const { visits } = reading;
  const count = (visits[cursor.valueStart] ?? 0) + 1;
  visits[cursor.valueStart] = count;
  if (count > 64) throw cursor.fail("limit", ["Unions are nested too deeply here.", "Declare a z.discriminatedUnion."]);
}

/**
 * What an option gives for `value`, if it accepts it. With one `context` for all levels, zod checks each part of a
 * recursive value once. What a check throws is reported when the whole schema runs.
 */
function outputOf({ schema }: SchemaOption, value: unknown, context: object): { value: unknown } | undefined {
  try {
    const result = schema._zod.run({ value, issues: [] }, context);
    return result.issues.length === 0 ? result : undefined;
  } catch {
    return undefined;
  }
}

/** Whether `value` was accepted, and not by dropping keys that another option may want. */
function takesWhole(result: { value: unknown } | undefined, value: unknown): boolean {
  const output = result?.value;
  if (!isPlainObject(value) || !isPlainObject(output)) return result !== undefined;
  return Object.keys(value).every((key) => key in output || key === TYPE_FIELD);
}

/** Reads a plain value in which no field comes twice. */
function readStrictly(any: Binding, cursor: Cursor, reading: Reading): unknown {
  const { refusesRepeats } = reading;
  reading.refusesRepeats = true;
  try {
    return any.read(cursor, reading);
  } finally {
    reading.refusesRepeats = refusesRepeats;
  }
}
