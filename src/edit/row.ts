import { groupBy } from "../text/group-by.js";
import type { Span } from "./spans.js";
import type { Splice } from "./splice.js";
import type { Place } from "./syntax.js";
import { lastUpTo } from "./table.js";

/** Comments, commas, line breaks and runs of space. */
type Lexemes = readonly string[];

/** What lies between two children. */
interface Gap {
  /** The comma, and the comments on the line of the child before. They belong to that child. */
  readonly tail: Lexemes;
  /** Space, and the comments that belong to neither child. */
  readonly middle: Lexemes;
  /** The comments directly above or before the next child. They belong to it. */
  readonly head: Lexemes;
}

/** A child to put in, with its own comments. */
export interface Piece {
  readonly text: string;
  readonly place: Place;
  readonly head?: Lexemes | undefined;
  readonly tail?: Lexemes | undefined;
}

/** The children of a container, between two offsets, and how its format separates them. */
export interface RowSource {
  readonly text: string;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Span[];
  readonly comment: RegExp;
  readonly hasCommas: boolean;
  /** The opener ends in a field, `"$type": "A"`, so that a comma follows it. */
  readonly opensWithField?: boolean;
}

/** What to put around children where the container shows nothing to follow. */
export interface Spacing {
  /** A line break and the margin of a child. */
  readonly newLine: string;
  /** Between children on one line. */
  readonly inline: string;
  /** Before the closer, if an empty container is to be broken over lines. */
  readonly closing?: string | undefined;
  /** Space would be text here, so none is added. */
  readonly isTight?: boolean | undefined;
}

