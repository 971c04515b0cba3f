import { FORBIDDEN_CHAR, forbiddenReason } from "../../../codecs/xml/chars.js";
import { asAttributeValue, asContent } from "../../../codecs/xml/escapes.js";
import { schemaNumber } from "../../../codecs/xml/writing/element-tags.js";
import { resolveLimits } from "../../text/limits.js";
import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import { type Formatting, respell } from "../source/formatting.js";
import type { Spans } from "../source/spans.js";
import { MIXED } from "./lists.js";

const CDATA = "<![CDATA[";

/** The parts of content that has no elements: comments and processing instructions are captured. */
const PARTS = /(<!--[\s\S]*?-->|<\?[\s\S]*?\?>)|(?:<!\[CDATA\[[\s\S]*?\]\]>|[^<])+/g;

/** The text of a scalar or a space-separated list that replaces `old`. `spelt` is the document's text for `old`. */
export function scalarText(spelt: string, old: Value, value: Value, isOwn: boolean): string {
  if (!value.isScalar) return Array.from(value.children(), (word) => scalarText("", word, word, false)).join(" ");
  if (value.kind === Kind.Number && !isOwn) return schemaNumber(value.text, resolveLimits(undefined).numberLength);
  const isBit = old.kind === Kind.Boolean && value.kind === Kind.Boolean && /^[01]$/.test(spelt.trim());
  if (isBit) return value.text === "true" ? "1" : "0";
  if (!FORBIDDEN_CHAR.test(value.text)) return respell(spelt.trim(), old, value);
  throw value.error(forbiddenReason(value.text));
}

/** Spells new text as a document spells its own: its quotes, its line ends, its empty tags and its encoding. */
export class Spelling {
  /** How an empty tag ends. */
  readonly emptyTagEnd: string;
  readonly #quote: string;
  readonly #formatting: Formatting;
  readonly #canEncode: (char: string) => boolean;

  constructor(spans: Spans, formatting: Formatting, canEncode: (char: string) => boolean) {
    const { text } = spans;
    this.#formatting = formatting;
    this.#canEncode = canEncode;
    const slash = text.indexOf("/>");
    this.emptyTagEnd = text[slash - 1] === " " ? " />" : "/>";
    const equals = /<[^?!<>][^<>]*?=\s*(["'])/.exec(text);
    this.#quote = equals?.[1] ?? '"';
  }

  /** An attribute's value, with its quotes. */
  quoted(text: string, quote: string): string {
    return this.requoted(`"${asAttributeValue(text)}"`, quote);
  }

  /** `value`, which is in double quotes, in `quote` instead. */
  requoted(value: string, quote = this.#quote): string {
    const inner = value.slice(1, -1);
    return this.#encodable(quote === '"' ? value : `'${inner.replaceAll("&quot;", '"').replaceAll("'", "&apos;")}'`);
  }

  /** `content`, which has no elements, with `text` for its data. Comments stay, and so does CDATA if it can. */
  withText(content: string, text: string, keepsPadding: boolean, wantsCdata = false): string {
    const parts = [...content.matchAll(PARTS)];
    const data = parts.filter(([, comment]) => comment === undefined);
    const main = data.find(([part]) => part.trim() !== "") ?? data[0];
    if (!main) return content + (wantsCdata && text !== "" ? this.#cdata(text) : this.#content(text));
    const core = main[0].trim();
    const spelt = core.startsWith(CDATA) ? this.#cdata(text) : this.#content(text);
    return parts
      .map((part) => {
        const [whole, comment] = part;
        if (part === main) return keepsPadding && core !== "" ? whole.replace(core, () => spelt) : spelt;
        return comment ?? (keepsPadding && whole.trim() === "" ? whole : "");
      })
      .join("");
  }

  /** Gives a writer's output the document's style. With `margin`, it is indented over several lines. */
  format(printed: string, margin: string | undefined): string {
    const { lineEnd, unit = "" } = this.#formatting;
    const pieces = printed.match(/<!\[CDATA\[[\s\S]*?\]\]>|<[^>]*>|[^<]+/g) ?? [];
    const texts = holdersOfText(pieces);
    let depth = 0;
    /** The depth of the outermost open element in which space would be text. */
    let textDepth = margin === undefined ? 0 : Number.POSITIVE_INFINITY;
    const spelt = pieces.map((piece, index) => {
      if (piece.startsWith(CDATA)) return this.#cdata(piece.slice(CDATA.length, -"]]>".length));
      if (!piece.startsWith("<")) return this.#encodable(piece.replace(MIXED, "").replaceAll("\n", lineEnd));
      const isEnd = piece.startsWith("</");
      const isEmptyTag = piece.endsWith("/>");
      const lead = index > 0 && depth < textDepth ? lineEnd + margin + unit.repeat(isEnd ? depth - 1 : depth) : "";
      if (isEnd && depth-- === textDepth) textDepth = Number.POSITIVE_INFINITY;
      if (!isEnd && !isEmptyTag && ++depth < textDepth && texts.has(index)) textDepth = depth;
      return lead + piece.replace(/"[^"]*"/g, (value) => this.requoted(value)).replace(/\/>$/, this.emptyTagEnd);
    });
    return spelt.join("");
  }

  /** `text` as a CDATA section, if one can hold it. */
  #cdata(text: string): string {
    const fits = !/\]\]>|\r/.test(text) && this.#encodable(text) === text;
    return fits ? `${CDATA}${text.replaceAll("\n", this.#formatting.lineEnd)}]]>` : this.#content(text);
  }

  #content(text: string): string {
    return this.#encodable(asContent(text).replaceAll("\n", this.#formatting.lineEnd));
  }

  #encodable(text: string): string {
    return text.replace(/[^\t-~]/gu, (char) => (this.#canEncode(char) ? char : `&#${char.codePointAt(0)};`));
  }
}

/** The start tags, among `pieces`, of the elements whose white space counts. */
function holdersOfText(pieces: readonly string[]): Set<number | undefined> {
  const holders = new Set<number | undefined>();
  const open: number[] = [];
  pieces.forEach((piece, index) => {
    if (!piece.startsWith("<") || piece.startsWith("<_text") || piece.startsWith(CDATA)) holders.add(open.at(-1));
    if (piece.startsWith(CDATA)) return;
    if (piece.startsWith("</")) {
      if (open.pop() === index - 1) holders.add(index - 1);
    } else if (piece.startsWith("<") && !piece.endsWith("/>")) open.push(index);
    if (piece.includes(' xml:space="preserve"')) holders.add(index);
  });
  return holders;
}
