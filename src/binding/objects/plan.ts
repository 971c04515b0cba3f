import type { ClassModel } from "../../model/classes/class-model.js";
import type { FieldDeclaration } from "../../model/classes/declaration.js";
import { isInGroups, type NamedField } from "../../model/classes/fields.js";
import type { ClassOptions, FieldOptions, UnknownFields } from "../../model/options/types.js";
import { setKey } from "../../model/plain-objects.js";
import { acceptsAbsence } from "../../model/schemas/zod.js";
import { Any } from "../../model/types/constructors.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Bind, Binding } from "../binding.js";
import { numberBinding, stringBinding } from "../kinds/scalars.js";
import type { Reading } from "../reading.js";
import { judge, validated } from "../schemas/validation.js";
import { secretBinding } from "../secrets.js";
import { groupBinding } from "./nested.js";

/** One property of an instance, however it is reached. */
export class Property {
  readonly property: string;
  readonly options: FieldOptions;
  readonly access: FieldDeclaration["access"];

  constructor({ property, options, access }: FieldDeclaration) {
    this.property = property;
    this.options = options;
    this.access = access ?? ownAccess(property);
  }

  get(target: object): unknown {
    return this.access ? this.access.get?.(target) : (target as Record<string, unknown>)[this.property];
  }

  set(target: object, value: unknown): void {
    if (this.access) this.access.set?.(target, value);
    else (target as Record<string, unknown>)[this.property] = value;
  }
}

/** `bare`, with what the options of its field add. */
export function fieldBinding(bare: Binding, { validate, secret }: FieldOptions): Binding {
  const checked = validate ? validated(bare, validate, false) : bare;
  return secret ? secretBinding(checked) : checked;
}

/** One field, ready to be read and written. */
export class Field extends Property {
  readonly index: number;
  readonly name: Name;
  readonly names: readonly string[];
  readonly binding: Binding;
  /** The token that holds the whole value, if the type is just String or Number. The hot paths skip the binding then. */
  readonly plainKind: Kind | undefined;
  readonly isOptional: boolean;
  /** Gives the value of a field that is absent. */
  readonly fallback: (() => unknown) | undefined;
  readonly declared: NamedField;
  /** For a group: the fields inside it. */
  readonly group: Plan | undefined;

  constructor(index: number, declared: NamedField, bind: Bind, rules: Rules) {
    const { options, via = [] } = declared;
    const links = [...via, declared].map((link) => new Property(link));
    const group = declared.group && new Plan(declared.group, bind, groupRules(rules, declared));
    const get = (instance: unknown): unknown =>
      group ? instance : links.reduce((holder, link) => holder && link.get(holder), instance);
    super(group || via.length > 0 ? { ...declared, access: { get } } : declared);
    const bare = group ? groupBinding(declared, group) : bind(declared.type);
    const schema = "schema" in bare.type ? bare.type.schema : undefined;
    this.index = index;
    this.name = declared.name;
    this.names = declared.names;
    this.binding = fieldBinding(bare, options);
    this.plainKind =
      this.binding === stringBinding ? Kind.String : this.binding === numberBinding ? Kind.Number : undefined;
    this.isOptional = options.optional === true;
    this.fallback = schema && acceptsAbsence(schema) ? () => judge(schema, undefined).value : undefined;
    this.declared = declared;
    this.group = group;
  }
}

function groupRules(rules: Rules, { name }: NamedField): Rules {
  const isEnvelope = rules.hasEnvelope === true;
  return {
    ...rules,
    model: undefined,
    readHeader: undefined,
    hasEnvelope: false,
    isEnvelope,
    key: `${rules.key ?? ""}/${name.text}`,
  };
}

/** For a property that every object inherits. */
function ownAccess(property: string): FieldDeclaration["access"] {
  if (property !== "__proto__" && property !== "constructor") return undefined;
  return {
    get: (target) => Object.getOwnPropertyDescriptor(target, property)?.value,
    set: (target, value) => setKey(target as Record<string, unknown>, property, value),
  };
}

/** What an object has beside its fields. */
export interface Rules extends Pick<ClassOptions, "ignoreCase" | "nullAsAbsent" | "fallback"> {
  readonly owner: string;
  /** The class whose instance has these fields. */
  readonly model?: ClassModel | undefined;
  /** The default of the option `unknownFields`. */
  readonly unknownFields?: UnknownFields | undefined;
  /** A missing field is left for a schema to report. */
  readonly isLenient?: boolean;
  /** Takes the values of all other keys. */
  readonly rest?: Binding | undefined;
  /** Consumes a field that is the library's own, and says whether it was one. */
  readonly readHeader?: ((field: Cursor, reading: Reading) => boolean) | undefined;
  /** Its one group is the envelope of a tagged class, which is written even if it is empty. */
  readonly hasEnvelope?: boolean;
  readonly isEnvelope?: boolean;
  /** For a group: what tells it from the others of its class. */
  readonly key?: string;
}

/** The fields of one class under one naming. It is built once, and holds the names ready to compare and to write. */
export class Plan {
  readonly fields: readonly Field[];
  /** By name and by alias. */
  readonly byName: ReadonlyMap<string, Field>;
  /** How many fields there are up to the last that needs something done if it is absent. */
  readonly neededCount: number;
  readonly rules: Rules;
  /** Each field is a property of the object that is read or written. */
  readonly isFlat: boolean;
  /** No rule needs a look at each field, so those that come in order can take the short way. */
  readonly isDirect: boolean;
  /** For the values of unknown fields. */
  readonly any: Binding;
  /** What the fitter has worked out from this plan. */
  fitted: unknown = undefined;

  constructor(fields: readonly NamedField[], bind: Bind, rules: Rules) {
    this.fields = fields.map((field, index) => new Field(index, field, bind, rules));
    this.byName = new Map(this.fields.flatMap((field) => field.names.map((name) => [name, field])));
    this.neededCount = this.fields.findLastIndex((field) => !field.isOptional || field.fallback || field.group) + 1;
    this.rules = rules;
    this.isFlat = !fields.some(({ via, group }) => group || via?.length);
    this.isDirect = !rules.nullAsAbsent && !fields.some(({ options }) => options.computed);
    this.any = bind(Any);
  }

  /** Whether any field must be there, under the option `groups`. */
  needsAny(groups: readonly string[] | undefined): boolean {
    return this.fields.some(({ isOptional, options, group }) =>
      group ? group.needsAny(groups) : !isOptional && !options.computed && isInGroups(options, groups),
    );
  }

  /** The one declared name that differs from `name` only in letter case. */
  inOtherCase(name: string): string | undefined {
    const folded = name.toLowerCase();
    const [found, ...others] = [...this.byName.keys()].filter((each) => each.toLowerCase() === folded);
    return others.every((each) => this.byName.get(each) === this.byName.get(found as string)) ? found : undefined;
  }
}
