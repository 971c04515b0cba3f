// V8 has many kinds of string. A loop whose `charCodeAt` or `length` has met more than four of them
// stays several times slower for good. So a loop takes its text from `joinFlat`, or uses `codeAt`.

/** Above this length, a second copy would cost more memory than the speed is worth. */
const LONGEST_COPY = 1 << 26;

/** `pieces` as one string of the plainest kind. */
export function joinFlat(pieces: readonly string[]): string {
  const text = pieces.join("");
  // Joining gives a lone piece back as it is, of whatever kind.
  const isCopy = pieces.every((piece) => piece.length < text.length);
  return isCopy || text.length > LONGEST_COPY ? text : [text.slice(0, 1), text.slice(1)].join("");
}

/** `text.charCodeAt(index)`, for text of any kind. Read its length once, outside the loop. */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/** V8 copies a slice shorter than this; a longer one points into its parent and keeps it alive. */
const SHORTEST_SLICE = 13;

/** The same text, with no hold on the input it was cut from. */
export function detach(text: string): string {
  return text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1);
}

const MEMO_ENTRIES = 4096;
const MEMO_KEY_LENGTH = 200;

/** Remembers what `compute` gives for short keys, in bounded memory. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    let value = known.get(key);
    if (value !== undefined) return value;
    if (key.length > MEMO_KEY_LENGTH) return compute(key);
    if (known.size >= MEMO_ENTRIES) known.clear();
    const own = detach(key);
    value = compute(own);
    known.set(own, value);
    return value;
  };
}

/** `text` in double quotes with JSON's escapes, less the quotes. */
export function escapeString(text: string): string {
  const { length } = text;
  if (length > 64) return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
  for (let at = 0; at < length; at++) {
    const unit = codeAt(text, at);
    if (unit < 32 || unit === 34 || unit === 92 || (unit & 0xf800) === 0xd800) {
      return JSON.stringify(text).slice(1, -1);
    }
  }
  return text;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what needs an escape
const NEEDS_ESCAPE = /[\0-\x1f"\\\ud800-\udfff]/;
