import { modelOfInstance } from "../../model/classes/class-model.js";
import { isMap, isPlainObject } from "../../model/plain-objects.js";
import { Any } from "../../model/types/constructors.js";
import { Form, hasStringKeys, membersOf } from "../../model/types/traits.js";
import type { Type } from "../../tokens/declared-type.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import type { Bind, Binding } from "../binding.js";
import { plansOf } from "../classes/plans.js";
import { bindingOf } from "../compile.js";
import { readEntries } from "../kinds/record.js";
import { Reading } from "../reading.js";
import { validated } from "../schemas/validation.js";
import { Writing } from "../writing.js";
import { patchInstance, removable } from "./instance.js";

/** Merges input into values that exist, as RFC 7396 does. Instances change in place; anything else is copied. */
export class Patch {
  readonly root: object;
  /** Each takes back one change. */
  readonly undos: (() => void)[] = [];
  readonly #bind: Bind;

  constructor(root: object, bind: Bind) {
    this.root = root;
    this.#bind = bind;
  }

  /** `type`, reading over `base`. */
  over(type: Binding, base: unknown): Binding {
    const read: Binding["read"] = (cursor, reading) => {
      const merged = isObject(cursor) ? this.#merge(type, base, cursor, reading) : undefined;
      return merged ?? type.read(cursor, reading);
    };
    return { ...type, read };
  }

  /** Gives `undefined`, and consumes nothing, where the input replaces `base`. */
  #merge({ type }: Binding, base: unknown, cursor: Cursor, reading: Reading): unknown {
    const bind = this.#bind;
    const inner = (part: Type | undefined, value = base): unknown =>
      part && this.#merge(bind(part), value, cursor, reading);
    const kind = type["~kfor"];
    const exists = typeof base === "object" && base !== null;
    const model = exists && (kind === "any" || kind === "class") ? modelOfInstance(base) : undefined;
    if (model)
      return patchInstance(
        plansOf(model, "class" in type ? type.fields : undefined, bind),
        base as object,
        cursor,
        reading,
        this,
      );
    if (kind === "nullable" || kind === "lenient" || kind === "lazy") return inner(type.inner);
    if (exists && kind === "oneOf")
      return inner(membersOf(type.members).find((member) => bind(member.description).matches(base))?.description);
    if (exists && kind === "converter" && bind(type).forms & (Form.Record | Form.Instance)) {
      const stored = inner(type.converter.type, type.converter.write(base as never));
      return stored === undefined ? stored : type.converter.read(stored);
    }
    if (exists && kind === "schema") {
      // What the schema has transformed is taken back to what it read, or it would be transformed twice.
      const tape = new TapeWriter(cursor.valueStart, cursor.limits);
      bindingOf(type).write(base, undefined, new Writing(new Emitter(tape, {}), {}, undefined));
      const stored = cursor.fork(tape.records);
      stored.untyped = false;
      const input = bindingOf(type.input).read(stored, new Reading({}, undefined));
      return validated(this.over(bind(type.input), input), type.schema, true).read(cursor, reading);
    }
    if (kind === "tagged" && isPlainObject(base))
      return inner(type.options.find(({ tags }) => tags.includes(base[type.tag]))?.type);
    // An object with a class name may be a wrapper, and one that is shapeless may be a scalar.
    if (reading.fitterOf(cursor) ? !exists : cursor.className !== undefined) return undefined;
    if (kind === "map" && hasStringKeys(type) && isMap(base))
      return this.#entries(base as Map<string, unknown>, () => type.inner, cursor, reading);
    if (!/^(?:any|union|record|object)$/.test(kind)) return undefined;
    const typeOf = (key: string): Type =>
      "inner" in type
        ? type.inner
        : (kind === "object" && (type.fields.find(({ property }) => property === key)?.type ?? type.rest)) || Any;
    return Object.fromEntries(this.#entries(Object.entries(isPlainObject(base) ? base : {}), typeOf, cursor, reading));
  }

  #entries(
    base: Iterable<[string, unknown]>,
    typeOf: (key: string) => Type,
    cursor: Cursor,
    reading: Reading,
  ): Map<string, unknown> {
    const entries = new Map(base);
    const read: Binding["read"] = (at) => {
      const key = reading.keyOf(at) as string;
      const type = this.#bind(typeOf(key));
      return removable(this.over(type, entries.get(key)), type.forms === Form.Every || !(type.forms & Form.Null)).read(
        at,
        reading,
      );
    };
    for (const [key, value] of readEntries(cursor, reading, { ...this.#bind(typeOf("")), read })) {
      if (value === undefined) entries.delete(key);
      else entries.set(key, value);
    }
    return entries;
  }
}
