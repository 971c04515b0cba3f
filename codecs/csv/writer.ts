import { CodecWriter, type KforError, type Name, nonFiniteValue, type WriterOptions } from "../../src/codec.js";
import { Columns, GUIDE, type Place, UNGUIDED, type WriteGuide } from "./columns.js";
import { escapeFormula } from "./formulas.js";
import { columnName, type Step } from "./names.js";
import type { CsvWriteOptions } from "./options.js";
import { type Notation, type Shape, TYPE_FIELD, UNDECLARED, VERSION_FIELD } from "./shape.js";

/** How many records of a stream may be held, to see how long their declared lists are. */
const MOST_HELD = 1000;
/** Every usual delimiter is quoted, since a reader may have to find out which one the file has. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\0- \ufeff]| $|^$/;
/** The usual text, which needs no other test. */
const PLAIN = /^\w[\w .:/@-]*$(?<! )/;
const NEGATIVE_NUMBER = /^-\d+(?:[.,]\d+)*(?:e[+-]?\d+)?$/i;

/** The cells of a row, by the `id` of their places. */
type Cells = (string | undefined)[];

/** An open object or list inside a record. */
interface Open {
  readonly place: Place;
  /** What is declared there, and the variant of it that is being written. */
  readonly declared: Shape;
  shape: Shape;
  readonly isList: boolean;
  /** How many cells the row had when it began. */
  readonly filledBefore: number;
  /** It or what holds it has a version, so quotes must tell a later migration which cells are strings. */
  isVersioned: boolean;
  count: number;
  endsInNull: boolean;
}

/** Writes a collection of objects as a table. Rows are held until the header is known. */
export class CsvWriter extends CodecWriter {
  override readonly writesBareValues = true;
  override readonly writesUntypedText = true;
  readonly #options: WriterOptions & CsvWriteOptions;
  readonly #guide: WriteGuide;
  readonly #notation: Notation;
  readonly #columns: Columns;
  /** The places of the columns, once the header is written. */
  #header: Place[] | undefined = undefined;
  #held: Cells[] = [];
  #cells: Cells = [];
  #filled = 0;
  #isInTable = false;
  readonly #open: Open[] = [];
  /** The shape of the place that `#enter` gave last. */
  #shape = UNDECLARED;

