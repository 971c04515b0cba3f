import type { DeclaredFields } from "../tokens/reading/cursor.js";

type Entry = readonly [name: string, value: unknown];

/** The first step of a name, such as `a`, `.a` or `[a]`. */
const STEP = /^(?:\.?([^.[]+)|\[([^\]]*)\])/;
/** A name that is all steps. Any other name stands for itself. */
const NESTED = /^[^.[]+(?:\.[^.[]+|\[[^\]]*\])+$/;

/** As in qs, an index from here on may be a key, such as a year. */
const LEAST_KEY = 20;

/**
 * The entries of a form or a query string whose names start alike, by the rest of their names. They are nested one
 * level at a time, as they are read: a name that nobody declared costs nothing, and one that is declared is not split.
 */
export class FormEntries {
  readonly #entries: readonly Entry[];
  readonly #isRoot: boolean;
  #fields: Record<string, unknown> | undefined;

  constructor(entries: readonly Entry[], isRoot = false) {
    this.#entries = entries;
    this.#isRoot = isRoot;
  }

  /** The values by the next step of their names. */
  fields(declared?: DeclaredFields): Record<string, unknown> {
    const isWhole = (name: string): boolean => NESTED.test(name) && declared?.byName.has(name) === true;
    if (this.#isRoot && this.#entries.some(([name]) => isWhole(name))) return this.#split(isWhole);
    this.#fields ??= this.#split();
    return this.#fields;
  }

  /** The values in order, if they are a list whatever is declared: no index is so high that it may be a key. */
  items(): unknown[] | undefined {
    if (this.#isRoot) return undefined;
    const fields = this.fields();
    const keys = Object.keys(fields);
    return keys.some((key) => Number(key) >= Math.max(LEAST_KEY, keys.length)) ? undefined : itemsOf(fields);
  }

  #split(isWhole?: (name: string) => boolean): Record<string, unknown> {
    const groups = new Map<string, Entry[]>();
    for (const [name, value] of this.#entries) {
      const step = this.#isRoot && (!NESTED.test(name) || isWhole?.(name)) ? null : STEP.exec(name);
      const key = step ? (step[1] ?? (step[2] as string)) : name;
      const entry: Entry = [step ? name.slice(step[0].length) : "", value];
      if (groups.get(key)?.push(entry) === undefined) groups.set(key, [entry]);
    }
    const fields: Record<string, unknown> = Object.create(null);
    for (const [key, group] of groups) {
      // As in qs, the names after `[]` make one item. But one name that only repeats makes an item each time.
      const isRepeated = key === "" && group.every(([rest]) => rest === group[0]?.[0] && !rest.includes("[]"));
      fields[key] = isRepeated && !this.#isRoot ? group.flatMap((entry) => gathered([entry])) : gathered(group);
    }
    return fields;
  }
}

/** The values in order, if every key is an index, or empty as in `a[]`. An index only orders, so gaps cost nothing. */
export function itemsOf(fields: Record<string, unknown>): unknown[] | undefined {
  const keys = Object.keys(fields);
  if (keys.some((key) => /\D/.test(key))) return undefined;
  const indexes = keys.filter(Boolean).sort((a, b) => Number(a) - Number(b));
  return indexes.map((key) => fields[key]).concat(fields[""] ?? []);
}

/** What entries of one name stand for. Several values are a list, whatever they are, so none is lost. */
function gathered(group: readonly Entry[]): unknown {
  const values = group.filter(([rest]) => rest === "").map(([, value]) => value);
  const deeper = group.filter(([rest]) => rest !== "");
  const form = new FormEntries(deeper);
  if (values.length === 0) return form;
  if (group.length === 1) return values[0];
  return values.flat().concat(deeper.length === 0 ? [] : (itemsOf(form.fields()) ?? form));
}

/** Whether `value` is a URLSearchParams, a FormData or a Headers, of any realm or polyfill. */
export function isFormData(value: unknown): value is Iterable<Entry> {
  const tag = (value as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag];
  return tag === "URLSearchParams" || tag === "FormData" || tag === "Headers";
}

/** `value` as the root of text: FormEntries, if it has names to nest. */
export function asForm(value: unknown): unknown {
  if (isFormData(value)) {
    return new FormEntries(
      [...value].filter(([, entry]) => !isUnchosenFile(entry)),
      true,
    );
  }
  const hasSteps = typeof value === "object" && value !== null && Object.keys(value).some((key) => NESTED.test(key));
  return hasSteps ? new FormEntries(Object.entries(value), true) : value;
}

/** What a browser sends for a file input that was left alone. */
function isUnchosenFile(value: unknown): boolean {
  const { name, size } = value as { name?: string; size?: number };
  return size === 0 && !name;
}
