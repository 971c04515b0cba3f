// What every kind of input comes to, and the printer prints. Definitions refer to each other by identity, so they may
// form cycles. Their names are only wishes: the printer makes each a unique identifier.
import type { KforError } from "../text/error.js";

/** A value that a type may be limited to. */
export type Literal = string | number | boolean | null;

/** The name of an export of `kfor`, inside a piece of `Code`. */
export interface Import {
  readonly kind: "import";
  readonly name: string;
  readonly isType?: boolean;
}

/** The name of a field's property, inside a piece of `Code`. */
export interface PropertyName {
  readonly kind: "property";
  readonly field: Field;
}

/** Source code, with what it refers to. Its strings are printed as they are, so quote any text from an input. */
export class Code {
  readonly parts: readonly (string | Import | PropertyName | Definition)[];

  constructor(...parts: readonly (string | Import | PropertyName | Definition)[]) {
    this.parts = parts;
  }
}

/** What is printed as a JavaScript literal. A key that holds `undefined` is left out. */
export type Value = Literal | bigint | undefined | Code | readonly Value[] | Options;

/** Options of a field or a class, such as `xml`, `meta` and `access`. */
export interface Options {
  readonly [option: string]: Value;
}

/** A rule that no facet states. */
export interface Test {
  /** A function that takes the value, and says whether it is good. */
  readonly accepts: Code;
  readonly message: string;
}

/** Limits on a value, which become a rule. `--no-rules` leaves them out. */
export interface Facets {
  /** The characters of a string, the items of a list, the keys of a record or the number of bytes. */
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  /** What to say of a list that is below `minLength`, in place of zod's words. */
  readonly tooFew?: string | undefined;
  /** A string must match them all. */
  readonly patterns?: readonly RegExp[] | undefined;
  /** These five are for `number` and `bigint`. */
  readonly integer?: boolean | undefined;
  readonly minimum?: number | bigint | undefined;
  readonly maximum?: number | bigint | undefined;
  readonly exclusiveMinimum?: number | bigint | undefined;
  readonly exclusiveMaximum?: number | bigint | undefined;
  readonly tests?: readonly Test[] | undefined;
  /** A rule that is no zod schema, such as `xs.facets(…)`. */
  readonly rule?: Code | undefined;
}

/** One of the named values of a choice. */
export interface Alternative extends Documented {
  readonly property: string;
  readonly shape: Shape;
  readonly options?: Options | undefined;
}

/** A `choiceOf`. Its type takes several lines, so it belongs in an alias. */
export interface ChoiceShape {
  readonly kind: "choice";
  readonly alternatives: readonly Alternative[];
  readonly options: Options;
}

/** The types that have no parts. */
export type ScalarKind = "string" | "number" | "boolean" | "bigint" | "numberText" | "date" | "bytes" | "any";

/** The type of a field, of an alias or of a document. A bigint that `isNumeric` is a number under `api` too. */
export type Shape = (
  | { readonly kind: ScalarKind; readonly isNumeric?: boolean }
  | { readonly kind: "enum"; readonly values: readonly Literal[] }
  /** A list with a `separator` is `delimited`. */
  | { readonly kind: "list" | "record" | "nullable"; readonly inner: Shape; readonly separator?: Value }
  | { readonly kind: "tuple"; readonly members: readonly Shape[] }
  /** `by` is the export of `kfor` that makes it. The default is `oneOf`. */
  | { readonly kind: "union"; readonly members: readonly Shape[]; readonly by?: string }
  | { readonly kind: "named"; readonly definition: ClassDefinition | AliasDefinition }
  | ChoiceShape
  /** Any other: the expression that declares it, the TypeScript type of its values, and whose facets it takes. */
  | { readonly kind: "code"; readonly declared: Code; readonly type: Code; readonly like?: ScalarKind }
) & { readonly facets?: Facets | undefined };

