import { groupBy } from "../../text/group-by.js";
import type { Addition, Place } from "../splicer.js";
import { lastUpTo } from "../table.js";
import { Span } from "./spans.js";
import type { Splice } from "./splice.js";

/** Comments, commas, line breaks and runs of space. */
type Lexemes = readonly string[];

/** What lies between two children. */
interface Gap {
  /** The comma, and the comments on the line of the child before. They belong to that child. */
  readonly trailing: Lexemes;
  /** Space, and the comments that belong to neither child. */
  readonly middle: Lexemes;
  /** The comments directly above or before the next child. They belong to it. */
  readonly leading: Lexemes;
}

/** A child to put in, with its own comments. */
export interface NewChild {
  readonly text: string;
  readonly place: Place;
  readonly leading?: Lexemes | undefined;
  readonly trailing?: Lexemes | undefined;
}

/** How a format writes comments. */
export interface CommentSyntax {
  /** Matches a comment, or anything else that may stand between children and must be kept. */
  readonly pattern: RegExp;
  /** Matches the start of those that belong to a neighbouring child, and move with it. */
  readonly attached: RegExp;
  /** What starts a comment that runs to the end of its line. */
  readonly line?: string;
}

/** The children of a container, between two offsets, and how its format separates them. */
export interface ChildListSource {
  readonly text: string;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Span[];
  readonly comments: CommentSyntax;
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
  readonly isSpaceSignificant?: boolean | undefined;
}

const isBreak = (lexeme: string | undefined): boolean => lexeme !== undefined && /^[\r\n]/.test(lexeme);
const isSpace = (lexeme: string): boolean => /^(?:\s|$)/.test(lexeme);
const isComment = (lexeme: string): boolean => !isSpace(lexeme) && lexeme !== ",";
const endsInLineComment = (lexemes: Lexemes, { line }: CommentSyntax): boolean =>
  line !== undefined && lexemes.at(-1)?.startsWith(line) === true;
const lastLine = (lexemes: Lexemes): Lexemes => lexemes.slice(Math.max(0, lexemes.findLastIndex(isBreak)));
const throughComments = (lexemes: Lexemes): Lexemes => lexemes.slice(0, lexemes.findLastIndex(isComment) + 1);
const breaksIn = (lexemes: Lexemes): number => lexemes.filter(isBreak).length;

/** Takes children out of a container and puts others in, and keeps the comments and the layout of the rest. */
export class ChildList {
  readonly #source: ChildListSource;
  readonly #lexeme: RegExp;

  constructor(source: ChildListSource) {
    this.#source = source;
    this.#lexeme = new RegExp(`${source.comments.pattern.source}|\\r\\n|[ \\t]+|[^]`, "g");
  }

  /** Whether the last child has a comma after it. */
  get hasTrailingComma(): boolean {
    const { trailing, middle } = this.#gap(this.#source.children.length);
    return trailing.includes(",") || middle.includes(",");
  }

  /** Whether what goes to `place` gets a line of its own. */
  hasOwnLineAt(place: Place, spacing: Spacing): boolean {
    return this.#separator(this.#slotOf(place), spacing).some(isBreak);
  }

