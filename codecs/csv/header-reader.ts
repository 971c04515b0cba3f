import { CodecReader, type KforError, type ReaderOptions, type TextInput, withStreamParser } from "../../src/codec.js";
import { stepsIn } from "./layout.js";
import { type CsvReadOptions, isDelimiter } from "./options.js";
import { Quoting, Row } from "./row.js";
import type { Shape } from "./shape.js";

/** The delimiters that are found without being named. */
const DELIMITERS = [",", ";", "\t", "|"];
/** How many rows with content are searched for the header. */
const MOST_TITLE_ROWS = 50;
const DELIMITER_HINT = "Name it with the option `delimiter`.";

/** A row that may be the header, as one delimiter splits it. */
export interface Header {
  readonly row: Row;
  readonly start: number;
  /** As a spreadsheet counts. */
  readonly number: number;
  /** Without the empty ones at the end. */
  readonly names: readonly string[];
  /** The declared fields that it names. */
  readonly found: ReadonlySet<string>;
}

const Base: typeof CodecReader = /* @__PURE__ */ withStreamParser(CodecReader);

/** Scans rows, and finds the header and the delimiter. */
export abstract class HeaderReader extends Base {
  readonly #options: CsvReadOptions;
  readonly #usualDelimiter: string;

  constructor(input: TextInput, options: ReaderOptions & CsvReadOptions, usualDelimiter: string) {
    super(input, options);
    this.#options = options;
    this.#usualDelimiter = usualDelimiter;
  }

  /** Scans the row at the index `start` into `row`. */
  protected scanRow(row: Row, start: number): Row {
    if (!row.scan(this.text, start, false)) {
      this.pastWindow();
      row.scan(this.text, start, true);
    }
    return row;
  }

  /** Where the row after the one that ends at `end` starts; -1 at the end of the input. */
  protected nextRowStart(end: number): number {
    const unit = this.unitAt(end);
    if (unit < 0) return -1;
    const start = unit === 13 && this.unitAt(end + 1) === 10 ? end + 2 : end + 1;
    return this.unitAt(start) < 0 ? -1 : start;
  }

  /** The error for the fault of `row`. `place` says where that is. */
  protected rowError({ fault }: Row, place: string): KforError {
    const offset = this.offsetOf(fault?.index ?? 0);
    if (fault?.kind === "tooLong") return this.overLimit("stringLength", offset);
    return fault?.kind === "unclosed"
      ? this.errorAt(offset, `${place}: This quote is never closed. Is the input cut off?`, "unexpected-end")
      : this.errorAt(offset, `${place}: Text follows a closing quote. Write a quote inside quotes twice, as "".`);
  }

  /** The offset in the input of an index in `text`. */
  protected offsetOf(index: number): number {
    return this.offset - this.pos + index;
  }

