import { type Bind, type Binding, binding } from "../binding/binding.js";
import { plansOf } from "../binding/classes/plans.js";
import { binder } from "../binding/compile.js";
import { readOnlyField } from "../binding/kinds/wrappers.js";
import type { Reading } from "../binding/reading.js";
import { modelOf, modelOfInstance } from "../model/classes/class-model.js";
import { isInvalidDate, isLiteral, isPlainObject } from "../model/plain-objects.js";
import { Any } from "../model/types/constructors.js";
import type { Described } from "../model/types/description.js";
import { digitsWrapperOf, Form, membersOf } from "../model/types/traits.js";
import { KforError } from "../text/error.js";
import { reasonOf } from "../text/reason.js";
import type { Type } from "../tokens/declared-type.js";
import { Kind } from "../tokens/kind.js";
import type { Delimited } from "./delimited.js";
import { emptyValueOf } from "./empty-text.js";
import { FormEntries, itemsOf } from "./form.js";
import { isFinished, isNative, isNewAny } from "./native.js";
import { ValueCursor } from "./value-cursor.js";
import { writeValue } from "./write-bindings.js";

type Read = (cursor: ValueCursor, reading: Reading) => unknown;

/** The bindings that read values in memory. */
export const readBindingOf: Bind = /* @__PURE__ */ binder(adaptForValues);

/** `made`, for a cursor over values in memory. */
export function adaptForValues(made: Binding, bind: Bind): Binding {
  const { type } = made;
  switch (type["~kfor"]) {
    case "date":
    case "bigint":
    case "bytes":
    case "converter":
      return onNative(made, (cursor, reading) => {
        const { value } = cursor;
        if (isFinished(made, value, bind)) {
          if ("adopt" in type) cursor.value = type.adopt?.(value);
          if (cursor.value !== undefined) return take(cursor);
          throw cursor.fail("invalid-value", `Expected ${made.label}, found a Date that is not midnight.`);
        }
        if (isInvalidDate(value) && made.matches(value)) {
          throw cursor.fail("invalid-value", "Expected a real date, found an invalid Date.");
        }
        return made.read(cursor, reading);
      });
    case "any":
      return isNewAny(made, bind) ? Object.assign(withEntries(onNative(made, take)), { adapt: adaptForValues }) : made;
    case "oneOf":
      return withEntries(oneOfBinding(made, type, bind));
    case "class":
      return onNative(made, instanceReader(made, type, bind));
    case "boolean":
      return onText(made, (cursor, reading) => {
        const { kind, value } = cursor;
        // A hidden input and then its ticked checkbox are two values. SQLite's 0 and 1 are numbers.
        const isTicked =
          Array.isArray(value) &&
          value.length === 2 &&
          /^(?:false|off|0|),(?:true|on|1)$/i.test(`${value.filter(isLiteral)}`);
        const word = kind < Kind.Object && /^(?:(true|on|1)|false|off|0)$/i.exec(`${value}`.trim());
        if (isTicked) cursor.skip();
        return isTicked || (word ? word[1] !== undefined : made.read(cursor, reading));
      });
    case "list":
    case "set":
    case "tuple":
    case "union":
    case "record":
    case "map":
      return withEntries(made);
    default:
      return made;
  }
}

function onNative(made: Binding, read: Read): Binding {
  return binding(made.type, {
    ...made,
    // The cursor of a tape has no such property.
    read: (cursor, reading) =>
      (cursor as ValueCursor).isNative ? read(cursor as ValueCursor, reading) : made.read(cursor, reading),
  });
}

function onText(made: Binding, read: Read): Binding {
  return binding(made.type, {
    ...made,
    read: (cursor, reading) =>
      cursor.untyped && cursor instanceof ValueCursor ? read(cursor, reading) : made.read(cursor, reading),
  });
}

