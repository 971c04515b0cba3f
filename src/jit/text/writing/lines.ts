import { type Output, Packed } from "./output.js";

/** Indents as JSON does: each child of a container has a line of its own. */
export class Lines {
  protected readonly out: Output;
  /** The white space of one level: all spaces, or all tabs. */
  protected readonly indent: string;
  readonly #outerDepth: number;
  /** Four units of the indentation, as one double. */
  readonly #blanks: number;

  /** The values stand inside `outerDepth` collections. */
  constructor(out: Output, indent: string, outerDepth: number) {
    this.out = out;
    this.indent = indent;
    this.#outerDepth = outerDepth;
    this.#blanks = new Packed(indent.charAt(0).repeat(4)).doubles[0] as number;
  }

  /** Says of a container that has just opened that on one line it would take at least `length` more units. */
  reserve(_depth: number, _length: number): void {}

  /** Comes before a child that stands inside `depth` containers, and adds a comma if it `isLater`. */
  child(depth: number, isLater: boolean): void {
    this.newLine(depth, isLater);
  }

  /** Comes before the closing bracket of a container whose children stand inside `depth` containers. */
  close(depth: number): void {
    this.newLine(depth - 1, false);
  }

  /** Adds a value that stands inside `depth` containers, and whose `text` has a line for each child. */
  value(text: string, depth: number): void {
    this.out.text(text.replaceAll("\n", `\n${this.indent.repeat(this.#outerDepth + depth)}`));
  }

  /** Comes after the root. */
  end(): void {}

  protected newLine(depth: number, hasComma: boolean): void {
    this.out.newLine(hasComma, this.#blanks, (this.#outerDepth + depth) * this.indent.length);
  }
}
