import { bindingOf } from "../../../binding/compile.js";
import { isBareArray } from "../../../binding/kinds/any-writer.js";
import { KNOWN } from "../../../binding/token-values.js";
import { modelOfInstance } from "../../../model/classes/class-model.js";
import { findDeclaration, lineageOf } from "../../../model/classes/declaration.js";
import { settingsOf } from "../../../model/classes/settings.js";
import type { BindWriteOptions } from "../../../model/options/types.js";
import type { Codec } from "../../../tokens/codec.js";
import type { Type } from "../../../tokens/declared-type.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import type { WriterOptions } from "../../../tokens/writing/codec-writer.js";
import { withoutWaiting } from "../../async-rules.js";
import { limitsFor } from "../../bounds.js";
import { CodeCache, type CodeSlot } from "../../code-cache.js";
import { needsBinding } from "../../usual.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { TypeTree } from "../type-tree.js";
import { FallbackWriter, isSameStyle } from "./fallback-writer.js";
import { DEFAULT_WIDTH, WIDEST } from "./filled-lines.js";
import { Output } from "./output.js";
import { generateWrite, type Layout, type Write } from "./write-code.js";

type Options = WriterOptions & BindWriteOptions & { readonly width?: number | undefined };

/** How many characters an item counts as before it is written, so that one long list gets its code at once. */
const CHARACTERS_PER_ITEM = 100;

/** A line of the deepest value must fit in the output's buffer. */
const LONGEST_INDENT = 100;

interface Code {
  readonly write: Write;
  readonly longestName: number;
}

/** The white space of one level; `undefined` for an option that the binding should judge. */
function indentOf({ indent = "", lines }: Options): string | undefined {
  if (lines || indent === "") return "";
  if (typeof indent === "number")
    return Number.isInteger(indent) && indent >= 0 && indent <= LONGEST_INDENT ? " ".repeat(indent) : undefined;
  return indent.length <= LONGEST_INDENT && /^(?: *|\t*)$/.test(indent) ? indent : undefined;
}

/** The class that an undeclared root is written as: the first of its family, whose code takes all the others. */
function classOf(value: unknown, isApi: boolean): Type | undefined {
  const model = typeof value === "object" && value !== null ? modelOfInstance(value) : undefined;
  if (!model || ((isApi || !model.needsName) && model.options.discriminator === undefined)) return model?.type;
  const first = lineageOf(model.type).find(
    (type) => findDeclaration(type)?.name ?? findDeclaration(type)?.options.discriminator,
  );
  // Its code would leave out its own name, which the root of a schema needs.
  return first && findDeclaration(first)?.options.xml?.root ? undefined : first;
}

/** `node` for a root that no type declares: what is not of its class may be anything. */
function loosened(node: TypeNode): TypeNode {
  const binding = bindingOf(KNOWN);
  return node.inner ? { ...node, inner: { ...node.inner, binding } } : { ...node, binding };
}

/** Writes much-used types with generated code, in one format. */
export class GeneratedWriter {
  readonly #codec: Codec;
  /** The code for one line, and that for indented text. */
  readonly #caches: readonly Record<"declared" | "undeclared", CodeCache<Code>>[];
  /** It is taken from here while it is in use, since the user's code may write something too. */
  #idle: FallbackWriter | undefined = undefined;

  constructor(codec: Codec, punctuation: Punctuation) {
    const cache = (layout: Layout, adapt: (node: TypeNode) => TypeNode): CodeCache<Code> =>
      new CodeCache((type, settings) => {
        const tree = new TypeTree(punctuation, settings);
        const node = tree.of(type);
        const kinds = [node.kind, node.inner?.kind];
        if (kinds.includes(NodeKind.Delegated) || kinds.includes(NodeKind.Checked)) return undefined;
        const write = generateWrite(adapt(node), punctuation, settings.api !== undefined, layout);
        return { write, longestName: tree.longestName };
      });
    this.#codec = codec;
    this.#caches = (["compact", codec.name === "KFOR" ? "filled" : "lines"] as const).map((layout) => ({
      declared: cache(layout, (node) => node),
      undeclared: cache(layout, loosened),
    }));
  }

  /** The slot for writing `value` inside `depth` collections; `undefined` if generated code would not take it. */
  slotFor(value: unknown, type: Type | undefined, depth: number, options: Options): CodeSlot<Code> | undefined {
    const settings = settingsOf(options);
    const indent = indentOf(options);
    if (indent === undefined || settings.references || needsBinding(options)) return undefined;
    const { name } = this.#codec;
    const { width = DEFAULT_WIDTH } = options;
    const canIndent = name === "JSON" || (name === "KFOR" && depth === 0 && width >= 0 && width <= WIDEST);
    if (indent !== "" && !canIndent) return undefined;
    const caches = this.#caches[indent === "" ? 0 : 1];
    if (type !== undefined) return caches?.declared.slotFor(type, settings);
    // A converter may take an instance that no type declares.
    if (options.converters) return undefined;
    // Only in a root array do the items count as declared.
    const isList = depth === 0 && isBareArray(value);
    const found = classOf(isList ? value[0] : value, settings.api !== undefined) ?? KNOWN;
    return caches?.undeclared.slotFor(isList ? [found] : found, settings);
  }

  /** The text of `value`, which stands inside `depth` collections; or `undefined`, for the binding to write it. */
  write(slot: CodeSlot<Code>, value: unknown, depth: number, options: Options): string | undefined {
    const code = slot.count(Array.isArray(value) ? value.length * CHARACTERS_PER_ITEM : 0);
    const limits = code && limitsFor(options.limits, code.longestName);
    if (!code || !limits) return undefined;
    const settings = settingsOf(options);
    const indent = indentOf(options) as string;
    const width = indent !== "" && this.#codec.name === "KFOR" ? (options.width ?? DEFAULT_WIDTH) : undefined;
    const idle = this.#idle;
    const out = idle?.out ?? new Output();
    const { converters, stacks } = options;
    const style = { settings, converters, stacks, limits, indent, width, outerDepth: depth };
    const fallback = idle && isSameStyle(idle.style, style) ? idle : new FallbackWriter(this.#codec, out, style);
    this.#idle = undefined;
    try {
      withoutWaiting(() => code.write(value, 0, out, fallback));
      fallback.lines?.end();
      fallback.open = [];
      this.#idle = fallback;
      return out.take();
    } catch {
      // The binding will meet the same fault, and knows where it is.
      return undefined;
    }
  }
}
