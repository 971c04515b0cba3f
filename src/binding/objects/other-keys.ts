// A flattened record, which takes the keys that no field has. `recordOf` brings this code, so other bundles do without.
import { fieldFault } from "../../model/classes/members.js";
import type { Members, ResolvedClass, ResolvedField } from "../../model/classes/resolved.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { recordOf as bareRecordOf } from "../../model/types/constructors.js";
import { describeType, partsOf } from "../../model/types/description.js";
import { Form } from "../../model/types/traits.js";
import { quote } from "../../text/error.js";
import type { Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Bind, type Binding, binding, wrongValue } from "../binding.js";
import { readNull } from "../kinds/nullable.js";
import { stringAt } from "../look-ahead.js";
import type { Patch } from "../patches/patch.js";
import type { Reading } from "../reading.js";
import { withChecks } from "../schemas/validation.js";
import { Field, fieldBinding, type Plan } from "./plan.js";

/** What `recordOf` adds to a record's description. */
export interface Flattenable {
  readonly flatten: (plan: Plan, field: ResolvedField, bind: Bind) => OtherKeys;
}

/** A plain object with any keys, and values of one type. */
export function recordOf<const V extends Type>(value: V): TypeOf<Record<string, Infer<V>>> {
  const flatten: Flattenable["flatten"] = (plan, field, bind) => new OtherKeys(plan, field, bind);
  return Object.assign(bareRecordOf(value), { flatten });
}

/** The type of the values of a flattened record. */
export function valueTypeOf({ type }: ResolvedField): Type {
  return partsOf(describeType(type))[0] as Type;
}

/** A cursor at an object whose other keys have been read, as `entries`. */
type WithEntries = Cursor & { entries: object };

function recordsIn({ members }: Members): number {
  return members.reduce(
    (sum, each) => sum + (each.flattened ? recordsIn(each.flattened) : each.takesOtherKeys ? 1 : 0),
    0,
  );
}

function isTaken(plan: Plan, key: string): boolean {
  return plan.byName.has(plan.declaredName(key)) || key === plan.model?.options.discriminator;
}

/** The record, whose entries stand in the object of `plan`. */
function entriesBinding(plan: Plan, field: ResolvedField, bind: Bind): Binding {
  const type = describeType(field.type);
  const value = bind(valueTypeOf(field));
  const entries = binding(type, {
    matches: isPlainObject,
    read: (cursor) => (cursor as WithEntries).entries,
    write(record, name, writing) {
      const { out } = writing;
      if (!isPlainObject(record)) throw wrongValue(record, "a plain object", name, writing);
      for (const [key, entry] of Object.entries(record)) {
        if (entry === undefined) continue;
        if (isTaken(plan, key) || (!out.isApi && /^\$(?:type|version)$/.test(key))) {
          throw out.failNext(name, "unserializable", `The key ${quote(key)} would not be read back into this record.`);
        }
        value.write(entry, writing.key(key), writing);
      }
    },
  });
  return withChecks(entries, type);
}

/** The field of a flattened record. */
export class OtherKeys extends Field {
  /** Reads the value of one key, unless the field is not read. */
  readonly values: Binding | undefined;

  constructor(plan: Plan, field: ResolvedField, bind: Bind) {
    super(field, -1, bind, entriesBinding(plan, field, bind));
    if (field.prefix.length > 0 || field.route.length > 1 || recordsIn(plan.resolved as ResolvedClass) > 1) {
      const reason = "a flattened record is the only one, and is inside no `path`, envelope or flattened class.";
      throw fieldFault(plan.resolved.owner, field.property, reason);
    }
    this.values = field.isRead ? fieldBinding(bind(valueTypeOf(field)), { ...field, rule: undefined }) : undefined;
  }

  /** The record of `entries`, which its rules have checked. They were read from the object at the offset `start`. */
  recordOf(entries: object | undefined, cursor: Cursor, start: number, reading: Reading): unknown {
    if (!entries && !this.resolved.mustBeRead) return undefined;
    const at = Object.assign(stringAt(cursor, "", start, cursor.path()), { entries: entries ?? {} });
    return this.binding.read(at, reading);
  }

  /** What makes `plan` merge the keys that it reads into the record `base`. */
  patched(plan: Plan, base: unknown, patch: Patch): Partial<Plan> {
    const { values } = this;
    if (!values) return {};
    // After a change of class, a former other key may be the name of a field.
    const old = new Map(Object.entries(base ?? {}).filter(([key]) => !isTaken(plan, key)));
    const read: Binding["read"] = (at, reading) =>
      isNull(at) && (values.forms === Form.Every || !(values.forms & Form.Null))
        ? (readNull(at, reading) ?? undefined)
        : patch.over(values, old.get(reading.keyOf(at) as string)).read(at, reading);
    const recordOf: OtherKeys["recordOf"] = (changes, ...place) => {
      const merged = Object.entries({ ...Object.fromEntries(old), ...changes }).filter(
        ([, value]) => value !== undefined,
      );
      return this.recordOf((base ?? changes) ? Object.fromEntries(merged) : undefined, ...place);
    };
    const otherKeys = Object.assign(Object.create(this), { recordOf });
    return { rest: { ...values, read }, neededCount: Number.POSITIVE_INFINITY, otherKeys };
  }
}
