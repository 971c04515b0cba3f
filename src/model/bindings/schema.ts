import { KforError } from "../../text/error.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import { mismatch } from "../../tokens/scalars.js";
import { type Binding, binding, Form, isPlainObject, setKey } from "../binding.js";
import { writeFields } from "../classes/class-writer.js";
import { readFields } from "../classes/field-reader.js";
import { Plan } from "../classes/plan.js";
import { unescapeKey } from "../references.js";
import type { Literal } from "../types.js";
import { anyBinding, writeAny } from "./any.js";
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
import { isZod, judge, summarize, type Verdict, validated } from "./validation.js";

/** What we read of a zod 4 schema, through the interface that zod offers to libraries. zod is never imported. */
interface Zod extends StandardSchema {
  readonly _zod: {
    readonly def: ZodDefinition;
    readonly optin?: string;
    readonly values?: ReadonlySet<Literal | undefined>;
    run(payload: { value: unknown; issues: unknown[] }, context: object): { value: unknown; issues: unknown[] };
  };
  safeEncode?(value: unknown): { data?: unknown; error?: Verdict };
}

interface ZodDefinition
  extends Readonly<Record<"innerType" | "element" | "keyType" | "valueType" | "in" | "out", Zod>> {
  readonly type: string;
  readonly coerce?: boolean;
  readonly shape: Readonly<Record<string, Zod>>;
  readonly catchall?: Zod;
  readonly options: readonly Zod[];
  readonly items: readonly Zod[];
  readonly rest?: Zod | null;
  getter(): Zod;
}

const guides = /* @__PURE__ */ new WeakMap<Zod, Binding>();

/** Whether the schema takes a missing value, as `z.optional` and `z.default` do. */
export function acceptsAbsence(schema: StandardSchema): boolean {
  return isZod(schema) && (schema as Zod)._zod.optin !== undefined;
}

/** A schema as a type: zod's say what to read, and any other sees the plain value. */
export function schemaBinding(schema: StandardSchema): Binding {
  const guide = isZod(schema) ? guideFor(schema as Zod) : anyBinding();
  return binding({
    ...validated(guide, schema, true),
    wrapper: undefined,
    write(value, name, writing) {
      const { out } = writing;
      const { issues, value: input } = encode(schema, value, (reason) => out.failNext(name, "unserializable", reason));
      if (issues) {
        const { reason, path } = summarize(issues, out.nextPath(name?.text), out.isDiscreet() && !isZod(schema));
        throw out.fail("validation", reason, path);
      }
      guide.write(input, name, writing);
    },
  });
}

/** Runs the schema backwards, to get what it would have to read to give `value`. */
function encode(schema: StandardSchema, value: unknown, refuse: (reason: string) => KforError): Verdict {
  if (!isZod(schema)) return { issues: judge(schema, value).issues, value };
  const zod = schema as Zod;
  try {
    if (zod.safeEncode) {
      const { data, error } = zod.safeEncode(value);
      return { value: data, issues: error?.issues };
    }
    // zod/mini has no methods, and gives its messages only going forwards.
    const result = zod._zod.run({ value, issues: [] }, { direction: "backward", async: false });
    if (result.issues.length === 0) return { value: result.value };
    return { issues: judge(schema, value).issues ?? [{ message: "The schema cannot encode this value." }] };
  } catch (thrown) {
    if (!(thrown instanceof Error) || thrown.name !== "ZodEncodeError") throw thrown;
    throw refuse("A schema with a transform reads one way only. Use z.codec, or a converter.");
  }
}

function guideFor(schema: Zod): Binding {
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
        read: (cursor, reading) => guideFor(def.getter()).read(cursor, reading),
        write: (value, name, writing) => guideFor(def.getter()).write(value, name, writing),
      });
    case "union":
      return unionGuide(def.options);
    case "enum":
    case "literal":
      return lenient(enumBinding([...(values ?? [])].filter((value) => value !== undefined)), true);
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
      if (cursor.className !== undefined && "$type" in def.shape) object.$type = cursor.className;
      readFields(planFor(reading.references !== undefined), cursor, reading, object, (field) => {
        const name = field.name as string;
        if (!catchall || field.markup?.role === "directive") return false;
        setKey(object, reading.references ? unescapeKey(name) : name, guideFor(catchall).read(field, reading));
        return true;
      });
      return object;
    },
    write(value, name, writing) {
      const object = value as Record<string, unknown>;
      writing.enter(object, name);
      writing.out.openObject(name, undefined, false);
      writeFields(planFor(writing.references !== undefined), object, writing);
      for (const key of def.catchall ? Object.keys(object) : []) {
        if (Object.hasOwn(def.shape, key) || object[key] === undefined) continue;
        guideFor(def.catchall as Zod).write(object[key], writing.key(key), writing);
      }
      writing.out.closeObject();
      writing.leave();
    },
  });
}

function unionGuide(options: readonly Zod[]): Binding {
  const fits = (option: Zod, value: unknown): boolean => judge(option, value).issues === undefined;
  return binding({
    ...anyBinding(),
    read(cursor, reading) {
      const hold = cursor.capture();
      const isScalar = cursor.kind < Kind.Object || cursor.className?.startsWith("js.");
      // A scalar that fits as it stands is not read as anything else.
      for (const guide of [...(isScalar ? [anyBinding()] : []), ...options.map(guideFor)]) {
        try {
          const value = guide.read(cursor, reading);
          if (options.some((option) => (isScalar || guideFor(option) === guide) && fits(option, value))) return value;
        } catch (thrown) {
          if (!(thrown instanceof KforError) || thrown.code === "limit") throw thrown;
        }
        cursor.rewind(hold);
      }
      return readAny(cursor, reading);
    },
    write(value, name, writing) {
      const option =
        isPlainObject(value) || Array.isArray(value) ? options.find((each) => fits(each, value)) : undefined;
      if (option) guideFor(option).write(value, name, writing);
      else writeAny(value, name, writing);
    },
  });
}
