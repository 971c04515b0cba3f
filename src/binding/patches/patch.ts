import { modelOf, modelOfInstance } from "../../model/classes/class-model.js";
import { REF_FIELD } from "../../model/own-fields.js";
import { isMap, isPlainObject } from "../../model/plain-objects.js";
import { rulesOf } from "../../model/types/checked.js";
import { Any } from "../../model/types/constructors.js";
import { codeFor } from "../../model/types/one-of-code.js";
import { Form, isObjectMap } from "../../model/types/traits.js";
import type { Key } from "../../text/path.js";
import type { Type } from "../../tokens/declared-type.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isNull, isObject } from "../../tokens/reading/token-data.js";
import type { Bind, Binding } from "../binding.js";
import { plansOf } from "../classes/plans.js";
import { keepWith, keptWith } from "../kept.js";
import { converterNamed } from "../kinds/any-wrappers.js";
import { mapBinding } from "../kinds/map.js";
import { readNull } from "../kinds/nullable.js";
import type { OneOfBindingCode } from "../kinds/one-of.js";
import { readEntries } from "../kinds/record.js";
import { peekField, peekToken } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { idOf, isIdentity } from "../references/reader.js";
import { isOtherKey } from "../schemas/lenient.js";
import { objectBinding, objectPlans } from "../schemas/object.js";
import { checkAt } from "../schemas/validation.js";
import { patchInstance, planOver } from "./instance.js";
import { mergeKept } from "./kept.js";
import { entriesOf, patchSchema, Transformed } from "./schema.js";

/**
 * Reads input over values that exist, so that each becomes what RFC 7396 makes of its JSON. Where the JSON is an object
 * and the input is one too, their fields are merged; any other input replaces the value. An instance changes in place,
 * and any other object is copied.
 */
export class Patch {
  /** Each takes back one change. */
  readonly undos: (() => void)[] = [];
  /** For each object that was merged: the keys that the input named. */
  readonly named = new Map<unknown, Map<unknown, unknown>>();
  /** The entries that a null removed, though their type might have taken it. */
  readonly removals: { readonly holder: object; readonly keys: readonly Key[] }[] = [];

  constructor(
    readonly root: object,
    readonly bind: Bind,
  ) {}

  /** `type`, reading over `base`. */
  over(type: Binding, base: unknown): Binding {
    const read: Binding["read"] = (cursor, reading) => {
      const { references } = reading;
      const identity = references && isObject(cursor) ? peekToken(cursor, isIdentity) : undefined;
      if (!isObject(cursor) || identity?.name === REF_FIELD) return type.read(cursor, reading);
      // The object may hold a `$ref` to itself.
      if (identity && modelOfInstance(Object(base))) references?.existing.set(idOf(identity), base as object);
      const value = this.#merge(type, base, cursor, reading) ?? type.read(cursor, reading);
      if (identity) references?.existing.set(idOf(identity), value as object);
      return value;
    };
    return { ...type, read };
  }

