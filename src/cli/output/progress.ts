import { printable } from "../../text/error.js";
import { isTerminal, type Stdio } from "../stdio.js";

const FIRST_DELAY_MS = 500;
const INTERVAL_MS = 100;
const BAR_WIDTH = 24;
export const ERASE_LINE = "\r\x1b[K";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

/** A line on a terminal's standard error that shows how much is read. Quick work never shows it. */
export class Progress {
  readonly #stdio: Stdio;
  readonly #name: string;
  readonly #total: number | undefined;
  #read = 0;
  #nextDraw: number;
  #isDrawn = false;

  constructor(name: string, total: number | undefined, stdio: Stdio) {
    this.#stdio = stdio;
    this.#name = printable(name);
    this.#total = total;
    this.#nextDraw = isTerminal(stdio.stderr, stdio) ? Date.now() + FIRST_DELAY_MS : Number.POSITIVE_INFINITY;
  }

  /** The input is read from its start. */
  restart(): void {
    this.#read = 0;
  }

  advance(bytes: number): void {
    this.#read += bytes;
    if (Date.now() < this.#nextDraw) return;
    this.#nextDraw = Date.now() + INTERVAL_MS;
    this.#isDrawn = true;
    // With wrapping off, a line that is too long is cut by the terminal, and so can still be erased.
    this.#stdio.stderr.write(`${ERASE_LINE}\x1b[?7l${this.#describe()}  ${this.#name}\x1b[?7h`);
  }

  /** Erases the line for good. */
  end(): void {
    if (this.#isDrawn) this.#stdio.stderr.write(ERASE_LINE);
    this.#isDrawn = false;
    this.#nextDraw = Number.POSITIVE_INFINITY;
  }

  #describe(): string {
    if (!this.#total) return `${megabytes(this.#read)} MB`;
    const share = Math.min(1, this.#read / this.#total);
    const bar = "█".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const percent = `${Math.floor(share * 100)}%`.padStart(4);
    return `${bar} ${percent}  ${megabytes(this.#read)} of ${megabytes(this.#total)} MB`;
  }
}
