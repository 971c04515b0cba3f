// Source text: literals, comments, and lines that break where they are too long.
import type { Documented } from "../model.js";

const WIDTH = 120;

/** Items between brackets. They stand on one line if they fit, and else on one each. */
interface Group {
  readonly open: string;
  readonly items: readonly Text[];
  readonly close: string;
}

/** Source text that has no line breaks yet. */
export type Text = string | Group | readonly Text[];

export const call = (name: string, ...items: Text[]): Text => ({ open: `${name}(`, items, close: ")" });
export const array = (items: readonly Text[]): Text => ({ open: "[", items, close: "]" });
export const object = (items: readonly Text[]): Text => (items.length > 0 ? { open: "{ ", items, close: " }" } : "{}");

const isGroup = (text: Text | undefined): text is Group => typeof text === "object" && "open" in text;

/** `text` on one line. */
export function flat(text: Text): string {
  if (typeof text === "string") return text;
  return isGroup(text) ? text.open + text.items.map(flat).join(", ") + text.close : text.map(flat).join("");
}

/** `text` as lines that start with `indent`. */
export function lines(text: Text, indent = ""): string {
  return indent + broken(text, indent, indent.length, 0);
}

export const fits = (line: string): boolean => line.length <= WIDTH;

/** `column` characters come before `text` on its line, and `after` behind it. */
function broken(text: Text, indent: string, column: number, after: number): string {
  const line = flat(text);
  if (typeof text === "string" || column + line.length + after <= WIDTH) return line;
  if (!isGroup(text)) {
    let done = "";
    for (const [at, part] of text.entries()) {
      const start = done.includes("\n") ? done.length - done.lastIndexOf("\n") - 1 : column + done.length;
      done += broken(part, indent, start, after + flat(text.slice(at + 1)).length);
    }
    return done;
  }
  const { open, items, close } = text;
  const last = items.at(-1);
  const head =
    open +
    items
      .slice(0, -1)
      .map((item) => `${flat(item)}, `)
      .join("");
  // A call's last argument opens on the line of the call.
  if (
    close === ")" &&
    isGroup(last) &&
    last.close !== ")" &&
    column + head.length < WIDTH &&
    !head.startsWith(`${open}{`)
  ) {
    return head + broken(last, indent, column + head.length, WIDTH) + close;
  }
  const inner = `${indent}  `;
  const isLiterals = close === "]" && items.every((item) => typeof item === "string");
  const rows = items.map((item) => `${broken(item, inner, inner.length, 1)},`);
  const body = (isLiterals ? filled(rows, WIDTH - inner.length) : rows).map((row) => `${inner}${row}\n`).join("");
  return `${open.trimEnd()}\n${body}${indent}${close.trimStart()}`;
}

/** Characters that end a line, cannot be seen, or turn the text around them. */
const UNSEEN = /[\p{Cc}\p{Cs}\u2028\u2029\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** `text` as a string literal. */
export function quoted(text: string): string {
  const literal = JSON.stringify(text).replace(UNSEEN, escaped);
  // Single quotes save the escapes.
  return text.includes('"') && !text.includes("'")
    ? `'${literal.slice(1, -1).replace(/\\(.)/g, (pair, next) => (next === '"' ? next : pair))}'`
    : literal;
}

/** `pattern` as a literal. */
export function regExpLiteral({ source, flags }: RegExp): string {
  // An escape before such a character goes with it.
  const safe = source.replace(/\\?./gsu, (piece) => {
    const character = piece.startsWith("\\") ? piece.slice(1) : piece;
    return character.search(UNSEEN) < 0 ? piece : escaped(character);
  });
  return `/${safe}/${flags}`;
}

/** `key` as it stands before a colon. */
export function keyOf(key: string): string {
  if (key === "__proto__") return '["__proto__"]';
  return /^[\p{ID_Start}_$][\p{L}\p{Nd}\p{Mn}\p{Mc}_$]*$/u.test(key) ? key : quoted(key);
}

/** The lines of a comment. Nothing in `text` can end it, or be a directive to the compiler. */
function commentLines(text: string, width: number): string[] {
  return text
    .trim()
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => line.replaceAll("\t", "  ").replace(UNSEEN, "").trimEnd())
    .map((line) => line.replaceAll("*/", "*\\/").replace(/(?<![\w\\])@/g, "\\@"))
    .flatMap((line) => wrapped(line, width));
}

function wrapped(line: string, width: number): string[] {
  return line.length <= width ? [line] : filled(line.split(/(?<=\S) (?=\S)/), width);
}

/** `words`, with as many on each line as fit. */
function filled(words: readonly string[], width: number): string[] {
  const result: string[] = [];
  for (const word of words) {
    const last = result.at(-1);
    if (last !== undefined && last.length + word.length < width) result[result.length - 1] = `${last} ${word}`;
    else result.push(word);
  }
  return result;
}

/** The notes and the TSDoc of a declaration, each line ended. */
export function comments({ doc, deprecated, notes = [] }: Documented, indent = ""): string {
  const width = WIDTH - indent.length - 3;
  const plain = notes.flatMap((note) => commentLines(note, width)).map((line) => `// ${line}`);
  const body = [...(doc?.trim() ? commentLines(doc, width) : []), ...(deprecated ? ["@deprecated"] : [])];
  const isShort = body.length === 1 && fits(`${indent}/** ${body[0]} */`);
  const block = isShort ? [`/** ${body[0]} */`] : ["/**", ...body.map((line) => ` * ${line}`.trimEnd()), " */"];
  return [...plain, ...(body.length > 0 ? block : [])].map((line) => `${indent}${line}\n`).join("");
}
