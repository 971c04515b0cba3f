import { type ClassDefinition, type Field, lineageOf, type Shape } from "../model.js";
import { call, comments, fits, flat, keyOf, lines, object, quoted, type Text } from "./layout.js";
import type { Properties } from "./properties.js";
import { refinements } from "./rules.js";
import type { Scope } from "./scope.js";
import { ownRule, typeOf, unchecked, withType } from "./shapes.js";

const INDENT = "  ";

/** What the constructor of a class with defaults calls. `Object.assign` would put `undefined` in their place. */
const ASSIGN = `/** Copies \`fields\` to \`target\`. One that is \`undefined\` leaves the default as it is. */
function assign(target: object, fields: object | undefined): void {
  if (!fields) return;
  for (const [key, value] of Object.entries(fields)) if (value !== undefined) Reflect.set(target, key, value);
}`;

/** What the constructor of a PATCH's class calls last. The compiler gives every declared field a property. */
const DROP_UNSET = `/** Leaves \`patch\` only the properties that have a value, so that copying it elsewhere erases nothing. */
function dropUnset(patch: object): void {
  for (const [key, value] of Object.entries(patch)) if (value === undefined) Reflect.deleteProperty(patch, key);
}`;

/** Prints classes, with decorators or with `define`. */
export class ClassPrinter {
  /** The functions that the classes which were printed need in their module. */
  readonly helpers = new Set<string>();
  readonly #scope: Scope;
  readonly #properties: Properties;
  readonly #usesDefine: boolean;

  constructor(scope: Scope, usesDefine: boolean) {
    this.#scope = scope;
    this.#properties = scope.properties;
    this.#usesDefine = usesDefine;
  }

  print(definition: ClassDefinition): string {
    const scope = this.#scope;
    const { base, isAbstract, fields } = definition;
    const name = scope.nameOf(definition);
    const nameInFiles = quoted(definition.nameInFiles ?? name);
    const members = fields.map((field) => this.#member(field, definition));
    // Fields of one line each stand together.
    const gap = members.some((member) => member.includes("\n")) ? "\n\n" : "\n";
    // A private member makes the compiler tell classes apart, and its errors quote the name. It has no value at run time.
    const advice = quoted(isAbstract ? `use new with a subclass of ${name}` : `use new ${name}()`);
    const brand = definition.isNominal && `${INDENT}declare private readonly ${advice}: never;`;
    const body = [brand, members.join(gap), this.#constructorOf(definition)].filter(Boolean).join("\n\n");
    const head = `export ${isAbstract ? "abstract " : ""}class ${name}${base ? ` extends ${scope.nameOf(base)}` : ""}`;
    const declaration = `${head} {${body && `\n${body}\n`}}`;
    const options = this.#classOptions(definition);
    if (!this.#usesDefine) {
      const decorator = call(
        `@${scope.use("serializable")}`,
        nameInFiles,
        ...(options.length > 0 ? [object(options)] : []),
      );
      scope.defined.add(definition);
      return `${comments(definition)}${lines(decorator)}\n${declaration}`;
    }
    scope.defined.add(definition);
    const entries = fields.map((field): Text => {
      const [type, own] = this.#declaration(field, definition);
      return [`${keyOf(this.#properties.nameOf(field))}: `, own.length > 0 ? object([["type: ", type], ...own]) : type];
    });
    const all = [`name: ${nameInFiles}`, ...options, ...(entries.length > 0 ? [["fields: ", object(entries)]] : [])];
    return `${comments(definition)}${declaration}\n${lines([call(scope.use("define"), name, object(all)), ";"])}`;
  }

  #classOptions(definition: ClassDefinition): Text[] {
    const scope = this.#scope;
    const { isAbstract, options, tests = [] } = definition;
    const naming = this.#properties.namingOf(definition);
    const entries = scope.entries({ abstract: isAbstract || undefined, naming, ...options });
    if (scope.hasRules && definition.rule) return [...entries, `validate: ${scope.code(definition.rule)}`];
    if (!scope.hasRules || tests.length === 0) return entries;
    scope.usesZod = true;
    return [...entries, [`validate: z.custom<${scope.nameOf(definition)}>()`, refinements(tests, scope)]];
  }

  /** The field's type and its options. */
  #declaration(field: Field, owner: ClassDefinition): [Text, Text[]] {
    const scope = this.#scope;
    const type = unchecked(field.shape, scope);
    const rule = ownRule(field.shape, scope);
    const { meta, ...others } = field.options ?? {};
    const options = { name: this.#properties.keyOf(field, owner), optional: field.optional || undefined, ...others };
    return [type, [...scope.entries(options), ...(rule ? [["validate: ", rule]] : []), ...scope.entries({ meta })]];
  }

  #member(field: Field, owner: ClassDefinition): string {
    const property = this.#property(field, owner);
    if (this.#usesDefine) return comments(field, INDENT) + property;
    const [type, options] = this.#declaration(field, owner);
    const decorator = call(`@${this.#scope.use("field")}`, type, ...(options.length > 0 ? [object(options)] : []));
    const line = `${INDENT}${flat(decorator)} ${property.trimStart()}`;
    return comments(field, INDENT) + (fits(line) ? line : `${lines(decorator, INDENT)}\n${property}`);
  }

  #property(field: Field, owner: ClassDefinition): string {
    const scope = this.#scope;
    const { shape, optional, initial, isFixed, overrides } = field;
    const name = `${overrides ? "override " : ""}${isFixed ? "readonly " : ""}${this.#properties.nameOf(field)}`;
    // The compiler lets no field be declared again without a value.
    const value = initial !== undefined ? flat(scope.value(initial)) : overrides && "undefined as never";
    const end = value === undefined ? ";" : ` = ${value};`;
    if (isFixed && shape.kind === "enum" && initial !== null) return INDENT + name + end;
    const head = `${name}${optional && initial === undefined ? "?" : value === undefined ? "!" : ""}:`;
    if (this.#usesDefine || !this.#isLaterClass(shape, owner)) return withType(head, shape, scope, INDENT) + end;
    const inner = shape.kind === "nullable" ? shape.inner : shape;
    const type = `${scope.use("Forward", true)}<${typeOf(inner, scope)}>${inner === shape ? "" : " | null"}`;
    return `${INDENT}${head} ${type}${end}`;
  }

  /** Whether `emitDecoratorMetadata` would name a class here before it is defined. */
  #isLaterClass(shape: Shape, owner: ClassDefinition): boolean {
    if (shape.kind === "nullable") return this.#isLaterClass(shape.inner, owner);
    if (shape.kind !== "named") return false;
    const { definition } = shape;
    if (definition.kind === "alias") return this.#isLaterClass(definition.shape, owner);
    return definition !== owner && !this.#scope.defined.has(definition);
  }