/** What is said of a definition or a field. It is text from the input, which the printer keeps inside its comment. */
export interface Documented {
  /** Its TSDoc. */
  doc?: string | undefined;
  deprecated?: boolean | undefined;
  /** Plain comments, such as what is not checked here. */
  notes?: readonly string[] | undefined;
}

/** A field of a class. */
export interface Field extends Documented {
  /** Its name in files; `undefined` if it has none there, as for text or a flattened record. */
  key: string | undefined;
  /** What to make the property's name from, if not from `key`. */
  name?: string | undefined;
  shape: Shape;
  optional?: boolean | "without-api" | undefined;
  /** Its first value. The constructor does not demand it then. */
  initial?: Value;
  /** It always holds `initial`, as a tag does. The constructor does not take it. */
  isFixed?: boolean | undefined;
  /** The field of a base class that this one declares again, with a narrower type. */
  overrides?: Field | undefined;
  options?: Options | undefined;
}

/** A class. A place that declares it also reaches its subclasses in `Module.definitions`. */
export interface ClassDefinition extends Documented {
  readonly kind: "class";
  name: string;
  /** The name that `@serializable` gets, if that is not the identifier. */
  nameInFiles?: string | undefined;
  base?: ClassDefinition | undefined;
  isAbstract?: boolean | undefined;
  /** The compiler takes only an instance for it, and no object of the same shape. */
  isNominal?: boolean | undefined;
  /** It is the body of a PATCH, so an instance has a property only for what was sent. */
  isPatch?: boolean | undefined;
  /** Its own, without those that it inherits. */
  fields: Field[];
  options?: Options | undefined;
  /** Rules for the whole instance. */
  tests?: readonly Test[] | undefined;
  /** Or, in their place, one that is no zod schema. */
  rule?: Code | undefined;
}

/** A name for a type that is no class. It is exported as a value and as a TypeScript type. */
export interface AliasDefinition extends Documented {
  readonly kind: "alias";
  name: string;
  shape: Shape;
}

/** A constant that the module does not export, such as a namespace or a function for rules. Its name is kept if it can be. */
export interface ConstantDefinition extends Documented {
  readonly kind: "constant";
  name: string;
  value: Value;
}

/** Anything that has a name in the module. */
export type Definition = ClassDefinition | AliasDefinition | ConstantDefinition;

/** One file of source code. */
export interface Module {
  /** The type of a whole document, which is the default export. */
  readonly root?: Shape | undefined;
  /** What is printed even if the root does not reach it. */
  readonly exports?: readonly Definition[] | undefined;
  /** Where subclasses are looked for. Of two definitions that want one name, the earlier here gets it. */
  readonly definitions: readonly Definition[];
  /** What the input says and the code does not. */
  readonly warnings: readonly KforError[];
}

/** A Date in one of the forms of `dateAs`. */
export function dateIn(form: string): Shape {
  return { kind: "code", declared: new Code(imported("dateAs"), `("${form}")`), type: new Code("Date") };
}

/** A Date that is written as a day, with no time. */
export const DAY: Shape = dateIn("date");

/** The type that `definition` names. */
export function named(definition: ClassDefinition | AliasDefinition): Shape {
  return { kind: "named", definition };
}

/** The export `name` of `kfor`, as a part of some `Code`. */
export function imported(name: string, isType = false): Import {
  return { kind: "import", name, isType };
}

/** `definition` and the classes that it extends, the most distant first. */
export function lineageOf(definition: ClassDefinition): ClassDefinition[] {
  return definition.base ? [...lineageOf(definition.base), definition] : [definition];
}

/** The type that `shape` names, through any aliases. */
export function unaliased(shape: Shape): Shape {
  return shape.kind === "named" && shape.definition.kind === "alias" ? unaliased(shape.definition.shape) : shape;
}

/** The types that `shape` is made of. */
export function partsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === "choice") return shape.alternatives.map((each) => each.shape);
  return "inner" in shape ? [shape.inner] : "members" in shape ? shape.members : [];
}
