import { convert, type Format, json, KforError, kfor, xml } from "kfor";

export type FormatName = "KFOR" | "JSON" | "XML";

const FORMATS: Record<FormatName, Format> = { KFOR: kfor, JSON: json, XML: xml };

export const otherFormats = (name: FormatName): FormatName[] =>
  (Object.keys(FORMATS) as FormatName[]).filter((other) => other !== name);

/** The converted text, or what is wrong with the input. */
export function translate(text: string, from: FormatName, to: FormatName, isCompact: boolean): string | KforError {
  try {
    return convert(text, { from: FORMATS[from], to: FORMATS[to], indent: isCompact ? 0 : 2 });
  } catch (error) {
    if (error instanceof KforError) return error;
    throw error;
  }
}

/** The format whose reader gets furthest in `text`. A tie, as with `{}`, leaves the `current` one. */
export function detect(text: string, current: FormatName): FormatName {
  if (/^\s*</.test(text)) return "XML";
  const [first, second] = current === "KFOR" ? (["KFOR", "JSON"] as const) : (["JSON", "KFOR"] as const);
  const firstResult = translate(text, first, second, true);
  if (typeof firstResult === "string") return first;
  const secondResult = translate(text, second, first, true);
  if (typeof secondResult === "string") return second;
  const [a, b] = [firstResult.location, secondResult.location];
  return a && b && (b.line - a.line || b.column - a.column) > 0 ? second : first;
}
