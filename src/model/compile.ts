import { KforError } from "../text/error.js";
import type { Type } from "../tokens/declared-type.js";
import { type Binding, binding, Form } from "./binding.js";
import { anyBinding } from "./bindings/any.js";
import { converterBinding } from "./bindings/converter.js";
import { listBinding, setBinding } from "./bindings/lists.js";
import { mapBinding, recordBinding } from "./bindings/maps.js";
import { type Member, oneOfBinding } from "./bindings/one-of.js";
import {
  bigintBinding,
  booleanBinding,
  bytesBinding,
  dateBinding,
  enumBinding,
  nullableBinding,
  numberBinding,
  stringBinding,
} from "./bindings/scalars.js";
import { schemaBinding } from "./bindings/schema.js";
import { classBinding } from "./classes/class-binding.js";
import { type Description, describeType, enumOf } from "./types.js";

const compiled = /* @__PURE__ */ new WeakMap<object, Binding>();

/** The binding of `type`, built once. */
export function bindingOf(type: Type): Binding {
  const known = compiled.get(type);
  if (known) return known;
  const description = describeType(type);
  const kind = description["~kfor"];
  let made: Binding;
  // A type that holds itself meets this stand-in while it is being built.
  const standIn = binding({
    label: "a value of the type that holds it",
    forms: kind === "list" ? Form.Collection : kind === "record" ? Form.Record : Form.Collection | Form.Record,
    matches: (value) => made.matches(value),
    read: (cursor, reading) => made.read(cursor, reading),
    write: (value, name, writing) => made.write(value, name, writing),
  });
  compiled.set(type, standIn);
  try {
    made = compile(description);
  } finally {
    compiled.delete(type);
  }
  compiled.set(type, made);
  return made;
}

function compile(type: Description): Binding {
  switch (type["~kfor"]) {
    case "string":
      return stringBinding;
    case "number":
      return numberBinding;
    case "boolean":
      return booleanBinding;
    case "bigint":
      return bigintBinding;
    case "date":
      return dateBinding;
    case "bytes":
      return bytesBinding;
    case "any":
      return anyBinding();
    case "list":
      return listBinding(bindingOf(type.inner));
    case "set":
      return setBinding(bindingOf(type.inner));
    case "record":
      return recordBinding(bindingOf(type.inner));
    case "nullable": {
      const inner = bindingOf(type.inner);
      if (inner.forms & Form.Null && describeType(type.inner)["~kfor"] === "converter") {
        throw new KforError("model", "This converter may store null itself. Drop nullable(), and let it convert null.");
      }
      return nullableBinding(inner);
    }
    case "map":
      return mapBinding(bindingOf(type.key), bindingOf(type.inner));
    case "enum":
      return enumBinding(type.values);
    case "oneOf":
      return oneOfBinding(type.members.flatMap(membersOf));
    case "converter":
      return converterBinding(type.converter, bindingOf(type.converter.type));
    case "schema":
      return schemaBinding(type.schema);
    case "class":
      return classBinding(type.class, type.fields, false);
  }
}

/** `type` as members of a union: a union in a union is flattened, and a class always names itself. */
export function membersOf(type: Type): Member[] {
  const description = describeType(type);
  switch (description["~kfor"]) {
    case "oneOf":
      return description.members.flatMap(membersOf);
    case "nullable":
      return [enumOf([null]), description.inner].flatMap(membersOf);
    case "class":
      return [{ description, binding: classBinding(description.class, description.fields, true) }];
    default:
      return [{ description, binding: bindingOf(type) }];
  }
}
