import type { Fitter } from "../binding/fitter.js";
import { hasSchemaForm, isForeign } from "../markup/class-forms.js";
import { markupFitter } from "../markup/fitter.js";
import { KforError } from "../text/error.js";
import type { TextInput } from "../text/feed.js";
import type { Codec } from "../tokens/codec.js";
import { isType, type Type } from "../tokens/declared-type.js";
import { type Format, formatOf, type ReadOptions, type WriteOptions } from "./format.js";

/** Set when `xml` or `looseXml` is made. A bundler drops those if they are unused, and the fitter with them. */
let bundledFitter: Fitter | undefined;

/** Makes a built-in format of markup, and offers its fitter to the codecs that `defineFormat` is given. */
export function defineMarkupFormat<R, W>(codec: Codec<R, W>): Format<R, W> {
  bundledFitter = markupFitter;
  const format = formatOf(codec, markupFitter) as Format<{ dialect?: string }, { style?: string }>;
  const styled = (value: unknown, options?: WriteOptions & { style?: string }): typeof options =>
    !options?.style && hasSchemaForm(value, options?.type) ? { ...options, style: "elements" } : options;
  // A reader and a writer are made before they meet a class, so what a root's class asks of them is settled here.
  const defaults: Partial<typeof format> = {
    stringify: (value, options) => format.stringify(value, styled(value, options)),
    serializer: (output, options) => format.serializer(output, styled(undefined, options)),
    parse: (input: TextInput, type?: Type | object, options?: ReadOptions & { dialect?: string }) => {
      const isAsked = !options?.dialect && isType(type) && isForeign(type);
      return format.parse(input, type as Type, isAsked ? { ...options, dialect: "foreign" } : options) as never;
    },
  };
  return { ...format, ...defaults } as unknown as Format<R, W>;
}

/** Makes a format object from a codec. */
export function defineFormat<R = object, W = object>(codec: Codec<R, W>): Format<R, W> {
  if (codec.isMarkup === false) return formatOf(codec);
  return bundledFitter ? formatOf(codec, bundledFitter) : { ...formatOf(refusingMarkup(codec)), codec };
}

/** `codec`, but it throws as soon as it does something that the fitter would have acted on. */
function refusingMarkup<R, W>(codec: Codec<R, W>): Codec<R, W> {
  const refuse = (): never => {
    throw new KforError("unsupported", [
      `${codec.name} may be a markup format, and this bundle has no code for markup.`,
      'Give its codec `isMarkup: false` if it is none; otherwise import xml from "kfor", and give it `isMarkup: xml.codec.isMarkup`.',
    ]);
  };
  const createReader: Codec<R, W>["createReader"] = (input, options) => {
    const reader = codec.createReader(input, options);
    if (reader.cursor.untyped) refuse();
    return Object.assign(reader, { declareUntyped: refuse, setMarkup: (markup: unknown) => markup && refuse() });
  };
  const createWriter: Codec<R, W>["createWriter"] = (options) => {
    const writer = codec.createWriter?.(options);
    return writer && !writer.goesFirst ? writer : refuse();
  };
  return Object.create(codec, {
    createReader: { value: createReader },
    createWriter: { value: codec.createWriter && createWriter },
  });
}