const isBreak = (lexeme: string | undefined): boolean => lexeme !== undefined && /^[\r\n]/.test(lexeme);
const isSpace = (lexeme: string): boolean => /^(?:\s|$)/.test(lexeme);
const isRemark = (lexeme: string): boolean => !isSpace(lexeme) && lexeme !== ",";
const isComment = (lexeme: string): boolean => /^(?:\/[/*]|<!--)/.test(lexeme);
const lastLine = (lexemes: Lexemes): Lexemes => lexemes.slice(Math.max(0, lexemes.findLastIndex(isBreak)));
const breaksIn = (lexemes: Lexemes): number => lexemes.filter(isBreak).length;

/** Takes children out of a container and puts others in, and keeps the comments and the layout of the rest. */
export class Row {
  readonly #source: RowSource;
  readonly #lexeme: RegExp;

  constructor(source: RowSource) {
    this.#source = source;
    this.#lexeme = new RegExp(`${source.comment.source}|\\r\\n|[ \\t]+|[^]`, "g");
  }

  /** Whether the last child has a comma after it. */
  get hasTrailingComma(): boolean {
    const { tail, middle } = this.#gap(this.#source.children.length);
    return tail.includes(",") || middle.includes(",");
  }

  /** Whether what goes to `place` gets a line of its own. */
  isBrokenAt(place: Place, spacing: Spacing): boolean {
    return this.#separator(this.#slotOf(place), spacing).some(isBreak);
  }

  /** The comments that belong to `child`, moved from one margin to another. */
  commentsOf(child: Span, from: string, to: string): Pick<Piece, "head" | "tail"> {
    const index = this.#indexOf(child);
    const head = this.#gap(index).head.flatMap((lexeme, at, all) => {
      if (isBreak(lexeme)) return [lexeme, to];
      return isBreak(all[at - 1]) && lexeme.startsWith(from) && isSpace(lexeme) ? lexeme.slice(from.length) : lexeme;
    });
    return { head: from === to ? this.#gap(index).head : head, tail: this.#gap(index + 1).tail };
  }

  /** Whether nothing but space would be left without `removed`. */
  isEmptyWithout(removed: readonly Span[]): boolean {
    const { children } = this.#source;
    if (removed.length < children.length || this.#gap(0).tail.some(isRemark)) return false;
    return this.#middles(0, children.length).every((middle) => !middle.some(isRemark));
  }

  rearrange(removed: readonly Span[], pieces: readonly Piece[], spacing: Spacing): Splice[] {
    const gone = new Set(removed.map((child) => this.#indexOf(child)));
    const slots = groupBy(pieces, ({ place }) => this.#slotOf(place));
    const splices: Splice[] = [];
    let done = -1;
    for (const first of [...new Set([...gone, ...slots.keys()])].sort((a, b) => a - b)) {
      if (first <= done) continue;
      const added = [slots.get(first) ?? []];
      for (done = first; gone.has(done); ) added.push(slots.get(++done) ?? []);
      splices.push(this.#rewrite(first, done, added.flat(), spacing));
    }
    return splices;
  }

  /** Writes anew from the gap `first` to the gap `last`, with `pieces` for the children between them. */
  #rewrite(first: number, last: number, pieces: readonly Piece[], spacing: Spacing): Splice {
    const { children, opensWithField, hasCommas } = this.#source;
    const [atStart, atEnd] = [first === 0 && !opensWithField, last === children.length];
    const middles = this.#middles(first, last);
    const separator = this.#separator(first, spacing);
    const between: Lexemes[] = pieces.map(() => separator);
    if (pieces.length === 0) between.push(merge(middles, atEnd ? -1 : atStart ? 0 : undefined));
    else if (last > first) {
      between[0] = middles[0] as Lexemes;
      between.push(merge(middles.slice(1), atEnd ? -1 : undefined));
    } else if (children.length === 0 && !opensWithField) this.#fillEmpty(between, middles[0] as Lexemes, spacing);
    else if (!atEnd && (atStart || pieces[0]?.place.before)) between.unshift(middles[0] as Lexemes);
    else between.push(middles[0] as Lexemes);

    let text = "";
    let { tail } = this.#gap(first);
    between.forEach((middle, at) => {
      const piece = pieces[at];
      const head = piece ? (piece.head ?? []) : this.#gap(last).head;
      const follows = at > 0 || !atStart;
      const needsComma = hasCommas && follows && (piece !== undefined || !atEnd || this.hasTrailingComma);
      text +=
        join(tail, spacing.isTight ? middle.filter(isRemark) : middle, head, needsComma, spacing) + (piece?.text ?? "");
      tail = piece?.tail ?? [];
    });
    return { from: this.#startOf(first), to: this.#endOf(last), text };
  }

  #fillEmpty(between: Lexemes[], middle: Lexemes, { closing }: Spacing): void {
    const remarks = middle.slice(0, middle.findLastIndex(isRemark) + 1);
    const isBroken = middle.some(isBreak) || closing !== undefined;
    between[0] = isBroken ? [...remarks, ...(between[0] as Lexemes)] : middle;
    between.push(
      middle.some(isBreak) ? lastLine(middle) : isBroken ? [closing as string] : middle.slice(remarks.length),
    );
  }

  /** The space that the children near the gap `slot` have between them. */
  #separator(slot: number, { newLine, inline, closing }: Spacing): Lexemes {
    const { children, opensWithField } = this.#source;
    const [least, most] = [opensWithField ? 0 : 1, children.length - 1];
    if (most < least) {
      const { middle } = this.#gap(0);
      if (children.length > 0) return middle.some(isBreak) ? lastLine(middle) : [inline];
      return middle.some(isBreak) || closing !== undefined ? [newLine] : [inline];
    }
    const near = Math.min(Math.max(slot, least), most);
    const samples = [...new Set([near, least, most])].map((index) => this.#gap(index).middle);
    const line = lastLine(samples[0] as Lexemes).filter((lexeme) => !isRemark(lexeme));
    const hasBlankLines = samples.every((middle) => breaksIn(middle) > 1 && !middle.some(isRemark));
    return hasBlankLines ? [line[0] as string, ...line] : line;
  }

  #middles(first: number, last: number): Lexemes[] {
    return Array.from({ length: last - first + 1 }, (_, step) => this.#gap(first + step).middle);
  }

  #gap(index: number): Gap {
    const { text, children, opensWithField } = this.#source;
    const lexemes = text.slice(this.#startOf(index), this.#endOf(index)).match(this.#lexeme) ?? ([] as string[]);
    const isLast = index === children.length;
    const comma = lexemes.indexOf(",");
    let tailEnd = lexemes.findIndex(isBreak);
    if (tailEnd < 0) {
      const hasOwner = index > 0 || opensWithField;
      tailEnd = isLast && hasOwner ? lexemes.findLastIndex((lexeme) => !isSpace(lexeme)) + 1 : comma + 1;
    }
    // What is no comment, such as a processing instruction, belongs to no child.
    if (lexemes.slice(0, tailEnd).some((lexeme) => isRemark(lexeme) && !isComment(lexeme))) tailEnd = 0;
    let headStart = lexemes.length;
    for (let at = headStart - 1, breaks = 0; !isLast && at >= tailEnd && breaks < 2; at--) {
      const lexeme = lexemes[at] as string;
      if (isComment(lexeme)) [headStart, breaks] = [at, 0];
      else if (isBreak(lexeme)) breaks++;
      else if (!isSpace(lexeme)) break;
    }
    return {
      tail: lexemes.slice(0, tailEnd),
      middle: lexemes.slice(tailEnd, headStart),
      head: lexemes.slice(headStart),
    };
  }

  #startOf(gap: number): number {
    return this.#source.children[gap - 1]?.end ?? this.#source.from;
  }

  #endOf(gap: number): number {
    return this.#source.children[gap]?.start ?? this.#source.to;
  }

  #indexOf({ index }: Span): number {
    const { children } = this.#source;
    return lastUpTo(index, children.length, (at) => (children[at] as Span).index);
  }

  #slotOf({ after, before }: Place): number {
    return after ? this.#indexOf(after) + 1 : before ? this.#indexOf(before) : this.#source.children.length;
  }
}

/** One gap for several: all their comments, or else the space of the one at `chosen`, or else the widest. */
function merge(middles: readonly Lexemes[], chosen: number | undefined): Lexemes {
  const last = middles.at(-1) as Lexemes;
  const remarks = middles.filter((middle) => middle.some(isRemark));
  if (remarks.length === 0) {
    if (chosen !== undefined) return middles.at(chosen) as Lexemes;
    return middles.reduce((widest, middle) => (breaksIn(middle) > breaksIn(widest) ? middle : widest));
  }
  const kept = remarks.flatMap((middle) => middle.slice(0, middle.findLastIndex(isRemark) + 1));
  const final = remarks.at(-1) as Lexemes;
  const space = final.slice(final.findLastIndex(isRemark) + 1);
  const ending = lastLine(last).filter((lexeme) => !isRemark(lexeme));
  if (final === last || (space.some(isBreak) && !ending.some(isBreak))) return [...kept, ...space];
  // A blank line keeps a comment from passing to the next child.
  return [...kept, ...(chosen === -1 ? [] : space.slice(0, Math.max(0, space.findLastIndex(isBreak)))), ...ending];
}

function join(tail: Lexemes, middle: Lexemes, head: Lexemes, needsComma: boolean, { newLine }: Spacing): string {
  const endsLine = tail.at(-1)?.startsWith("//") || head.some(isBreak);
  const space = endsLine && !middle.some(isBreak) ? [...middle.filter((lexeme) => !isSpace(lexeme)), newLine] : middle;
  // Nothing may follow a line comment on its line.
  const isSwallowed = tail.at(-1)?.startsWith("//") && !isBreak(space[0]);
  const lexemes = [...tail, ...(isSwallowed ? [newLine] : []), ...space];
  const comma = needsComma ? lexemes.lastIndexOf(",") : -1;
  const kept = lexemes.filter((lexeme, at) => lexeme !== "," || at === comma);
  return (needsComma && comma < 0 ? "," : "") + kept.join("") + head.join("");
}

/**
 * Fills the holes in new text. `hole` matches one, with its index and any comma after it; `fill` gives the text for an
 * index, with its own comments.
 */
export function fillHoles(
  text: string,
  hole: RegExp,
  lineEnd: string,
  firstMargin: string,
  fill: (index: number, margin: string, printed: string) => Omit<Piece, "place"> | undefined,
): string {
  let margin = firstMargin;
  // A line's start is matched too: for its margin, and so that comments go above a member's name.
  const pattern = new RegExp(`(?:\\n([ \\t]*)([^\\s,[{<]+ ?: ?)?)?(?:${hole.source})|\\n([ \\t]*)`, "g");
  return text.replace(
    pattern,
    (whole: string, indent?: string, label = "", index?: string, comma = "", bare?: string, at = 0) => {
      margin = indent ?? bare ?? margin;
      const piece = index === undefined ? undefined : fill(Number(index), margin, whole.trimStart());
      if (!piece) return whole;
      const { head = [], tail = [] } = piece;
      const remarks = tail
        .filter((lexeme) => lexeme !== ",")
        .join("")
        .trimEnd();
      const endsLine = tail.at(-1)?.startsWith("//") && !/[\r\n]/.test(text.charAt(at + whole.length));
      const lead = indent === undefined ? "" : `\n${indent}`;
      return lead + head.join("") + label + piece.text + comma + remarks + (endsLine ? lineEnd + margin : "");
    },
  );
}
