import { describeValue } from "../binding/binding.js";
import { blankInstance, create, runAfterRead } from "../binding/classes/building.js";
import { handOnKept } from "../binding/kept.js";
import { Property } from "../binding/objects/plan.js";
import { type ClassModel, modelOfInstance } from "../model/classes/class-model.js";
import { isAssignable } from "../model/classes/members.js";
import { resolveClass } from "../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../model/classes/settings.js";
import { isDate, isMap, isPlainObject, isSet, setKey } from "../model/plain-objects.js";
import { builtIn, builtInNameOf, describeBuiltIn } from "../model/types/built-ins.js";
import { checkType } from "../model/types/checks.js";
import { Any } from "../model/types/constructors.js";
import { type Described, type Description, describeType, type FieldTypes } from "../model/types/description.js";
import { membersOf, traitsOf } from "../model/types/traits.js";
import { type ErrorCode, KforError, type Reason } from "../text/error.js";
import { type Key, Path } from "../text/path.js";
import type { Class, Type } from "../tokens/declared-type.js";
import { fromPlain } from "./from-plain.js";
import { readBindingOf } from "./read-bindings.js";
import { writeValue } from "./write-bindings.js";

/**
 * A deep copy of `value`. An instance keeps its class and its declared fields, and an object that is shared or cyclic
 * stays so. `type` is needed only for a converter's values that no class declares.
 */
export function clone<T>(value: T, type: Type = Any): T {
  checkType(type);
  return new Copier().copy(value, type) as T;
}

/** A part of the value that is being copied, and its key there. */
type Part = readonly [value: unknown, type: Type, key?: Key];

/** The copying of one object. It yields each part and gets that part's copy, so that depth needs no call stack. */
type Copying = Generator<Part, unknown, unknown>;

/** Stands for the copy of an object that can be built only from the copies of its parts. */
const UNBUILT = Symbol();

class Copier {
  readonly #copies = new Map<unknown, unknown>();
  readonly #open: { copying: Copying; key: Key | undefined }[] = [];

  copy(root: unknown, rootType: Type): unknown {
    let part: Part | undefined = [root, rootType];
    let result: unknown;
    const depth = this.#open.length;
    for (;;) {
      if (part) {
        const [value, type, key] = part;
        result = value;
        if (Object(value) === value) this.#open.push({ copying: this.#copyOf(value as object, type), key });
      }
      const top = this.#open.length > depth && this.#open.at(-1);
      if (!top) return result;
      const step = top.copying.next(result);
      part = step.done ? undefined : step.value;
      if (!step.done) continue;
      result = step.value;
      this.#open.pop();
    }
  }

