import { TextData } from "../binding/versions/text-data.js";
import { KforError } from "../text/error.js";
import type { TextInput } from "../text/feed.js";
import type { Codec } from "../tokens/codec.js";
import type { ReaderOptions } from "../tokens/reading/codec-reader.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";
import { Emitter } from "../tokens/writing/emitter.js";

export function openCursor(codec: Codec, input: TextInput, options: ReaderOptions): Cursor {
  checkLines(codec, options);
  const { cursor } = codec.createReader(input, options);
  cursor.declaresMarkup = codec.isMarkup;
  cursor.source.migrationData = TextData;
  return cursor;
}

export function openEmitter(codec: Codec, options: WriterOptions): Emitter {
  if (!codec.createWriter) throw new KforError("unsupported", `${codec.name} can only be read.`);
  checkLines(codec, options);
  return new Emitter(codec.createWriter(options.api ? { ...options, classNames: undefined } : options), options);
}

/** For a `method` that reads many values, of which only the last would stay in the one target. */
export function refuseInto(method: string, options: object): void {
  if ("into" in options && options.into !== undefined) {
    throw new KforError("misuse", `${method} gives many values, so it does not take the option \`into\`.`);
  }
}

function checkLines(codec: Codec, { lines }: ReaderOptions): void {
  if (lines && codec.singleRoot) {
    throw new KforError("unsupported", `${codec.name} has one root, so it does not take the option \`lines\`.`);
  }
}
