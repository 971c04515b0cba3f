import type { Binding } from "../../../binding/binding.js";
import { bindingOf } from "../../../binding/compile.js";
import { isBareArray } from "../../../binding/kinds/any-writer.js";
import { KNOWN } from "../../../binding/token-values.js";
import { Writing } from "../../../binding/writing.js";
import { modelOfInstance } from "../../../model/classes/class-model.js";
import { findDeclaration, lineageOf } from "../../../model/classes/declaration.js";
import { type Settings, settingsOf } from "../../../model/classes/settings.js";
import type { BindWriteOptions } from "../../../model/options/types.js";
import { resolveLimits } from "../../../text/limits.js";
import type { Codec } from "../../../tokens/codec.js";
import type { Type } from "../../../tokens/declared-type.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import type { CodecWriter, WriterOptions } from "../../../tokens/writing/codec-writer.js";
import { Emitter } from "../../../tokens/writing/emitter.js";
import { setsOnly, WRITE_OPTIONS } from "../../allowed.js";
import { withoutWaiting } from "../../async-rules.js";
import { CodeCache, type CodeSlot } from "../../code-cache.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { TypeTree } from "../type-tree.js";
import { Output } from "./output.js";
import { generateWrite, type Write } from "./write-code.js";

type Options = WriterOptions & BindWriteOptions;

/** How many characters an item counts as before it is written, so that one long list gets its code at once. */
const CHARACTERS_PER_ITEM = 100;

/** Has the binding write what generated code does not expect. */
export class FallbackWriter {
  /** The objects and lists that are being written, by their depth. */
  open: object[] = [];
  readonly out: Output;
  readonly settings: Settings;
  readonly outerDepth: number;
  readonly #codec: Codec;
  /** One for each depth, with as much less room for nesting. */
  readonly #writings: Writing[] = [];

  constructor(codec: Codec, out: Output, settings: Settings, outerDepth: number) {
    this.#codec = codec;
    this.out = out;
    this.settings = settings;
    this.outerDepth = outerDepth;
  }

  write(binding: Binding, value: unknown, depth: number): void {
    this.#writings[depth] ??= this.#start(depth);
    const writing = this.#writings[depth];
    // So that the binding sees a cycle through them.
    for (let at = 0; at < depth; at++) writing.enter(this.open[at] as object, undefined);
    binding.write(value, undefined, writing);
    for (let at = 0; at < depth; at++) writing.leave();
    this.out.text(writing.out.take().slice(0, -1));
  }

  #start(depth: number): Writing {
    const options = { lines: true, limits: { depth: resolveLimits(undefined).depth - this.outerDepth - depth } };
    const out = new Emitter(this.#codec.createWriter?.(options) as CodecWriter, options);
    return new Writing(out, this.settings, undefined);
  }
}

/** The class that an undeclared root is written as: the first of its family, whose code takes all the others. */
function classOf(value: unknown): Type | undefined {
  const model = typeof value === "object" && value !== null ? modelOfInstance(value) : undefined;
  if (!model || (!model.needsName && model.options.discriminator === undefined)) return model?.type;
  return lineageOf(model.type).find(
    (type) => findDeclaration(type)?.name ?? findDeclaration(type)?.options.discriminator,
  );
}

/** `node` for a root that no type declares: what is not of its class may be anything. */
function loosened(node: TypeNode): TypeNode {
  const binding = bindingOf(KNOWN);
  return node.inner ? { ...node, inner: { ...node.inner, binding } } : { ...node, binding };
}

/** Writes much-used types with generated code, in one format. */
export class GeneratedWriter {
  readonly #codec: Codec;
  readonly #declared: CodeCache<Write>;
  readonly #undeclared: CodeCache<Write>;
  /** It is taken from here while it is in use, since the user's code may write something too. */
  #idle: FallbackWriter | undefined = undefined;

  constructor(codec: Codec, punctuation: Punctuation) {
    const cache = (adapt: (node: TypeNode) => TypeNode): CodeCache<Write> =>
      new CodeCache((type, settings) => {
        const node = new TypeTree(punctuation, settings).of(type);
        const kinds = [node.kind, node.inner?.kind];
        const isDelegated = kinds.includes(NodeKind.Delegated) || kinds.includes(NodeKind.Checked);
        return isDelegated ? undefined : generateWrite(adapt(node), punctuation);
      });
    this.#codec = codec;
    this.#declared = cache((node) => node);
    this.#undeclared = cache(loosened);
  }

  /** The slot for writing `value` inside `depth` collections; `undefined` if generated code would not take it. */
  slotFor(value: unknown, type: Type | undefined, depth: number, options: Options): CodeSlot<Write> | undefined {
    if (!setsOnly(options, WRITE_OPTIONS)) return undefined;
    if (type !== undefined) return this.#declared.slotFor(type, settingsOf(options));
    // Only in a root array do the items count as declared.
    const isList = depth === 0 && isBareArray(value);
    const found = classOf(isList ? value[0] : value) ?? KNOWN;
    return this.#undeclared.slotFor(isList ? [found] : found, settingsOf(options));
  }

  /** The text of `value`, which stands inside `depth` collections; or `undefined`, for the binding to write it. */
  write(slot: CodeSlot<Write>, value: unknown, depth: number, options: Options): string | undefined {
    const write = slot.count(Array.isArray(value) ? value.length * CHARACTERS_PER_ITEM : 0);
    if (!write) return undefined;
    const settings = settingsOf(options);
    const idle = this.#idle;
    const out = idle?.out ?? new Output();
    const fallback =
      idle?.outerDepth === depth && idle.settings === settings
        ? idle
        : new FallbackWriter(this.#codec, out, settings, depth);
    this.#idle = undefined;
    try {
      withoutWaiting(() => write(value, 0, out, fallback));
      const text = out.take();
      fallback.open = [];
      this.#idle = fallback;
      return text;
    } catch {
      // The binding will meet the same fault, and knows where it is.
      return undefined;
    }
  }
}
