import { type Destination, type DestinationOptions, writeTo } from "../format/destination.js";
import type { Format } from "../format/format.js";
import { readTable, writeTable } from "../format/options.js";
import { pullChunks, type Source, type StreamOptions } from "../format/source.js";
import { READ_EACH, WRITE_EACH } from "../model/options/table.js";
import { KforError } from "../text/error.js";
import { type Chunk, chunksOf, isChunk, type TextInput } from "../text/feed.js";
import { checkAmount, checkChoice } from "../text/option-checks.js";
import { BOOLEAN, FUNCTION, OBJECT, type OptionTable, optionCheck } from "../text/option-table.js";
import type { ReaderOptions } from "../tokens/reading/codec-reader.js";
import type { ShapeOptions } from "../tokens/reading/inference.js";
import type { RecordOptions } from "../tokens/reading/record-finder.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";
import { fromJsonMl, toJsonMl } from "./jsonml.js";
import { passThrough } from "./markup.js";
import { Input, READ, REREAD, type Steps } from "./steps.js";
import { convertTokens } from "./tokens.js";

/** The options of a conversion. It also takes those that `from` adds for reading, and `to` for writing. */
export interface ConvertOptions<R = object, W = object>
  extends Omit<ReaderOptions & WriterOptions & RecordOptions, "lines">,
    ShapeOptions {
  /** The format of the input. */
  readonly from: Format<R, object>;
  /** The format of the output. */
  readonly to: Format<object, W>;
  /**
   * Which side is a record stream: `"from"`, `"to"`, or with `true` both. With this or `path`, the
   * records are converted; unless they go to a record stream, they make one collection.
   */
  readonly lines?: boolean | "from" | "to" | undefined;
  /** Convert XML to JsonML, or JsonML to XML. That keeps its order, its comments and its DOCTYPE. */
  readonly lossless?: boolean | undefined;
  /**
   * Is told where the order of XML's elements is lost (the code `"unserializable"`), and when much of a
   * document must be held in memory (`"limit"`). Throw the warning to stop the conversion.
   */
  readonly onWarning?: ((warning: KforError) => void) | undefined;
  /** About how many bytes may be held to group XML's elements into lists. Default 1,000,000,000. */
  readonly memoryLimit?: number | undefined;
}

/** The options, with those of a markup codec that decide how to convert. */
export interface Settings extends ConvertOptions {
  readonly dialect?: string | undefined;
  readonly style?: string | undefined;
  readonly declaration?: boolean | undefined;
}

const CONVERT: OptionTable<
  Omit<ConvertOptions, Exclude<keyof (ReaderOptions & WriterOptions & RecordOptions & ShapeOptions), "lines">>
> = {
  from: OBJECT,
  to: OBJECT,
  lines: { takes: [true, false, "from", "to"], check: checkChoice },
  lossless: BOOLEAN,
  onWarning: FUNCTION,
  memoryLimit: { takes: [Number], check: checkAmount },
};

function* conversion(input: Input, options: Settings): Steps {
  const { from, to, lines, path, lossless, style } = options;
  if (!from?.codec || !to?.codec) {
    throw new KforError("misuse", "The options `from` and `to` take format objects, such as kfor, json and xml.");
  }
  const table = () => ({ ...readTable(from.codec), ...writeTable(to.codec), ...READ_EACH, ...WRITE_EACH, ...CONVERT });
  optionCheck(table, !from.codec.options || !to.codec.options)(options);
  const [source, target] = [from.codec.nodes, to.codec.nodes];
  // A codec that does not say is taken for markup if it has one root.
  const isFromMarkup = from.codec.isMarkup ?? from.codec.singleRoot;
  const reshapes = Boolean(
    lines || path !== undefined || style || options.arrays?.length || options.infer || options.classNames === "never",
  );
  if (lossless && (source || target || isFromMarkup)) {
    if (reshapes) {
      throw new KforError(
        "misuse",
        "The option `lossless` converts a whole document as it stands, so it cannot take records or change their shape.",
      );
    }
    if (!source && isFromMarkup) {
      throw new KforError("misuse", `${from.codec.name} drops comments, so it does not take the option \`lossless\`.`);
    }
    if (source && !target) return yield* toJsonMl(input, source, options);
    if (target && !source) return yield* fromJsonMl(input, target, options);
  }
  if (target && isFromMarkup && !reshapes) return yield* passThrough(input, target, options);
  const [survey, writing] = (input.canReread && to.codec.twoPasses?.()) || [];
  if (survey) {
    yield* convertTokens(input, { ...options, ...survey, onWarning: undefined });
    yield* input.reread();
  }
  yield* convertTokens(input, { ...options, ...writing });
}

/** Converts a document from one format to another. It needs no classes, and keeps every name and digit. */
export function convert<R = object, W = object>(
  input: TextInput,
  options: ConvertOptions<R, W> & NoInfer<R & W>,
): string {
  const steps = conversion(
    new Input(isChunk(input), typeof input === "string" ? input : undefined),
    options as Settings,
  );
  let chunks = chunksOf(input);
  let text = "";
  for (let step = steps.next(); !step.done; step = steps.next(step.value === READ ? chunks.next() : undefined)) {
    if (step.value === REREAD) chunks = chunksOf(input);
    else if (step.value !== READ) text += step.value;
  }
  return text;
}

/**
 * Converts a document of any size. Then ends `destination`, and waits for it. A `source` that is a
 * function opens the input afresh at each call, which lets other people's XML convert in little memory.
 */
export function convertStream<R = object, W = object>(
  source: Source | (() => Source),
  destination: Destination,
  options: ConvertOptions<R, W> & NoInfer<R & W> & StreamOptions & DestinationOptions,
): Promise<void> {
  const reopens = typeof source === "function";
  const open = () => pullChunks(reopens ? source() : source, options.signal);
  return writeTo(destination, options, async (write) => {
    const steps = conversion(new Input(reopens || isChunk(source)), options as Settings);
    let chunks = open();
    try {
      for (let step = steps.next(); !step.done; ) {
        let next: IteratorResult<Chunk> | undefined;
        if (step.value === READ) next = await chunks.next();
        else if (step.value !== REREAD) await write(step.value);
        else {
          await chunks.release();
          chunks = open();
        }
        step = steps.next(next);
      }
    } finally {
      await chunks.release();
    }
  });
}
