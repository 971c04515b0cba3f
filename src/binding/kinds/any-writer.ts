import { modelOfInstance } from "../../model/class-model.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Any } from "../../model/types.js";
import { isWrapperName } from "../../tokens/bare-writer.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import { type Bind, type Binding, describeValue } from "../binding.js";
import { plansOf } from "../classes/plans.js";
import { writeInstance } from "../classes/writer.js";
import type { Writing } from "../writing.js";
import { writeItems } from "./list.js";
import { writeWrapped } from "./wrappers.js";

/** Whether `value` is an array, and not an instance of a serializable class that extends Array. */
export function isBareArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value.constructor === Array || !modelOfInstance(value));
}

/** Writes a value so that it describes itself. */
export function anyWriter(wrapped: readonly Binding[], bind: Bind): Binding["write"] {
  const any = bind(Any);

  function writeOther(value: unknown, name: Name | undefined, writing: Writing): void {
    const model = typeof value === "object" ? modelOfInstance(value as object) : undefined;
    const type = model ? undefined : wrapped.find(({ matches }) => matches(value));
    if (model) {
      const { isDeclared } = writing;
      writing.isDeclared = false;
      writeInstance(plansOf(model, undefined, bind), value as object, name, writing, true);
      writing.isDeclared = isDeclared;
    } else if (type) writeWrapped(type, value, name, writing);
    else {
      const cure =
        typeof value === "object" ? " Declare its class with @serializable or define, or give it a converter." : "";
      const reason = `Found ${describeValue(value)}, which could not be read back.${cure}`;
      throw writing.out.failNext(name, "unserializable", reason);
    }
  }

  return (value, name, writing) => {
    const { out } = writing;
    if (typeof value === "string") out.string(name, value);
    else if (typeof value === "number") out.number(name, spellNumber(value), false);
    else if (typeof value === "boolean") out.boolean(name, value, false);
    else if (value === null) out.null(name);
    else if (isBareArray(value)) writeItems(value, value, any, name, writing);
    else if (isPlainObject(value)) writePlainObject(value, any, name, writing);
    else if (typeof value === "bigint" && !Number.isSafeInteger(Number(value))) out.number(name, `${value}`, false);
    else writeOther(value, name, writing);
  };
}

function writePlainObject(
  value: Record<string, unknown>,
  any: Binding,
  name: Name | undefined,
  writing: Writing,
): void {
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
    if (field !== undefined) any.write(field, writing.key(key), writing);
  }
  writing.out.closeObject();
  writing.leave();
}
