import { isScalar, type Scalar } from "yaml";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import { PLACEHOLDER, type Value } from "../recording/recording.js";
import { respell } from "../source/formatting.js";
import type { Splice } from "../source/splice.js";
import type { Moved, NewValue } from "../splicer.js";
import { cached } from "../table.js";
import type { Attempt } from "./attempt.js";
import { bottomOf, topOf } from "./block-list.js";
import { tailOf } from "./copies.js";
import type { Entry } from "./entry.js";
import { shifted, withLineFeeds } from "./lines.js";
import { Printer, prefersFlow, refitted, type Slot, slotOf } from "./printer.js";
import { likeBlock, likePlain, staysBareDate } from "./scalars.js";
import { originOf } from "./sharing.js";
import type { YamlSpans } from "./spans.js";
import { Habits, quoteOf } from "./style.js";
import { putScalar, putTail, swallowsLines, tagFits } from "./values.js";

const PLACEHOLDER_LINE = new RegExp(`^( *(?:- )*)(.*?[-:]) !${PLACEHOLDER}(\\d+) \\{\\}$`, "gm");

/** Where a new value goes. */
export interface Surroundings extends Slot {
  /** Any entry of the document, if it has one. */
  readonly near: Entry | undefined;
  /** The entries to take the style of, the nearest first. */
  readonly peers: readonly Entry[];
  readonly avoidsBlockScalars: boolean;
}

/** Makes the text of values: anew, in the style of their surroundings, or from the text that they had elsewhere. */
export class Composer {
  readonly #spans: YamlSpans;
  readonly #options: WriterOptions;
  readonly #printer: Printer;
  readonly #habits = new Map<Entry | undefined, Habits>();
  readonly #attempt: () => Attempt;

  constructor(spans: YamlSpans, options: WriterOptions, attempt: () => Attempt) {
    this.#spans = spans;
    this.#options = options;
    this.#printer = new Printer(options);
    this.#attempt = attempt;
  }

  /** The spaces of one level in the document of `entry`. */
  unitOf(entry: Entry | undefined): number {
    const { indent } = this.#options;
    return this.#habitsOf(entry).unit ?? ((typeof indent === "number" && Math.floor(indent)) || 2);
  }

  /** Puts `incoming` in place of the value of `entry`. With `keepsTag`, that is the content of a foreign tag. */
  replace(entry: Entry, old: Value, incoming: NewValue, keepsTag: boolean): Splice[] {
    const { text } = this.#spans;
    const { value } = incoming;
    const { node } = entry;
    const avoidsBlockScalars = !entry.isInFlow && swallowsLines(text, entry.end, entry.column);
    const siblings = entry.parent?.children.slice(Math.max(0, entry.index - 2), entry.index + 2) ?? [];
    const peers =
      entry.children.length > 0 || (value.kind === Kind.String && old.kind === Kind.String)
        ? [entry]
        : [entry, ...siblings];
    let tail: string | undefined;
    if (value.kind === Kind.String && isScalar(node)) {
      const content = respell(node.source, old, value);
      const block = entry.isBlockScalar ? likeBlock(text, entry, content) : undefined;
      if (block !== undefined) return putScalar(entry, block, keepsTag || tagFits(entry, "str"));
      tail = this.#inQuotesOf(node, entry, content);
    }
    tail ??= this.tail(incoming, { ...slotOf(entry), near: entry, peers, avoidsBlockScalars });
    if (value.isScalar && isScalar(node) && !entry.isBlockScalar && !tail.includes("\n")) {
      const scalar = value.kind === Kind.String ? tail.trimStart() : likePlain(tail.trimStart(), node.source);
      return putScalar(entry, scalar, keepsTag || tagFits(entry, coreKind(value)));
    }
    const tag = keepsTag || (value.kind === Kind.String && tagFits(entry, "str")) ? entry.tag : undefined;
    return [putTail(text, entry, tag ? ` ${text.slice(tag.from, tag.to)}${tail}` : tail)];
  }

