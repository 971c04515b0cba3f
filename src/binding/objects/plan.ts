import type { ClassModel } from "../../model/classes/class-model.js";
import { bareName } from "../../model/classes/naming.js";
import type { Member, ResolvedClass, ResolvedField, ResolvedObject } from "../../model/classes/resolved.js";
import type { Settings } from "../../model/classes/settings.js";
import { setKey } from "../../model/plain-objects.js";
import { acceptsAbsence } from "../../model/schemas/zod.js";
import { Any } from "../../model/types/constructors.js";
import { describeType } from "../../model/types/description.js";
import { cached } from "../../text/cached.js";
import type { Type } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Bind, Binding } from "../binding.js";
import { numberBinding, stringBinding } from "../kinds/scalars.js";
import { runSchema } from "../schemas/run.js";
import { validated } from "../schemas/validation.js";
import { secretBinding } from "../secrets.js";
import { nestedBinding } from "./nested.js";
import type { Flattenable, OtherKeys } from "./other-keys.js";

/** One property of an instance, however it is reached. */
export class Property {
  readonly property: string;
  readonly accessors: Member["accessors"];

  constructor({ property, accessors }: Pick<Member, "property" | "accessors">) {
    this.property = property;
    this.accessors = accessors ?? ownAccessors(property);
  }

  get(target: object): unknown {
    const { accessors, property } = this;
    if (!accessors) return (target as Record<string, unknown>)[property];
    // Under `api`, the object may be of another class, which cannot have this private field.
    return accessors.has?.(target) === false ? Reflect.get(target, bareName(property)) : accessors.get?.(target);
  }

  set(target: object, value: unknown): void {
    if (this.accessors) this.accessors.set?.(target, value);
    else (target as Record<string, unknown>)[this.property] = value;
  }
}

/** For a property that every object inherits. */
function ownAccessors(property: string): Member["accessors"] {
  if (property !== "__proto__" && property !== "constructor") return undefined;
  return {
    get: (target) => Object.getOwnPropertyDescriptor(target, property)?.value,
    set: (target, value) => setKey(target as Record<string, unknown>, property, value),
  };
}

/** `bare`, with what its field adds. */
export function fieldBinding(bare: Binding, { rule, isSecret }: ResolvedField): Binding {
  const checked = rule ? validated(bare, rule, false) : bare;
  return isSecret ? secretBinding(checked) : checked;
}

/** One field, ready to be read and written. */
export class Field extends Property {
  readonly resolved: ResolvedField;
  readonly index: number;
  readonly name: Name;
  readonly names: readonly string[];
  readonly isOptional: boolean;
  readonly isWritten: boolean;
  readonly binding: Binding;
  /** The token that holds the whole value, if the type is just String or Number. The hot paths skip the binding then. */
  readonly plainKind: Kind | undefined;
  /** Gives the value of a field that is absent. */
  readonly fallback: (() => unknown) | undefined;
  readonly nested: Plan | undefined;

  constructor(resolved: ResolvedField, index: number, bind: Bind, own?: Binding) {
    const route = resolved.route.map((member) => new Property(member));
    const get = (instance: unknown): unknown => route.reduce((holder, link) => holder && link.get(holder), instance);
    super(route.length === 1 ? resolved : { ...resolved, accessors: { get } });
    this.resolved = resolved;
    this.index = index;
    this.name = resolved.name;
    this.names = resolved.names;
    this.isOptional = resolved.isOptional;
    this.isWritten = resolved.isWritten;
    this.nested = resolved.nested && new Plan(resolved.nested, bind);
    const bare = this.nested ? nestedBinding(resolved, this.nested) : (own ?? bind(resolved.type));
    const schema = "schema" in bare.type && !resolved.isPartial ? bare.type.schema : undefined;
    this.binding = fieldBinding(bare, resolved);
    this.plainKind =
      this.binding === stringBinding ? Kind.String : this.binding === numberBinding ? Kind.Number : undefined;
    this.fallback = schema && acceptsAbsence(schema) ? () => runSchema(schema, undefined).value : undefined;
  }
}

/** A resolved object, with a binding for each field. It is built once, and holds the names ready to compare and to write. */
export class Plan {
  readonly resolved: ResolvedObject;
  /** The class whose instance has these fields. A nested object and a schema's have none. */
  readonly model: ClassModel | undefined;
  readonly fields: readonly Field[];
  /** By name and by alias. */
  readonly byName: ReadonlyMap<string, Field>;
  /** How many fields there are up to the last that needs something done if it is absent. */
  readonly neededCount: number;
  /** Each field is a property of the object that is read or written. */
  readonly isFlat: boolean;
  /** No field needs a look before it is read, so those that come in order can take the fast path. */
  readonly isDirect: boolean;
  /** For the values of unknown fields. */
  readonly any: Binding;
  /** Takes the values of all other keys. */
  readonly rest: Binding | undefined;
  /** The flattened record that those go to. It is not among the `fields`. */
  readonly otherKeys: OtherKeys | undefined;
  /** What the fitter has worked out from this plan. */
  fitted: unknown = undefined;

  constructor(resolved: ResolvedObject | ResolvedClass, bind: Bind, rest?: Type) {
    const { fields, otherKeys } = resolved;
    this.resolved = resolved;
    this.model = "model" in resolved ? resolved.model : undefined;
    this.fields = fields.map((field, index) => new Field(field, index, bind));
    this.byName = new Map(this.fields.flatMap((field) => field.names.map((name) => [name, field])));
    this.neededCount = otherKeys?.mustBeRead
      ? fields.length + 1
      : this.fields.findLastIndex((field) => !field.isOptional || field.fallback || field.nested) + 1;
    this.isFlat = !otherKeys?.mustBeRead && fields.every(({ route }) => route.length === 1);
    this.isDirect = !resolved.nullAsAbsent && fields.every(({ isRead }) => isRead);
    this.any = bind(Any);
    this.otherKeys =
      otherKeys && (describeType(otherKeys.type) as unknown as Flattenable).flatten(this, otherKeys, bind);
    this.rest = rest ? bind(rest) : this.otherKeys?.values;
  }

  /** `name`; or under `ignoreCase`, the one declared name that differs from it only in letter case. */
  declaredName(name: string): string {
    if (!this.resolved.ignoreCase || this.byName.has(name)) return name;
    const folded = name.toLowerCase();
    const [found = name, ...others] = [...this.byName.keys()].filter((each) => each.toLowerCase() === folded);
    return others.every((each) => this.byName.get(each) === this.byName.get(found)) ? found : name;
  }
}

/** Gives the plan for a reading or a writing. */
export type PlanFor = (call: { readonly settings: Settings }) => Plan;

/** `make`, run once for each `Settings`. The latest plan is at hand, since a call asks for it at every object. */
export function planCache(make: (settings: Settings) => Plan): PlanFor {
  const find = cached(make);
  let latest: Settings | undefined;
  let plan: Plan;
  return ({ settings }) => {
    if (settings !== latest) plan = find(settings);
    latest = settings;
    return plan;
  };
}
