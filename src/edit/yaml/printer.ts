import { isMap } from "yaml";
import { type Style, YamlWriter } from "../../../codecs/yaml/writer.js";
import { Kind } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import type { Value } from "../recording/recording.js";
import type { Entry } from "./entry.js";
import { shifted, spaces } from "./lines.js";

/**
 * A tail is the text of an entry after its colon or its dash, with line feeds, as it would be if the entry started in
 * column 0. A root's tail is that of an item. This says which of them one is for.
 */
export interface Slot {
  readonly isMember: boolean;
  readonly isInFlow: boolean;
}

export const slotOf = (entry: Entry): Slot => ({ isMember: entry.pair !== undefined, isInFlow: entry.isInFlow });

/** How to print one value. */
export interface Layout extends Style {
  readonly indent: number | string | undefined;
}

/** Prints new values and keys. */
export class Printer {
  readonly #options: WriterOptions;

  constructor({ limits, classNames }: WriterOptions) {
    // "never" has already been applied to the recording, and here it would drop the names of placeholders.
    this.#options = { limits, classNames: classNames === "always" ? classNames : undefined };
  }

  /** The tail of `value`. An `indent` of 0 gives flow style. */
  tail(value: Value, { isMember }: Slot, layout: Layout): string {
    const out = this.#open(layout);
    if (layout.indent === 0) {
      value.write(out, undefined);
      return ` ${out.take()}`;
    }
    if (isMember) out.openObject(undefined, undefined, false);
    else out.openCollection(undefined);
    value.write(out, isMember ? nameOf("k") : undefined);
    return out.take().replace(/^(?:-|["']?k["']?:)/, "");
  }

  /** `text` as a scalar or a key on one line. */
  line(text: string, isInFlow: boolean, style: Style): string {
    const out = this.#open({ ...style, indent: isInFlow ? 0 : 2, avoidsBlockScalars: true });
    out.string(undefined, text);
    return out.take();
  }

  /** A key and its colon. */
  label(name: Name, isInFlow: boolean, style: Style): string {
    const out = this.#open({ ...style, indent: isInFlow ? 0 : 2 });
    out.openObject(undefined, undefined, false);
    out.null(name);
    return out.take().slice(isInFlow ? 1 : 0, -" null".length);
  }

  #open(layout: Layout): Emitter {
    const options = { ...this.#options, indent: layout.indent };
    return new Emitter(new YamlWriter(options, layout), options);
  }
}

/** Whether `value` should be in flow style, as the nearest of `peers` that is of its kind and shows a style is. */
export function prefersFlow(value: Value, peers: readonly Entry[]): boolean {
  const isPeer = (peer: Entry): boolean =>
    peer.children.length > 0 && isMap(peer.node) === (value.kind === Kind.Object);
  return !value.isScalar && peers.find(isPeer)?.isFlow === true;
}

/** The `tail` of `source`, fitted to another slot; `undefined` if it cannot stand there. */
export function refitted(tail: string, source: Entry, slot: Slot, unit: number): string | undefined {
  const isBlock = source.isBlock && !/^(?: +[&!]\S+)* +(?:\{\}|\[\])/.test(tail);
  if (slot.isInFlow !== source.isInFlow) {
    const isSafe = source.isInFlow || source.isFlow || /^ +(?:["'*]|[^,[\]{}|>]*$)/.test(tail);
    if (tail.includes("\n") || / #/.test(tail) || !isSafe) return undefined;
  }
  if (!isBlock || slot.isMember === (source.pair !== undefined)) return tail;
  const gap = /^ +(?=[^\s#&!])/.exec(tail)?.[0];
  if (slot.isMember) return gap ? `\n${spaces(unit)}${shifted(tail.trimStart(), unit - gap.length - 1)}` : tail;
  // A list may stand at the margin of its key, but not at that of a dash.
  return compacted(source.children[0]?.column === source.column ? shifted(tail, 2) : tail);
}

/** The tail of an item that holds a block, with its first line beside the dash if nothing is in the way. */
export function compacted(tail: string): string {
  const margin = /^\n( *)(?=[^\s#&!])/.exec(tail)?.[1];
  return margin === undefined ? tail : ` ${shifted(tail.trimStart(), 2 - margin.length)}`;
}

/** The text of a root that has `tail`. */
export function rootText(tail: string): string {
  const margin = /^ +(?=[^\s#&!|>])/.exec(tail)?.[0].length;
  if (margin !== undefined) return shifted(tail.trimStart(), -margin - 1);
  const isBlockScalar = /^(?: +[&!]\S+)* +[|>]/.test(tail);
  return (isBlockScalar ? tail : shifted(tail, -(/\n( *)[^\s#]/.exec(tail)?.[1]?.length ?? 0))).trimStart();
}

/** The spaces that bring a new `label` to the column in which the values of `peers` are aligned, if they are. */
export function paddingAfter(label: string, peers: readonly Entry[], text: string): number {
  const columns = peers.flatMap(({ start, lead, end }) => {
    const gap = end > lead ? /^ +(?=[^\s#])/.exec(text.slice(lead, lead + 200))?.[0].length : undefined;
    return gap === undefined ? [] : { gap, column: lead - start + gap };
  });
  const [first] = columns;
  const isAligned = columns.some(({ gap }) => gap > 1) && columns.every(({ column }) => column === first?.column);
  return first && isAligned && (label === "-" || columns.length > 1) ? first.column - label.length - 1 : 0;
}
