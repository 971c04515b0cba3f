import { checkType } from "../model/types/checks.js";
import { type Described, type Description, describeType } from "../model/types/description.js";
import { codeFor } from "../model/types/one-of-code.js";
import { type Bind, type Binding, binding } from "./binding.js";
import { anyBinding } from "./kinds/any.js";
import { bytesBinding } from "./kinds/bytes.js";
import { classBinding } from "./kinds/class.js";
import { converterBinding } from "./kinds/converter.js";
import { dateBinding } from "./kinds/date.js";
import { enumBinding } from "./kinds/enum.js";
import { listBinding, setBinding } from "./kinds/list.js";
import { mapBinding } from "./kinds/map.js";
import { nullableBinding } from "./kinds/nullable.js";
import { numberTextBinding } from "./kinds/number-text.js";
import type { OneOfBindingCode } from "./kinds/one-of.js";
import { recordBinding } from "./kinds/record.js";
import { bigintBinding, booleanBinding, numberBinding, stringBinding } from "./kinds/scalars.js";
import { tupleBinding } from "./kinds/tuple.js";
import { lazyBinding, lenientBinding } from "./schemas/lenient.js";
import { objectBinding } from "./schemas/object.js";
import { schemaBinding } from "./schemas/schema.js";
import { taggedBinding, unionBinding } from "./schemas/union.js";
import { withChecks } from "./schemas/validation.js";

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
    const compile = COMPILERS[description["~kfor"]] as Compile<string>;
    try {
      const made = compile(description, bind);
      const adapted = withChecks(adapt?.(made, bind) ?? made, description);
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

type Compile<Kind> = (type: Described<Kind>, bind: Bind) => Binding;

/** What makes the binding of each kind of type. */
const COMPILERS: { readonly [Kind in Description["~kfor"]]: Compile<Kind> } = {
  // A type such as `xs.decimal` brings its own.
  string: (type) => (type as { binding?: Binding }).binding ?? stringBinding,
  number: () => numberBinding,
  boolean: () => booleanBinding,
  bigint: bigintBinding,
  date: () => dateBinding,
  bytes: () => bytesBinding,
  numberText: numberTextBinding,
  enum: enumBinding,
  list: (type, bind) => listBinding(type, bind(type.inner)),
  set: (type, bind) => setBinding(type, bind(type.inner)),
  record: (type, bind) => recordBinding(type, bind(type.inner)),
  nullable: (type, bind) => nullableBinding(type, bind(type.inner)),
  map: (type, bind) => mapBinding(type, bind(type.key), bind(type.inner)),
  tuple: (type, bind) => tupleBinding(type, type.members.map(bind), type.rest && bind(type.rest)),
  converter: (type, bind) => converterBinding(type, bind(type.converter.type)),
  schema: (type, bind) => schemaBinding(type, bind(type.input)),
  any: anyBinding,
  oneOf: (type, bind) => codeFor<OneOfBindingCode>(type).compile(type, bind),
  class: classBinding,
  lenient: lenientBinding,
  lazy: lazyBinding,
  object: objectBinding,
  tagged: taggedBinding,
  union: unionBinding,
};