  /** Gives `undefined`, and consumes nothing, where the input replaces `base`. */
  #merge(binding: Binding, base: unknown, cursor: Cursor, reading: Reading): unknown {
    const rules = rulesOf(binding.type);
    const check = rules.length > 0 ? checkAt(cursor, reading) : undefined;
    const merged = this.#mergeAs(binding, base, cursor, reading);
    if (merged !== undefined) for (const rule of rules) check?.(rule, merged);
    return merged;
  }

  /** Finds the type that has the fields. */
  #mergeAs(binding: Binding, base: unknown, cursor: Cursor, reading: Reading): unknown {
    const { bind } = this;
    const { type } = binding;
    const as = (part: Type | undefined, value = base): unknown =>
      part && this.#merge(bind(part), value, cursor, reading);
    if (type["~kfor"] === "lenient" && isOtherKey(type, cursor.name)) return as(Any);
    const exists = Object(base) === base;
    // In XML an element may be a scalar too.
    if (
      !(binding.forms & (Form.Record | Form.Instance)) ||
      (!exists && binding.forms & Form.String && reading.fitterOf(cursor))
    )
      return undefined;
    if (base instanceof Transformed) {
      const reason = "The schema has transformed this value one way, so a patch cannot be merged into it.";
      throw cursor.fail("unsupported", [reason, "Use z.codec, or a converter."]);
    }
    switch (type["~kfor"]) {
      case "nullable":
      case "lenient":
      case "lazy":
        return as(type.inner);
      case "oneOf":
        return as(codeFor<OneOfBindingCode>(type).memberToPatch(type, bind, base, cursor, reading)?.type);
      case "tagged": {
        const field = peekField(cursor, ({ name }) => name === type.tag);
        const tag = field
          ? bind(type.tags).read(field, reading)
          : (type.tag === "$type" && cursor.className) || Object(base)[type.tag];
        return as(type.options.find(({ tags }) => tags.includes(tag))?.type);
      }
      case "converter": {
        const { converter, label } = type;
        const stored =
          !label && as(converter.type, base != null && binding.matches(base) ? converter.write(base as never) : null);
        return stored ? converter.read(stored) : undefined;
      }
      case "schema":
        return patchSchema(type, base, cursor, reading, this);
      case "class":
        return patchInstance(plansOf(modelOf(type.class), type.fields, bind), base, cursor, reading, this);
      default:
        return this.#mergeEntries(binding, base, cursor, reading);
    }
  }

  /** For a record, a Map, a schema's object, and what nothing declares. */
  #mergeEntries({ type }: Binding, base: unknown, cursor: Cursor, reading: Reading): unknown {
    const { bind } = this;
    const { className } = cursor;
    const kind = type["~kfor"];
    if (className?.startsWith("js.") || converterNamed(reading.options, className)) return undefined;
    const model = kind === "any" && (reading.listedClass(className) ?? modelOfInstance(Object(base)));
    if (model) return patchInstance(plansOf(model, undefined, bind), base, cursor, reading, this);
    const entries = (kind === "map" ? isObjectMap(type) && isMap(base) : isPlainObject(base))
      ? entriesOf(base)
      : new Map();
    const byName = new Map(Array.from(entries, ([key, value]) => [`${key}`, value]));
    const { keys } = cursor.path();
    const doubtful: string[] = [];
    const entry = (inner: Binding, name?: string): Binding => ({
      ...inner,
      read: (at, reading) => {
        const key = name ?? (reading.keyOf(at) as string);
        // Null is a value only where the type is declared to be nullable.
        const isOpen = inner.forms === Form.Every;
        if (!isNull(at) || (inner.forms & Form.Null && !isOpen))
          return this.over(inner, byName.get(key)).read(at, reading);
        if (isOpen) doubtful.push(key);
        return readNull(at, reading) ?? undefined;
      },
    });
    let changes: unknown;
    if (kind === "map") changes = mapBinding(type, bind(type.key), entry(bind(type.inner))).read(cursor, reading);
    else if (kind === "object") {
      const plan = planOver(objectPlans(type, bind)(reading), ({ binding, property }) => ({
        binding: entry(binding, property),
      }));
      Object.assign(plan, { rest: plan.rest && entry(plan.rest) });
      changes = objectBinding(type, bind, () => plan).read(cursor, reading);
    } else changes = readEntries(cursor, reading, entry(bind("inner" in type ? type.inner : Any)));
    for (const [key, value] of entriesOf(changes)) {
      if (value === undefined) entries.delete(key);
      else entries.set(key, value);
    }
    const holder = kind === "map" ? entries : Object.fromEntries(entries);
    const [kept, added] = [keptWith(Object(base)), keptWith(changes as object)];
    if (kept || added) keepWith(holder, mergeKept(kept ?? { fields: [] }, added, {}));
    this.named.set(holder, entriesOf(changes));
    for (const key of doubtful) this.removals.push({ holder, keys: [...keys, key] });
    return holder;
  }
}
