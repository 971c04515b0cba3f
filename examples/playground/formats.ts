import { convert, type Format, json, KforError, kfor, xml } from "kfor";
import { csv, tsv } from "kfor/csv";
import { yaml } from "kfor/yaml";
import { formatOfContent } from "../../src/detect/content.js";
import type { Settings } from "./settings.js";

export const FORMATS = { KFOR: kfor, JSON: json, XML: xml, YAML: yaml, CSV: csv, TSV: tsv } satisfies Record<
  string,
  Format
>;
export type FormatName = keyof typeof FORMATS;

/** The formats that can hold any document. */
export const OUTPUTS: readonly FormatName[] = ["KFOR", "JSON", "XML", "YAML"];

/** `thrown`, if it is about the data. Anything else is a bug. */
export function asFault(thrown: unknown): KforError {
  if (thrown instanceof KforError) return thrown;
  throw thrown;
}

/** The format that the command would read `text` as; `undefined` if it fits both KFOR and JSON. */
export async function detect(text: string): Promise<FormatName | KforError | undefined> {
  const chunks = [new TextEncoder().encode(text)].values();
  try {
    const format = await formatOfContent("", { next: async () => chunks.next(), putBack() {} }, {});
    return format?.codec.name as FormatName | undefined;
  } catch (thrown) {
    return asFault(thrown);
  }
}

/** The options of `settings` that say how to read. */
export function readOptions({ lenient, lines, foreign }: Settings) {
  return { lenient, lines, ...(foreign && { dialect: "foreign" as const }) };
}

/** The converted text, or why there is none. What the conversion warns of joins `warnings`. */
export function translate(
  text: string,
  from: FormatName,
  to: FormatName,
  settings: Settings,
  warnings: KforError[],
): string | KforError {
  try {
    return convert(text, {
      ...readOptions(settings),
      from: FORMATS[from],
      to: FORMATS[to],
      lines: settings.lines && "from",
      lossless: settings.lossless,
      indent: settings.compact ? 0 : 2,
      onWarning: (warning) => warnings.push(warning),
    });
  } catch (thrown) {
    return asFault(thrown);
  }
}
