import { openEmitter } from "../format/open.js";
import type { Codec } from "../tokens/codec.js";
import { Kind } from "../tokens/kind.js";
import type { Name } from "../tokens/name.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";
import { Layout, reindent } from "./layout.js";
import { HOLE, type Value } from "./recording.js";
import { respell } from "./respell.js";
import { fillHoles, type Piece, Row, type Spacing } from "./row.js";
import type { Span, Spans } from "./spans.js";
import { type Splice, spliced } from "./splice.js";
import { type Addition, type Incoming, type Moved, placed, type Rearrangement, type Syntax } from "./syntax.js";

const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//;
/** KFOR's strings may hold line breaks. A comment is matched only so that a quote in it opens none. */
const VERBATIM = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'\\?[\s\S]'|\/\/[^\r\n]*|\/\*[^\r\n]*?\*\//;
const WIDTH = 80;

/** How to print one value. */
interface Manner {
  readonly margin: string;
  readonly isBroken: boolean;
  /** A container that it should resemble. */
  readonly peer?: Span | undefined;
  readonly hasTrailingCommas?: boolean;
}

/** Splices JSON and KFOR. */
export class BracketSyntax implements Syntax {
  readonly #text: string;
  readonly #codec: Codec;
  readonly #options: WriterOptions & { readonly width?: number | undefined };
  readonly #layout: Layout;
  /** What follows a colon or a comma on its line. */
  readonly #space: string;
  readonly #rows = new Map<number, Row>();

  constructor(spans: Spans, codec: Codec, options: WriterOptions) {
    this.#text = spans.text;
    this.#codec = codec;
    this.#options = options;
    this.#layout = new Layout(spans, options.lines ? 0 : options.indent);
    this.#space = spaceIn(spans) ?? (this.#layout.unit === undefined ? "" : " ");
  }

  canHold(): boolean {
    return true;
  }

  replace(span: Span, old: Value, incoming: Incoming): Splice[] {
    const { value, moved } = incoming;
    const layout = this.#layout;
    const margin = value.isScalar ? "" : layout.marginAt(span.start);
    let text: string;
    if (moved) text = this.#transplant(moved, moved.span.valueStart, margin);
    else if (value.kind === Kind.String && span.kind === Kind.String)
      text = JSON.stringify(respell(span.text, old, value));
    else {
      const isBroken = !value.isScalar && (layout.isBroken(span) ?? layout.startsLine(span));
      text = this.#fresh(incoming, { margin, isBroken, peer: span });
    }
    return [{ from: span.valueStart, to: span.end, text }];
  }

