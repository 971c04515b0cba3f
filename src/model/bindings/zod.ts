import type { StandardSchema } from "../../tokens/declared-type.js";
import type { Verdict } from "./validation.js";

/** What we read of a zod 4 schema, through the interface that zod offers to libraries. zod is never imported. */
export interface Zod extends StandardSchema {
  readonly _zod: {
    readonly def: ZodDefinition;
    readonly optin?: string;
    readonly values?: ReadonlySet<unknown>;
    /** For a lazy schema: what its getter gave. */
    readonly innerType: Zod;
    /** For an option of a discriminated union: the literals that each key may hold. */
    readonly propValues?: Readonly<Record<string, ReadonlySet<unknown> | undefined>>;
    run(payload: { value: unknown; issues: unknown[] }, context: object): { value: unknown; issues: unknown[] };
  };
  safeEncode?(value: unknown): { data?: unknown; error?: Verdict };
}

export interface ZodDefinition
  extends Readonly<Record<"innerType" | "element" | "keyType" | "valueType" | "in" | "left" | "right", Zod>> {
  readonly type: string;
  readonly coerce?: boolean;
  readonly shape: Readonly<Record<string, Zod>>;
  readonly catchall?: Zod;
  readonly options: readonly Zod[];
  readonly items: readonly Zod[];
  readonly rest?: Zod | null;
  readonly discriminator?: string;
}

export function isZod(schema: StandardSchema): schema is Zod {
  return "_zod" in schema;
}

/** Whether the schema takes a missing value, as `z.optional` and `z.default` do. */
export function acceptsAbsence(schema: StandardSchema): boolean {
  return isZod(schema) && schema._zod.optin !== undefined;
}
