/** A CSV parser on StreamParser alone. `npx tsx examples/csv.ts [FILE]` prints each row as JSON. */
import { readFileSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { KforError, StreamParser } from "kfor";

/** Reads comma-separated rows. A field in quotes may hold commas, line breaks and doubled quotes. */
export class CsvParser extends StreamParser {
  /** Yields each row as soon as it is read. An empty line is no row. */
  *rows(): Generator<string[], void> {
    let width: number | undefined;
    while (!this.testEndOfStream()) {
      if (this.readNewLine()) continue;
      const row = [this.#readField()];
      while (this.readChar(",")) row.push(this.#readField());
      if (!this.#isAtRowEnd()) throw this.error("Expected a comma or the end of the line after the closing quote.");
      width ??= row.length;
      if (row.length !== width) throw this.error(`Expected ${width} fields, as in the first row, found ${row.length}.`);
      yield row;
    }
  }

  #readField(): string {
    if (this.testChar('"')) return this.#readQuotedField();
    let field = "";
    while (!this.testChar(",") && !this.#isAtRowEnd()) field += this.readAny();
    return field;
  }

  #readQuotedField(): string {
    this.mark();
    const parts: string[] = [];
    // A doubled quote ends one part and starts the next.
    while (this.readChar('"')) {
      parts.push(this.readAllBeforeChar('"'));
      if (!this.readChar('"')) {
        this.reset();
        throw this.error("This quote is never closed.", "unexpected-end");
      }
    }
    this.unmark();
    return parts.join('"');
  }

  #isAtRowEnd(): boolean {
    return this.testNewLine() || this.testEndOfStream();
  }
}

const SAMPLE = 'item,note\r\nbolt,"M4, 20 mm"\r\npipe,"3"" wide"\r\n';

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const file = process.argv[2];
  try {
    for (const row of new CsvParser(file ? readFileSync(file) : SAMPLE).rows()) console.log(JSON.stringify(row));
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    console.error(thrown.message);
    process.exitCode = 1;
  }
}
