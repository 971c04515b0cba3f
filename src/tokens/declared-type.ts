/** A class, whatever its constructor takes. */
export type Class<T = object> = abstract new (...args: never) => T;

/** A validator that follows the Standard Schema interface, as those of zod, Valibot and ArkType do. */
export interface StandardSchema<T = unknown> {
  /** The interface's one property. */
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: T } | undefined;
  };
}

/** A type made by `mapOf`, `oneOf`, `converter` and the like, for values of `T`. */
export interface TypeOf<T> {
  /** Marks the object as a type. Its values are not part of the API. */
  readonly "~kfor": string;
  /** Never set: it only carries `T`. */
  readonly "~value"?: { readonly value: T };
}

/** What declares a value: `String`, a class, `[T]`, `mapOf(K, V)`, a zod schema, or a thunk that gives one. */
export type Type =
  TypeOf<unknown> | StandardSchema | readonly Type[] | (() => unknown) | { readonly prototype: unknown };

/** Whether `value` is a type rather than an object of options. */
export function isType(value: unknown): value is Type {
  if (typeof value !== "object") return typeof value === "function";
  return value !== null && (Array.isArray(value) || "~kfor" in value || "~standard" in value);
}

/** The TypeScript type of the values that `T` declares. */
export type Infer<T> = Type extends T
  ? unknown
  : T extends StringConstructor
    ? string
    : T extends NumberConstructor
      ? number
      : T extends BooleanConstructor
        ? boolean
        : T extends BigIntConstructor
          ? bigint
          : T extends DateConstructor
            ? Date
            : T extends Uint8ArrayConstructor
              ? Uint8Array
              : InferComposite<T>;

/** `Infer`, for a type that is no built-in constructor. */
type InferComposite<T> =
  T extends TypeOf<infer Value>
    ? Value
    : T extends StandardSchema<infer Output>
      ? Output
      : T extends readonly (infer Item)[]
        ? Infer<Item>[]
        : T extends Class<infer Instance>
          ? Instance
          : T extends () => infer Later
            ? Infer<Later>
            : T extends { readonly prototype: infer Instance }
              ? Instance
              : unknown;
