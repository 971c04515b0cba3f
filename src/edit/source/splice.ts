/** `text` in place of what lies between two offsets. */
export interface Splice {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** The part of `text` between two offsets, with `splices`, which lie within it and do not overlap. */
export function spliced(text: string, splices: readonly Splice[], from = 0, to = text.length): string {
  const pieces: string[] = [];
  let at = from;
  for (const splice of splices.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    pieces.push(text.slice(at, splice.from), splice.text);
    at = splice.to;
  }
  pieces.push(text.slice(at, to));
  return pieces.join("");
}
