import { modelOf, modelOfInstance } from "../../model/classes/class-model.js";
import { isMap, isPlainObject } from "../../model/plain-objects.js";
import { builtIn, builtInNameOf } from "../../model/types/built-ins.js";
import { Any, mapOf } from "../../model/types/constructors.js";
import type { Class, Type } from "../../tokens/declared-type.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import { BareWriter, isWrapperName } from "../../tokens/writing/bare-writer.js";
import { type Bind, type Binding, describeValue } from "../binding.js";
import { plansOf } from "../classes/plans.js";
import { writeInstance } from "../classes/writer.js";
import type { Writing } from "../writing.js";
import { converterNamed, UNDEFINED_CLASS, unwrap } from "./any-wrappers.js";
import { writeItems } from "./list.js";
import { writeWrapped } from "./wrappers.js";

const BY_NAME = /* @__PURE__ */ mapOf(String, Any);

/** Whether `value` is an array, and not an instance of a serializable class that extends Array. */
export function isBareArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value.constructor === Array || !modelOfInstance(value));
}

/** Writes a value so that it describes itself. */
export function anyWriter(wrapped: readonly Binding[], bind: Bind): Binding["write"] {
  const any = bind(Any);
  const builtIns = new Map<string, Binding>();

  function builtInOf(value: object): Binding | undefined {
    const name = builtInNameOf(value);
    const type = builtIns.has(name) ? undefined : builtIn(name);
    if (type) builtIns.set(name, bind(type));
    // Fields that a subclass of Error declares would be lost, or shown though they are secret.
    return builtIns.has(name) && !modelOf(value.constructor as Class).hasFields ? builtIns.get(name) : undefined;
  }

  function writeOther(value: unknown, name: Name | undefined, writing: Writing): void {
    const isObject = typeof value === "object";
    const model = isObject ? modelOfInstance(value as object) : undefined;
    const type = model ? undefined : wrapped.find(({ matches }) => matches(value));
    const { isDeclared } = writing;
    writing.isDeclared &&= type !== undefined;
    if (model) {
      checkClassName(model.name.text, undefined, name, writing);
      writeInstance(plansOf(model, undefined, bind), value as object, name, writing, true, true);
    } else {
      const found = type ?? (isObject ? builtInOf(value as object) : undefined);
      if (!found) throw unserializable(value, name, writing);
      const hasNames = writing.out.isApi && isMap(value) && [...value.keys()].every((key) => typeof key === "string");
      writeWrapped(hasNames ? bind(BY_NAME) : found, value, name, writing);
    }
    writing.isDeclared = isDeclared;
  }

  /** Writes `value` if one of the option `converters` recognizes it, and says so. */
  function isConverted(value: unknown, name: Name | undefined, writing: Writing): boolean {
    const { options } = writing;
    for (const wrapper in options.converters) {
      const type = bind(converterNamed(options, wrapper) as Type);
      if (!type.matches(value)) continue;
      if (writing.out.writer instanceof BareWriter) type.write(value, name, writing);
      else writeWrapped(type, value, name, writing, wrapper);
      return true;
    }
    return false;
  }

  return (value, name, writing) => {
    const { out } = writing;
    if (writing.options.converters && value !== null && value !== undefined && isConverted(value, name, writing))
      return;
    if (typeof value === "string") out.string(name, value);
    else if (typeof value === "number") out.number(name, (writing.spellKept ?? spellNumber)(value), false);
    else if (typeof value === "boolean") out.boolean(name, value, false);
    else if (value === null) out.null(name);
    else if (value === undefined) writeUndefined(name, writing);
    else if (isBareArray(value)) writeItems(value, value, any, name, writing);
    else if (isPlainObject(value)) writePlainObject(value, any, name, writing);
    else if (typeof value === "bigint" && !out.isApi && !Number.isSafeInteger(Number(value)))
      out.number(name, `${value}`, false);
    else writeOther(value, name, writing);
  };
}

function unserializable(value: unknown, name: Name | undefined, { out }: Writing): Error {
  const reason = `Found ${describeValue(value)}, which could not be read back.`;
  const hint =
    "Give it a converter, here in the option `converters`; or, if its state is in fields, declare those with @serializable or define.";
  return out.failNext(name, "unserializable", [reason, typeof value === "object" ? hint : ""]);
}

function writeUndefined(name: Name | undefined, { out }: Writing): void {
  if (out.isApi || out.writer instanceof BareWriter) out.null(name);
  else {
    out.openObject(name, nameOf(UNDEFINED_CLASS), true);
    out.closeObject();
  }
}

/** Refuses an instance, or a `plain` object, that a reader would take for a wrapper. */
function checkClassName(
  className: string,
  plain: Record<string, unknown> | undefined,
  name: Name | undefined,
  writing: Writing,
): void {
  const isWrapper =
    plain &&
    className.startsWith("js.") &&
    (isWrapperName(className) || (!writing.references && unwrap(plain) !== plain));
  if (!isWrapper && !converterNamed(writing.options, className)) return;
  const reason = `${plain ? "A plain object" : "An instance"} with the $type ${className} would not read back as one.`;
  throw writing.out.failNext(name, "unserializable", reason);
}

function writePlainObject(
  value: Record<string, unknown>,
  any: Binding,
  name: Name | undefined,
  writing: Writing,
): void {
  if (writing.references?.refersTo(value, name, { binding: any })) return;
  const keys = Object.keys(value);
  let at = 0;
  while (at < keys.length && value[keys[at] as string] === undefined) at++;
  const first = keys[at] === TYPE_FIELD && !writing.out.isApi ? value[TYPE_FIELD] : undefined;
  const className = typeof first === "string" ? first : undefined;
  if (className !== undefined) checkClassName(className, value, name, writing);
  writing.enter(value, name, true);
  writing.out.openObject(name, className === undefined ? undefined : nameOf(className), true);
  writing.references?.identify(value);
  for (at += className === undefined ? 0 : 1; at < keys.length; at++) {
    const key = keys[at] as string;
    const field = value[key];
    if (field !== undefined) any.write(field, writing.key(key), writing);
  }
  writing.out.closeObject();
  writing.leave();
}