/** Picks a union's member for a native value by the value's own kind. */
function oneOfBinding(made: Binding, type: Described<"oneOf">, bind: Bind): Binding {
  const members = membersOf(type.members).map(({ description }) => bind(description));
  // Beside strings, `toPlain` wraps digits, even those that a converter stores.
  const digits = members.find(
    (member) =>
      digitsWrapperOf(member.type) && !members.some(({ wrapper }) => wrapper === digitsWrapperOf(member.type)),
  );
  const wrapper = digits && digitsWrapperOf(digits.type);
  const read: Binding["read"] = (cursor, reading) =>
    digits && cursor.kind === Kind.Object && cursor.className === wrapper
      ? readOnlyField(cursor, "value", () => digits.read(cursor, reading))
      : made.read(cursor, reading);
  return onNative({ ...made, read }, (cursor, reading) =>
    (members.find((member) => member.matches(cursor.value)) ?? made).read(cursor, reading),
  );
}

/** Consumes the current value, and gives it as it is. */
function take(cursor: ValueCursor): unknown {
  const { value } = cursor;
  cursor.skip();
  return value;
}

/**
 * Reads a form's items or entries, with the empty ones as null or left out. Where a list is declared, an object whose
 * keys are all indexes is one: qs makes that of more than 20 items. For a record or a Map, digits are keys.
 */
function withEntries(made: Binding): Binding {
  const { type, forms } = made;
  const isKeyed =
    "options" in type
      ? type.options.some(({ schema }) => /record|map/.test(schema._zod.def.type))
      : forms & Form.Record || "key" in type;
  const given = (entry: unknown): unknown => (entry === "" && "inner" in type ? emptyValueOf(type.inner) : entry);
  return onText(made, (whole, reading) => {
    const cursor = (type as Delimited).atItems?.(whole) ?? whole;
    const { value } = cursor;
    const fields = value instanceof FormEntries ? value.fields() : value;
    const entries = isPlainObject(fields) ? Object.entries(fields) : [];
    // Where keys would do too, it takes more than 20 indexes with no gap.
    const isList = isKeyed
      ? !("inner" in type) && entries.length > 20 && entries.every(([key], at) => key === `${at}`)
      : entries.length > 0;
    const items = isList && forms & Form.Collection ? itemsOf(fields as never) : fields;
    if (Array.isArray(items)) cursor.replace(items.map(given).filter((item) => item !== undefined));
    else if (isKeyed && "inner" in type && entries.length > 0) {
      cursor.replace(Object.fromEntries(entries.map(([key, entry]) => [key, given(entry)])));
    }
    return made.read(cursor, reading);
  });
}

/** Reads an object that is not plain: an entity of another class by the declared names, and one of this class as itself. */
function instanceReader(made: Binding, type: Described<"class">, bind: Bind): Read {
  const declared = modelOf(type.class);
  return (cursor, reading) => {
    const { value } = cursor;
    if (made.matches(value) && modelOfInstance(value as object)) {
      // Under `references` it may be shared or cyclic, which a copy would not be.
      if (reading.references) return take(cursor);
      cursor.replace(fieldsOf(made.type, cursor, reading, bind));
    } else {
      cursor.declaredNames = () =>
        declared.family().flatMap((model) => [...plansOf(model, type.fields, bind).for(reading).byName.keys()]);
    }
    return made.read(cursor, reading);
  };
}

/** The instance at `cursor` as plain data, since its properties need not have the names of its fields. No hook runs. */
function fieldsOf(type: Type, cursor: ValueCursor, { settings: { naming, groups } }: Reading, bind: Bind): unknown {
  const options = { type, naming, groups, limits: cursor.limits, partial: true, observer: { isSnapshot: true } };
  const keeps = (part: Binding, value: unknown): boolean =>
    isNative(value) && (part.type === Any || isFinished(part, value, bind));
  try {
    return writeValue(cursor.value, options, { keeps, describes: true });
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    throw cursor.fail(thrown.code, reasonOf(thrown), cursor.path().to(...(thrown.issues[0]?.keys ?? [])), thrown.cause);
  }
}
