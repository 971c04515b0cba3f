import type { KnownFormat } from "../detect/formats.js";
import { mapperOf } from "../edit/mapper.js";
import { Verifier } from "../edit/recording/verifier.js";
import { defineFormat } from "../format/define-format.js";
import type { Format, WriteOptions } from "../format/format.js";
import { openEmitter } from "../format/open.js";
import { json } from "../index.js";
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