  *#copyOf(value: object, type: Type): Copying {
    const known = this.#copies.get(value);
    if (known === UNBUILT) {
      throw this.#fail("cycle", "This object holds itself, but its copy can only be built from copies of its parts.");
    }
    if (known !== undefined) return known;
    this.#copies.set(value, UNBUILT);
    return this.#remember(value, yield* this.#build(value, narrowed(value, type)));
  }

  #remember<T>(value: object, copy: T): T {
    this.#copies.set(value, copy);
    return copy;
  }

  *#build(value: object, type: Description): Copying {
    if (type["~kfor"] === "converter" && !type.label) return yield* this.#converted(value, type);
    if (type["~kfor"] === "schema") return this.#ofSchema(value, type);
    if (type["~kfor"] === "class" && !(value instanceof type.class)) {
      throw this.#fail("type-mismatch", `Expected ${traitsOf(type).label} to copy, found ${describeValue(value)}.`);
    }
    const model = modelOfInstance(value);
    if (model?.streamsItself) return throughPlain(value, model.type);
    if (model) return yield* this.#instance(value, model, "class" in type ? type.fields : undefined);
    if (isDate(value)) return new Date(value.getTime());
    if (ArrayBuffer.isView(value) && "length" in value) return Uint8Array.prototype.slice.call(value);
    const inner = "inner" in type ? type.inner : Any;
    if (Array.isArray(value)) {
      const items = this.#remember(value, [] as unknown[]);
      const places = type["~kfor"] === "tuple" ? type.members : [];
      for (const [at, item] of value.entries()) items.push(yield [item, places[at] ?? inner, at]);
      return items;
    }
    if (isSet(value)) {
      const items = this.#remember(value, new Set());
      for (const item of value) items.add(yield [item, inner, items.size]);
      return items;
    }
    if (isMap(value)) {
      const entries = this.#remember(value, new Map());
      for (const [key, item] of value) {
        const place = typeof key === "string" ? key : entries.size;
        entries.set(yield [key, "key" in type ? type.key : Any, place], yield [item, inner, place]);
      }
      return entries;
    }
    if (isPlainObject(value)) {
      const fields = this.#remember(value, Object.getPrototypeOf(value) ? {} : Object.create(null));
      for (const [key, item] of Object.entries(value))
        setKey(fields, key, yield [item, alternativeOf(type, key) ?? inner, key]);
      handOnKept(value, fields);
      return fields;
    }
    const own = value.constructor as Class | undefined;
    const native = (own && describeBuiltIn(own)) ?? builtIn(builtInNameOf(value));
    if (native?.["~kfor"] === "converter") return yield* this.#converted(value, native);
    throw this.#fail("unserializable", [
      `Found ${describeValue(value)}, which could not be copied.`,
      "Declare it with a converter, or else with @serializable or define.",
    ]);
  }

  /** A schema's codec may give values of any class, and then only the schema can make another. */
  #ofSchema(value: object, type: Type): unknown {
    this.#copies.delete(value);
    const [depth, count] = [this.#open.length, this.#copies.size];
    try {
      return this.copy(value, Any);
    } catch (thrown) {
      if (!(thrown instanceof KforError) || thrown.code !== "unserializable") throw thrown;
      this.#open.length = depth;
      for (const unfinished of [...this.#copies.keys()].slice(count)) this.#copies.delete(unfinished);
      return throughPlain(value, type);
    }
  }

  *#converted(value: object, { converter, label }: Described<"converter">): Copying {
    const stored = label
      ? (converter.write as (...given: unknown[]) => unknown)(value, { stacks: true })
      : converter.write(value);
    // A converter that stores the value itself must not meet it as a cycle.
    if (stored === value) this.#copies.delete(value);
    return converter.read(yield [stored, converter.type]);
  }

  *#instance(value: object, model: ClassModel, types: FieldTypes | undefined): Copying {
    const blank = blankInstance(model);
    if (blank) this.#remember(value, blank);
    const values: [Property, unknown][] = [];
    for (const member of resolveClass(model, types, DEFAULT_SETTINGS).members) {
      if (!member.isRead && !isAssignable(model.type.prototype, member)) continue;
      const property = new Property(member);
      const part = property.get(value);
      if (part === undefined && (!blank || property.get(blank) === undefined)) continue;
      values.push([property, yield [part, member.type, member.property]]);
    }
    if (blank) for (const [property, part] of values) property.set(blank, part);
    const copy = blank ?? create(model, values);
    handOnKept(value, copy);
    runAfterRead(model, copy);
    return copy;
  }

  #fail(code: ErrorCode, reason: Reason): KforError {
    const keys = this.#open.flatMap(({ key }) => key ?? []);
    return new KforError(code, reason, { path: `${new Path("", keys)}`, keys });
  }
}

/** `type`; or if it is a choice, the member that `value` is of. */
function narrowed(value: object, type: Type): Description {
  const description = describeType(type);
  if (description["~kfor"] === "nullable") return narrowed(value, description.inner);
  if (description["~kfor"] !== "oneOf") return description;
  const members = membersOf(description.members).map((member) => member.description);
  return members.find((member) => readBindingOf(member).matches(value)) ?? describeType(Any);
}

/** The type under `key`, if `type` is a `choiceOf`. */
function alternativeOf(type: Description, key: string): Type | undefined {
  const stored = type["~kfor"] === "converter" ? describeType(type.converter.type) : undefined;
  return stored?.["~kfor"] === "object" ? stored.fields.find(({ property }) => property === key)?.type : undefined;
}

/** Copies by writing and reading, where only the type's own code knows the state of its values. */
function throughPlain(value: object, type: Type): unknown {
  return fromPlain(writeValue(value, { type }, { describes: true }), type);
}
