import type { Field, Plan } from "../binding/objects/plan.js";
import type { BindReadOptions } from "../model/options/types.js";
import { isPlainObject } from "../model/plain-objects.js";
import { Kind } from "../tokens/kind.js";
import type { FieldTest } from "../tokens/reading/cursor.js";
import { TokenRecord } from "../tokens/reading/token-data.js";
import { emptyValueOf } from "./empty-text.js";

type Properties = Record<string, unknown>;

/**
 * Goes through the properties of one object: its own in their order, then those that are wanted and that it inherits.
 * One that is not wanted is never read. It is given as null, so that its name is still seen, as in text.
 */
export class Members {
  /** What is open. For a collection, only this and `at` are used. */
  container: unknown = undefined;
  at = 0;
  /** `undefined` until the first is asked for. */
  names: readonly string[] | undefined = undefined;
  plan: Plan | undefined = undefined;
  test: FieldTest | undefined = undefined;
  /** The name of the value that `next` gave. */
  name = "";
  /** How many declared fields are among its own properties; -1 once it has come to the others. */
  #found = 0;

  open(container: unknown): void {
    this.container = container;
    this.at = this.#found = 0;
    this.names = this.plan = this.test = undefined;
  }

  /** The next value, or `undefined` at the end. */
  next(options: BindReadOptions, isText: boolean): unknown {
    const object = this.container as Properties;
    this.names ??= Object.keys(object);
    for (;;) {
      if (this.at === this.names.length && !this.#turnToInherited()) return undefined;
      const { plan, test, at } = this;
      const name = this.names[this.at++] as string;
      this.name = name;
      if (test && !test(Object.assign(new TokenRecord(), { kind: Kind.String, name }))) return null;
      const likely = plan?.fields[at];
      const field = likely?.name.text === name ? likely : plan?.byName.get(plan.declaredName(name));
      if (field && this.#found >= 0) this.#found++;
      if (plan && !(field ? isRead(field, options) : readsUnknown(name, plan))) return null;
      let value = object[name];
      if (isText && value === "" && field) value = emptyValueOf(field.resolved.type, field.resolved);
      if (value !== undefined) return value;
    }
  }

  #turnToInherited(): boolean {
    const { plan, test, container } = this;
    const isDone = this.#found < 0 || (plan ? this.#found >= plan.fields.length : !test || isPlainObject(container));
    if (isDone) return false;
    const names = plan ? [...plan.byName.keys()] : inheritedNames(container as object);
    this.names = names.filter((name) => isHidden(container as object, name));
    this.at = 0;
    this.#found = -1;
    return this.names.length > 0;
  }
}

/** With references, a computed field is read too, since a later `$ref` may point into it. */
function isRead({ resolved }: Field, { references }: BindReadOptions): boolean {
  return resolved.isRead || (resolved.isWritten && references === true);
}

function readsUnknown(name: string, { resolved, rest }: Plan): boolean {
  return resolved.unknownFields !== "ignore" || name.startsWith("$") || rest !== undefined;
}

/** What `object` and its prototypes define, short of the last, which is some realm's `Object.prototype`. */
function inheritedNames(object: object): string[] {
  const prototype = Object.getPrototypeOf(object);
  if (!prototype) return [];
  const names = [...Object.getOwnPropertyNames(object), ...inheritedNames(prototype)];
  return [...new Set(names)].filter((name) => name !== "constructor");
}

/** Whether `object` may have `name`, though `Object.keys` does not give it. What every object has does not count. */
export function isHidden(object: object, name: string): boolean {
  if (Object.prototype.propertyIsEnumerable.call(object, name)) return false;
  if (!(name in Object.prototype)) return true;
  return inheritedNames(object).includes(name) && typeof Reflect.get(object, name) !== "function";
}
