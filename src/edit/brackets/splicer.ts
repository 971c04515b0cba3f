import { openEmitter } from "../../format/open.js";
import type { Codec } from "../../tokens/codec.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import { PLACEHOLDER, type Value } from "../recording/recording.js";
import { ChildList, fillPlaceholders, type NewChild, placed } from "../source/child-list.js";
import { Formatting, reindent, respell } from "../source/formatting.js";
import type { Span, Spans } from "../source/spans.js";
import { type Splice, spliced } from "../source/splice.js";
import type { Addition, ChildChanges, Moved, NewValue, Splicer, SyntaxEditor } from "../splicer.js";
import { cached } from "../table.js";

const COMMENTS = { pattern: /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//, attached: /^\/[/*]/, line: "//" };
/** KFOR's strings may hold line breaks. A comment is matched only so that a quote in it opens none. */
const VERBATIM = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'\\?[\s\S]'|\/\/[^\r\n]*|\/\*[^\r\n]*?\*\//;
const KEY = /^(?:"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[^\s:/]+)/;
const WIDTH = 80;

/** How to print one value. */
interface PrintOptions {
  readonly margin: string;
  readonly isMultiline: boolean;
  /** A container that it should resemble. */
  readonly peer?: Span | undefined;
  readonly hasTrailingCommas?: boolean;
}

/** Splices JSON and KFOR. */
export const bracketSplicer: Splicer = {
  createEditor: (spans, codec, options) => new BracketEditor(spans, codec, options),
};

class BracketEditor implements SyntaxEditor {
  readonly #text: string;
  readonly #codec: Codec;
  readonly #options: WriterOptions & { readonly width?: number | undefined };
  readonly #formatting: Formatting;
  /** The two brackets of an object. */
  readonly #brackets: string;
  /** What follows a colon or a comma on its line. */
  readonly #space: string;
  readonly #childLists = new Map<number, ChildList>();

  constructor(spans: Spans, codec: Codec, options: WriterOptions) {
    this.#text = spans.text;
    this.#codec = codec;
    this.#options = options;
    this.#brackets = codec.punctuation?.object ?? emptyObject(codec);
    this.#formatting = new Formatting(spans, options.lines ? 0 : options.indent);
    this.#space = spaceIn(spans) ?? (this.#formatting.unit === undefined ? "" : " ");
  }

  canHold(): boolean {
    return true;
  }

  replace(span: Span, old: Value, incoming: NewValue): Splice[] {
    const { value, moved } = incoming;
    const formatting = this.#formatting;
    const margin = value.isScalar ? "" : formatting.marginAt(span.start);
    let text: string;
    if (moved) text = this.#movedText(moved, moved.span.valueStart, margin);
    else if (value.kind === Kind.String && span.kind === Kind.String)
      text = JSON.stringify(respell(span.text, old, value));
    else {
      const isMultiline = !value.isScalar && (formatting.isMultiline(span) ?? formatting.startsLine(span));
      text = this.#fresh(incoming, { margin, isMultiline, peer: span });
    }
    return [{ from: span.valueStart, to: span.end, text }];
  }

  rename(span: Span, member: Value): Splice[] | undefined {
    const [spelt] = KEY.exec(this.#text.slice(span.start, span.valueStart)) ?? [];
    if (spelt === undefined) return undefined;
    return [{ from: span.start, to: span.start + spelt.length, text: this.#key(member.name as Name, spelt) }];
  }

  rearrange(parent: Span, _value: Value, { removed, order }: ChildChanges): Splice[] {
    const childList = this.#childListOf(parent);
    const additions = placed(order);
    const { openEnd, closeStart } = parent;
    if (additions.length === 0 && !this.#opensWithField(parent) && childList.isEmptyWithout(removed)) {
      return [{ from: openEnd, to: closeStart, text: "" }];
    }
    const formatting = this.#formatting;
    const { lineEnd } = formatting;
    const [first] = parent.eachChild();
    const [outer, nested] = formatting.marginsOf(parent, first);
    const inner = parent.index === 0 ? "" : nested;
    const closing = !first && this.#expands(parent, additions) ? lineEnd + outer : undefined;
    const spacing = { newLine: lineEnd + inner, inline: parent.index === 0 ? lineEnd : this.#space, closing };
    const hasTrailingCommas = childList.hasTrailingComma;
    const pieces = additions.map((addition): NewChild => {
      const { value, moved, place, peer, isItem } = addition;
      const name = isItem ? undefined : addition.name;
      const isOnOwnLine = parent.index > 0 && childList.hasOwnLineAt(place, spacing);
      const neighbour = place.after ?? place.before ?? first;
      const margin = isOnOwnLine ? inner : neighbour && !value.isScalar ? formatting.marginAt(neighbour.start) : outer;
      if (!moved) {
        const isMultiline = parent.index > 0 && ((peer && formatting.isMultiline(peer)) ?? isOnOwnLine);
        const text = this.#fresh(addition, { margin, isMultiline, peer, hasTrailingCommas });
        return { place, text: this.#label(name, neighbour) + text };
      }
      const { span } = moved;
      const keepsName = span.parent.index === parent.index && span.name === name?.text;
      const text = this.#movedText(moved, keepsName ? span.start : span.valueStart, margin);
      const { leading, trailing } = this.#commentsOf(moved, margin);
      return { place, leading, trailing, text: keepsName ? text : this.#label(name, neighbour) + text };
    });
    if (parent.index === 0 && !first) {
      const lead = /[^\r\n]$/.test(this.#text) ? lineEnd : "";
      return [{ from: closeStart, to: closeStart, text: lead + pieces.map(({ text }) => text + lineEnd).join("") }];
    }
    return childList.rearrange(removed, pieces, spacing);
  }

  /** Whether an empty container gets a line for each of its first children. */
  #expands(parent: Span, additions: readonly Addition[]): boolean {
    const formatting = this.#formatting;
    if (formatting.unit === undefined || !formatting.startsLine(parent)) return false;
    // JSON, whose objects have braces, always expands. KFOR keeps on one line what fits there.
    if (this.#brackets === "{}") return true;
    let width = formatting.marginAt(parent.start).length + parent.end - parent.start;
    return additions.some(({ value }) => {
      width += value.key.length + this.#print(value, { margin: "", isMultiline: false }).length + 2;
      return width > (this.#options.width ?? WIDTH);
    });
  }

  #opensWithField({ openEnd }: Span): boolean {
    return this.#text[openEnd - 1] === '"';
  }

  #childListOf(parent: Span): ChildList {
    return cached(this.#childLists, parent.index, () => {
      const source = { text: this.#text, from: parent.openEnd, to: parent.closeStart, children: parent.children() };
      const opensWithField = this.#opensWithField(parent);
      return new ChildList({ ...source, comments: COMMENTS, hasCommas: parent.index > 0, opensWithField });
    });
  }

  #movedText({ span, splices }: Moved, from: number, margin: string): string {
    const text = spliced(this.#text, splices, from, span.end);
    return /[\r\n]/.test(text) ? reindent(text, this.#formatting.marginAt(span.start), margin, VERBATIM) : text;
  }

  /** A member's name and colon. */
  #label(name: Name | undefined, neighbour: Span | undefined): string {
    if (!name) return "";
    const model = neighbour ? this.#text.slice(neighbour.start, neighbour.valueStart) : "";
    const colon = /( ?:)( ?) *$/.exec(model);
    return this.#key(name, model) + (colon ? `${colon[1]}${colon[2]}` : `:${this.#space}`);
  }

  /** A member's name, in quotes if it needs them or `model` has them. */
  #key(name: Name, model: string): string {
    if (model.startsWith('"')) return JSON.stringify(name.text);
    const out = openEmitter(this.#codec, { limits: this.#options.limits });
    out.openObject(undefined, undefined, false);
    out.null(name);
    return out.take().slice(1, -":null".length);
  }

  #fresh({ value, movedParts }: NewValue, printOptions: PrintOptions): string {
    if (!movedParts?.size) return this.#print(value, printOptions);
    const placeholder = new RegExp(`(?:\\{\\s*"\\$type": ?")?${PLACEHOLDER}(\\d+)(?:",?\\s*\\}|\\[\\])(,?)`);
    const printed = this.#print(value.withPlaceholders(movedParts), printOptions);
    const { lineEnd } = this.#formatting;
    return fillPlaceholders(printed, placeholder, COMMENTS, lineEnd, printOptions.margin, (index, margin) => {
      const moved = movedParts.get(index);
      if (!moved) return undefined;
      return { text: this.#movedText(moved, moved.span.valueStart, margin), ...this.#commentsOf(moved, margin) };
    });
  }

  #commentsOf({ span }: Moved, margin: string): Pick<NewChild, "leading" | "trailing"> {
    return this.#childListOf(span.parent).commentsOf(span, this.#formatting.marginAt(span.start), margin);
  }

  #print(value: Value, { margin, isMultiline, peer, hasTrailingCommas }: PrintOptions): string {
    const { unit, lineEnd } = this.#formatting;
    // The option "never" has already been applied to the recording, and here it would drop the names of placeholders.
    const classNames = this.#options.classNames === "always" ? "always" : undefined;
    const write = (indent: string, width: number): string => {
      const options = { ...this.#options, classNames, lines: false, indent, width } as WriterOptions;
      const out = openEmitter(this.#codec, options);
      value.write(out, undefined);
      return out.take();
    };
    if (!isMultiline || unit === undefined) {
      if (this.#space === "") return write("", 0);
      const pad = peer?.kind === Kind.Object && this.#text[peer.openEnd] === " " ? " " : "";
      const [opener, closer] = this.#brackets;
      // The writers escape every line break in a string, so these are all layout.
      return write(" ", 0).replace(/(.)\n *(?=(.))/gs, (_, last, next) => {
        if (last === ",") return ", ";
        return last === opener || next === closer ? last + pad : last;
      });
    }
    let text = write(unit || " ", Math.max(0, (this.#options.width ?? WIDTH) - margin.length - value.key.length - 2));
    if (peer && this.#formatting.isMultiline(peer) && !text.includes("\n")) text = write(unit || " ", text.length - 1);
    if (hasTrailingCommas) text = text.replace(/\n(?=[ \t]*[\]}])/g, ",\n");
    return text.replace(/\n([ \t]*)/g, (_, indent) => lineEnd + margin + (unit && indent));
  }
}

/** A copy of a codec has no `punctuation`, so its writer is asked for the brackets. */
function emptyObject(codec: Codec): string {
  const out = openEmitter(codec, {});
  out.openObject(undefined, undefined, false);
  out.closeObject();
  return out.take();
}

/** The space after the document's first colon, or else after its first comma. */
function spaceIn(spans: Spans): string | undefined {
  for (const span of spans.all()) {
    const { name, start, valueStart } = span;
    if (name !== undefined) return spans.text[valueStart - 1] === ":" ? "" : " ";
    const before = spans.text.slice(Math.max(0, start - 2), start);
    if (before === ", " || before.endsWith(",")) return before === ", " ? " " : "";
  }
  return undefined;
}
