import { KforError } from "./error.js";
import { isMisspelling } from "./nearest-name.js";

/** One option's row in a table. Rows are plain data, so that a bundler drops the tables that a program does not use. */
export interface OptionRow {
  /** Its values. A constructor such as `String` stands for all the values of that kind. */
  readonly takes: readonly unknown[];
  /** Refuses a wrong value as the call starts. Without it, the code that uses the value judges it. */
  readonly check?: (option: string, value: unknown, takes: readonly unknown[]) => void;
}

/** A row for each option of `Options`. One that is left out does not compile. */
export type OptionTable<Options> = { readonly [Name in keyof Required<Options>]: OptionRow };

/** A table of any options. */
export type OptionRows = Readonly<Record<string, OptionRow>>;

/** The rows of the options that take any value of one kind. */
export const BOOLEAN: OptionRow = { takes: [Boolean] };
export const NUMBER: OptionRow = { takes: [Number] };
export const STRING: OptionRow = { takes: [String] };
export const LIST: OptionRow = { takes: [Array] };
export const OBJECT: OptionRow = { takes: [Object] };
export const FUNCTION: OptionRow = { takes: [Function] };

/** Bounds the memory of a check whose callers make up keys. */
const MOST_KEYS = 500;

/** Whether `value` is of a kind that the option takes. */
export function fits({ takes }: OptionRow, value: unknown): boolean {
  const kind = Array.isArray(value) ? "array" : value !== null && typeof value;
  return takes.some((each) => (typeof each === "function" ? each.name.toLowerCase() === kind : each === value));
}

/**
 * Makes the check of one call's options. It refuses a key that is a misspelling of an option, and lets other keys pass,
 * since programs share option objects. `tableOf` runs at the first use. Where the call may take options that the table
 * lacks, `isPartial` has keys compared only with long names, which no other option resembles by chance.
 */
export function optionCheck<Options>(
  tableOf: () => OptionTable<Options>,
  isPartial = false,
): (options: unknown) => void {
  let table: [string, OptionRow][] | undefined;
  /** The options, and the other keys met so far. */
  let known: Map<string, OptionRow> | undefined;
  function rowOf(key: string): OptionRow {
    table ??= Object.entries(tableOf());
    known ??= new Map(table);
    const near = table.filter(([name]) => !(isPartial && name.length < 8) && isMisspelling(key, name));
    const row = known.get(key) ?? { takes: [], check: (_, value) => refuseMisspelt(key, value, near) };
    if (known.size < MOST_KEYS) known.set(key, row);
    return row;
  }
  return (options) => {
    for (const key in options as object) {
      const row = known?.get(key) ?? rowOf(key);
      row.check?.(key, (options as Record<string, unknown>)[key], row.takes);
    }
  };
}

function refuseMisspelt(key: string, value: unknown, near: readonly [string, OptionRow][]): void {
  for (const [name, row] of near) {
    // A single word may be another library's option, as in `limit: 10`, so its value must fit too.
    if (/[A-Z]/.test(name) || fits(row, value)) {
      throw new KforError("misuse", `There is no option \`${key}\`. Did you mean \`${name}\`?`);
    }
  }
}
