/** How a format that shares JSON's strings, numbers, words, commas and colons spells the rest. */
export interface Punctuation {
  /** The two brackets of an object. */
  readonly object: string;
  /** The two brackets of a collection. */
  readonly collection: string;
  /** A name that is an identifier needs no quotes. */
  readonly hasBareNames: boolean;
  /** A field's name as it is written. */
  spellFieldName(name: string): string;
  /** What is written before the bracket of an object whose class the reader knows. */
  spellClassName(name: string): string;
  /** All that is written before the value in a wrapper, such as `js.Date`. */
  spellWrapper(name: string): string;
}

/** The reader of a format that has punctuation can be moved over a value that was read without it. */
export interface Seekable {
  /** Goes on from `index` in the window: where a root starts, or where the open container, or a later one like it, ends. */
  seek(index: number): void;
}

/** Its compact writer takes a value that was written without it. */
export interface Splicing {
  /** Appends `text` as an item or a root. */
  splice(text: string): void;
}

/** `codec`, with `punctuation`. A copy of it has none, since a copy is made to read or write in another way. */
export function withPunctuation<C extends object>(codec: C, punctuation: Punctuation): C {
  return Object.defineProperty(codec, "punctuation", { value: punctuation });
}

/** The punctuation of `codec`, unless it only inherits one. */
export function punctuationOf(codec: { readonly punctuation?: Punctuation }): Punctuation | undefined {
  return Object.hasOwn(codec, "punctuation") ? codec.punctuation : undefined;
}
