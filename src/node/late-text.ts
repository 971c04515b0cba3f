import type { KnownFormat } from "../detect/formats.js";
import { mapperOf } from "../edit/mapper.js";
import { Verifier } from "../edit/recording/verifier.js";
import { defineFormat } from "../format/define-format.js";
import type { Format, WriteOptions } from "../format/format.js";
import { openEmitter } from "../format/open.js";
import { json } from "../index.js";
import { KforError } from "../text/error.js";
import { loadableText } from "./deep-text.js";

/** A format that takes the same options and the same tokens as `known`, which is not loaded yet. */
export function standInFor({ name }: KnownFormat): Format {
  return defineFormat({ ...json.codec, name, isMarkup: false }) as Format;
}

/** Records `value` as it is now. The result loads the format, and gives the text of a file for that recording. */
export function lateText(known: KnownFormat, value: unknown, options: WriteOptions): () => Promise<string> {
  const { root } = new Verifier(mapperOf(options.type), standInFor(known), options).record(value, {}, false);
  return async () => {
    const format = await known.load();
    return loadableText(format, value, options, (limits) => {
      const out = openEmitter(format.codec, { ...options, limits });
      for (const each of options.lines ? root.children() : [root]) each.write(out, undefined);
      return options.lines ? out.take() : `${out.take()}\n`;
    });
  };
}

/** For a format whose tokens cannot be taken before it is loaded. The result refuses a `value` that has changed since. */
export function guardAgainstChange({ name }: KnownFormat, value: unknown, { type }: WriteOptions): () => void {
  const state = (): string | undefined => {
    try {
      return json.stringify(value, type === undefined ? {} : { type });
    } catch {
      // The format itself will say what is wrong.
      return undefined;
    }
  };
  const before = state();
  return () => {
    if (state() === before) return;
    const reason = `Nothing was saved: the value changed while ${name} was being loaded.`;
    throw new KforError("misuse", [reason, "Await `save` before you change it, or give the option `format`."]);
  };
}
