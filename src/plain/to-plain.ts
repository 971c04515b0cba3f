import { generatedForPlain } from "../jit/index.js";
import { BINDING, LIMITED, TO_PLAIN, WRITING } from "../model/options/table.js";
import type { BindWriteOptions } from "../model/options/types.js";
import { isInvalidDate } from "../model/plain-objects.js";
import { Any } from "../model/types/constructors.js";
import { describeType } from "../model/types/description.js";
import { KforError } from "../text/error.js";
import { type OptionTable, optionCheck } from "../text/option-table.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";
import { isDriverType } from "./native.js";
import type { Plain } from "./plain-types.js";
import { partWriter, type WritePolicy, writeBindingOf, writeValue } from "./write-bindings.js";

/** The options of `toPlain`. */
export interface ToPlainOptions extends BindWriteOptions, Pick<WriterOptions, "classNames" | "limits"> {
  /** Dates, bigints and bytes stay as they are, for a database driver. With a list, so do the values of these converters. */
  readonly native?: boolean | readonly Type[] | undefined;
}

/** The values that stay as they are under the option `native`. */
export type NativeValues<Native> = Native extends true | readonly Type[]
  ? Date | bigint | Uint8Array | (Native extends readonly (infer Listed)[] ? Infer<Listed> : never)
  : never;

/** The table of the options of `toPlain`. */
export const toPlainTable = (): OptionTable<ToPlainOptions> => ({ ...BINDING, ...WRITING, ...LIMITED, ...TO_PLAIN });

const checkOptions = /* @__PURE__ */ optionCheck(toPlainTable);
const NO_OPTIONS = {};
const generated = /* @__PURE__ */ generatedForPlain(writeBindingOf);

/** `value` as plain objects, arrays and scalars, which `JSON.stringify` cannot damage. */
export function toPlain<T, const Native extends ToPlainOptions["native"] = undefined>(
  value: T,
  options?: ToPlainOptions & { readonly native?: Native },
): Plain<T, NativeValues<Native>>;
export function toPlain(value: unknown, options: ToPlainOptions = NO_OPTIONS): unknown {
  checkOptions(options);
  const { native } = options;
  const keeps = native ? nativeTest(native === true ? [] : native) : undefined;
  const taken = generated?.write(value, options, keeps, (limits) => partWriter({ ...options, limits }, { keeps }));
  return taken ? taken.value : writeValue(value, options, { keeps });
}

function nativeTest(types: readonly Type[]): WritePolicy["keeps"] {
  const listed = Array.isArray(types) ? types.map(describeType) : [];
  const converters = listed.flatMap((type) => ("converter" in type ? type.converter : []));
  if (!Array.isArray(types) || converters.length < listed.length) {
    throw new KforError("misuse", "The option `native` takes true, or a list of converters.");
  }
  return ({ type, matches }, value) => {
    if (isInvalidDate(value)) return false;
    if (type === Any) return value !== null && value !== undefined && converters.some((each) => each.is?.(value));
    // Numbers are kept too, since database drivers take NaN and Infinity.
    const isKept =
      "converter" in type
        ? converters.includes(type.converter) || "isInstant" in type.converter
        : isDriverType(type) || type["~kfor"] === "number";
    return isKept && matches(value);
  };
}
