// How the compiler compares a field's type with its property's. This file has only types.
import type { Infer } from "../../tokens/declared-type.js";

/** One type may be narrower than the other, as a union of literals is than `string`; but not by null. */
export type Agrees<Declared, Property> = unknown extends Declared | Property
  ? true
  : [null extends Declared ? 1 : 0] extends [null extends Property ? 1 : 0]
    ? [Exclude<Property, undefined>] extends [Declared]
      ? true
      : [Exclude<Declared, undefined>] extends [Property]
        ? true
        : false
    : false;

/** No program's type fits this, so the compiler prints it in the first line of its error. */
export type Mismatch<Declared, Property> = [Declared] extends [unknown]
  ? { error: "The field's type does not match the property's"; field: Declared; property: Property }
  : never;

/**
 * Includes `true` if some value may be of both types. `define` asks no more than this, because it once asked nothing,
 * and a program whose types merely overlap works.
 */
type Overlaps<A, B, Depth extends unknown[] = []> = unknown extends A | B
  ? true
  : [A] extends [never]
    ? true
    : [B] extends [never]
      ? true
      : Depth["length"] extends 4
        ? true
        : MembersOverlap<NonNullable<A>, NonNullable<B>, [...Depth, 0]>;

/** `Overlaps`, for each pair of members of two unions. It is `never` if either is only null. */
type MembersOverlap<A, B, Depth extends unknown[]> = A extends B
  ? true
  : B extends A
    ? true
    : [A, B] extends [readonly (infer X)[], readonly (infer Y)[]]
      ? Overlaps<X, Y, Depth>
      : [A, B] extends [ReadonlyMap<infer K, infer X>, ReadonlyMap<infer L, infer Y>]
        ? ObjectsOverlap<{ key: K; value: X }, { key: L; value: Y }, Depth>
        : [A, B] extends [ReadonlySet<infer X>, ReadonlySet<infer Y>]
          ? Overlaps<X, Y, Depth>
          : [A, B] extends [string, string] | [number, number] | [bigint, bigint]
            ? [A & B] extends [never]
              ? false
              : true
            : [Extract<A | B, string | number | bigint | boolean | Iterable<unknown> | Date>] extends [never]
              ? ObjectsOverlap<A, B, Depth>
              : [A, B] extends [ArrayBufferView, ArrayBufferView]
                ? true
                : false;

/** The keys that `A` requires and `B` lacks. */
type Lacking<A, B> = { [K in keyof A]-?: K extends keyof B ? never : object extends Pick<A, K> ? never : K }[keyof A];

type Clashing<A, B, Depth extends unknown[]> = {
  [K in keyof A & keyof B]: Refutes<Overlaps<A[K], B[K], Depth>> extends true ? K : never;
}[keyof A & keyof B];

type ObjectsOverlap<A, B, Depth extends unknown[]> = [Clashing<A, B, Depth>] extends [never]
  ? [Lacking<A, B>] extends [never]
    ? true
    : [Lacking<B, A>] extends [never]
      ? true
      : false
  : false;

type Refutes<Answers> = true extends Answers ? false : false extends Answers ? true : false;

/** The type of the values of an entry of `define`'s `fields`. */
type DeclaredBy<Entry> = Entry extends { readonly "~kfor": string } | { readonly "~standard": unknown }
  ? Infer<Entry>
  : Entry extends { readonly prototype: unknown }
    ? Infer<Entry>
    : Infer<Entry extends { readonly type: infer T } ? T : Entry>;

/** The entries of `Given` that no value of their property fits. A private property cannot be seen, and is not one. */
type WrongKeys<T, Given, K = keyof Given> = K extends keyof Given & keyof T
  ? Refutes<Overlaps<DeclaredBy<Given[K]>, T[K]>> extends true
    ? K
    : never
  : never;

type Outcome<Keys> = [Keys] extends [never] ? "right" : "wrong";

/**
 * What `define` takes as `fields`: `Usual`, unless an entry of `Given` is known to be wrong.
 *
 * In a generic function, `WrongKeys` stays unresolved, and a plain condition on it would refuse every argument. A record
 * whose keys are unresolved has no properties, so a condition on that is resolved. `Now` holds it back until the call, where it
 * takes its default; the branch that is never taken is where `Given` is inferred.
 */
export type CheckedFields<T, Given, Usual, Now> = Now extends 0
  ? (Now extends 0 ? { of: Record<Outcome<WrongKeys<T, Given>>, true> } : never) extends {
      of: { right?: true; wrong?: never };
    }
    ? Usual
    : { readonly [K in keyof Given]: K extends WrongKeys<T, Given> ? WrongEntry<Given[K], T[K]> : unknown }
  : Given;

/** The compiler reports an entry that has options at its `type`. */
type WrongEntry<Entry, Property> = Entry extends { readonly type: unknown; readonly "~standard"?: never }
  ? { readonly [option: string]: unknown; readonly type: Mismatch<DeclaredBy<Entry>, Property> }
  : Mismatch<DeclaredBy<Entry>, Property>;
