import { settle } from "../binding/schemas/settle.js";
import { type JsonSchema, type JsonSchemaOptions, jsonSchemaOf } from "../json-schema/index.js";
import { SCHEMA_OF } from "../model/options/table.js";
import { notAType } from "../model/types/description.js";
import { type Issue, KforError } from "../text/error.js";
import { optionCheck } from "../text/option-table.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import type { ApiOptions } from "../tokens/nesting.js";
import { type FromPlainOptions, fromPlain, fromPlainTable } from "./from-plain.js";
import type { Plain, PlainInput } from "./plain-types.js";
import { requireSide } from "./side.js";
import { type NativeValues, type ToPlainOptions, toPlain, toPlainTable } from "./to-plain.js";

/** The options of a schema that reads: those of `fromPlain`. `allErrors` is on unless it is turned off. */
export interface SchemaOptions extends Omit<FromPlainOptions, "into"> {
  /** The default. */
  readonly direction?: "read" | undefined;
}

/** The options of a schema that writes: those of `toPlain`. */
export interface WriteSchemaOptions extends Omit<ToPlainOptions, "type"> {
  /** `validate` is `toPlain`. */
  readonly direction: "write";
}

/** A Standard Schema that is also a Standard JSON Schema. */
export interface Schema<Input = unknown, Output = unknown> {
  /** The one property of both standards. `libraryOptions` adds to the options of `schemaOf`, for one call. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "kfor";
    readonly validate: (
      value: unknown,
      options?: { readonly libraryOptions?: Record<string, unknown> | undefined },
    ) =>
      | { readonly value: Output; readonly issues?: undefined }
      | {
          readonly issues: readonly {
            readonly message: string;
            readonly path: readonly (string | number)[];
            readonly details?: Issue["details"];
          }[];
        };
    readonly jsonSchema: Readonly<
      Record<
        "input" | "output",
        (options: {
          readonly target: string;
          readonly libraryOptions?: Record<string, unknown> | undefined;
        }) => JsonSchema
      >
    >;
    /** Never set: it only carries the types. */
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type Standard = Schema["~standard"];

const checkReading = /* @__PURE__ */ optionCheck<SchemaOptions>(() => ({ ...fromPlainTable(), ...SCHEMA_OF }));
const checkWriting = /* @__PURE__ */ optionCheck<WriteSchemaOptions>(() => ({ ...toPlainTable(), ...SCHEMA_OF }));

/**
 * `type` as a Standard Schema, for a framework. Its `validate` is `fromPlain`, with every issue; where a rule is
 * asynchronous, it gives a promise. Without the option `api`, input can choose a subclass by `$type`, and run migrations.
 */
export function schemaOf<const T extends Type>(
  type: T,
  options?: SchemaOptions,
): Schema<PlainInput<Infer<T>>, Infer<T>>;
/** `type` as a Standard Schema, for a framework's responses. Its `validate` is `toPlain`. */
export function schemaOf<const T extends Type, const Native extends ToPlainOptions["native"] = undefined>(
  type: T,
  options: WriteSchemaOptions & { readonly native?: Native },
): Schema<Infer<T>, Plain<Infer<T>, NativeValues<Native>>>;
export function schemaOf(type: Type, options: SchemaOptions | WriteSchemaOptions = {}): Schema {
  const { direction, ...given } = options;
  const isWriting = direction === "write";
  (isWriting ? checkWriting : checkReading)(options);
  if (type === undefined) throw notAType(type);
  if ((given as FromPlainOptions).into !== undefined) {
    throw new KforError("misuse", "A schema serves many calls, so it takes no `into`. Give that to `fromPlain`.");
  }
  const usual = isWriting ? { ...given, type } : { ...given, allErrors: (given as SchemaOptions).allErrors ?? true };

  // A thunk in the type may name a class that is declared later, so the first value checks again.
  let isSideChecked = false;
  const checkSide = (all: ApiOptions): void => {
    if (!isSideChecked) requireSide("schemaOf", [type], all);
    isSideChecked ||= !all.api;
  };
  requireSide("schemaOf", [type], given);

  const validate: Standard["validate"] = (value, call) => {
    const all = call?.libraryOptions ? { ...usual, ...call.libraryOptions } : usual;
    checkSide(all);
    try {
      const result = settle(() => ({ value: isWriting ? toPlain(value, all) : fromPlain(value, type, all) }));
      return (result instanceof Promise ? result.catch(failureOf) : result) as never;
    } catch (thrown) {
      return failureOf(thrown);
    }
  };
  const describe =
    (subject: "fromPlain" | "toPlain"): Standard["jsonSchema"]["input"] =>
    ({ target, libraryOptions }) =>
      jsonSchemaOf(type, { ...given, ...libraryOptions, target } as JsonSchemaOptions, subject);
  // JSON Schema cannot describe an instance, so that side is described as `toPlain` gives it.
  const jsonSchema = { input: describe(isWriting ? "toPlain" : "fromPlain"), output: describe("toPlain") };
  return { "~standard": { version: 1, vendor: "kfor", validate, jsonSchema } };
}

function failureOf(thrown: unknown): ReturnType<Standard["validate"]> {
  // A mistake in the program is no fault of whoever sent the data.
  if (!(thrown instanceof KforError) || /^(?:model|misuse)$/.test(thrown.code) || thrown.issues.length === 0)
    throw thrown;
  return {
    issues: thrown.issues.map(({ reason, keys, details }) => ({
      message: reason,
      path: keys,
      ...(details && { details }),
    })),
  };
}
