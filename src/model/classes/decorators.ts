import { KforError } from "../../text/error.js";
import { optionCheck } from "../../text/option-table.js";
import type { Class, Infer, Type } from "../../tokens/declared-type.js";
import { CLASS, FIELD } from "../options/table.js";
import type { ClassOptions, FieldOptions } from "../options/types.js";
import { isOptions } from "../schemas/other-schemas.js";
import type { Agrees, Mismatch } from "./agreement.js";
import { DECLARATION, declarationOf, declareClass, type FieldDeclaration } from "./declaration.js";

// tsc hands decorators their metadata only if this exists before the class is defined.
// esbuild and Babel fall back on the same registered symbol.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for("Symbol.metadata");

/**
 * The type of a property whose class is declared later. Under `emitDecoratorMetadata`, it keeps
 * tsc from emitting a reference to that class: `@field(() => Customer) customer!: Forward<Customer>`.
 */
export type Forward<T> = T & {};

/** The context of any member that `field` can declare. */
type MemberContext<This, Value> =
  | ClassFieldDecoratorContext<This, Value>
  | ClassAccessorDecoratorContext<This, Value>
  | ClassGetterDecoratorContext<This, Value>
  | ClassSetterDecoratorContext<This, Value>;

/** As much of that context as tells the member's type. The compiler infers from it sooner. */
interface MemberAccess<This, Value> {
  readonly kind: "field" | "accessor" | "getter" | "setter";
  readonly access: { get?(object: This): Value; set?(object: This, value: Value): void };
}

/** What `field` returns: a standard or a legacy decorator for a property of type `Value`. */
export interface FieldDecorator<Value> {
  /**
   * The common case, which the compiler checks without inferring anything. The lookup leaves nullable types to the last
   * overload, and keeps the compiler from inferring `Value` backwards from each property.
   */
  (
    target: undefined,
    context: [ClassFieldDecoratorContext<unknown, Value | undefined>, never][null extends Value ? 1 : 0],
  ): void;
  /** As a legacy decorator, under `experimentalDecorators`. */
  (prototype: object, property: string | symbol, descriptor?: PropertyDescriptor): void;
  /** As a standard decorator. A mismatch is its result, since the compiler names a wrong result in its first line. */
  <This, Property>(
    target: unknown,
    context: MemberAccess<This, Property>,
  ): Agrees<Value, Property> extends true ? void : Mismatch<Value, Property>;
}

/** What `serializable` returns: a standard or a legacy class decorator. */
export type SerializableDecorator<T> = (type: { readonly prototype: T }, context?: unknown) => void;

const checkClass = /* @__PURE__ */ optionCheck<ClassOptions>(() => CLASS);
const checkField = /* @__PURE__ */ optionCheck<FieldOptions>(() => FIELD);

/** Makes a class serializable. `name` is its name in files; a string, so that minifiers cannot change it. */
export function serializable<T = unknown, Fields = T>(
  name: string,
  options: ClassOptions<T, Fields> = {},
): SerializableDecorator<T> {
  if (typeof name === "function") throw new KforError("model", 'Write @serializable("Name"), with the name in files.');
  checkClass(options);
  return (type, context) =>
    declareClass(type as Class, name, options, (context as DecoratorContext | undefined)?.metadata);
}

let fieldCount = 0;

/** Declares a property of `type`. It is required unless it is `optional`. */
export function field<const T extends Type>(type: T, options?: FieldOptions<Infer<T>>): FieldDecorator<Infer<T>>;
/** Takes the type from the property. Needs legacy decorators, `emitDecoratorMetadata` and reflect-metadata. */
export function field(options?: FieldOptions): FieldDecorator<unknown>;
export function field(...given: [(Type | FieldOptions)?, FieldOptions?]): FieldDecorator<unknown> {
  const [first, second] = given;
  if (typeof second === "string" || (second && "addInitializer" in second)) {
    throw new KforError("model", "Write @field(String), with the property's type in parentheses.");
  }
  const isBare = given.length === 0 || (isOptions(first) && !second);
  const options = ((isBare ? first : second) as FieldOptions | undefined) ?? {};
  checkField(options);
  const order = fieldCount++;
  return (target: unknown, place: unknown): undefined => {
    const context = place as string | MemberContext<unknown, unknown>;
    const isLegacy = typeof context !== "object";
    const property = isLegacy ? context : context.name;
    const isStatic = isLegacy ? typeof target === "function" : context.static;
    if (typeof property !== "string" || isStatic || (!isLegacy && (context.kind as string) === "method")) {
      const reason = `@field cannot declare ${String(property)}: it takes an instance's property with a name.`;
      throw new KforError("model", reason);
    }
    const type = isBare ? () => reflectedType(isLegacy ? target : undefined, property) : (first as Type);
    if (isLegacy) declarationOf((target as object).constructor as Class).fields.push({ property, type, options });
    else {
      const fields = fieldsIn(context.metadata);
      const declared = { property, type, options, ...(context.private && { accessors: context.access }) };
      // Accessors are decorated before all fields. Put a field back where the source has it.
      if (context.kind !== "field") fields.push({ ...declared, order });
      else fields.splice(fields.findLastIndex((other) => (other.order ?? order) <= order) + 1, 0, declared);
    }
  };
}

function fieldsIn(metadata: object | undefined): FieldDeclaration[] {
  if (!metadata) {
    throw new KforError("model", "This compiler gives decorators no metadata. Use TypeScript 5.2 or later.");
  }
  // A subclass's metadata inherits from its parent's, whose list must not grow.
  if (!Object.hasOwn(metadata, DECLARATION)) Object.assign(metadata, { [DECLARATION]: [] });
  return Reflect.get(metadata, DECLARATION);
}

function reflectedType(prototype: unknown, property: string): Type {
  const { getMetadata } = Reflect as { getMetadata?: (key: string, target: unknown, property: string) => unknown };
  const type = prototype ? getMetadata?.("design:type", prototype, property) : undefined;
  if (type !== undefined && type !== Object && type !== Function) return type as Type;
  const cause =
    type === undefined
      ? "Without one it needs experimentalDecorators, emitDecoratorMetadata, and reflect-metadata imported first."
      : "The compiler's metadata does not say what this property holds.";
  throw new KforError("model", `Give @field a type, as in @field(String) or @field(() => TheClass). ${cause}`);
}
