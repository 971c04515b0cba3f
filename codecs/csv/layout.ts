import { APPENDED, type Step, stepsOf } from "./names.js";
import type { Row } from "./row.js";
import { type Shape, TYPE_FIELD, UNDECLARED, VERSION_FIELD } from "./shape.js";

/** A column, and the steps of its name that are left. */
interface Entry {
  readonly column: number;
  readonly steps: readonly Step[];
  /** Its cell in the header is empty. */
  readonly isNameless?: boolean;
}

/** A cell under no name is kept where it holds something, as pandas' index does. */
const NAMELESS: Shape = { ...UNDECLARED, isNullable: false, isOptional: true, isText: false };

/** The steps of the column `name` in a record of `shape`. A name that is declared is not split. */
export function stepsIn(shape: Shape, name: string): Step[] {
  if (shape.fieldNamed(name) === name) return [name];
  const steps = stepsOf(name);
  if (steps.length === 1 || shape.fieldNamed(steps[0] as string) !== undefined) return steps;
  const { rest } = shape;
  const holdsCells = rest?.isDeclared && !rest.rest && !rest.fields && rest.fixedLength === undefined;
  return holdsCells || shape.fieldNamed(name) !== undefined ? [name] : steps;
}

/** One value of a record, and the columns that hold it. */
export class Layout {
  /** The column that holds all of it, or -1. */
  readonly column: number;
  /** Where it may be an object, or a list: its parts. */
  readonly fields: readonly Layout[] | undefined;
  readonly items: readonly Layout[] | undefined;
  /** Two columns that hold the same value, here or further in. */
  readonly repeated: readonly [number, number] | undefined;
  /** Every column of it, and whether that holds text. */
  readonly cells: readonly (readonly [column: number, isText: boolean])[];
  readonly #entries: readonly Entry[];
  readonly #tag: Layout | undefined;
  readonly #variants = new Map<Shape, Layout>();

  /** The layout of the records under the header `names`. */
  static of(names: readonly string[], shape: Shape): Layout {
    const entries = names.map((name, column) => ({ column, steps: stepsIn(shape, name), isNameless: name === "" }));
    return new Layout(undefined, shape, entries);
  }

  private constructor(
    readonly name: string | undefined,
    readonly shape: Shape,
    entries: readonly Entry[],
  ) {
    this.#entries = entries;
    const isList = shape.fixedLength !== undefined;
    const own: number[] = [];
    const fields = new Map<string, Entry[]>();
    const items = new Map<number, Entry[]>();
    const appended: [number, Entry[]][] = [];
    for (const { column, steps, isNameless = false } of entries) {
      // As in a form, a list may repeat its name, and a dot may come before an index.
      let [step = isList && !shape.isScalar ? APPENDED : undefined] = steps;
      if (isList && /^\d+$/.test(`${step}`)) step = Number(step);
      else if (typeof step === "number" && !isList && shape.isDeclared) step = `${step}`;
      const entry = { column, steps: steps.slice(1), isNameless };
      if (step === undefined) own.push(column);
      else if (step === APPENDED) appended.push([step, [entry]]);
      else if (typeof step === "number") append(items, step, entry);
      else append(fields, shape.fieldNamed(step) ?? step, entry);
    }
    this.column = own[0] ?? -1;
    this.fields = fields.size === 0 ? undefined : [...fields].flatMap(([key, group]) => this.#field(key, group));
    const ordered = [...[...items].sort(([a], [b]) => a - b), ...appended];
    this.items =
      ordered.length === 0 ? undefined : ordered.map(([, group], at) => new Layout(undefined, shape.item(at), group));
    const parts = [...(this.fields ?? []), ...(this.items ?? [])];
    this.repeated = own.length > 1 ? (own as [number, number]) : parts.find((part) => part.repeated)?.repeated;
    this.cells = [...own.map((column) => [column, shape.isText] as const), ...parts.flatMap((part) => part.cells)];
    this.#tag = this.fields?.find((field) => field.name === shape.tag && field.column >= 0);
  }

  /** Whether any of its cells in `row` holds a value. */
  isIn(row: Row): boolean {
    if (!this.fields && !this.items) return row.has(this.column, this.shape.isText);
    for (const cell of this.cells) if (row.has(cell[0], cell[1])) return true;
    return false;
  }

  /** This layout, or that of the variant which `row` names. */
  variantIn(row: Row): Layout {
    const shape = this.#tag?.isIn(row) ? this.shape.variant(row.cell(this.#tag.column)) : undefined;
    if (!shape) return this;
    const layout = this.#variants.get(shape) ?? new Layout(this.name, shape, this.#entries);
    this.#variants.set(shape, layout);
    return layout;
  }

  /** Whether `row` gives this object an earlier version than its class has. */
  isOutdatedIn(row: Row): boolean {
    if (this.shape.version === undefined) return false;
    const { fields, shape } = this.variantIn(row);
    const field = fields?.find(({ name, column }) => name === VERSION_FIELD && column >= 0);
    return field?.isIn(row) === true && Number(row.cell(field.column)) < (shape.version ?? 1);
  }

  /** The field that gives an undeclared object its class name, if `row` has one. */
  classNameIn(row: Row): Layout | undefined {
    const first = this.shape.isDeclared ? undefined : this.fields?.[0];
    return first?.name === TYPE_FIELD && !first.fields && !first.items && first.isIn(row) ? first : undefined;
  }

  /** The column of the value at `keys`, if it has just one; or in `row`, just one with something in it. */
  columnAt(keys: readonly Step[], row: Row | undefined): number | undefined {
    const [key, ...inner] = keys;
    if (key === undefined) {
      const cells = row && this.cells.length > 1 ? this.cells.filter((cell) => row.has(...cell)) : this.cells;
      return cells.length === 1 ? cells[0]?.[0] : undefined;
    }
    const { fields, items = [], shape } = row ? this.variantIn(row) : this;
    if (typeof key === "string") return fields?.find(({ name }) => name === key)?.columnAt(inner, row);
    const read = items.filter((item) => !row || shape.fixedLength || item.shape.isNullable || item.isIn(row));
    return read[key]?.columnAt(inner, row);
  }

  #field(name: string, entries: readonly Entry[]): Layout[] {
    const { fields, rest, isDeclared } = this.shape;
    // The binding refuses an object where it expects something else, and heeds our own fields.
    const mustBeSeen = (isDeclared && !fields) || name.startsWith("$");
    const shape = fields?.get(name) ?? rest ?? (mustBeSeen ? NAMELESS : undefined);
    if (!shape) return [];
    if (entries.some(({ isNameless }) => isNameless))
      return entries.map((entry) => new Layout(name, shape.isDeclared ? shape : NAMELESS, [entry]));
    return [new Layout(name, name === TYPE_FIELD && !shape.isDeclared ? NAMELESS : shape, entries)];
  }
}

function append<K>(groups: Map<K, Entry[]>, key: K, entry: Entry): void {
  if (groups.get(key)?.push(entry) === undefined) groups.set(key, [entry]);
}
