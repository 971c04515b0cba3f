import { checkType } from "../model/types/checks.js";
import { type Description, describeType } from "../model/types/description.js";
import { type Bind, type Binding, binding } from "./binding.js";
import { anyBinding } from "./kinds/any.js";
import { bytesBinding } from "./kinds/bytes.js";
import { classBinding } from "./kinds/class.js";
import { converterBinding } from "./kinds/converter.js";
import { dateBinding } from "./kinds/date.js";
import { enumBinding } from "./kinds/enum.js";
import { listBinding } from "./kinds/list.js";
import { mapBinding } from "./kinds/map.js";
import { nullableBinding } from "./kinds/nullable.js";
import { numberTextBinding } from "./kinds/number-text.js";
import { oneOfBinding } from "./kinds/one-of.js";
import { recordBinding } from "./kinds/record.js";
import { bigintBinding, booleanBinding, numberBinding, stringBinding } from "./kinds/scalars.js";
import { setBinding } from "./kinds/set.js";
import { tupleBinding } from "./kinds/tuple.js";
import { lazyBinding, lenientBinding } from "./schemas/lenient.js";
import { objectBinding } from "./schemas/object.js";
import { schemaBinding } from "./schemas/schema.js";
import { taggedBinding, unionBinding } from "./schemas/union.js";

/** Makes a set of bindings, each built once. `adapt` may put another in the place of each. */
export function binder(adapt?: (made: Binding, bind: Bind) => Binding): Bind {
  const compiled = new WeakMap<Description, Binding>();
  return function bind(type) {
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
      const made = compile(description, bind);
      const adapted = adapt?.(made, bind) ?? made;
      Object.assign(standIn, adapted);
      compiled.set(description, adapted);
      return adapted;
    } catch (thrown) {
      compiled.delete(description);
      throw thrown;
    }
  };
}

/** The bindings for text. */
export const bindingOf: Bind = /* @__PURE__ */ binder();

function compile(type: Description, bind: Bind): Binding {
  switch (type["~kfor"]) {
    case "string":
      return stringBinding;
    case "number":
      return numberBinding;
    case "numberText":
      return numberTextBinding(type);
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
      return listBinding(type, bind(type.inner));
    case "set":
      return setBinding(type, bind(type.inner));
    case "record":
      return recordBinding(type, bind(type.inner));
    case "nullable":
      return nullableBinding(type, bind(type.inner));
    case "map":
      return mapBinding(type, bind(type.key), bind(type.inner));
    case "tuple":
      return tupleBinding(type, type.members.map(bind), type.rest && bind(type.rest));
    case "converter":
      return converterBinding(type, bind(type.converter.type));
    case "schema":
      return schemaBinding(type, bind(type.input));
    case "any":
      return anyBinding(type, bind);
    case "oneOf":
      return oneOfBinding(type, bind);
    case "class":
      return classBinding(type, bind);
    case "lenient":
      return lenientBinding(type, bind);
    case "lazy":
      return lazyBinding(type, bind);
    case "object":
      return objectBinding(type, bind);
    case "tagged":
      return taggedBinding(type, bind);
    case "union":
      return unionBinding(type, bind);
  }
}
