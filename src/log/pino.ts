import { jsonCodec } from "../../codecs/json/index.js";
import { dumpWith } from "./dump/dump.js";
import { type DumpOptions, settingsOf } from "./dump/settings.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/g;

/** `JSON.parse` would round a bigint. */
function quoteIfLarge(token: string): string {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}

/**
 * Makes a function for pino's `serializers`: it gives the dump of a value as plain data, with
 * secrets hidden and limits applied.
 */
export function pinoSerializer(options: Omit<DumpOptions, "format" | "indent"> = {}): (value: unknown) => unknown {
  const settings = settingsOf(options);
  return (value) => {
    if (value === undefined) return undefined;
    const text = dumpWith(value, settings, undefined, jsonCodec);
    return JSON.parse(/\d{16}/.test(text) ? text.replace(STRING_OR_NUMBER, quoteIfLarge) : text);
  };
}