  tail({ value, moved, movedParts }: NewValue, where: Surroundings): string {
    const copied = moved && this.#movedTail(moved, where, where.near);
    if (copied !== undefined) return copied;
    const style = this.#habitsOf(where.near).styleBeside(where.peers);
    const isFlow = where.isInFlow || (!movedParts?.size && prefersFlow(value, where.peers));
    const layout = {
      ...style,
      indent: isFlow ? 0 : this.unitOf(where.near),
      avoidsBlockScalars: where.avoidsBlockScalars,
    };
    const fits = (part: Moved): boolean =>
      this.#movedTail(part, { isMember: true, isInFlow: false }, where.near) !== undefined;
    const parts = new Map(isFlow ? [] : [...(movedParts ?? [])].filter(([, part]) => fits(part)));
    const printed = this.#printer.tail(value.withPlaceholders(parts), where, layout);
    if (parts.size === 0) return isFlow ? padded(printed, where.peers, this.#spans.text) : printed;
    // With a dash or a key before it, the first line is like the others.
    const lines = `${where.isMember ? ":" : "-"}${printed}`.replace(
      PLACEHOLDER_LINE,
      (line, margin: string, label: string, index) => {
        const part = parts.get(Number(index));
        if (!part) return line;
        const tail = this.#movedTail(part, { isMember: label !== "-", isInFlow: false }, where.near);
        return margin + shifted(this.commentsAbove(part) + label + tail, margin.length);
      },
    );
    return lines.slice(1);
  }

  /** A key and its colon. */
  label(name: Name, { near, peers, isInFlow }: Pick<Surroundings, "near" | "peers" | "isInFlow">): string {
    return this.#printer.label(name, isInFlow, this.#habitsOf(near).styleBeside(peers));
  }

  /** The key of `entry` under another name. */
  key(entry: Entry, name: string): string {
    const quote = quoteOf(entry.pair?.key);
    const style = this.#habitsOf(entry).styleBeside([]);
    return this.#printer.line(name, entry.isInFlow, {
      ...style,
      quote: quote ?? style.quote,
      quotesStrings: quote !== undefined,
    });
  }

  /** The lines of comments that go with a value that has moved, at column 0. */
  commentsAbove({ span }: Moved): string {
    const { text } = this.#spans;
    const { entry, links } = originOf(this.#spans, span);
    if (!entry.parent || entry.isInFlow || links.length > 0) return "";
    return shifted(withLineFeeds(text.slice(topOf(text, entry), entry.start)), -entry.column);
  }

  /** The splices inside a value that has moved. */
  splicesOf({ span, splices }: Moved): Splice[] {
    return this.#attempt().copier.resolve(splices, originOf(this.#spans, span).links.length);
  }

  #movedTail(moved: Moved, slot: Slot, near: Entry | undefined): string | undefined {
    const { text } = this.#spans;
    const { entry } = originOf(this.#spans, moved.span);
    if (!entry.parent || !entry.node || entry.isBarePair) return undefined;
    const end = entry.isInFlow || slot.isInFlow ? entry.end : bottomOf(text, entry);
    const tail = refitted(tailOf(text, entry, this.splicesOf(moved), end), entry, slot, this.unitOf(near));
    if (tail !== undefined) this.#attempt().log.moved.add(entry);
    return tail;
  }

  /** The tail of a string in place of `old`, if it is to have the same quotes, or like a bare date none. */
  #inQuotesOf(old: Scalar.Parsed, entry: Entry, content: string): string | undefined {
    if (staysBareDate(content, old)) return ` ${content}`;
    const quote = quoteOf(old);
    const style = this.#habitsOf(entry).styleBeside([]);
    if (!quote && (old.source === "" || content.includes("\n"))) return undefined;
    return ` ${this.#printer.line(content, entry.isInFlow, { ...style, quote: quote ?? style.quote, quotesStrings: quote !== undefined })}`;
  }

  #habitsOf(entry: Entry | undefined): Habits {
    let root = entry;
    while (root?.parent) root = root.parent;
    return cached(this.#habits, root, () => new Habits(root));
  }
}

function coreKind({ kind, text }: Value): Parameters<typeof tagFits>[1] {
  if (kind === Kind.Number) return /^-?\d+$/.test(text) ? "int" : "float";
  return kind === Kind.Null ? "null" : kind === Kind.Boolean ? "bool" : "str";
}

/** `tail`, with a space inside its outer brackets if the first of `peers` with the same brackets has one. */
function padded(tail: string, peers: readonly Entry[], text: string): string {
  const peer = peers.find(
    ({ isFlow, valueStart, children }) => isFlow && children.length > 0 && text[valueStart] === tail[1],
  );
  if (!peer || tail.length <= 3 || text[peer.valueStart + 1] !== " ") return tail;
  return [tail.slice(0, 2), tail.slice(2, -1), tail.slice(-1)].join(" ");
}
