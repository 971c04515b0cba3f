const SAFE_START = /^(?:[^\s\-?:,[\]{}#&*!|>'"%@`]|[-?:][^\s,[\]{}])/;
/** What needs an escape: controls, the line breaks of YAML 1.1, a byte-order mark, and what is no character. */
const UNPRINTABLE = /[^\t\n\x20-\x7e\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u;
const ESCAPED = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** The plain scalars that are no strings to some reader of YAML 1.1 or 1.2. */
const WORD = /^(?:~|null|y|n|yes|no|on|off|true|false|<<|=|[-+]?\.(?:inf|nan))$/i;
const NUMERIC = /^[-+]?(?:0[xob][\da-f_]+|(?:\d[\d_]*(?::[0-5]?\d)*)?(?:\.[\d_]*)?(?:e[-+]?\d+)?)$/i;
export const TIMESTAMP = /^\d{4}-\d\d?-\d\d?(?:$|(?:t|[ \t]+)\d\d?:\d\d?:\d\d?)/i;

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$/;

/** The number that a plain scalar is in the core schema, spelt as a token, or `undefined` if it is none. */
export function numberOf(text: string, longest = Number.POSITIVE_INFINITY): string | undefined {
  const first = text.charCodeAt(0);
  if (first > 57 || first < 43) return undefined;
  if (/^(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text)) return text;
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const [, sign, whole = "", fraction, exponent = ""] = decimal;
    const point = fraction === undefined ? "" : `.${fraction || 0}`;
    return `${sign === "-" ? sign : ""}${whole.replace(/^0+/, "") || 0}${point}${exponent}`;
  }
  // Changing the base takes more than linear time, and the caller refuses a number that is too long anyway.
  if (/^0(?:x[\da-fA-F]+|o[0-7]+)$/.test(text)) return text.length > longest ? text : `${BigInt(text)}`;
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return first === 45 ? "-inf" : "inf";
  return /^\.(?:nan|NaN|NAN)$/.test(text) ? "nan" : undefined;
}

const CORE_WORDS = /* @__PURE__ */ new Map<string, boolean | null>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);

/** The null or the boolean that a plain scalar is in the core schema, or `undefined` if it is neither. */
export function wordOf(text: string): boolean | null | undefined {
  return text.length > 5 ? undefined : CORE_WORDS.get(text);
}

/** Whether every reader takes `text`, with no quotes, for this string. */
export function canBePlain(text: string, inFlow: boolean): boolean {
  if (!SAFE_START.test(text) || /[\t\n]|: | #|[\s:]$|^(?:---|\.\.\.)/.test(text) || UNPRINTABLE.test(text))
    return false;
  // Readers of YAML 1.1 end a plain scalar in brackets at "?", and let none start with ":".
  if (inFlow && /[,[\]{}?]|^:/.test(text)) return false;
  return !WORD.test(text) && !NUMERIC.test(text) && !TIMESTAMP.test(text);
}

/** `text` on one line, in `quote` if that can hold it, and else in double quotes. */
export function quoted(text: string, quote = '"'): string {
  if (quote === "'" && !text.includes("\n") && !UNPRINTABLE.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return JSON.stringify(text).replace(ESCAPED, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Whether a block scalar holds `text` the same way for every reader, given the right indicators. */
export function canBeBlock(text: string): boolean {
  const body = text.trimEnd();
  // Readers disagree on lines of white space at either end.
  const hasBlankEnd = /\n[^\n]/.test(text.slice(body.length)) || /^\n*[ \t]+\n/.test(text);
  return body !== "" && !hasBlankEnd && !UNPRINTABLE.test(text);
}

/** Whether the first line of `text` would pass for indentation, so that a block scalar must state its own. */
export function startsIndented(text: string): boolean {
  return /^\n*[ \t]/.test(text);
}

/** `text` with `margin` after each line break, except on empty lines. */
export function indented(text: string, margin: string): string {
  return margin === "" ? text : text.replace(/\n(?=[^\n])/g, `\n${margin}`);
}
