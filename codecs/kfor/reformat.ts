import { type Comment, type Gap, Lexemes } from "./lexemes.js";
import { DEFAULT_WIDTH, PrettyPrinter } from "./pretty-printer.js";
import type { KforReadOptions } from "./reader.js";
import type { KforWriteOptions } from "./writer.js";

/** The options of `reformat`. */
interface ReformatOptions extends KforReadOptions, KforWriteOptions {
  /** The white space of one level. */
  readonly indent: string;
}

const PIECE_LENGTH = 1 << 16;

/**
 * Lays `text` out as the indented writer would, and keeps its comments, the blank lines between its
 * items and its spellings. The reader must have accepted it. Each piece ends between two tokens.
 */
export function* reformat(text: string, options: ReformatOptions): Generator<string, void> {
  const lexemes = new Lexemes(text, !options.rawStrings);
  const sink = { out: "" };
  const printer = new PrettyPrinter(options.indent, options.width ?? DEFAULT_WIDTH, sink);
  const areObjects: boolean[] = [];
  let isFirst = true;
  for (;;) {
    const depth = areObjects.length;
    const before = lexemes.gap();
    const next = lexemes.peek();
    const isEnd = next === "" || next === "]" || next === "}";
    const { gap, lead } = isEnd ? { gap: before, lead: "" } : readLead(lexemes, before, areObjects.at(-1) === true);
    const commentText = spellComments(gap, options.indent.repeat(depth), isFirst);
    const blankLine = gap.breaks > 1 && !isEnd && (!isFirst || commentText !== "") ? "\n" : "";
    if (depth === 0) {
      const between = `${commentText}${blankLine}\n`;
      sink.out += isFirst ? between.trimStart() : between;
    } else if (commentText || blankLine) printer.addTrailer(commentText + blankLine, !isEnd);
    if (next === "") break;
    const value = lexemes.value();
    isFirst = value.endsWith("[") || value === "{";
    if (isEnd) {
      areObjects.pop();
      printer.close(value);
    } else if (isFirst) {
      areObjects.push(value !== "{");
      printer.open(lead + value);
    } else printer.atom(lead + value);
    if (sink.out.length < PIECE_LENGTH) continue;
    yield sink.out;
    sink.out = "";
  }
  yield sink.out;
}

/** Whether a value can follow the comment on its line. */
function isInline({ text }: Comment): boolean {
  return text.startsWith("/*") && !/[\r\n]/.test(text);
}

function spellInline(comments: readonly Comment[]): string {
  return comments.map(({ text }) => `${text} `).join("");
}

/** Reads up to an item's value. `lead` is what stands before the value on its line, and `gap` what is above that. */
function readLead(lexemes: Lexemes, before: Gap, hasName: boolean): { gap: Gap; lead: string } {
  const label = hasName ? `${lexemes.name()}: ` : "";
  const inner = hasName ? lexemes.gap().comments : [];
  if (!inner.every(isInline)) {
    // A name stays on the line of its value, so comments between them move above the field.
    const moved = inner.map((comment, index) => ({ ...comment, breaks: index > 0 ? 1 : before.breaks || 1 }));
    return { gap: { comments: [...before.comments, ...moved], breaks: 1 }, lead: label };
  }
  const { comments } = before;
  let { breaks } = before;
  let cut = comments.length;
  for (let last = comments[cut - 1]; last && breaks === 0 && isInline(last); last = comments[--cut - 1]) {
    if (last.isBeforeComma) break;
    breaks = last.breaks;
  }
  const lead = spellInline(comments.slice(cut)) + label + spellInline(inner);
  return { gap: { comments: comments.slice(0, cut), breaks }, lead };
}

/** Each comment stays at the end of the line before, or on a line of its own. */
function spellComments({ comments }: Gap, margin: string, isFirst: boolean): string {
  let spelt = "";
  for (const { text, breaks } of comments) {
    const blankLine = breaks > 1 && (!isFirst || spelt !== "") ? "\n" : "";
    spelt += (breaks === 0 ? " " : `${blankLine}\n${margin}`) + align(text, margin);
  }
  return spelt;
}

/** The later lines of a comment move only if they are a column of stars. */
function align(comment: string, margin: string): string {
  const [first, ...later] = comment.split(/\r\n?|\n/).map((line) => line.trimEnd());
  const isStarred = later.every((line) => line.trimStart().startsWith("*"));
  return [first, ...later.map((line) => (isStarred ? `${margin} ${line.trimStart()}` : line))].join("\n");
}