  /** The comments that belong to `child`, moved from one margin to another. */
  commentsOf(child: Span, from: string, to: string): Pick<NewChild, "leading" | "trailing"> {
    const index = this.#indexOf(child);
    const leading = this.#gap(index).leading.flatMap((lexeme, at, all) => {
      if (isBreak(lexeme)) return [lexeme, to];
      return isBreak(all[at - 1]) && lexeme.startsWith(from) && isSpace(lexeme) ? lexeme.slice(from.length) : lexeme;
    });
    return { leading: from === to ? this.#gap(index).leading : leading, trailing: this.#gap(index + 1).trailing };
  }

  /** Whether nothing but space would be left without `removed`. */
  isEmptyWithout(removed: readonly Span[]): boolean {
    const { children } = this.#source;
    if (removed.length < children.length || this.#gap(0).trailing.some(isComment)) return false;
    return this.#middles(0, children.length).every((middle) => !middle.some(isComment));
  }

  rearrange(removed: readonly Span[], pieces: readonly NewChild[], spacing: Spacing): Splice[] {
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
  #rewrite(first: number, last: number, pieces: readonly NewChild[], spacing: Spacing): Splice {
    const { children, opensWithField, hasCommas, comments } = this.#source;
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
    let { trailing } = this.#gap(first);
    between.forEach((middle, at) => {
      const piece = pieces[at];
      const leading = piece ? (piece.leading ?? []) : this.#gap(last).leading;
      const follows = at > 0 || !atStart;
      const needsComma = hasCommas && follows && (piece !== undefined || !atEnd || this.hasTrailingComma);
      const kept = spacing.isSpaceSignificant ? middle.filter(isComment) : middle;
      text += join({ trailing, middle: kept, leading }, needsComma, spacing.newLine, comments) + (piece?.text ?? "");
      trailing = piece?.trailing ?? [];
    });
    return { from: this.#startOf(first), to: this.#endOf(last), text };
  }

  #fillEmpty(between: Lexemes[], middle: Lexemes, { closing }: Spacing): void {
    const comments = throughComments(middle);
    const isMultiline = middle.some(isBreak) || closing !== undefined;
    between[0] = isMultiline ? [...comments, ...(between[0] as Lexemes)] : middle;
    if (middle.some(isBreak)) between.push(lastLine(middle));
    else between.push(isMultiline ? [closing as string] : middle.slice(comments.length));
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
    const line = lastLine(samples[0] as Lexemes).filter((lexeme) => !isComment(lexeme));
    const hasBlankLines = samples.every((middle) => breaksIn(middle) > 1 && !middle.some(isComment));
    return hasBlankLines ? [line[0] as string, ...line] : line;
  }

  #middles(first: number, last: number): Lexemes[] {
    return Array.from({ length: last - first + 1 }, (_, step) => this.#gap(first + step).middle);
  }

  #gap(index: number): Gap {
    const { text, children, comments, opensWithField } = this.#source;
    const lexemes = text.slice(this.#startOf(index), this.#endOf(index)).match(this.#lexeme) ?? ([] as string[]);
    const isLast = index === children.length;
    const comma = lexemes.indexOf(",");
    // The middle lies between `from` and `to`.
    let from = lexemes.findIndex(isBreak);
    if (from < 0) {
      const hasOwner = index > 0 || opensWithField;
      from = isLast && hasOwner ? lexemes.findLastIndex((lexeme) => !isSpace(lexeme)) + 1 : comma + 1;
    }
    // What is not a true comment, such as a processing instruction, belongs to no child.
    if (lexemes.slice(0, from).some((lexeme) => isComment(lexeme) && !comments.attached.test(lexeme))) from = 0;
    let to = lexemes.length;
    for (let at = to - 1, breaks = 0; !isLast && at >= from && breaks < 2; at--) {
      const lexeme = lexemes[at] as string;
      if (comments.attached.test(lexeme)) [to, breaks] = [at, 0];
      else if (isBreak(lexeme)) breaks++;
      else if (!isSpace(lexeme)) break;
    }
    return { trailing: lexemes.slice(0, from), middle: lexemes.slice(from, to), leading: lexemes.slice(to) };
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

/** Gives each addition in `order` a place: after all that go before it, or else before all that follow. */
export function placed<A extends Addition>(order: readonly (A | Span)[]): (A & { readonly place: Place })[] {
  let before: Span | undefined;
  for (const entry of order) if (entry instanceof Span && !(before && before.index < entry.index)) before = entry;
  let after: Span | undefined;
  return order.flatMap((entry) => {
    if (!(entry instanceof Span)) return { ...entry, place: entry.place ?? (after ? { after } : { before }) };
    if (!after || after.index < entry.index) after = entry;
    return [];
  });
}

/** Merges gaps, with all their comments. With none, it gives the gap at `chosen`, or else the one with most lines. */
function merge(middles: readonly Lexemes[], chosen: number | undefined): Lexemes {
  const last = middles.at(-1) as Lexemes;
  const commented = middles.filter((middle) => middle.some(isComment));
  if (commented.length === 0) {
    if (chosen !== undefined) return middles.at(chosen) as Lexemes;
    return middles.reduce((widest, middle) => (breaksIn(middle) > breaksIn(widest) ? middle : widest));
  }
  const kept = commented.flatMap(throughComments);
  const final = commented.at(-1) as Lexemes;
  const space = final.slice(final.findLastIndex(isComment) + 1);
  const ending = lastLine(last).filter((lexeme) => !isComment(lexeme));
  if (final === last || (space.some(isBreak) && !ending.some(isBreak))) return [...kept, ...space];
  // A blank line keeps a comment from attaching to the next child.
  return [...kept, ...(chosen === -1 ? [] : space.slice(0, Math.max(0, space.findLastIndex(isBreak)))), ...ending];
}

function join(gap: Gap, needsComma: boolean, newLine: string, comments: CommentSyntax): string {
  const { trailing, middle, leading } = gap;
  const endsLine = endsInLineComment(trailing, comments) || leading.some(isBreak);
  const space = endsLine && !middle.some(isBreak) ? [...middle.filter((lexeme) => !isSpace(lexeme)), newLine] : middle;
  // Nothing may follow a line comment on its line.
  const needsBreak = endsInLineComment(trailing, comments) && !isBreak(space[0]);
  const lexemes = [...trailing, ...(needsBreak ? [newLine] : []), ...space];
  const comma = needsComma ? lexemes.lastIndexOf(",") : -1;
  const kept = lexemes.filter((lexeme, at) => lexeme !== "," || at === comma);
  return (needsComma && comma < 0 ? "," : "") + kept.join("") + leading.join("");
}

/** Gives the text for the placeholder `index`, which was `printed` on a line with `margin`. */
type Fill = (index: number, margin: string, printed: string) => Omit<NewChild, "place"> | undefined;

/** Replaces the placeholders in new text, which starts at `margin`. `placeholder` captures an index and any comma. */
export function fillPlaceholders(
  text: string,
  placeholder: RegExp,
  comments: CommentSyntax,
  lineEnd: string,
  margin: string,
  fill: Fill,
): string {
  // A line's start is matched too: for its margin, and so that comments go above a member's name.
  const pattern = new RegExp(`(?:\\n([ \\t]*)([^\\s,[{<]+ ?: ?)?)?(?:${placeholder.source})|\\n([ \\t]*)`, "g");
  let current = margin;
  return text.replace(pattern, (whole: string, indent, label = "", index, comma = "", bare, at = 0) => {
    current = indent ?? bare ?? current;
    const child = index === undefined ? undefined : fill(Number(index), current, whole.trimStart());
    if (!child) return whole;
    const { leading = [], trailing = [] } = child;
    const before = (indent === undefined ? "" : `\n${indent}`) + leading.join("") + label;
    const after = trailing.filter((lexeme) => lexeme !== ",").join("");
    const endsLine = endsInLineComment(trailing, comments) && !/[\r\n]/.test(text.charAt(at + whole.length));
    return before + child.text + comma + after.trimEnd() + (endsLine ? lineEnd + current : "");
  });
}
