import { KforError } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { mismatch } from "../../tokens/scalars.js";
import { isElement } from "../../tokens/token-data.js";
import { type Binding, binding, Form, repeatedField } from "../binding.js";
import { writeFieldsAndKept } from "../classes/class-writer.js";
import { readFields } from "../classes/field-reader.js";
import { Keeper } from "../classes/kept-fields.js";
import { Plan } from "../classes/plan.js";
import { peekField } from "../look-ahead.js";
import { isPlainObject, setKey } from "../plain-objects.js";
import type { Reading } from "../reading.js";
import { unescapeKey } from "../references.js";
import { isLiteral } from "../types.js";
import { anyBinding } from "./any.js";
import { readAny } from "./any-reader.js";
import { listBinding, setBinding, tupleBinding } from "./lists.js";
import { mapBinding, recordBinding } from "./maps.js";
import {
  bigintBinding,
  booleanBinding,
  dateBinding,
  enumBinding,
  nullableBinding,
  numberBinding,
  stringBinding,
} from "./scalars.js";
import { keepWith, keptWith } from "./schema-kept.js";
import { judge } from "./validation.js";
import { acceptsAbsence, type Zod, type ZodDefinition } from "./zod.js";

const guides = /* @__PURE__ */ new WeakMap<Zod, Binding>();

/** The binding that reads and writes what `schema` describes. It checks nothing: the schema does that. */
export function guideFor(schema: Zod): Binding {
  let guide = guides.get(schema);
  if (!guide) {
    guide = makeGuide(schema);
    guides.set(schema, guide);
  }
  return guide;
}

function makeGuide(schema: Zod): Binding {
  const { def, values } = schema._zod;
  switch (def.type) {
    case "optional":
    case "nonoptional":
    case "default":
    case "prefault":
    case "readonly":
      return guideFor(def.innerType);
    case "catch":
      return lenient(guideFor(def.innerType), true);
    case "nullable":
      return nullableBinding(guideFor(def.innerType));
    case "pipe":
      return guideFor(def.in);
    case "lazy":
      return binding({
        ...anyBinding(),
        read: (cursor, reading) => guideFor(schema._zod.innerType).read(cursor, reading),
        write: (value, name, writing) => guideFor(schema._zod.innerType).write(value, name, writing),
      });
    case "union":
      return def.discriminator === undefined ? unionGuide(def.options) : taggedGuide(def.options, def.discriminator);
    case "enum":
    case "literal": {
      const literals = [...(values ?? [])].filter(isLiteral);
      // What is left is a bigint, or undefined.
      return lenient(literals.length > 0 ? enumBinding(literals) : bigintBinding, true);
    }
    default:
      return lenient(typeOf(def), def.coerce === true);
  }
}

function typeOf(def: ZodDefinition): Binding {
  switch (def.type) {
    case "string":
    case "template_literal":
      return stringBinding;
    case "number":
      return numberBinding;
    case "boolean":
      return booleanBinding;
    case "bigint":
      return bigintBinding;
    case "date":
      return dateBinding;
    case "array":
      return listBinding(guideFor(def.element));
    case "set":
      return setBinding(guideFor(def.valueType));
    case "map":
      return mapBinding(
        def.keyType._zod.def.type === "string" ? stringBinding : guideFor(def.keyType),
        guideFor(def.valueType),
      );
    case "record":
      return recordBinding(guideFor(def.valueType));
    case "tuple":
      return tupleBinding(def.items.map(guideFor), "a tuple", def.rest ? guideFor(def.rest) : anyBinding());
    case "object":
      return objectGuide(def);
    case "intersection": {
      const [left, right] = [def.left._zod.def, def.right._zod.def];
      const areObjects = left.type === "object" && right.type === "object" && !right.catchall;
      return areObjects ? objectGuide({ ...left, shape: { ...left.shape, ...right.shape } }) : anyBinding();
    }
    default:
      return anyBinding();
  }
}

/** Leaves a value of another kind as it is, for the schema to judge in its own words. */
function lenient(type: Binding, takesAnyValue: boolean): Binding {
  return binding({
    ...type,
    read(cursor, reading) {
      const hold = cursor.capture();
      try {
        return type.read(cursor, reading);
      } catch (thrown) {
        const code = thrown instanceof KforError ? thrown.code : undefined;
        if (code !== "type-mismatch" && !(takesAnyValue && code === "invalid-value")) throw thrown;
        cursor.rewind(hold);
        return readAny(cursor, reading);
      }
    },
    write: (value, name, writing) => (type.matches(value) ? type : anyBinding()).write(value, name, writing),
  });
}