  /** Finds the header, and consumes nothing. Gives `undefined` if the input has no content. */
  protected findHeader(shape: Shape): Header | undefined {
    const [stated, first] = this.#statedDelimiter();
    const given = this.#options.delimiter ?? stated;
    const delimiters = given === undefined ? [...new Set([this.#usualDelimiter, ...DELIMITERS])] : [given];
    const fieldCount = shape.fields?.size ?? 0;
    let top: Header[] | undefined;
    let best: Header[] | undefined;
    for (let start = first, number = 1, tried = 0; start >= 0 && tried < MOST_TITLE_ROWS; number++) {
      const splits = delimiters.map((delimiter) => this.#split(delimiter, start, number, shape));
      const sound = splits.filter(({ row }) => !row.fault);
      if (sound.length === 0 && shape.required.length === 0 && !top) throw this.#faultOf(splits);
      const blank = sound.find(({ row }) => row.isBlank);
      if (!blank && sound.length > 0) {
        tried++;
        top ??= sound;
        const most = Math.max(...sound.map(({ found }) => found.size));
        if (most > (best?.[0]?.found.size ?? 0)) best = sound.filter(({ found }) => found.size === most);
        const isComplete = ({ found }: Header): boolean => shape.required.every((name) => found.has(name));
        if (fieldCount === 0 || (most >= Math.min(2, fieldCount) && best?.some(isComplete))) break;
      } else if (!blank && splits.some(({ row }) => row.fault?.kind !== "afterQuote")) {
        if (best) break;
        throw this.#faultOf(splits);
      }
      const { row } = blank ?? widest(sound) ?? (splits[0] as Header);
      start = this.nextRowStart(row.fault ? this.#lineEnd(row.end) : row.end);
    }
    const candidates = best ?? top;
    return candidates && this.#choose(candidates, given !== undefined);
  }

  /** What a first line such as `sep=;` states, and where the rows start. */
  #statedDelimiter(): [delimiter: string | undefined, start: number] {
    const end = this.#lineEnd(this.pos, 1000);
    const [, , delimiter] = /^("?)sep=(.)\1[,;\t ]*$/i.exec(this.text.slice(this.pos, end)) ?? [];
    return isDelimiter(delimiter) ? [delimiter, this.nextRowStart(end)] : [undefined, this.pos];
  }

  #lineEnd(from: number, most = Number.POSITIVE_INFINITY): number {
    let end = from;
    while (end - from < most && ![-1, 10, 13].includes(this.unitAt(end))) end++;
    return end;
  }

  #rowOf(delimiter: string): Row {
    return new Row(delimiter, this.limits.stringLength, this.#options.escapeFormulas !== false);
  }

  #split(delimiter: string, start: number, number: number, shape: Shape): Header {
    const row = this.scanRow(this.#rowOf(delimiter), start);
    const names = Array.from({ length: row.count }, (_, column) => row.cell(column).trim());
    while (names.at(-1) === "") names.pop();
    const fieldOf = (name: string): string | string[] => shape.fieldNamed(`${stepsIn(shape, name)[0]}`) ?? [];
    return { row, start, number, names, found: new Set(shape.fields ? names.flatMap(fieldOf) : []) };
  }

  /** The fault of the split that got furthest. */
  #faultOf(splits: readonly Header[]): KforError {
    const { row, number } = widest(splits) as Header;
    return this.rowError(row, `Row ${number}`);
  }

  /** Chooses among the ways to split the header. Where it leaves a doubt, the row below must settle that. */
  #choose(splits: readonly Header[], isGiven: boolean): Header {
    const [usual] = splits as [Header];
    let several = splits.filter(({ row }) => row.count > 1);
    // A bar is common in names, and a tab is not.
    if (several.length > 1) several = several.filter(({ row }) => row.delimiter !== "|");
    if (several[0]?.row.delimiter === "\t") several.length = 1;
    if (isGiven || several.length === 1) return padded(several[0] ?? usual);
    if (several.length === 0) {
      const other = usual.found.size === 0 && [";", "\t"].find((each) => this.#countBelow(usual, each) > 1);
      if (!other || usual.row.delimiter === "\t") return usual;
      const reason = `Row ${usual.number} has one cell, but ${JSON.stringify(other)} splits the next. Is it a title above the header?`;
      throw this.errorAt(this.offsetOf(usual.start), [reason, "Remove it, or give the option `delimiter`."]);
    }
    const counts = several.map((split) => this.#countBelow(split, split.row.delimiter));
    if (counts.every((count) => count === 0)) return padded(widest(several) as Header);
    const [fitting, another] = several.filter(({ row }, at) => row.count === counts[at]);
    if (fitting && !another) return padded(fitting);
    const shown = several.map(({ row }) => JSON.stringify(row.delimiter)).join(" or ");
    throw this.errorAt(this.offsetOf(usual.start), [`The delimiter could be ${shown}.`, DELIMITER_HINT]);
  }

  /** How many cells the first row with content below `header` has: 0 if there is none, and -1 if it has a fault. */
  #countBelow(header: Header, delimiter: string): number {
    const row = this.#rowOf(delimiter);
    for (let start = this.nextRowStart(header.row.end); start >= 0; start = this.nextRowStart(row.end)) {
      if (this.scanRow(row, start).fault) return -1;
      if (!row.isBlank) return row.count;
    }
    return 0;
  }
}

function widest(splits: readonly Header[]): Header | undefined {
  return splits.toSorted((a, b) => b.row.count - a.row.count)[0];
}

/** Notes whether the header has a space after every delimiter, as a table that is typed by hand does. */
function padded(header: Header): Header {
  const { row, names } = header;
  const isSpaced = (column: number): boolean => {
    const before = row.quotings[column] === Quoting.None ? 0 : 2;
    return row.text[(row.starts[column] as number) - before] === " ";
  };
  row.isPadded = names.length > 1 && names.every((_, column) => column === 0 || isSpaced(column));
  return header;
}
