import { KforError } from "../../index.js";
import { isTerminal, type Stdio } from "../stdio.js";
import { messagePaint } from "./colour.js";
import { ERASE_LINE } from "./progress.js";
import { describe } from "./report.js";

const MOST_SHOWN = 3;

/** Shows a conversion's warnings. They wait for the end, so as not to break into the output, unless they are of memory. */
export class Warnings {
  readonly #file: string;
  readonly #stdio: Stdio;
  readonly #lead: string;
  readonly #waiting: KforError[] = [];

  /** With `showsProgress`, the terminal's last line may hold a progress bar; without, it may hold output. */
  constructor(file: string, stdio: Stdio, showsProgress: boolean) {
    this.#file = file;
    this.#stdio = stdio;
    this.#lead = !isTerminal(stdio.stderr, stdio) ? "" : showsProgress ? ERASE_LINE : "\n";
  }

  add(warning: KforError): void {
    if (warning.code === "limit") this.#show(warning, this.#lead);
    else this.#waiting.push(warning);
  }

  finish(): void {
    for (const warning of this.#waiting.slice(0, MOST_SHOWN)) this.#show(warning, "");
    if (this.#waiting.length > MOST_SHOWN) this.#stdio.stderr.write("Order is lost in more places than these.\n");
  }

  /** Shows a warning about the whole conversion, once that is done. */
  showGeneral(reason: string): void {
    this.#show({ reason }, "");
  }

  #show({ location, reason, path }: Pick<KforError, "reason"> & Partial<KforError>, lead: string): void {
    const warning = new KforError("unsupported", `Warning: ${reason}`, { file: this.#file, location, path });
    this.#stdio.stderr.write(lead + describe(warning, messagePaint(this.#stdio)));
  }
}
