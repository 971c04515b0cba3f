import { canHoldSecret } from "../model/classes/secrets.js";
import type { BindReadOptions } from "../model/options/types.js";
import { Any } from "../model/types/constructors.js";
import { traitsOf } from "../model/types/traits.js";
import type { Type } from "../tokens/declared-type.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { Binding } from "./binding.js";
import { bindingOf } from "./compile.js";
import { isBareArray } from "./kinds/any-writer.js";
import { intoBinding } from "./patches/into.js";
import { validated } from "./schemas/validation.js";
import { waiting } from "./schemas/waiting.js";
import { KNOWN } from "./token-values.js";
import type { Writing } from "./writing.js";

const KNOWN_ITEMS: Type = [KNOWN];

/** Readies `cursor` for roots or records of `type`, and returns their binding. */
export function rootBinding(
  cursor: Cursor,
  type: Type | undefined,
  { validate, classes, converters, into }: BindReadOptions,
  bind = bindingOf,
): Binding {
  const root = bind(type === undefined ? Any : type);
  if (waiting.current) waiting.current.source ??= cursor.source;
  cursor.hidesInput = () => canHoldSecret([type, ...(classes ?? []), ...Object.values(converters ?? {})]);
  const check = (read: Binding): Binding => (validate ? validated(read, validate, false) : read);
  return into === undefined ? check(root) : intoBinding(root, into, bind, check);
}

/** The name that paths start with when a root of `type` names no class. */
export function rootNameOf(type: Type | undefined): string | undefined {
  return type && traitsOf(type).className;
}

/** Writes a root. An instance, or one in a root array, counts as declared. */
export function writeRoot(value: unknown, type: Type | undefined, writing: Writing, bind = bindingOf): void {
  bind(type !== undefined ? type : isBareArray(value) ? KNOWN_ITEMS : KNOWN).write(value, undefined, writing);
}
