import { jsonCodec } from "../../codecs/json/index.js";
import { dumpWith } from "./dump/dump.js";
import type { Settings } from "./dump/settings.js";
import { clip } from "./escapes.js";

/** A call's arguments, with its message picked out. */
interface Parts {
  /** The object that comes before the message, as pino has it; or nothing. */
  readonly before: readonly unknown[];
  /** With its placeholders filled in. The limits are applied already, to each part of it. */
  readonly message: string | undefined;
  readonly after: readonly unknown[];
}

export function splitMessage(values: readonly unknown[], settings: Settings): Parts {
  const at = typeof values[0] === "object" && values[0] !== null ? 1 : 0;
  const template = values[at];
  if (typeof template !== "string") return { before: [], message: undefined, after: values };
  let message = clip(template, settings.stringLength);
  let next = at + 1;
  // As in the console, a string with nothing after it stands as it is.
  if (next < values.length) {
    message = message.replace(/%([sdifjoOc%])/g, (whole, letter: string) => {
      if (letter === "%") return "%";
      // `%c` drops its value, which is CSS. A "%c3" in a URL must not swallow an error.
      if (next === values.length || (letter === "c" && typeof values[next] !== "string")) return whole;
      return fill(letter, values[next++], settings);
    });
  }
  return { before: values.slice(0, at), message, after: values.slice(next) };
}

/** An object is always dumped: its own `toString`, `valueOf` or `toJSON` could show a secret. */
function fill(letter: string, value: unknown, settings: Settings): string {
  if (letter === "c") return "";
  if (letter === "j") return dumpWith(value, settings, undefined, jsonCodec);
  if (letter === "o" || letter === "O" || Object(value) === value) return dumpWith(value, settings);
  const text = clip(String(value), settings.stringLength);
  if (letter === "s" || typeof value === "bigint" || typeof value === "symbol") return text;
  return `${letter === "d" ? Number(value) : letter === "i" ? Number.parseInt(text, 10) : Number.parseFloat(text)}`;
}
