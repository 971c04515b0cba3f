import type { FieldDeclaration } from "../../model/declaration.js";
import type { NamedField } from "../../model/fields.js";
import type { FieldOptions, UnknownFields } from "../../model/options.js";
import { setKey } from "../../model/plain-objects.js";
import { Any } from "../../model/types.js";
import { acceptsAbsence } from "../../model/zod.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Bind, Binding } from "../binding.js";
import { numberBinding, stringBinding } from "../kinds/scalars.js";
import type { Reading } from "../reading.js";
import { judge, validated } from "../schemas/validation.js";
import { secretBinding } from "../secrets.js";

/** One field, ready to be read and written. */
export class Field {
  readonly index: number;
  readonly property: string;
  readonly name: Name;
  readonly names: readonly string[];
  readonly binding: Binding;
  readonly options: FieldOptions;
  /** The token that holds the whole value, if the type is just String or Number. The hot paths skip the binding then. */
  readonly plainKind: Kind | undefined;
  readonly isOptional: boolean;
  /** Gives the value of a field that is absent. */
  readonly fallback: (() => unknown) | undefined;
  readonly access: FieldDeclaration["access"];

  constructor(index: number, { property, name, names, options, access }: NamedField, bare: Binding) {
    const checked = options.validate ? validated(bare, options.validate, false) : bare;
    const schema = "schema" in bare.type ? bare.type.schema : undefined;
    this.index = index;
    this.property = property;
    this.name = name;
    this.names = names;
    this.binding = options.secret ? secretBinding(checked) : checked;
    this.options = options;
    this.plainKind =
      this.binding === stringBinding ? Kind.String : this.binding === numberBinding ? Kind.Number : undefined;
    this.isOptional = options.optional === true;
    this.fallback = schema && acceptsAbsence(schema) ? () => judge(schema, undefined).value : undefined;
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

/** For a property that every object inherits. */
function ownAccess(property: string): FieldDeclaration["access"] {
  if (property !== "__proto__" && property !== "constructor") return undefined;
  return {
    get: (target) => Object.getOwnPropertyDescriptor(target, property)?.value,
    set: (target, value) => setKey(target as Record<string, unknown>, property, value),
  };
}

/** What an object has beside its fields. */
interface Rules {
  readonly owner: string;
  /** The default of the option `unknownFields`. */
  readonly unknownFields?: UnknownFields | undefined;
  /** A missing field is left for a schema to report. */
  readonly isLenient?: boolean;
  /** Takes the values of all other keys. */
  readonly rest?: Binding | undefined;
  /** Consumes a field that is the library's own, and says whether it was one. */
  readonly readHeader?: (field: Cursor, reading: Reading) => boolean;
}

/** The fields of one class under one naming. It is built once, and holds the names ready to compare and to write. */
export class Plan {
  readonly fields: readonly Field[];
  /** By name and by alias. */
  readonly byName: ReadonlyMap<string, Field>;
  /** How many fields there are up to the last that needs something done if it is absent. */
  readonly neededCount: number;
  readonly rules: Rules;
  /** For the values of unknown fields. */
  readonly any: Binding;
  /** What the fitter has worked out from this plan. */
  fitted: unknown = undefined;

  constructor(fields: readonly NamedField[], bind: Bind, rules: Rules) {
    this.fields = fields.map((field, index) => new Field(index, field, bind(field.type)));
    this.byName = new Map(this.fields.flatMap((field) => field.names.map((name) => [name, field])));
    this.neededCount = this.fields.findLastIndex((field) => !field.isOptional || field.fallback) + 1;
    this.rules = rules;
    this.any = bind(Any);
  }
}
