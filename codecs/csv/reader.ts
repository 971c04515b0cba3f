import {
  type CodecReader,
  type ErrorCode,
  type KforError,
  type ReaderOptions,
  type Reason,
  splitReason,
  type TextInput,
} from "../../src/codec.js";
import { type Header, HeaderReader } from "./header-reader.js";
import { Layout } from "./layout.js";
import { stepsOf } from "./names.js";
import type { CsvReadOptions } from "./options.js";
import { Quoting, Row } from "./row.js";
import { Action, RowTokens } from "./row-tokens.js";
import { scalarOf } from "./scalars.js";
import { type Notation, type Shape, UNDECLARED } from "./shape.js";

type ErrorArguments = Parameters<CodecReader["errorIn"]>;

/** In place of the index of the next token: the record has been opened, and its tokens are not listed yet. */
const UNLISTED = -1;
const NAMES_ROW = /^Row \d+[,: ]/;

/** Reads a table as a collection of objects. A whole row is scanned before its first token, so the rest never waits. */
export class CsvReader extends HeaderReader {
  /** What a record is expected to be. Set it before the first token. */
  shape: Shape = UNDECLARED;
  /** If this is set, faults of single rows and cells are added to it, and reading goes on. */
  faults: KforError[] | undefined = undefined;
  /** If this is set, it gets the row of each record, for a schema that looks at them when all are read. */
  rowNumbers: number[] | undefined = undefined;
  /** These three are known once the collection has been opened. */
  row = new Row(",", 0, false);
  layout = Layout.of([], UNDECLARED);
  notation: Notation;
  #names: readonly string[] = [];
  /** The header's cells, with the empty ones at its end. */
  #width = 0;
  #tokens = new RowTokens(this.row);
  #next = 0;
  /** How many containers are open in the outermost object that will be migrated, with itself. */
  #outdated = 0;
  #rowNumber = 0;
  #rowStart = Number.POSITIVE_INFINITY;

  constructor(input: TextInput, options: ReaderOptions & CsvReadOptions, usualDelimiter: string) {
    super(input, options, usualDelimiter);
    this.notation = { delimiter: usualDelimiter, decimal: options.decimal, dateOrder: options.dateOrder };
    this.declareUntyped();
  }

  /** The names in the header. */
  get names(): readonly string[] {
    return this.#names;
  }

  /** Just after the start of a record: makes its end the next token, for a caller that has read `row` itself. */
  skipFields(): void {
    this.#tokens.count = 1;
    this.#tokens.actions[0] = Action.End;
    this.#next = 0;
  }

  protected scan(): void {
    if (this.#next === UNLISTED) {
      this.#tokens.list(this.layout);
      this.#next = 0;
    }
    if (this.#next < this.#tokens.count) this.#emitNext();
    else if (this.container === "collection") this.#scanRecord();
    else if (this.#rowNumber === 0) this.#scanHeader();
    else this.scanEndOfStream();
  }

  #scanHeader(): void {
    // No input at all is refused, since that is what a failed export leaves.
    if (this.peek() < 0) this.scanEndOfStream();
    const header = this.findHeader(this.shape);
    this.beginToken();
    if (header) this.#useHeader(header);
    this.pos = header?.row.end ?? this.text.length;
    this.#rowNumber = header?.number ?? 1;
    this.emitCollection();
  }

  #useHeader({ row, names, start, number, found }: Header): void {
    const { shape, limits } = this;
    const offsetOf = (column: number): number => this.offsetOf(row.starts[column] as number);
    names.forEach((name, column) => {
      if (name.length > limits.nameLength) throw this.overLimit("nameLength", offsetOf(column));
      if (stepsOf(name).length > limits.depth) throw this.overLimit("depth", offsetOf(column));
    });
    const missing = shape.required.filter((name) => !found.has(name));
    if (missing.length > 0 || (found.size === 0 && shape.fields?.size && !shape.rest)) {
      const wanted = (missing.length > 0 ? missing : [...(shape.fields?.keys() ?? [])]).slice(0, 12);
      const list = wanted.map((name) => JSON.stringify(name)).join(", ");
      const reason =
        found.size > 0
          ? `Row ${number}, the header, has no column ${list}.`
          : `Found no header: expected a row that names the columns ${list}.`;
      const path = this.cursor.path().to(0, wanted[0] as string);
      throw this.errorIn(this.window, this.offsetOf(start), "missing-field", reason, path);
    }
    this.layout = Layout.of(names, shape);
    if (this.layout.repeated) {
      const [first, second] = this.layout.repeated;
      const reason = `Row ${number}, the header, has ${this.show(names[second] as string)} twice: in columns ${first + 1} and ${second + 1}.`;
      throw this.errorAt(offsetOf(second), reason, "duplicate-field");
    }
    this.row = row;
    this.notation = { ...this.notation, delimiter: row.delimiter };
    this.#tokens = new RowTokens(row);
    this.#names = names;
    this.#width = row.count;
  }

