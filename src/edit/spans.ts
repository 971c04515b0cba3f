import { spaceBefore } from "../markup/reading/nodes.js";
import { Kind, type Markup, TEXT_FIELD } from "../tokens/kind.js";
import type { Name } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { spellingOf } from "../tokens/reading/token-data.js";
import { lastUpTo, Table } from "./table.js";

enum Column {
  Kind,
  Parent,
  /** The span after this one and all that it holds. */
  Next,
  Start,
  ValueStart,
  OpenEnd,
  CloseStart,
  End,
}

/** The observer of a reading: it notes which tokens were taken as which fields, and which objects were migrated. */
export class Claims {
  readonly migrations = new Set<number>();
  /** Claims come in the document's order, but for the few that are `#late`. */
  readonly #offsets = new Table(1);
  readonly #names: Name[] = [];
  readonly #late = new Map<number, Name>();
  #last = -1;

  /** The first claim counts: a token that has no text of its own is located at its parent. */
  field(offset: number, name: Name): void {
    if (offset > this.#last) {
      this.#last = offset;
      this.#offsets.set(this.#offsets.add(), 0, offset);
      this.#names.push(name);
    } else if (!this.#late.has(offset)) this.#late.set(offset, name);
  }

  migrated(offset: number): void {
    this.migrations.add(offset);
  }

  at(offset: number): Name | undefined {
    const offsets = this.#offsets;
    const index = lastUpTo(offset, offsets.length, (row) => offsets.get(row, 0));
    return index >= 0 && offsets.get(index, 0) === offset ? this.#names[index] : this.#late.get(offset);
  }
}

/** Where each value of a document stands. Span 0 is the whole text, and holds the root or the records. */
export class Spans {
  readonly text: string;
  readonly claims: Claims;
  readonly isMarkup: boolean;
  readonly table: Table;
  readonly names: (string | undefined)[] = [undefined];
  /** A scalar's text where it is not as it is spelt; a container's markup. */
  readonly details: (string | Markup | undefined)[] = [undefined];

  constructor(text: string, cursor: Cursor, claims: Claims) {
    this.text = text;
    this.claims = claims;
    this.isMarkup = cursor.untyped;
    const table = new Table(8, text.length >>> 4);
    this.table = table;
    table.set(table.add(), Column.Kind, Kind.Collection);
    for (let open = 0, end = 0; open >= 0; end = Math.max(end, cursor.end)) {
      const kind = cursor.next();
      if (this.isMarkup && end < cursor.start && claims.at(end)) this.#addSpace(open, end, cursor);
      if (kind >= Kind.EndObject) {
        table.set(open, Column.Next, table.length);
        table.set(open, Column.CloseStart, cursor.start);
        table.set(open, Column.End, cursor.end);
        open = open === 0 ? -1 : table.get(open, Column.Parent);
        continue;
      }
      const index = table.add();
      table.set(index, Column.Kind, kind);
      table.set(index, Column.Parent, open);
      table.set(index, Column.Next, index + 1);
      table.set(index, Column.Start, cursor.start);
      table.set(index, Column.ValueStart, cursor.valueStart);
      table.set(index, Column.OpenEnd, cursor.end);
      table.set(index, Column.End, cursor.end);
      this.names.push(cursor.name);
      this.details.push(kind >= Kind.Object ? cursor.markup : decoded(cursor));
      if (kind >= Kind.Object) open = index;
    }
  }

  /** Adds the space from `start` to the tag at `cursor`. It is no token, but mixed content has it as an item. */
  #addSpace(parent: number, start: number, cursor: Cursor): void {
    const { table } = this;
    const index = table.add();
    table.set(index, Column.Kind, Kind.Text);
    table.set(index, Column.Parent, parent);
    table.set(index, Column.Next, index + 1);
    for (const column of [Column.Start, Column.ValueStart]) table.set(index, column, start);
    for (const column of [Column.OpenEnd, Column.End]) table.set(index, column, cursor.start);
    this.names.push(TEXT_FIELD);
    this.details.push(spaceBefore(cursor));
  }

