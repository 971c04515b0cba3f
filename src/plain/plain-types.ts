type Callable = (...args: never) => unknown;

/** The properties of `T` that hold data. */
type Data<T> = { [K in keyof T as T[K] extends Callable ? never : K extends symbol ? never : K]: T[K] };

/**
 * What `toPlain` gives for a `T`, in which the values of `Kept` stay as they are. It is worked out from the properties
 * of `T`, so it knows neither which are declared nor their names in files.
 */
export type Plain<T, Kept = never> = unknown extends T
  ? unknown
  : T extends Kept | string | number | boolean | null | undefined
    ? T
    : T extends bigint | Uint8Array | RegExp
      ? string
      : T extends ReadonlyMap<infer Key, infer Value>
        ? [Key] extends [string]
          ? Record<string, Plain<Value, Kept>>
          : [Plain<Key, Kept>, Plain<Value, Kept>][]
        : T extends readonly unknown[]
          ? { [I in keyof T]: Plain<T[I], Kept> }
          : T extends ReadonlySet<infer Item>
            ? Plain<Item, Kept>[]
            : T extends { toJSON(): string }
              ? string
              : { [K in keyof Data<T>]: Plain<Data<T>[K], Kept> };

/** What `fromPlain` takes for a `T`. Any property may be left out, since its type does not say if it is optional. */
export type PlainInput<T> = unknown extends T
  ? unknown
  : T extends string | number | boolean | null | undefined
    ? T
    : T extends bigint | Uint8Array | RegExp | { toJSON(): string }
      ? T | string | (T extends bigint | Date ? number : never)
      : T extends ReadonlyMap<infer Key, infer Value>
        ? T | Record<string, PlainInput<Value>> | readonly (readonly [PlainInput<Key>, PlainInput<Value>])[]
        : T extends readonly (infer Item)[] | ReadonlySet<infer Item>
          ? T | readonly PlainInput<Item>[]
          : { [K in keyof Data<T>]?: PlainInput<Data<T>[K]> };
