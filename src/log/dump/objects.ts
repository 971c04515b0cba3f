import { VERSION_FIELD } from "../../model/own-fields.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { writeItems } from "./built-ins.js";
import { type ClassView, type FieldView, viewOf } from "./class-view.js";
import { type Declared, declaredBy } from "./declared.js";
import { errorKeysOf, writeStack } from "./errors.js";
import { type Leaf, writeField, writeShaped } from "./fields.js";
import { classNameOf } from "./names.js";
import { isNamedAsSecret, writeProperties } from "./properties.js";
import { writeSelf } from "./self-writing.js";
import type { Walker } from "./walker.js";

const NONE: readonly never[] = [];

/** Writes an array, a plain object or an instance of any class. */
export function writeObject(
  walker: Walker,
  value: object,
  name: Name | undefined,
  declared: Declared | undefined,
  isKey: boolean,
): void {
  const prototype = Array.isArray(value) ? undefined : Object.getPrototypeOf(value);
  if (prototype === undefined) writeItems(walker, value as unknown[], name, declared);
  else if (prototype === Object.prototype || prototype === null) writePlain(walker, value, name, declared);
  else {
    const view = viewOf(prototype);
    const foreign = declared?.["~kfor"] === "class" && !(value instanceof declared.class) ? secretsOf(declared) : NONE;
    if (view.writesItself && foreign.length === 0 && writeSelf(walker, value, name, view, isKey)) return;
    const write = view.fields.length === 0 ? view.builtIn?.write : undefined;
    if (write) write(walker, value as never, name, view, declared);
    else writeInstance(walker, value, name, view, declared, foreign);
  }
}

/** The secret fields of a declared class. They hold for whatever stands in the place of an instance. */
function secretsOf(declared: Declared | undefined): readonly FieldView[] {
  return declared?.["~kfor"] === "class" ? viewOf(declared.class.prototype).secrets : NONE;
}

function writePlain(walker: Walker, value: object, name: Name | undefined, declared: Declared | undefined): void {
  const keys = Object.keys(value);
  const first = keys[0] === TYPE_FIELD ? Object.getOwnPropertyDescriptor(value, TYPE_FIELD)?.value : undefined;
  const className = typeof first === "string" ? classNameOf(first) : undefined;
  if (className) keys.shift();
  walker.out.openObject(name, className, true);
  writeProperties(walker, value, keys, 0, secretsOf(declared), typesIn(declared));
  walker.out.closeObject();
}

function writeInstance(
  walker: Walker,
  value: object,
  name: Name | undefined,
  view: ClassView,
  declared: Declared | undefined,
  foreignSecrets: readonly FieldView[],
): void {
  const fields = view.fieldsIn(declared);
  const isError = view.builtIn?.isError === true;
  const secrets = foreignSecrets.length > 0 ? [...view.secrets, ...foreignSecrets] : view.secrets;
  const undeclared = (keys: string[]): string[] =>
    fields.length > 0 ? keys.filter((key) => !fields.some(({ property }) => property === key)) : keys;
  const own = view.isFullyDeclared ? [] : Object.keys(value);
  const keys = undeclared(isError ? errorKeysOf(value, own, view.name?.text) : own);
  walker.out.openObject(name, view.name, true);
  if (view.header.version !== undefined) walker.number(nameOf(VERSION_FIELD), view.header.version);
  const leafOf = (field: FieldView): Leaf => ({
    holder: value,
    field,
    prefix: field.prefix,
    isSecret: field.isSecret || (foreignSecrets.length > 0 && isNamedAsSecret(field.property, foreignSecrets)),
  });
  // An instance of a subclass that is not declared has no form in files.
  if (view.isShaped && view.isFullyDeclared && keys.length === 0) writeShaped(walker, value, view, fields.map(leafOf));
  else {
    let count = 0;
    for (; count < fields.length && walker.hasRoom(count); count++)
      writeField(walker, leafOf(fields[count] as FieldView));
    if (count < fields.length) walker.more(fields.length - count + keys.length);
    else writeProperties(walker, value, keys, count, secrets, typesIn(declared));
  }
  if (isError) writeStack(walker, value);
  walker.out.closeObject();
}

/** The type of each undeclared property. A look-alike of a declared class may hold look-alikes in turn. */
function typesIn(declared: Declared | undefined): ((key: string) => Declared | undefined) | undefined {
  if (declared?.["~kfor"] === "record") return () => declaredBy(declared.inner);
  if (declared?.["~kfor"] !== "class") return undefined;
  return (key) => viewOf(declared.class.prototype).fields.find(({ property }) => property === key)?.declared;
}
