import { checkType } from "../model/checks.js";
import { type Description, describeType } from "../model/description.js";
import type { Type } from "../tokens/declared-type.js";
import { type Binding, binding } from "./binding.js";
import { anyBinding } from "./kinds/any.js";
import { bytesBinding } from "./kinds/bytes.js";
import { classBinding } from "./kinds/class.js";
import { converterBinding } from "./kinds/converter.js";
import { dateBinding } from "./kinds/date.js";
import { enumBinding } from "./kinds/enum.js";
import { listBinding } from "./kinds/list.js";
import { mapBinding } from "./kinds/map.js";
import { nullableBinding } from "./kinds/nullable.js";
import { oneOfBinding } from "./kinds/one-of.js";
import { recordBinding } from "./kinds/record.js";
import { bigintBinding, booleanBinding, numberBinding, stringBinding } from "./kinds/scalars.js";
import { setBinding } from "./kinds/set.js";
import { tupleBinding } from "./kinds/tuple.js";
import { lazyBinding, lenientBinding } from "./schemas/lenient.js";
import { objectBinding } from "./schemas/object.js";
import { schemaBinding } from "./schemas/schema.js";
import { taggedBinding, unionBinding } from "./schemas/union.js";

const compiled = /* @__PURE__ */ new WeakMap<Description, Binding>();

/** The binding of `type`, built once. */
export function bindingOf(type: Type): Binding {
  const description = describeType(type);
  const known = compiled.get(description);
  if (known) return known;
  checkType(description);
  // A type that holds itself meets this stand-in while it is being built.
  const standIn: Binding = binding(description, {
    matches: (value) => standIn.matches(value),
    read: (cursor, reading) => standIn.read(cursor, reading),
    write: (value, name, writing) => standIn.write(value, name, writing),
  });
  compiled.set(description, standIn);
  try {
    const made = compile(description);
    Object.assign(standIn, made);
    compiled.set(description, made);
    return made;
  } catch (thrown) {
    compiled.delete(description);
    throw thrown;
  }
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
    case "enum":
      return enumBinding(type);
    case "list":
      return listBinding(type, bindingOf(type.inner));
    case "set":
      return setBinding(type, bindingOf(type.inner));
    case "record":
      return recordBinding(type, bindingOf(type.inner));
    case "nullable":
      return nullableBinding(type, bindingOf(type.inner));
    case "map":
      return mapBinding(type, bindingOf(type.key), bindingOf(type.inner));
    case "tuple":
      return tupleBinding(type, type.members.map(bindingOf), type.rest && bindingOf(type.rest));
    case "converter":
      return converterBinding(type, bindingOf(type.converter.type));
    case "schema":
      return schemaBinding(type, bindingOf(type.input));
    case "any":
      return anyBinding(type, bindingOf);
    case "oneOf":
      return oneOfBinding(type, bindingOf);
    case "class":
      return classBinding(type, bindingOf);
    case "lenient":
      return lenientBinding(type, bindingOf);
    case "lazy":
      return lazyBinding(type, bindingOf);
    case "object":
      return objectBinding(type, bindingOf);
    case "tagged":
      return taggedBinding(type, bindingOf);
    case "union":
      return unionBinding(type, bindingOf);
  }
}
