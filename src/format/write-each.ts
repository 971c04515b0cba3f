import { bindingOf } from "../binding/compile.js";
import { writeRoot } from "../binding/root.js";
import { settle } from "../binding/schemas/settle.js";
import { KNOWN } from "../binding/token-values.js";
import { Writing } from "../binding/writing.js";
import type { Type } from "../tokens/declared-type.js";
import { type Destination, writeTo } from "./destination.js";
import type { FormatParts, WriteEachOptions } from "./format.js";
import { openEmitter } from "./open.js";
import { Puller } from "./source.js";

/** Items that need no waiting for go out in pieces of about this length. */
const BATCH_LENGTH = 16_384;

export function writeEach(
  { codec, fitter, writer: generated }: FormatParts,
  items: Iterable<unknown> | AsyncIterable<unknown>,
  destination: Destination,
  options: WriteEachOptions,
  checkOptions: (options: WriteEachOptions) => void,
): Promise<void> {
  return writeTo(destination, options, async (write) => {
    checkOptions(options);
    const { type, lines } = options;
    const out = openEmitter(codec, options);
    const writing = new Writing(out, options, fitter);
    const writeItem = (item: unknown): void => {
      try {
        const declared = lines || type === undefined ? type : itemType(type, item);
        const depth = lines ? 0 : 1;
        const slot = generated?.slotFor(item, declared, depth, options);
        const text = slot && generated?.write(slot, item, depth, options);
        const before = out.length;
        if (text !== undefined) out.splice(text);
        else if (lines) {
          writing.nextRoot();
          writeRoot(item, type, writing);
        } else bindingOf(type === undefined ? KNOWN : (declared as Type)).write(item, undefined, writing);
        slot?.count(out.length - before);
      } catch (thrown) {
        throw out.explain(thrown);
      }
    };
    const puller = new Puller(items, options.signal);
    try {
      if (!lines) out.openCollection(undefined);
      for (;;) {
        const next = (puller.isAsync ? await puller.next() : puller.next()) as IteratorResult<unknown>;
        if (next.done) break;
        const checking = settle(() => writeItem(next.value));
        if (checking) await checking;
        if (puller.isAsync || out.length >= BATCH_LENGTH) await write(out.take());
      }
      if (!lines) out.closeCollection();
      await write(out.take());
    } finally {
      await puller.release();
    }
  });
}

/** `type` declares each item; but `[T]`, for items that are not arrays, can only mean the whole collection. */
function itemType(type: Type, item: unknown): Type {
  return Array.isArray(type) && type.length === 1 && !Array.isArray(item) ? type[0] : type;
}
