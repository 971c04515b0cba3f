// What a migration gives, where it can stay plain values and need not become tokens.
import type { Plain } from "../../../binding/versions/migration-data.js";
import { VERSION_FIELD } from "../../../model/own-fields.js";
import { isPlainObject, setKey } from "../../../model/plain-objects.js";
import { TYPE_FIELD } from "../../../tokens/kind.js";
import { BAIL_OUT } from "../lexer.js";
import { isUsualField, type OldData } from "./old-data.js";

/** Whether `value` reads from text as it does from memory, and nests no deeper than `room`. */
export function isData(value: unknown, room: number): boolean {
  if (typeof value === "number") return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  if (value === null) return true;
  if (room <= 0) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) {
    for (const key in value) {
      const field = value[key as keyof object];
      if (field !== undefined && !isData(field, room - 1)) return false;
    }
    return true;
  }
  if (prototype === Date.prototype) return !Number.isNaN((value as Date).getTime());
  if (prototype !== Array.prototype) return false;
  for (const item of value as unknown[]) if (!isData(item, room - 1)) return false;
  return true;
}

function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Date) throw BAIL_OUT;
  return copyFields(value as Plain, false);
}

function copyFields(source: Plain, skipsMarkers: boolean): Plain {
  const copy: Plain = {};
  for (const key in source) {
    const value = source[key];
    if (value === undefined) continue;
    if (!isUsualField(key, value)) throw BAIL_OUT;
    if (!skipsMarkers || (key !== VERSION_FIELD && key !== TYPE_FIELD)) setKey(copy, key, copyOf(value));
  }
  return copy;
}

/** A `part` of data, as its own migration takes it. That gets a copy, since the part may stand in other places too. */
export function oldDataOf(part: unknown): OldData | undefined {
  if (!isPlainObject(part)) return undefined;
  try {
    return { data: copyFields(part, true), className: part[TYPE_FIELD], version: part[VERSION_FIELD] };
  } catch {
    return undefined;
  }
}
