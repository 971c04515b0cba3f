import { XSI } from "../../../codecs/xml/namespaces.js";
import { wrongValue } from "../../binding/binding.js";
import type { Writing } from "../../binding/writing.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { quote } from "../../text/error.js";
import { Name } from "../../tokens/name.js";
import { allows } from "../groups.js";
import type { Slot } from "../markup-plan.js";
import type { AnyElement } from "../schema/any-element.js";
import { parseQName } from "../schema/q-name.js";

/** The name of the attribute that has `key` in a map of attributes. */
export function attributeName(key: string): Name {
  const { name, namespace } = parseQName(key);
  const xml = { as: "attribute", namespace } as const;
  return new Name(key, namespace === XSI && name === "type" ? { ...xml, holds: "qNames" } : xml, name);
}

function checkNamespace({ field: { name } }: Slot, namespace: string | undefined, { out }: Writing): void {
  if (allows(name.xml ?? {}, namespace)) return;
  const reason = `This field does not take a name in ${namespace ? `the namespace ${quote(namespace)}` : "no namespace"}.`;
  throw out.failNext(name, "unserializable", reason);
}

/** Writes a map of attributes into the open start tag. */
export function writeAttributes(slot: Slot, map: unknown, writing: Writing): void {
  if (!isPlainObject(map)) throw wrongValue(map, "a plain object", slot.field.name, writing);
  const keys = Object.keys(map);
  const isDeclaration = (key: string): boolean => key.startsWith("xmlns:");
  for (const key of [...keys.filter(isDeclaration), ...keys.filter((each) => !isDeclaration(each))]) {
    const name = attributeName(key);
    const value = map[key];
    if (value === undefined) continue;
    if (typeof value !== "string") throw wrongValue(value, "a string", name, writing);
    if (!isDeclaration(key)) checkNamespace(slot, name.xml?.namespace, writing);
    writing.out.string(name, value);
  }
}

/** Refuses an element in `value`, that of a wildcard, which the wildcard would not read. */
export function checkElements(slot: Slot, value: unknown, writing: Writing): void {
  for (const item of [value].flat() as (AnyElement | string | undefined)[]) {
    if (typeof item !== "object" || item === null) continue;
    if (!item.name) throw writing.out.failNext(slot.field.name, "missing-field", "This AnyElement needs a `name`.");
    checkNamespace(slot, item.namespace, writing);
  }
}
