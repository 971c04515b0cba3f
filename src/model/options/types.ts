import type { Class, StandardSchema, Type, TypeOf } from "../../tokens/declared-type.js";
import type { ClassXmlOptions, XmlOptions } from "../../tokens/name.js";
import type { ApiOptions } from "../../tokens/nesting.js";
import type { ShapeOptions } from "../../tokens/reading/inference.js";

/** How a property's name becomes its name in files. */
export type Naming =
  "camelCase" | "PascalCase" | "snake_case" | "SCREAMING_SNAKE_CASE" | "kebab-case" | ((property: string) => string);

/** What to do with a field that the class does not declare. */
export type UnknownFields = "ignore" | "error" | "keep";

export const UNKNOWN_FIELDS: readonly UnknownFields[] = ["ignore", "error", "keep"];

/** What documents a field or a class in a JSON Schema. It has no effect on reading or writing. */
export interface Meta {
  /** What it is for. */
  readonly description?: string | undefined;
  /** Sample values, as JSON has them. */
  readonly examples?: readonly unknown[] | undefined;
  /** It should no longer be used. */
  readonly deprecated?: boolean | undefined;
}

/** What a rule that is a function says of a value: nothing if it is sound. `keys` lead to the part at fault. */
export type RuleResult =
  undefined | string | { readonly message: string; readonly keys?: readonly (string | number)[] };

/** Checks a value, and does not change it: a Standard Schema, or a function. Only asynchronous calls await one. */
export type Rule<T = unknown> = StandardSchema | { check(value: T): RuleResult | Promise<RuleResult> }["check"];

/** The options of `@field`, for a value of `T`. */
export interface FieldOptions<T = unknown> {
  /**
   * The field may be absent, and then keeps what the constructor gave it. `undefined` is not written. With
   * `"without-api"`, it is still required under `api`, wherever its `access` lets it go.
   */
  readonly optional?: boolean | "without-api";
  /** The name in files. `naming` does not change it. */
  readonly name?: string;
  /** Its place in nested objects, such as `["address", "city"]`. Fields may share a prefix. `naming` does not change it. */
  readonly path?: readonly string[];
  /** The fields of its class stand among this class's own. A record takes all the keys that no field has. */
  readonly flatten?: boolean;
  /** It is written, and passed over on reading. A getter then needs no setter. */
  readonly computed?: boolean;
  /** Other names that are read as this field. */
  readonly aliases?: readonly string[];
  /** With the option `groups`, the field counts only if one of these is named. */
  readonly groups?: readonly string[];
  /** Under the option `api`, the field is only in requests, only in responses, or in neither. Otherwise it has no effect. */
  readonly access?: "request" | "response" | "none" | undefined;
  /** Hidden in dumps, logs and errors. It is still written, except in a response under the option `api`. */
  readonly secret?: boolean;
  /** Checks the value after it is read, and before it is written. It is short for the type `checked(T, rule)`. */
  readonly validate?: Rule<T>;
  /** How the field appears in other people's XML. */
  readonly xml?: XmlOptions;
  /** Documents the field in a JSON Schema. */
  readonly meta?: Meta;
}

/** Takes an object's fields, as plain values under their names in the file, one version up. */
export type Migration = {
  upgrade(data: Record<string, unknown>): object;
}["upgrade"];

/** The options that let in what other programs write. A call's beat a class's. */
interface ToleranceOptions {
  /** The names of fields match in any letter case. */
  readonly ignoreCase?: boolean | undefined;
  /** Null in an optional field that is not nullable counts as absence. */
  readonly nullAsAbsent?: boolean | undefined;
}

/** The value of a discriminator. */
export type Tag = NonNullable<ClassOptions["tag"]>;

