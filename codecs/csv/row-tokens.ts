import type { Layout } from "./layout.js";
import type { Row } from "./row.js";

/** What to emit for a layout. */
export enum Action {
  Cell,
  Null,
  Object,
  List,
  End,
  /** It has values of two kinds, as under both `a` and `a.b`. */
  Conflict,
}

/** The tokens of one record, worked out from its row and then taken one by one. */
export class RowTokens {
  readonly actions: Action[] = [];
  readonly layouts: Layout[] = [];
  count = 0;

  constructor(readonly row: Row) {}

  /** Lists all that follows the start of the record. */
  list(record: Layout): void {
    this.count = 0;
    this.#fields(record);
  }

  #add(action: Action, layout: Layout): void {
    this.actions[this.count] = action;
    this.layouts[this.count++] = layout;
  }

  #value(layout: Layout): void {
    const { row } = this;
    const { column, fields, items, shape } = layout;
    const isCell = column >= 0 && row.has(column, shape.isText);
    const isObject = fields !== undefined && lastIn(fields, row) >= 0;
    const isList = items !== undefined && lastIn(items, row) >= 0;
    if (Number(isCell) + Number(isObject) + Number(isList) > 1) this.#add(Action.Conflict, layout);
    else if (isCell) this.#add(Action.Cell, layout);
    else if (isObject) this.#object(layout);
    else if (isList) this.#list(layout);
    else this.#empty(layout);
  }

  #empty(layout: Layout): void {
    const { shape } = layout;
    const isOnlyList = layout.items && !layout.fields && layout.column < 0;
    if (!shape.isDeclared && !shape.isOptional && isOnlyList) this.#list(layout);
    else if (shape.isNullable) this.#add(Action.Null, layout);
    else if (shape.isOptional) return;
    else if (shape.fixedLength !== undefined) this.#list(layout);
    else if (!shape.isScalar) this.#object(layout);
  }

  #object(layout: Layout): void {
    this.#add(Action.Object, layout);
    this.#fields(layout);
  }

  #fields(layout: Layout): void {
    const className = layout.classNameIn(this.row);
    for (const field of layout.variantIn(this.row).fields ?? []) if (field !== className) this.#value(field);
    this.#add(Action.End, layout);
  }

  /** Empty items at the end only fill the row. One further up is null if it can be, and otherwise a gap. */
  #list(layout: Layout): void {
    const { items = [], shape } = layout;
    const fixedLength = shape.fixedLength ?? 0;
    const length = Math.max(fixedLength, lastIn(items, this.row) + 1);
    this.#add(Action.List, layout);
    for (let at = 0; at < Math.min(length, items.length); at++) {
      const item = items[at] as Layout;
      const before = this.count;
      if (at < fixedLength || item.shape.isNullable || item.isIn(this.row)) this.#value(item);
      if (at < fixedLength && this.count === before) this.#add(Action.Null, item);
    }
    this.#add(Action.End, layout);
  }
}

/** The index of the last of `parts` that has a value in `row`, or -1. */
function lastIn(parts: readonly Layout[], row: Row): number {
  let at = parts.length - 1;
  while (at >= 0 && !parts[at]?.isIn(row)) at--;
  return at;
}
