import type { Binding } from "../../../binding/binding.js";
import { Writing } from "../../../binding/writing.js";
import type { Settings } from "../../../model/classes/settings.js";
import type { BindWriteOptions } from "../../../model/options/types.js";
import type { Limits } from "../../../text/limits.js";
import type { Codec } from "../../../tokens/codec.js";
import type { CodecWriter } from "../../../tokens/writing/codec-writer.js";
import { Emitter } from "../../../tokens/writing/emitter.js";
import { inside } from "../../bounds.js";
import { FilledLines } from "./filled-lines.js";
import { Lines } from "./lines.js";
import type { Output } from "./output.js";

/** All that a call says of how a value is written. */
export interface Style extends Pick<BindWriteOptions, "converters" | "stacks"> {
  readonly settings: Settings;
  readonly limits: Limits;
  /** The white space of one level. */
  readonly indent: string;
  /** How long an indented line may be, if a container that fits stays on one. */
  readonly width: number | undefined;
  /** How many collections stand around the value. */
  readonly outerDepth: number;
}

export function isSameStyle(a: Style, b: Style): boolean {
  return (
    a.settings === b.settings &&
    a.converters === b.converters &&
    a.stacks === b.stacks &&
    a.indent === b.indent &&
    a.width === b.width &&
    a.outerDepth === b.outerDepth &&
    (a.limits === b.limits || Object.entries(a.limits).every(([name, most]) => b.limits[name as keyof Limits] === most))
  );
}

/** Has the binding write what generated code does not expect. */
export class FallbackWriter {
  /** The objects and lists that are being written, by their depth. An object that only `path` makes is none. */
  open: (object | undefined)[] = [];
  readonly out: Output;
  readonly style: Style;
  /** Only indented text has them. */
  readonly lines: Lines | undefined;
  readonly #codec: Codec;
  /** One for each depth, with as much less room for nesting. */
  readonly #writings: Writing[] = [];

  constructor(codec: Codec, out: Output, style: Style) {
    this.#codec = codec;
    this.out = out;
    this.style = style;
    const { limits, indent, width, outerDepth } = style;
    out.restyle(inside(limits, outerDepth), width !== undefined);
    if (width !== undefined) this.lines = new FilledLines(out, indent, width);
    else this.lines = indent === "" ? undefined : new Lines(out, indent, outerDepth);
  }

  write(binding: Binding, value: unknown, depth: number): void {
    this.#writings[depth] ??= this.#start(depth);
    const writing = this.#writings[depth];
    const { open, out } = this;
    // So that the binding sees a cycle through them.
    for (let at = 0; at < depth; at++) if (open[at]) writing.enter(open[at] as object, undefined);
    binding.write(value, undefined, writing);
    for (let at = 0; at < depth; at++) if (open[at]) writing.leave();
    const text = writing.out.take().slice(0, -1);
    if (this.lines) this.lines.value(text, depth);
    else out.text(text);
  }

  #start(depth: number): Writing {
    const { settings, converters, stacks, limits, indent, outerDepth } = this.style;
    // With no width to fill, each child has a line of its own.
    const options = { api: settings.api, indent, width: 0, limits: inside(limits, outerDepth + depth) };
    const out = new Emitter(this.#codec.createWriter?.(options) as CodecWriter, { ...options, lines: true });
    return new Writing(out, { ...settings, converters, stacks }, undefined);
  }
}