/** The options of `@serializable`. `Fields` is what `create` gets, where private fields make that differ from `T`. */
export interface ClassOptions<T = unknown, Fields = T> extends ToleranceOptions {
  /** Other names that are read as this class. */
  readonly aliases?: readonly string[];
  /** The field that holds the class name, for this class and its subclasses, in place of `$type`. */
  readonly discriminator?: string;
  /** Only its subclasses are read and written. TypeScript's `abstract` leaves no trace for a reader to see. */
  readonly abstract?: boolean;
  /** The value of the discriminator for this class, if that is not its name. */
  readonly tag?: string | number | boolean;
  /** With a discriminator: an object that has none is of this class. */
  readonly default?: boolean;
  /** With a discriminator: the field that holds all the others, as `data` in `{"type": "a", "data": {…}}`. */
  readonly content?: string | undefined;
  /** In place of a discriminator: the tag is the one key of an object around the fields, as in `{"Circle": {…}}`. */
  readonly tagAsKey?: boolean;
  /** This subclass takes the tags that no other has. It keeps the tag and the fields that it read, and writes them back. */
  readonly fallback?: boolean;
  /** The naming of this class's fields, whatever a call asks for. */
  readonly naming?: Naming;
  /** The default of the option `unknownFields` for this class. */
  readonly unknownFields?: UnknownFields;
  /** Written as `$version`. Data with none has version 1. */
  readonly version?: number;
  /** `migrations[n]` takes data of version `n` to version `n + 1`. */
  readonly migrations?: Readonly<Record<number, Migration>>;
  /** How the class appears in other people's XML. */
  readonly xml?: ClassXmlOptions;
  /** Documents the class in a JSON Schema. A subclass does not inherit it. */
  readonly meta?: Meta;
  /** Checks a whole instance whose fields are sound, before `afterRead`. Its `keys` are properties. Subclasses inherit it. */
  readonly validate?: Rule<T>;
  /** Builds an instance from its fields, by property name. The reader then assigns any field that it did not use. */
  create?(fields: Fields): T;
  /** Runs before an instance is written. */
  beforeWrite?(instance: T): void;
  /** Runs when an instance has all its fields. */
  afterRead?(instance: T): void;
}

/** The options that reading and writing classes share. */
export interface BindingOptions extends ApiOptions {
  /** Keep the identity of shared and cyclic objects, with `$id` and `$ref`. */
  readonly references?: boolean | undefined;
  /** With `false`, no `$version` is written, and data that has none is current. For programs that know of no versions. */
  readonly versions?: boolean | undefined;
  /** The naming of fields, for classes that have none of their own. */
  readonly naming?: Naming | undefined;
  /** Only fields in one of these groups, and those in none, are written and read. */
  readonly groups?: readonly string[] | undefined;
  /** Where no type is declared, the values that one of these recognizes are written as `Name[value: …]`, and read back. */
  readonly converters?: Readonly<Record<string, TypeOf<unknown>>> | undefined;
}

/** How tokens become values. */
export interface BindReadOptions extends BindingOptions, ShapeOptions, ToleranceOptions {
  /** Classes to build where no type is declared. Objects of any other class read as plain objects. */
  readonly classes?: readonly Class[] | undefined;
  /** Default: the class's own setting, else `"ignore"`. */
  readonly unknownFields?: UnknownFields | undefined;
  /** Go on after a fault in the data, so that the error has up to 100 `issues`. The default under `api`. */
  readonly allErrors?: boolean | undefined;
  /** Merge the input into this object, as RFC 7396 does, and give it back. If any is refused, it is left unchanged. */
  readonly into?: object | undefined;
  /** Checks the result, or each record. */
  readonly validate?: Rule | undefined;
}

/** How values become tokens. */
export interface BindWriteOptions extends BindingOptions {
  /** Declares the root; for `writeEach`, each item. */
  readonly type?: Type | undefined;
  /** Leave out a required field that is `undefined`, as in an entity that was loaded with only some columns. */
  readonly partial?: boolean | undefined;
  /** Write the stack of an Error that no type declares. */
  readonly stacks?: boolean | undefined;
}