function objectGuide(def: ZodDefinition): Binding {
  // Made at first use, since a shape may hold itself; and twice, since references escape some keys.
  const plans: Plan[] = [];
  const planFor = (escapesKeys: boolean): Plan => {
    plans[+escapesKeys] ??= new Plan(
      "The schema",
      Object.entries(def.shape).map(([property, schema]) => ({
        property,
        binding: guideFor(schema),
        options: { optional: acceptsAbsence(schema) },
      })),
      { escapesKeys, isLenient: true },
    );
    return plans[+escapesKeys] as Plan;
  };
  return binding({
    label: "a plain object",
    forms: Form.Record,
    matches: isPlainObject,
    read(cursor, reading) {
      if (cursor.kind !== Kind.Object || cursor.markup?.nil) throw mismatch(cursor, "an object");
      const object: Record<string, unknown> = {};
      const { catchall } = def;
      const takesName = !cursor.markup && /^(?:unknown|any|string)$/.test(catchall?._zod.def.type ?? "");
      if (cursor.className !== undefined && (takesName || TYPE_FIELD in def.shape)) object.$type = cursor.className;
      const repeats = new Map<string, unknown[]>();
      let keeper: Keeper | undefined;
      readFields(planFor(reading.references !== undefined), cursor, reading, object, (field) => {
        if (!catchall && reading.unknownFields === "keep") {
          keeper ??= new Keeper();
          keeper.add(field, reading);
          return true;
        }
        if (!catchall || field.markup?.role === "directive") return false;
        const key = reading.references ? unescapeKey(field.name as string) : (field.name as string);
        if (Object.hasOwn(object, key) && !isElement(field)) {
          throw repeatedField(field, key);
        }
        const values = repeats.get(key) ?? (Object.hasOwn(object, key) ? [object[key]] : []);
        values.push(guideFor(catchall).read(field, reading));
        repeats.set(key, values);
        setKey(object, key, values.length > 1 ? values : values[0]);
        return true;
      });
      if (keeper) keepWith(object, keeper.finish());
      return object;
    },
    write(value, name, writing) {
      const object = value as Record<string, unknown>;
      writing.enter(object, name);
      writing.out.openObject(name, undefined, false);
      writeFieldsAndKept(planFor(writing.references !== undefined), object, keptWith(object), writing);
      for (const key of def.catchall ? Object.keys(object) : []) {
        if (Object.hasOwn(def.shape, key) || object[key] === undefined) continue;
        guideFor(def.catchall as Zod).write(object[key], writing.key(key), writing);
      }
      writing.out.closeObject();
      writing.leave();
    },
  });
}

/** A discriminated union: the tag picks the option, so nothing is read twice. */
function taggedGuide(options: readonly Zod[], tag: string): Binding {
  const valuesOf = (option: Zod): unknown[] => [...(option._zod.propValues?.[tag] ?? [])];
  const guideOf = (value: unknown): Binding => {
    const option = options.find((each) => valuesOf(each).includes(value));
    return option ? guideFor(option) : anyBinding();
  };
  let tags: Binding | undefined;
  const tagType = (): Binding => {
    tags ??= lenient(enumBinding(options.flatMap(valuesOf).filter(isLiteral)), true);
    return tags;
  };
  return binding({
    ...anyBinding(),
    forms: Form.Record,
    read(cursor, reading) {
      if (cursor.kind !== Kind.Object) return readAny(cursor, reading);
      const field = peekField(cursor, ({ name }) => name === tag);
      const className = tag === TYPE_FIELD ? cursor.className : undefined;
      return guideOf(field ? tagType().read(field, reading) : className).read(cursor, reading);
    },
    write(value, name, writing) {
      const { isDeclared } = writing;
      const found = (value as Record<string, unknown>)[tag];
      // Beside tags that are strings, another must show what it is.
      writing.isDeclared &&= typeof found === "string" || !(tagType().forms & Form.String);
      guideOf(found).write(value, name, writing);
      writing.isDeclared = isDeclared;
    },
  });
}

/** A union. Unless just one option can start as a value does, that value is written so that it describes itself. */
function unionGuide(options: readonly Zod[]): Binding {
  const onlyOption = (form: number): Zod | undefined => {
    const found = options.filter((option) => guideFor(option).forms & form);
    return found.length === 1 ? found[0] : undefined;
  };
  return binding({
    ...anyBinding(),
    read(cursor, reading) {
      const isObject = cursor.kind === Kind.Object && !cursor.className?.startsWith("js.");
      const only = onlyOption(isObject ? Form.Record : cursor.kind === Kind.Collection ? Form.Collection : 0);
      // Someone else's element may yet be a scalar or a list.
      if (only && !cursor.markup) return guideFor(only).read(cursor, reading);
      const hold = cursor.capture();
      // What fits as it stands is not read as anything else.
      for (const option of [only, ...options]) {
        try {
          const value = option ? guideFor(option).read(cursor, reading) : readStrictly(cursor, reading);
          if (option ? !judge(option, value).issues : options.some((each) => takesWhole(each, value))) return value;
        } catch (thrown) {
          if (!(thrown instanceof KforError) || thrown.code === "limit") throw thrown;
        }
        cursor.rewind(hold);
      }
      return readStrictly(cursor, reading);
    },
    write(value, name, writing) {
      const only = onlyOption(isPlainObject(value) ? Form.Record : Array.isArray(value) ? Form.Collection : 0);
      (only ? guideFor(only) : anyBinding()).write(value, name, writing);
    },
  });
}

/** Whether `schema` accepts `value`, and not by dropping keys that another schema may want. */
function takesWhole(schema: Zod, value: unknown): boolean {
  const { issues, value: output } = judge(schema, value);
  if (issues || !isPlainObject(value) || !isPlainObject(output)) return !issues;
  return Object.keys(value).every((key) => key in output || key === TYPE_FIELD);
}

/** Reads a plain value in which no field comes twice. */
function readStrictly(cursor: Cursor, reading: Reading): unknown {
  const { keyOrder } = reading;
  if (cursor.kind >= Kind.Object) reading.keyOrder ??= new WeakMap();
  try {
    return readAny(cursor, reading);
  } finally {
    reading.keyOrder = keyOrder;
  }
}
