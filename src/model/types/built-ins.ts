import type { Class, Type } from "../../tokens/declared-type.js";
import { isBuiltInName } from "../../tokens/writing/bare-writer.js";
import type { BindWriteOptions } from "../options/types.js";
import { isLiteral, isPlainObject, setKey, tagOf } from "../plain-objects.js";
import type { Described, Description } from "./description.js";

/**
 * What we use of the classes. Each is found by its name, so that a polyfill's and another realm's count too.
 * Only reading needs the class itself.
 */
interface BuiltInClass {
  new (...parts: unknown[]): object;
  from(...parts: unknown[]): ArrayLike<unknown>;
  isBuffer?(value: unknown): boolean;
}

const globals = globalThis as unknown as Record<string, BuiltInClass | undefined> & {
  Temporal?: Record<string, BuiltInClass>;
};

const ERROR_FIELDS = { "~kfor": "map", key: String, inner: { "~kfor": "any" } };

/** The name of the built-in class that `value` may be an instance of. */
export function builtInNameOf(value: unknown): string {
  return value instanceof Error ? "Error" : tagOf(value);
}

/** The same for a class, though not for a subclass. */
export function nameOfBuiltIn(type: Class): string {
  const tag = Object.getOwnPropertyDescriptor(type.prototype ?? {}, Symbol.toStringTag)?.value;
  return tag ?? (globals[type.name] === (type as unknown) ? type.name : nativeNameOf(type));
}

/** The name of another realm's built-in class. The `Date` of a test's fake timers prints itself as the real one, too. */
function nativeNameOf(type: Class): string {
  const source = Object.hasOwn(type, "isFake") ? `${type}` : Function.prototype.toString.call(type);
  return /^\s*function (\w+)\(\) \{\s*\[native code]/.exec(source)?.[1] ?? "";
}

/** What `type` is, if it is `Buffer`, one of the classes that `builtIn` knows, or another realm's `Date` or the like. */
export function describeBuiltIn(type: Class): Description | undefined {
  const native = nativeNameOf(type);
  if (native === "Uint8Array") return { "~kfor": "bytes" };
  if (/^(?:String|Number|Boolean|BigInt|Date)$/.test(native)) return { "~kfor": native.toLowerCase() as "date" };
  const { isBuffer } = type as unknown as BuiltInClass;
  if (!isBuffer || !(type.prototype instanceof Uint8Array || type.name === "Buffer")) {
    return builtIn(nameOfBuiltIn(type), type);
  }
  const read = (bytes: unknown): unknown => (type as unknown as BuiltInClass).from(bytes);
  const converter = { type: Uint8Array, is: isBuffer, write: (bytes: unknown) => bytes, read };
  return { "~kfor": "converter", converter, label: "a Buffer", wrapper: "js.Bytes" };
}

/** The class called `name` as a converter. It takes anything to read, and throws or gives nothing if that does not fit. */
export function builtIn(name: string, given?: Class): Described<"converter"> | undefined {
  if (!isBuiltInName(name)) return undefined;
  const isTemporal = name.startsWith("Temporal.");
  const type = (given ?? (isTemporal ? globals.Temporal?.[name.slice(9)] : globals[name])) as BuiltInClass;
  const fromText = (text: string): unknown => {
    // Temporal would drop the offset, and with it what the time means.
    if (/Plain.*Time/.test(name) && /(?:^|[Tt ])[\d:.,]+[+-]\d\d(?!-)/.test(text)) return undefined;
    if (name !== "RegExp") return isTemporal ? type.from(text) : new type(text);
    const parts = /^\/(.*)\/(\w*)$/s.exec(text);
    return parts && new type(parts[1], parts[2]);
  };
  const item = name.startsWith("Big") ? BigInt : Number;
  const [stored, write, read]: [Type, (value: never) => unknown, (stored: unknown) => unknown] =
    name === "Error"
      ? [ERROR_FIELDS, fieldsOfError, errorFrom]
      : name.endsWith("Array")
        ? [[item], (array: number[]) => [...array], (items) => typedArrayFrom(items, type, item, name[0] === "F")]
        : [String, (value: object) => `${value}`, (text) => typeof text === "string" && fromText(text)];
  return {
    "~kfor": "converter",
    converter: { type: stored, write, read, is: (value) => builtInNameOf(value) === name },
    label: `${/^[EI]/.test(name) ? "an" : "a"} ${name}`,
    labelInData: isTemporal ? `an ISO 8601 ${name.slice(9)}` : name.endsWith("Array") && "an array of numbers in range",
    wrapper: `js.${name}`,
  };
}

/** Floats may be rounded to the array's precision. Any other change to an item is refused. */
function typedArrayFrom(items: unknown, type: BuiltInClass, cast: unknown, isFloat: boolean): unknown {
  if (!Array.isArray(items)) return undefined;
  const array = type.from(items, cast);
  const isKept = (item: unknown, at: number): boolean =>
    isFloat
      ? typeof item === "number" && Number.isFinite(item) === Number.isFinite(array[at])
      : `${item}` === `${array[at]}`;
  return items.every(isKept) && array;
}

/** Of its other properties, only scalars such as `code`: an object there is often a whole request, or a socket. */
export function fieldsOfError(error: Error, options?: BindWriteOptions): Map<string, unknown> {
  const own = Object.entries(error).filter(([key, value]) => isLiteral(value) && key !== "stack");
  const fields = new Map<string, unknown>([["name", `${error.name}`], ["message", `${error.message}`], ...own]);
  if (options?.stacks && error.stack) fields.set("stack", error.stack);
  if ("cause" in error) fields.set("cause", error.cause);
  if (error.name === "AggregateError") fields.set("errors", (error as AggregateError).errors);
  return fields;
}

/** The Error that has these fields, if they hold its name and its message. */
export function errorFrom(stored: unknown): Error | undefined {
  const { name, message, ...others } = isPlainObject(stored)
    ? stored
    : Object.fromEntries(stored as Map<string, unknown>);
  if (typeof name !== "string" || typeof message !== "string") return undefined;
  const Native = /^(?:Type|Range|Syntax|Reference|Eval|URI)Error$/.test(name) ? (globals[name] as BuiltInClass) : Error;
  const options = "cause" in others ? { cause: others.cause } : {};
  const error = name === "AggregateError" ? new AggregateError([], message, options) : new Native(message, options);
  // The stack that it was just given is the reader's, and would mislead.
  const fields = { stack: `${name}: ${message}`, ...((error as Error).name !== name && { name }), ...others };
  for (const [key, value] of Object.entries(fields)) setKey(error as Record<string, unknown>, key, value);
  return error as Error;
}