  constructor(options: WriterOptions & CsvWriteOptions & { [GUIDE]?: WriteGuide }, usualDelimiter: string) {
    super(options);
    this.#options = options;
    this.#guide = options[GUIDE] ?? UNGUIDED;
    this.#notation = { delimiter: options.delimiter ?? usualDelimiter, decimal: options.decimal, dateOrder: undefined };
    this.#columns = this.#guide.columns ?? new Columns();
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    if (!this.#isInTable) throw this.#noTable("an object");
    const isRecord = this.#open.length === 0;
    const place = isRecord ? this.#columns.root : this.#enter(name?.text, "an object");
    const declared = isRecord ? this.#guide.shape() : this.#shape;
    this.#push(place, declared, (className && declared.variant(className.text)) ?? declared, false);
    if (className && (isNeeded || this.#options.classNames === "always")) {
      this.#put(this.#enter(TYPE_FIELD, "a string"), this.#spell(className.text));
    }
  }

  closeObject(): void {
    const open = this.#open.pop() as Open;
    if (this.#filled > open.filledBefore) {
      if (this.#open.length === 0) this.#endRow();
    } else if (this.#open.length === 0) {
      throw this.refuse("This record has only empty cells, so it would be read as a blank row.");
    } else this.#checkEmpty(open, "An object with only empty cells");
  }

  openCollection(name: Name | undefined): void {
    if (!this.#isInTable) {
      this.#isInTable = true;
      this.#columns.declare(this.#columns.root, this.#guide.shape());
      this.#columns.give(this.#options.columns ?? [], this.#guide.shape());
      return;
    }
    const place = this.#enter(name?.text, "a list");
    place.isList = true;
    this.#push(place, this.#shape, this.#shape, true);
  }

  closeCollection(): void {
    const open = this.#open.pop();
    if (!open) {
      if (!this.#header && !this.#guide.isSurvey) this.#writeHeader();
    } else if (open.endsInNull && open.shape.isDeclared && open.count > (open.shape.fixedLength ?? 0)) {
      throw this.refuse("A list that ends in null would be read without that item.");
    } else if (this.#filled === open.filledBefore) this.#checkEmpty(open, "An empty list");
  }

  string(name: Name | undefined, value: string): void {
    const place = this.#enter(name?.text, "a string");
    const shape = this.#shape;
    this.#checkScalar(true);
    if (shape.isDeclared && !shape.isText && value.trim() === "") {
      throw this.refuse("This value is written as empty text, so it would be read as an empty cell.");
    }
    const isPlain = PLAIN.test(value) && !value.includes(this.#notation.delimiter);
    if (!isPlain && /\p{Cs}/u.test(value))
      throw this.refuse("This string has a lone surrogate, which CSV has no escape for.");
    const open = this.#open.at(-1) as Open;
    if (name && name.text === open.shape.tag) open.shape = open.shape.variant(value) ?? open.shape;
    // With no type, every cell that was read from a table is a string, and its numbers must stay numbers.
    const isNumber = !isPlain && !shape.isDeclared && NEGATIVE_NUMBER.test(value);
    if (open.isVersioned) this.#put(place, isPlain ? `"${value}"` : this.#spell(value, true));
    else this.#put(place, isPlain ? value : isNumber ? this.#quote(value) : this.#spell(value));
  }

  number(name: Name | undefined, spelling: string): void {
    const place = this.#enter(name?.text, "a number");
    this.#checkScalar(false, spelling);
    if (name?.text === VERSION_FIELD) (this.#open.at(-1) as Open).isVersioned = true;
    const finite = this.#notation.decimal === "," ? spelling.replace(".", ",") : spelling;
    const text = `${nonFiniteValue(spelling) ?? finite}`;
    this.#put(place, text.includes(this.#notation.delimiter) ? `"${text}"` : text);
  }

  boolean(name: Name | undefined, value: boolean): void {
    const place = this.#enter(name?.text, "a boolean");
    this.#checkScalar(false);
    this.#put(place, `${value}`);
  }

  null(name: Name | undefined): void {
    this.#enter(name?.text, "null");
    if (this.#shape.isDeclared && !this.#shape.isNullable) {
      throw this.refuse("Null is an empty cell, which would be read here as no value at all.");
    }
    (this.#open.at(-1) as Open).endsInNull = true;
  }

  /** Moves to the next value of the innermost container. `found` is what that is, for an error. */
  #enter(name: string | undefined, found: string): Place {
    const open = this.#open.at(-1);
    if (!open) throw this.#noTable(found);
    const { shape } = open;
    const step: Step = name ?? open.count;
    open.count++;
    open.endsInNull = false;
    this.#shape =
      (name === undefined ? shape.item(step as number) : shape.fields?.get(name)) ?? shape.rest ?? UNDECLARED;
    const place = open.place.children.get(step);
    if (!place && this.#header) throw this.#noColumn([...open.place.steps, step]);
    return place ?? this.#columns.add(open.place, step);
  }

  #push(place: Place, declared: Shape, shape: Shape, isList: boolean): void {
    if (!this.#header) this.#columns.declare(place, declared);
    const isVersioned = this.#open.at(-1)?.isVersioned ?? false;
    this.#open.push({
      place,
      declared,
      shape,
      isList,
      isVersioned,
      filledBefore: this.#filled,
      count: 0,
      endsInNull: false,
    });
  }

  #put(place: Place, cell: string): void {
    if (this.#header && place.column < 0) throw this.#noColumn(place.steps);
    if (this.#cells[place.id] !== undefined) {
      throw this.refuse("This field comes twice, and a row has one cell for it.");
    }
    place.hasValue = true;
    this.#cells[place.id] = cell;
    this.#filled++;
  }

  #checkScalar(isString: boolean, spelling?: string): void {
    const reason = this.#shape.refusal(isString, this.#notation, spelling);
    if (reason) throw this.refuse(reason);
  }

  /** Refuses a container with no cells, unless empty cells are read as just that. */
  #checkEmpty({ declared, isList }: Open, what: string): void {
    if (!declared.isDeclared) return;
    const parent = this.#open.at(-1) as Open;
    const isLost = parent.isList
      ? parent.count > (parent.shape.fixedLength ?? 0)
      : declared.isOptional && (parent.shape.fields === undefined || (!isList && declared.fields !== undefined));
    const isOther = declared.isScalar || isList !== (declared.fixedLength !== undefined);
    if (declared.isNullable) throw this.refuse(`${what} would be read as null.`);
    if (isLost || isOther) throw this.refuse(`${what} would be read as no value at all.`);
  }

  #endRow(): void {
    const { isSurvey, holdsAll, columns } = this.#guide;
    if (this.#header) this.#writeRow(this.#cells);
    else if (!isSurvey) this.#held.push([...this.#cells]);
    this.#cells.fill(undefined);
    this.#filled = 0;
    if (this.#header || isSurvey) return;
    const waits = !columns && this.#columns.isOpenEnded && this.#held.length < MOST_HELD;
    if (!holdsAll && !waits) this.#writeHeader();
  }

  #writeHeader(): void {
    const columns = this.#columns.fix();
    const names = new Set<string>();
    for (const [, name] of columns) {
      if (names.has(name)) throw this.refuse(`Two fields would both have the column ${JSON.stringify(name)}.`);
      names.add(name);
    }
    this.#header = columns.map(([place]) => place);
    // A bar would be taken for the delimiter of a table with one column.
    const spell = (name: string): string => this.#spell(name, name.includes("|"));
    if (this.#options.bom) this.out += "\ufeff";
    this.out += `${[...names].map(spell).join(this.#notation.delimiter)}\r\n`;
    for (const cells of this.#held) this.#writeRow(cells);
    this.#held = [];
  }

  #writeRow(cells: Cells): void {
    const header = this.#header as Place[];
    const row = header.map(({ id }) => cells[id]).join(this.#notation.delimiter);
    // One column shows no delimiter, so a decimal comma would be taken for it.
    this.out += header.length === 1 && /^-?\d+,/.test(row) ? `"${row}"\r\n` : `${row}\r\n`;
  }

  #spell(text: string, mustQuote = false): string {
    return this.#quote(this.#options.escapeFormulas === false ? text : escapeFormula(text), mustQuote);
  }

  #quote(text: string, mustQuote = false): string {
    const needsQuotes = mustQuote || NEEDS_QUOTES.test(text) || text.includes(this.#notation.delimiter);
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  }

  #noTable(found: string): KforError {
    if (this.#isInTable) return this.refuse(`A row of a table is an object, but this is ${found}.`);
    const hint = "Write a list; or to convert the records inside a document, give the option `path`.";
    return this.refuse([`A table is a list of records, but this is ${found}.`, hint]);
  }

  #noColumn(steps: readonly Step[]): KforError {
    return this.refuse([
      `The header is already written, and has no column ${JSON.stringify(columnName(steps))}.`,
      "Name it with the option `columns`, or give input that can be read twice, such as a file.",
    ]);
  }
}
