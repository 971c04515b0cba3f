import { KforError } from "../../text/error.js";
import type { CodecWriter } from "../../tokens/codec-writer.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import { type Binding, Form } from "../binding.js";
import { numberBinding, stringBinding } from "../bindings/scalars.js";
import type { FieldDeclaration } from "../declaration.js";
import { applyNaming, bareName } from "../naming.js";
import type { FieldOptions, Naming } from "../options.js";
import { setKey } from "../plain-objects.js";
import { escapeKey } from "../references.js";

/** What a plan is made from. */
export interface FieldSource extends Pick<FieldDeclaration, "property" | "options" | "access"> {
  readonly binding: Binding;
  /** Gives the value of a field that is absent. */
  readonly fallback?: (() => unknown) | undefined;
}

/** One field, ready to be read and written. */
export class Field {
  readonly index: number;
  readonly property: string;
  readonly name: Name;
  readonly binding: Binding;
  readonly options: FieldOptions;
  /** The token that holds the whole value, if the type is just String or Number. The hot paths skip the binding then. */
  readonly plainKind: Kind | undefined;
  readonly isOptional: boolean;
  readonly fallback: (() => unknown) | undefined;
  readonly access: FieldDeclaration["access"];

  constructor(index: number, name: Name, source: FieldSource) {
    this.index = index;
    this.property = source.property;
    this.name = name;
    this.binding = source.binding;
    this.options = source.options;
    this.plainKind =
      source.binding === stringBinding ? Kind.String : source.binding === numberBinding ? Kind.Number : undefined;
    this.isOptional = source.options.optional === true;
    this.fallback = source.fallback;
    this.access = source.access ?? ownAccess(source.property);
  }

  get(target: object): unknown {
    return this.access ? this.access.get?.(target) : (target as Record<string, unknown>)[this.property];
  }

  set(target: object, value: unknown): void {
    if (this.access) this.access.set?.(target, value);
    else (target as Record<string, unknown>)[this.property] = value;
  }

  /** Whether the field counts under the option `groups`. */
  isIn(groups: readonly string[] | undefined): boolean {
    return !groups || !this.options.groups || this.options.groups.some((group) => groups.includes(group));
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

interface PlanOptions {
  readonly naming?: Naming | undefined;
  /** With references, a name that looks like `$id` or `$ref` gains a `$`. */
  readonly escapesKeys: boolean;
  /** A missing field is left for a schema to report. */
  readonly isLenient?: boolean;
}

/** The fields of one class under one naming. It is built once, and holds the names ready to compare and to write. */
export class Plan {
  readonly owner: string;
  readonly fields: readonly Field[];
  /** By name and by alias. */
  readonly byName = new Map<string, Field>();
  /** By every name that a field may have in XML, where several can share one. */
  readonly byXmlName = new Map<string, Field[]>();
  /** The fields that have their tag to themselves and ask nothing of it, so that there is nothing to weigh. */
  readonly byPlainTag = new Map<string, Field>();
  /** The field that takes an element's text. */
  readonly textField: Field | undefined;
  /** The fields in the order that XML is expected to have them; none if their options have to be weighed. */
  readonly xmlOrder: readonly Field[];
  /** How many fields there are up to the last that needs something done if it is absent. */
  readonly neededCount: number;
  readonly isLenient: boolean;
  #orderedFor: unknown = undefined;
  #order: readonly Field[] = [];

  constructor(owner: string, sources: readonly FieldSource[], { naming, escapesKeys, isLenient = false }: PlanOptions) {
    const names = sources.map((source) => source.options.name ?? applyNaming(naming, bareName(source.property)));
    const escaped = (name: string): string => (escapesKeys ? escapeKey(name) : name);
    this.owner = owner;
    this.isLenient = isLenient;
    this.fields = sources.map((source, index) => {
      const name = names[index] as string;
      const { xml } = source.options;
      // Only XML can tell apart two fields of one name; elsewhere this one goes by its property.
      const isShared = xml !== undefined && names.indexOf(name) !== names.lastIndexOf(name);
      return new Field(
        index,
        new Name(escaped(isShared ? bareName(source.property) : name), xml, escaped(name)),
        source,
      );
    });
    for (const field of this.fields) {
      const known = [field.name.text, ...(field.options.aliases ?? []).map(escaped)];
      for (const name of known) {
        const other = this.byName.get(name) ?? field;
        if (other !== field) {
          throw new KforError(
            "model",
            `${owner}.${field.property}: the name ${name} is also that of ${other.property}. Change one.`,
          );
        }
        this.byName.set(name, field);
      }
      for (const name of new Set([...known, field.name.xmlText])) {
        this.byXmlName.set(name, [...(this.byXmlName.get(name) ?? []), field]);
      }
    }
    for (const { name } of this.fields) {
      const other =
        name.xml?.as === "attribute" && name.text !== name.xmlText ? this.byName.get(name.xmlText) : undefined;
      if (!other?.isOptional || other.binding.list || !this.byName.get(name.text)?.isOptional) continue;
      const reason = `it and the attribute ${name.xmlText} are both optional, so our own XML could not tell them apart`;
      throw new KforError("model", `${owner}.${other.property}: ${reason}. Give the property another name.`);
    }
    for (const [tag, [field, rival]] of this.byXmlName) {
      const { as = "element", namespace } = field?.name.xml ?? {};
      if (field && !rival && as === "element" && namespace === undefined) this.byPlainTag.set(tag, field);
    }
    this.textField = this.fields.find(({ name }) => name.xml?.as === "text" || name.text === TEXT_FIELD);
    const hasOptions = this.textField !== undefined || this.fields.some(({ name }) => name.xml !== undefined);
    this.xmlOrder = hasOptions ? [] : this.#sorted(isScalar);
    this.neededCount = this.fields.findLastIndex((field) => !field.isOptional || field.fallback) + 1;
  }

  /** The fields in the order that `writer` wants them. */
  orderFor(writer: CodecWriter): readonly Field[] {
    const { goesFirst } = writer;
    if (!goesFirst) return this.fields;
    if (this.#orderedFor !== goesFirst) {
      this.#order = this.#sorted((field) => goesFirst.call(writer, field.name, isScalar(field)));
      this.#orderedFor = goesFirst;
    }
    return this.#order;
  }

  #sorted(goesFirst: (field: Field) => boolean): Field[] {
    return [...this.fields.filter(goesFirst), ...this.fields.filter((field) => !goesFirst(field))];
  }
}

function isScalar({ binding }: Field): boolean {
  return binding.forms < Form.Record;
}
