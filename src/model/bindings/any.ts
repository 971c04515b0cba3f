import { isWrapperName } from "../../tokens/bare-writer.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import { type Binding, binding, describeValue, Form } from "../binding.js";
import { modelOfInstance } from "../classes/class-model.js";
import { writeInstance } from "../classes/class-writer.js";
import { isPlainObject } from "../plain-objects.js";
import type { Writing } from "../writing.js";
import { readAny } from "./any-reader.js";
import { listBinding, setBinding } from "./lists.js";
import { mapBinding } from "./maps.js";
import { bigintBinding, bytesBinding, dateBinding, numberBinding } from "./scalars.js";
import { writeWrapped } from "./wrappers.js";

interface Undeclared {
  readonly any: Binding;
  readonly list: Binding;
  readonly wrapped: readonly Binding[];
}

// Made at first use, because these modules import one another.
let undeclared: Undeclared | undefined;

function bindings(): Undeclared {
  if (undeclared) return undeclared;
  const any = binding({ label: "any value", forms: Form.Every, matches: () => true, read: readAny, write: writeAny });
  const wrapped = [dateBinding, bytesBinding, bigintBinding, setBinding(any), mapBinding(any, any)];
  undeclared = { any, list: listBinding(any), wrapped };
  return undeclared;
}

export function anyBinding(): Binding {
  return bindings().any;
}

/** The type that an object of the class `className` is the wrapper of, if it is one. */
export function wrappedType(className: string): Binding | undefined {
  if (!className.startsWith("js.")) return undefined;
  return className === "js.Number" ? numberBinding : bindings().wrapped.find(({ wrapper }) => wrapper === className);
}

/** Writes a value so that it describes itself. */
export function writeAny(value: unknown, name: Name | undefined, writing: Writing): void {
  const { out } = writing;
  if (typeof value === "string") out.string(name, value);
  else if (typeof value === "number") out.number(name, spellNumber(value), false);
  else if (typeof value === "boolean") out.boolean(name, value, false);
  else if (value === null) out.null(name);
  else if (isBareArray(value)) bindings().list.write(value, name, writing);
  else if (isPlainObject(value)) writePlainObject(value, name, writing);
  else if (typeof value === "bigint" && !Number.isSafeInteger(Number(value))) out.number(name, `${value}`, false);
  else writeOther(value, name, writing);
}

/** Whether `value` is an array, and not an instance of a serializable class that extends Array. */
export function isBareArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value.constructor === Array || !modelOfInstance(value));
}

function writeOther(value: unknown, name: Name | undefined, writing: Writing): void {
  const model = typeof value === "object" ? modelOfInstance(value as object) : undefined;
  if (model) {
    const { isDeclared } = writing;
    writing.isDeclared = false;
    writeInstance(model, value as object, name, writing, true);
    writing.isDeclared = isDeclared;
    return;
  }
  const type = bindings().wrapped.find(({ matches }) => matches(value));
  if (type) {
    writeWrapped(type, value, name, writing);
    return;
  }
  const cure =
    typeof value === "object" ? " Declare its class with @serializable or define, or give it a converter." : "";
  throw writing.out.failNext(
    name,
    "unserializable",
    `Found ${describeValue(value)}, which could not be read back.${cure}`,
  );
}

function writePlainObject(value: Record<string, unknown>, name: Name | undefined, writing: Writing): void {
  if (writing.references?.refersTo(value, name)) return;
  let keys = Object.keys(value);
  const order = writing.keyOrder?.get(value);
  if (order) keys = [...new Set([...order, ...keys])].filter((key) => Object.hasOwn(value, key));
  let at = 0;
  while (at < keys.length && value[keys[at] as string] === undefined) at++;
  const first = keys[at] === TYPE_FIELD ? value[TYPE_FIELD] : undefined;
  const className = typeof first === "string" ? first : undefined;
  if (className !== undefined && isWrapperName(className)) {
    throw writing.out.failNext(
      name,
      "unserializable",
      `A plain object with the $type ${className} would not read back as one.`,
    );
  }
  writing.enter(value, name, true);
  writing.out.openObject(name, className === undefined ? undefined : nameOf(className), true);
  writing.references?.identify(value);
  for (at += className === undefined ? 0 : 1; at < keys.length; at++) {
    const key = keys[at] as string;
    const field = value[key];
    if (field !== undefined) writeAny(field, writing.key(key), writing);
  }
  writing.out.closeObject();
  writing.leave();
}