  /** A class has no methods, so its own type says which fields it takes. The reader passes none. */
  #constructorOf(definition: ClassDefinition): string {
    const fields = fieldsOf(definition);
    const { base } = definition;
    const isPatch = lineageOf(definition).some((each) => each.isPatch) && fields.some(({ optional }) => optional);
    if (definition.fields.length === 0 && !(isPatch && definition.isPatch)) return "";
    const keys = (some: readonly Field[]): string =>
      some.map((field) => quoted(this.#properties.nameOf(field))).join(" | ");
    const name = this.#scope.nameOf(definition);
    if (fields.every(({ isFixed }) => isFixed) && !(base && takesFields(base))) return "";
    const fixed = fields.filter(({ isFixed }) => isFixed);
    const demanded = fields.filter(({ optional, initial }) => !optional && initial === undefined);
    const all = definition.isNominal ? `Pick<${name}, keyof ${name}>` : name;
    const taken = fixed.length === fields.length ? "object" : fixed.length > 0 ? `Omit<${name}, ${keys(fixed)}>` : all;
    const hasPresets = fields.some(({ initial, isFixed }) => initial !== undefined && !isFixed);
    const required = demanded.length > 0 ? ` & Pick<${name}, ${keys(demanded)}>` : "";
    const type = `fields${required ? "" : "?"}: ${hasPresets ? `Partial<${taken}>${required}` : taken}`;
    const parameter = fits(`${INDENT}constructor(${type}) {`)
      ? type
      : `\n${INDENT.repeat(2)}${type.replace(" & ", ` &\n${INDENT.repeat(3)}`)},\n${INDENT}`;
    const hasDefaults = fields.some(({ initial }) => initial !== undefined);
    if (hasDefaults) this.helpers.add(ASSIGN);
    if (isPatch) this.helpers.add(DROP_UNSET);
    const copy = `${hasDefaults ? "assign" : "Object.assign"}(this, fields);`;
    const statements = [...(base ? [superCall(base, definition)] : []), copy, ...(isPatch ? ["dropUnset(this);"] : [])];
    return [`constructor(${parameter}) {`, ...statements.map((each) => INDENT + each), "}"]
      .map((line) => INDENT + line)
      .join("\n");
  }
}

/** The fields of a class with those that it inherits and does not declare again. */
function fieldsOf(definition: ClassDefinition): Field[] {
  const all = lineageOf(definition).flatMap(({ fields }) => fields);
  const overridden = new Set(all.map(({ overrides }) => overrides));
  return all.filter((field) => !overridden.has(field));
}

function takesFields(definition: ClassDefinition): boolean {
  return lineageOf(definition).some(({ fields }) => fields.some(({ isFixed }) => !isFixed));
}

function superCall(base: ClassDefinition, { fields }: ClassDefinition): string {
  if (!takesFields(base)) return "super();";
  // The base demands a field that this class fills in itself.
  const isPreset = fields.some(({ overrides, initial }) => overrides && initial !== undefined);
  return isPreset ? "super(fields as never);" : "super(fields);";
}
