import type { BindingOptions } from "../../model/options/types.js";
import { builtIn, nameOfBuiltIn } from "../../model/types/built-ins.js";
import { describeType } from "../../model/types/description.js";
import { KforError } from "../../text/error.js";
import type { Class, Type } from "../../tokens/declared-type.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { tryRead } from "./converter.js";

export const UNDEFINED_CLASS = "js.Undefined";

/**
 * The value that an object such as `js.URL[value: "…"]` stands for. If its content does not fit, or this runtime lacks
 * the class and `classes` does too, it stands for itself. It is read as a plain object first, so nothing is read twice.
 */
export function unwrap(object: Record<string, unknown>, classes?: readonly Class[]): unknown {
  const className = object[TYPE_FIELD] as string;
  const count = Object.keys(object).length;
  if (className === UNDEFINED_CLASS && count === 1) return undefined;
  if (count !== 2) return object;
  const name = className.slice(3);
  const listed = classes?.find((each) => nameOfBuiltIn(each) === name);
  const type = builtIn(name, listed);
  return (type && tryRead(type, object.value)) || object;
}

/** The converter of this name in the option `converters`. */
export function converterNamed({ converters }: BindingOptions, name: string | undefined): Type | undefined {
  if (!converters || name === undefined || !Object.hasOwn(converters, name)) return undefined;
  const type = describeType(converters[name] as Type);
  if ("converter" in type && type.converter.is && !/^(?:js\.|$)/.test(name)) return type;
  const reason = 'The option `converters` takes converters with an `is`, under names that do not start with "js.".';
  throw new KforError("misuse", reason);
}
