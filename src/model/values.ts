import type { Cursor } from "../tokens/cursor.js";
import type { Type } from "../tokens/declared-type.js";
import type { Name } from "../tokens/name.js";
import type { ValueWriter } from "../tokens/object-serializer.js";
import type { ValueReader } from "../tokens/object-stream-reader.js";
import type { Binding } from "./binding.js";
import { anyBinding, isBareArray, writeAny } from "./bindings/any.js";
import { validated } from "./bindings/validation.js";
import { modelOfInstance } from "./classes/class-model.js";
import { writeInstance } from "./classes/class-writer.js";
import { bindingOf } from "./compile.js";
import type { BindReadOptions } from "./options.js";
import type { Reading } from "./reading.js";
import { ID_FIELD, unescapeKey } from "./references.js";
import { canHoldSecret } from "./secrets.js";
import type { Writing } from "./writing.js";

function bindingOrAny(type: Type | undefined): Binding {
  return type === undefined ? anyBinding() : bindingOf(type);
}

/** Readies `cursor` for roots or records of `type`, and returns their binding. */
export function rootBinding(cursor: Cursor, type: Type | undefined, { validate, classes }: BindReadOptions): Binding {
  const root = bindingOrAny(type);
  cursor.isDiscreet = () => canHoldSecret([type, ...(classes ?? [])]);
  return validate ? validated(root, validate, false) : root;
}

/** The name that paths start with when a root of `type` names no class. */
export function rootNameOf(type: Type | undefined): string | undefined {
  return type && bindingOf(type).className;
}

/** Writes a value whose class, if it has one, the reader will know; unless it extends one that might be expected. */
export function writeKnown(value: unknown, name: Name | undefined, writing: Writing): void {
  const model = typeof value === "object" && value !== null ? modelOfInstance(value) : undefined;
  if (model) writeInstance(model, value as object, name, writing, model.needsName);
  else writeAny(value, name, writing);
}

/** Writes a root. An instance, or one in a root array, counts as declared. */
export function writeRoot(value: unknown, type: Type | undefined, writing: Writing): void {
  const { out } = writing;
  if (type !== undefined) bindingOf(type).write(value, undefined, writing);
  else if (!isBareArray(value)) writeKnown(value, undefined, writing);
  else {
    writing.enter(value, undefined);
    out.openCollection(undefined);
    for (const item of value) writeKnown(item, undefined, writing);
    out.closeCollection();
    writing.leave();
  }
}

/** What a serializer needs to write values. */
export function valueWriter(writing: Writing): ValueWriter {
  return {
    value: (value, name, type) => bindingOrAny(type).write(value, name, writing),
    instance: (value, name) => writeKnown(value, name, writing),
    key: (text) => writing.key(text),
  };
}

/** What tokens need to read values. `isHeader` picks the outermost fields to pass over. */
export function valueReader(reading: Reading, isHeader?: (name: string) => boolean): ValueReader {
  return {
    value(cursor, type) {
      if (type === undefined) return anyBinding().read(cursor, reading);
      const { isDiscreet } = cursor.reader.cursor;
      const guarded = (): boolean => isDiscreet() || canHoldSecret([type]);
      // Left in place if reading throws, for whoever words the error.
      cursor.reader.cursor.isDiscreet = guarded;
      const value = bindingOf(type).read(cursor, reading);
      cursor.reader.cursor.isDiscreet = isDiscreet;
      return value;
    },
    key(name, isOutermost) {
      if (isOutermost && isHeader?.(name)) return undefined;
      if (!reading.references) return name;
      return name === ID_FIELD && isHeader ? undefined : unescapeKey(name);
    },
  };
}
