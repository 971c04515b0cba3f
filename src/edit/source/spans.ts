import { groupBy } from "../../text/group-by.js";
import { Kind, type Markup, TYPE_FIELD } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Value } from "../recording/recording.js";
import { lastUpTo, Table } from "../table.js";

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

/** Observes a read, and notes which tokens were read as which declared fields, and which objects were migrated. */
export class ReadLog {
  readonly migrations = new Set<number>();
  /** Sorted. The few fields that are reported out of the document's order are in `#late`. */
  readonly #offsets = new Table(1);
  readonly #names: Name[] = [];
  readonly #late = new Map<number, Name>();
  #last = -1;

  /** The first field at an offset counts: a token that has no text of its own is located at its parent. */
  field(offset: number, name: Name): void {
    // So are the fields that a migration gives, and their object may be a member that is no field.
    if (this.migrations.has(offset)) return;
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

type Token = Pick<Cursor, "kind" | "name" | "start" | "valueStart" | "end">;

/** Gives the spans that a member of an object was read from. */
export type MemberFinder = (member: Value) => Span[];

/**
 * The offsets of each value of a document. Span 0 is the whole text, and holds the root or the records. The methods
 * assume one token for each member and item; a format overrides those that do not hold for it.
 */
export class Spans {
  readonly text: string;
  readonly log: ReadLog;
  /** Whether members are moved to follow the order of the value. */
  readonly reordersMembers: boolean = true;
  readonly table: Table;
  readonly names: (string | undefined)[] = [undefined];
  /** A scalar's text where it is not as it is spelt; a container's markup. */
  readonly details: (string | Markup | undefined)[] = [undefined];

  constructor(text: string, cursor: Cursor, log: ReadLog) {
    this.text = text;
    this.log = log;
    const table = new Table(8, text.length >>> 4);
    this.table = table;
    table.set(table.add(), Column.Kind, Kind.Collection);
    for (let open = 0, end = 0; open >= 0; end = Math.max(end, cursor.end)) {
      const kind = cursor.next();
      if (end < cursor.start) this.skipped?.(open, end, cursor);
      if (kind >= Kind.EndObject) {
        table.set(open, Column.Next, table.length);
        table.set(open, Column.CloseStart, cursor.start);
        table.set(open, Column.End, cursor.end);
        open = open === 0 ? -1 : table.get(open, Column.Parent);
        continue;
      }
      const index = this.add(open, cursor, kind >= Kind.Object ? cursor.markup : this.decoded(cursor));
      if (kind >= Kind.Object) open = index;
    }
  }

  /** Called for the text from `start` to the token at `cursor`, which belongs to no token. */
  protected skipped?(parent: number, start: number, cursor: Cursor): void;

  protected add(parent: number, token: Token, detail?: string | Markup): number {
    const { table } = this;
    const index = table.add();
    table.set(index, Column.Kind, token.kind);
    table.set(index, Column.Parent, parent);
    table.set(index, Column.Next, index + 1);
    table.set(index, Column.Start, token.start);
    table.set(index, Column.ValueStart, token.valueStart);
    table.set(index, Column.OpenEnd, token.end);
    table.set(index, Column.End, token.end);
    this.names.push(token.name);
    this.details.push(detail);
    return index;
  }

  /** A scalar's text; `undefined`, to save memory, if the source has just that text, in quotes for a string. */
  protected decoded({ kind, text, valueStart, end }: Cursor): string | undefined {
    if (kind === Kind.Number || kind === Kind.Boolean) return undefined;
    if (kind === Kind.Null) return "null";
    const quotes = kind === Kind.String ? 2 : 0;
    return text.length === end - valueStart - quotes && (!quotes || this.text[valueStart] === '"') ? undefined : text;
  }

  childrenOf(parent: Span): Span[] {
    return [...parent.eachChild()];
  }

  membersOf(object: Span, children = object.children()): MemberFinder {
    const byKey = groupBy(children, ({ key }) => key);
    return ({ key }) => byKey.get(key) ?? [];
  }

  /** As `membersOf`, by names alone, for the `children` of an object that was not read as it stands. */
  namedLike(children: readonly Span[]): MemberFinder {
    const byName = groupBy(children, ({ name }) => name);
    return ({ key }) => byName.get(key) ?? [];
  }

  /** The spans of the items of `list`, if `span` has one for each. */
  itemsIn(span: Span, _list: Value): Span[] | undefined {
    return span.kind === Kind.Collection ? span.children() : undefined;
  }

  /** Whether the text of the object at `span` has this class name. */
  namesClass(span: Span, className: string): boolean {
    return this.text.slice(span.valueStart, span.openEnd).includes(className);
  }

  /** Whether `span` is no field, and so stays when unknown fields are dropped. */
  isMetadata(span: Span): boolean {
    return span.kind === Kind.Text ? span.text.trim() === "" : span.key === TYPE_FIELD;
  }

  /** Whether `list` is a member that is repeated for each item, at `spans`, with nothing around them. */
  isRepeated?(list: Value, spans: readonly Span[]): boolean;
  /** The one member of `value`, if that member's text is all there is to `value`. */
  standInFor?(value: Value): Value | undefined;
  /** Whether the scalar `value` is the text at `span`, in a spelling that only the format can relate to it. */
  isRespelt?(value: Value, span: Span): boolean;
  /** Whether `list` is written as one scalar. */
  isScalarList?(list: Value): boolean;
  /** Whether `span` stands inside its parent's opener. */
  isAttribute?(span: Span): boolean;

  get whole(): Span {
    return new Span(this, 0);
  }

  /** Every value, in the document's order. */
  *all(): Generator<Span> {
    for (let index = 1; index < this.table.length; index++) yield new Span(this, index);
  }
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
  get field(): Name | undefined {
    return this.name === undefined ? undefined : this.spans.log.at(this.start);
  }

  /** The name that it would be written under. */
  get key(): string {
    return this.field?.text ?? this.name ?? "";
  }

  get markup(): Markup | undefined {
    return this.isScalar ? undefined : (this.spans.details[this.index] as Markup | undefined);
  }

  /** Whether it is an element that is named by its tag. */
  get isElement(): boolean {
    return this.markup?.role === "element";
  }

  /** Whether it was read through a migration, so that its text does not show its value. */
  get isMigrated(): boolean {
    return this.kind === Kind.Object && this.spans.log.migrations.has(this.valueStart);
  }

  get isAttribute(): boolean {
    return this.spans.isAttribute?.(this) === true;
  }

  /** A scalar's value as text; for a container, the text directly in it. */
  get text(): string {
    const { kind, spans } = this;
    if (!this.isScalar)
      return this.children().reduce((all, each) => (each.kind === Kind.Text ? all + each.text : all), "");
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

  children(): Span[] {
    return this.spans.childrenOf(this);
  }

  #cell(column: Column): number {
    return this.spans.table.get(this.index, column);
  }
}