  #scanRecord(): void {
    const { row } = this;
    let start: number;
    do {
      start = this.nextRowStart(this.pos);
      if (start < 0) {
        this.pos = this.text.length;
        this.beginToken();
        this.emitEnd();
        return;
      }
      this.#rowStart = Number.POSITIVE_INFINITY;
      this.scanRow(row, start);
      this.#rowNumber++;
      if (row.fault) throw this.rowError(row, this.#place(row.count));
      this.pos = row.end;
      this.commit();
    } while (row.isBlank && !this.#hasEmptyStrings());
    this.#rowStart = this.offsetOf(start);
    this.rowNumbers?.push(this.#rowNumber);
    this.beginToken(this.#rowStart);
    if (row.count > this.#names.length) this.#checkWidth();
    this.#outdated = 0;
    this.#openObject(this.layout, this.#rowStart);
    this.#next = UNLISTED;
  }

  /** Whether a row with no content has `""`, and only where that is a string. Some programs quote every cell of a blank row. */
  #hasEmptyStrings(): boolean {
    const { row } = this;
    const quoted = this.layout.cells.filter(([column]) => column < row.count && row.quotings[column] !== Quoting.None);
    return quoted.length > 0 && quoted.every(([, isText]) => isText);
  }

  /** Even an empty cell too many is refused: it shows that a delimiter in a value has moved the others. */
  #checkWidth(): void {
    const { row } = this;
    let column = this.#names.length;
    while (column < this.#width && !row.has(column, false)) column++;
    if (column >= row.count) return;
    const fault =
      row.count > this.#width
        ? `has ${row.count} cells, but the header has ${this.#width}`
        : `has a value in column ${column + 1}, which the header does not name`;
    const isBelowTitle = !this.shape.fields && this.#names.length === 1;
    const advice = isBelowTitle ? " Remove any title above the header." : "";
    const reason = `Row ${this.#rowNumber} ${fault}. A value with ${JSON.stringify(row.delimiter)} in it needs quotes.${advice}`;
    this.#report(this.errorAt(this.#offsetOfCell(column), reason));
  }

  #emitNext(): void {
    const { row } = this;
    const action = this.#tokens.actions[this.#next] as Action;
    const layout = this.#tokens.layouts[this.#next++] as Layout;
    if (action === Action.End) {
      if (this.#outdated > 0) this.#outdated--;
      this.beginToken();
      this.emitEnd();
      return;
    }
    const column = action === Action.Cell ? layout.column : (layout.cells[0]?.[0] ?? 0);
    const start = this.#offsetOfCell(column);
    this.beginToken(start);
    if (layout.name !== undefined) this.beginValue(layout.name, start);
    if (action === Action.Cell) this.#emitCell(layout, start);
    else if (action === Action.Object) this.#openObject(layout, start);
    else if (action === Action.List) {
      if (this.#outdated > 0) this.#outdated++;
      this.emitCollection(start);
    } else if (action === Action.Null) this.emitNull(start);
    else {
      const filled = layout.cells.filter(([each, isText]) => row.has(each, isText));
      const [first, last] = [filled[0], filled.at(-1)].map((cell) => this.show(this.#names[cell?.[0] ?? 0] as string));
      this.#refuseCell(start, `The columns ${first} and ${last} cannot both have a value.`, "duplicate-field");
    }
  }

  /** Today's type cannot tell a migration what a cell was. Its quotes do: the writer gives them to every string. */
  #emitCell({ column, shape }: Layout, start: number): void {
    const { row } = this;
    const cell = row.cell(column);
    const end = this.offsetOf(row.ends[column] as number);
    const isQuoted = row.quotings[column] !== Quoting.None;
    // A number needs quotes too, if its decimal comma could be taken for the delimiter.
    const isExact = this.#outdated > 0 && isQuoted && !(row.delimiter === "," && /^-?\d+,\d/.test(cell));
    const text = isExact ? cell : shape.respell(cell, this.notation);
    if (typeof text !== "string") this.#refuseCell(start, text.fault, "invalid-value", cell);
    else if (this.#outdated > 0 && !isQuoted) this.#emitUnquoted(text, end);
    else this.emitString(text, end);
  }

  /** A type that is stored as a string still reads the text, since a spreadsheet drops quotes. */
  #emitUnquoted(text: string, end: number): void {
    const scalar = scalarOf(text, this.notation);
    if (scalar !== undefined) this.setUntypedText(text);
    if (scalar === undefined) this.emitString(text, end);
    else if (typeof scalar === "boolean") this.emitBoolean(scalar, end);
    else this.emitNumber(scalar, end);
  }

  #openObject(layout: Layout, start: number): void {
    if (this.#outdated > 0 || layout.isOutdatedIn(this.row)) this.#outdated++;
    const className = layout.classNameIn(this.row);
    this.emitObject(className && this.row.cell(className.column), start);
  }

  #refuseCell(offset: number, reason: Reason, code: ErrorCode, text?: string): void {
    const [fault, hint] = splitReason(reason);
    this.#report(this.errorAt(offset, [text === undefined ? fault : `${this.show(text)} ${fault}`, hint], code));
    this.emitNull(offset);
  }

  #report(error: KforError): void {
    if (!this.faults) throw error;
    this.faults.push(error);
  }

  #offsetOfCell(column: number): number {
    const { row } = this;
    if (column >= row.count) return this.offsetOf(row.end);
    return this.offsetOf((row.starts[column] as number) - (row.quotings[column] === Quoting.None ? 0 : 1));
  }

  #place(column: number | undefined, rowNumber = this.#rowNumber): string {
    const name = column === undefined ? "" : `, column ${JSON.stringify(this.#names[column] || column + 1)}`;
    return `Row ${rowNumber}${name}`;
  }

  /** Puts the row and the column before every error in a record, whichever layer found it. */
  override errorIn(...[window, offset, code, reason, path, cause]: ErrorArguments): KforError {
    const [fault, hint] = splitReason(reason);
    const [index, ...keys] = path.keys;
    const isCurrent = offset >= this.#rowStart;
    const rowNumber = isCurrent ? this.#rowNumber : this.rowNumbers?.[index as number];
    if (rowNumber === undefined || index === undefined || code === "encoding" || NAMES_ROW.test(fault)) {
      return super.errorIn(window, offset, code, reason, path, cause);
    }
    const column = keys.length === 0 ? undefined : this.layout.columnAt(keys, isCurrent ? this.row : undefined);
    const isPlaced = isCurrent && column !== undefined;
    const isEmpty = isPlaced && code === "missing-field" && !this.row.has(column, false);
    const placed = `${this.#place(column, rowNumber)}: ${isEmpty ? "The cell is empty. " : ""}${fault}`;
    return super.errorIn(window, isPlaced ? this.#offsetOfCell(column) : offset, code, [placed, hint], path, cause);
  }
}