  get whole(): Span {
    return new Span(this, 0);
  }

  /** Every value, in the document's order. */
  *all(): Generator<Span> {
    for (let index = 1; index < this.table.length; index++) yield new Span(this, index);
  }
}

function decoded(cursor: Cursor): string | undefined {
  const { kind, text, untyped } = cursor;
  if (kind === Kind.Number) return untyped ? spellingOf(cursor) : undefined;
  if (kind === Kind.Boolean) return untyped ? `${cursor.number === 1}` : undefined;
  if (kind === Kind.Null) return "null";
  return text.length === cursor.end - cursor.valueStart - (kind === Kind.String ? 2 : 0) ? undefined : text;
}

/** One value of a document. */
export class Span {
  readonly spans: Spans;
  readonly index: number;

  constructor(spans: Spans, index: number) {
    this.spans = spans;
    this.index = index;
  }

  get kind(): Kind {
    return this.#cell(Column.Kind);
  }

  get isScalar(): boolean {
    return this.kind < Kind.Object;
  }

  get parent(): Span {
    return new Span(this.spans, this.#cell(Column.Parent));
  }

  /** Where it starts, with its name. */
  get start(): number {
    return this.#cell(Column.Start);
  }

  get valueStart(): number {
    return this.#cell(Column.ValueStart);
  }

  /** The end of the opening bracket or start tag. */
  get openEnd(): number {
    return this.#cell(Column.OpenEnd);
  }

  /** The start of the closing bracket or end tag. */
  get closeStart(): number {
    return this.#cell(Column.CloseStart);
  }

  get end(): number {
    return this.#cell(Column.End);
  }

  /** Its name as the document has it. */
  get name(): string | undefined {
    return this.spans.names[this.index];
  }

  /** The declared field that it was read as. */
  get claim(): Name | undefined {
    return this.name === undefined ? undefined : this.spans.claims.at(this.start);
  }

  /** The name that it would be written under. */
  get key(): string {
    return this.claim?.text ?? this.name ?? "";
  }

  get markup(): Markup | undefined {
    return this.isScalar ? undefined : (this.spans.details[this.index] as Markup | undefined);
  }

  /** Whether it is an element of someone else's XML, which is named by its tag. */
  get isElement(): boolean {
    return this.markup?.role === "element";
  }

  /** Whether it was read through a migration, so that its text does not show its value. */
  get isMigrated(): boolean {
    return this.kind === Kind.Object && this.spans.claims.migrations.has(this.valueStart);
  }

  get isAttribute(): boolean {
    return this.spans.isMarkup && this.index > 1 && this.start < this.parent.openEnd && this.kind < Kind.Text;
  }

  /** A scalar's value as text; for a container, the text directly in it. */
  get text(): string {
    const { kind, spans } = this;
    if (!this.isScalar) {
      return this.children().reduce((text, child) => (child.kind === Kind.Text ? text + child.text : text), "");
    }
    const quotes = kind === Kind.String ? 1 : 0;
    return (spans.details[this.index] as string) ?? spans.text.slice(this.valueStart + quotes, this.end - quotes);
  }

  *eachChild(): Generator<Span> {
    for (let index = this.index + 1, next = this.#cell(Column.Next); index < next; ) {
      const child = new Span(this.spans, index);
      yield child;
      index = child.#cell(Column.Next);
    }
  }

  /** What it holds, but for the attributes that only a DTD gives it. */
  children(): Span[] {
    const children = [...this.eachChild()];
    if (!this.spans.isMarkup || this.index === 0) return children;
    return children.filter(({ start }) => start !== this.start || this.spans.text[start] === "&");
  }

  #cell(column: Column): number {
    return this.spans.table.get(this.index, column);
  }
}
