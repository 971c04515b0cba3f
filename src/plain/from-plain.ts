import type { Bind, Binding } from "../binding/binding.js";
import { Reading } from "../binding/reading.js";
import { rootBinding, rootNameOf } from "../binding/root.js";
import { generatedForPlain } from "../jit/index.js";
import { BINDING, FROM_PLAIN, LIMITED, READING } from "../model/options/table.js";
import { refuseTypeOption } from "../model/options/type-argument.js";
import type { BindReadOptions } from "../model/options/types.js";
import { isOptions } from "../model/schemas/other-schemas.js";
import { type Limits, resolveLimits } from "../text/limits.js";
import { type OptionTable, optionCheck } from "../text/option-table.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import { asForm, isFormData } from "./form.js";
import { readBindingOf } from "./read-bindings.js";
import { ValueCursor } from "./value-cursor.js";
import { ValueSource } from "./value-source.js";

/** The options of `fromPlain`. */
export interface FromPlainOptions extends BindReadOptions {
  /** Strings are read by their declared type, and names such as `a[b]` nest. It is on for URLSearchParams, FormData and Headers. */
  readonly text?: boolean | undefined;
  /** Bounds on the input. */
  readonly limits?: Partial<Limits> | undefined;
}

/** The table of those options. */
export const fromPlainTable = (): OptionTable<FromPlainOptions> => ({
  ...BINDING,
  ...READING,
  ...LIMITED,
  ...FROM_PLAIN,
});

const checkOptions = /* @__PURE__ */ optionCheck(fromPlainTable);
const NO_OPTIONS = {};
const generated = /* @__PURE__ */ generatedForPlain(readBindingOf);

/** Reads a value in memory as `type`: a parsed body, a database row, an entity of another class, a form or a query. */
export function fromPlain<const T extends Type>(value: unknown, type: T, options?: FromPlainOptions): Infer<T>;
/** Reads a value in memory: as `type` if there is one, else as plain values. */
export function fromPlain(value: unknown, type?: Type, options?: FromPlainOptions): unknown;
export function fromPlain(value: unknown, type?: Type, options: FromPlainOptions = NO_OPTIONS): unknown {
  checkOptions(options);
  if (type === undefined || isOptions(type)) refuseTypeOption(type ?? options);
  const isText = options.text === true || isFormData(value);
  const taken = !isText && generated?.read(value, type, options, (limits) => partReader(options, limits));
  return taken ? taken.value : readValue(value, type, options, readBindingOf, isText);
}

/** Reads a value in memory with the bindings of `bind`. */
export function readValue(
  value: unknown,
  type: Type | undefined,
  options: FromPlainOptions,
  bind: Bind,
  isText: boolean,
): unknown {
  const source = new ValueSource(options, resolveLimits(options.limits));
  const cursor = new ValueCursor(source, isText ? asForm(value) : value);
  cursor.untyped = isText;
  try {
    const root = rootBinding(cursor, type, options, bind);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) cursor.rootName = rootNameOf(type);
    cursor.next();
    return root.read(cursor, new Reading(options, undefined));
  } catch (thrown) {
    throw cursor.explain(thrown);
  }
}

/** Reads, one after another, the parts of a value that generated code does not expect. */
function partReader(options: FromPlainOptions, limits: Limits): (type: Binding, part: unknown) => unknown {
  const cursor = new ValueCursor(new ValueSource(options, limits), undefined);
  const reading = new Reading(options, undefined);
  return (type, part) => type.read(cursor.restart(part), reading);
}