  rearrange(parent: Span, _value: Value, { removed, order }: Rearrangement): Splice[] {
    const row = this.#rowOf(parent);
    const additions = placed(order);
    const { openEnd, closeStart } = parent;
    if (additions.length === 0 && !this.#opensWithField(parent) && row.isEmptyWithout(removed)) {
      return [{ from: openEnd, to: closeStart, text: "" }];
    }
    const layout = this.#layout;
    const { lineEnd, unit } = layout;
    const [first] = parent.eachChild();
    const outer = layout.marginAt(parent.start);
    const inner =
      parent.index === 0 ? "" : first && layout.isBroken(parent) ? layout.marginAt(first.start) : outer + (unit ?? "");
    const opensUp = !first && this.#opensUp(parent, additions);
    const spacing: Spacing = {
      newLine: lineEnd + inner,
      inline: parent.index === 0 ? lineEnd : this.#space,
      closing: opensUp ? lineEnd + outer : undefined,
    };
    const hasTrailingCommas = row.hasTrailingComma;
    const pieces = additions.map((addition): Piece => {
      const { value, moved, place, peer, isItem } = addition;
      const name = isItem ? undefined : addition.name;
      const isOnOwnLine = parent.index > 0 && row.isBrokenAt(place, spacing);
      const neighbour = place.after ?? place.before ?? first;
      const margin = isOnOwnLine ? inner : neighbour && !value.isScalar ? layout.marginAt(neighbour.start) : outer;
      if (!moved) {
        const isBroken = parent.index > 0 && ((peer && layout.isBroken(peer)) ?? isOnOwnLine);
        return {
          place,
          text: this.#label(name, neighbour) + this.#fresh(addition, { margin, isBroken, peer, hasTrailingCommas }),
        };
      }
      const { span } = moved;
      const keepsName = span.parent.index === parent.index && span.name === name?.text;
      const text = this.#transplant(moved, keepsName ? span.start : span.valueStart, margin);
      const { head, tail } = this.#commentsOf(moved, margin);
      return { place, head, tail, text: keepsName ? text : this.#label(name, neighbour) + text };
    });
    if (parent.index === 0 && !first) {
      const lead = /[^\r\n]$/.test(this.#text) ? lineEnd : "";
      return [{ from: closeStart, to: closeStart, text: lead + pieces.map(({ text }) => text + lineEnd).join("") }];
    }
    return row.rearrange(removed, pieces, spacing);
  }

  /** Whether an empty container gets a line for each of its first children. */
  #opensUp(parent: Span, additions: readonly Addition[]): boolean {
    const layout = this.#layout;
    if (layout.unit === undefined || !layout.startsLine(parent)) return false;
    if (this.#codec.name === "JSON") return true;
    // KFOR keeps on one line what fits there.
    let width = layout.marginAt(parent.start).length + parent.end - parent.start;
    return additions.some(({ value }) => {
      width += value.key.length + this.#print(value, { margin: "", isBroken: false }).length + 2;
      return width > (this.#options.width ?? WIDTH);
    });
  }

  #opensWithField({ openEnd }: Span): boolean {
    return this.#text[openEnd - 1] === '"';
  }

  #rowOf(parent: Span): Row {
    const row =
      this.#rows.get(parent.index) ??
      new Row({
        text: this.#text,
        from: parent.openEnd,
        to: parent.closeStart,
        children: parent.children(),
        comment: COMMENT,
        hasCommas: parent.index > 0,
        opensWithField: this.#opensWithField(parent),
      });
    this.#rows.set(parent.index, row);
    return row;
  }

  #transplant({ span, splices }: Moved, from: number, margin: string): string {
    const text = spliced(this.#text, splices, from, span.end);
    return /[\r\n]/.test(text) ? reindent(text, this.#layout.marginAt(span.start), margin, VERBATIM) : text;
  }

  /** A member's name and colon. */
  #label(name: Name | undefined, neighbour: Span | undefined): string {
    if (!name) return "";
    const out = openEmitter(this.#codec, { limits: this.#options.limits });
    out.openObject(undefined, undefined, false);
    out.null(name);
    const spelt = out.take().slice(1, -":null".length);
    const model = neighbour ? this.#text.slice(neighbour.start, neighbour.valueStart) : "";
    const colon = /( ?:)( ?) *$/.exec(model);
    return (
      (model.startsWith('"') ? JSON.stringify(name.text) : spelt) +
      (colon ? `${colon[1]}${colon[2]}` : `:${this.#space}`)
    );
  }

  #fresh({ value, grafts }: Incoming, manner: Manner): string {
    if (!grafts?.size) return this.#print(value, manner);
    const layout = this.#layout;
    const hole = new RegExp(`(?:\\{\\s*"\\$type": ?")?${HOLE}(\\d+)(?:",?\\s*\\}|\\[\\])(,?)`);
    return fillHoles(
      this.#print(value.withHoles(grafts), manner),
      hole,
      layout.lineEnd,
      manner.margin,
      (index, margin) => {
        const moved = grafts.get(index);
        return (
          moved && { text: this.#transplant(moved, moved.span.valueStart, margin), ...this.#commentsOf(moved, margin) }
        );
      },
    );
  }

  #commentsOf({ span }: Moved, margin: string): Pick<Piece, "head" | "tail"> {
    return this.#rowOf(span.parent).commentsOf(span, this.#layout.marginAt(span.start), margin);
  }

  #print(value: Value, { margin, isBroken, peer, hasTrailingCommas }: Manner): string {
    const { unit, lineEnd } = this.#layout;
    // Names that were not wanted are not in the recording, and a hole needs its own.
    const classNames = this.#options.classNames === "always" ? "always" : undefined;
    const write = (indent: string, width: number): string => {
      const out = openEmitter(this.#codec, {
        ...this.#options,
        classNames,
        lines: false,
        indent,
        width,
      } as WriterOptions);
      value.write(out, undefined);
      return out.take();
    };
    if (!isBroken || unit === undefined) {
      if (this.#space === "") return write("", 0);
      const pad = peer?.kind === Kind.Object && this.#text[peer.openEnd] === " " ? " " : "";
      const closer = this.#codec.name === "JSON" ? "}" : "]";
      // The writers escape every line break in a string, so these are all layout.
      return write(" ", 0).replace(/(.)\n *(?=(.))/gs, (_, last, next) => {
        if (last === ",") return ", ";
        return last === (closer === "}" ? "{" : "[") || next === closer ? last + pad : last;
      });
    }
    let text = write(unit || " ", Math.max(0, (this.#options.width ?? WIDTH) - margin.length - value.key.length - 2));
    if (peer && this.#layout.isBroken(peer) && !text.includes("\n")) text = write(unit || " ", text.length - 1);
    if (hasTrailingCommas) text = text.replace(/\n(?=[ \t]*[\]}])/g, ",\n");
    return text.replace(/\n([ \t]*)/g, (_, indent) => lineEnd + margin + (unit && indent));
  }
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
