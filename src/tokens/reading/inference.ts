import { cached } from "../../text/cached.js";
import { KforError } from "../../text/error.js";
import type { Frame } from "../nesting.js";
import type { Cursor } from "./cursor.js";

/** How to read other people's XML where no type is declared. */
export interface ShapeOptions {
  /** Paths, counted from inside the root, of elements that are a list however many there are. */
  readonly arrays?: readonly string[] | undefined;
  /** Turn text into a number or a boolean where that would be written back the same. */
  readonly infer?: boolean | undefined;
}

const NO_NAMES: readonly string[] = [];

/** The choices that turn elements into fields. Plain values and conversion share them. */
export class Inference {
  readonly #infers: boolean;
  readonly arrays: readonly string[] | undefined;

  constructor({ arrays, infer }: ShapeOptions) {
    this.#infers = infer === true;
    this.arrays = arrays;
  }

  /** The value of text that has no type. */
  valueOf(text: string): string | number | boolean {
    if (!this.#infers || text.length > 25) return text;
    if (text === "true" || text === "false") return text === "true";
    const value = Number(text);
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER && `${value}` === text ? value : text;
  }
}

/** The names of the fixed lists in each parent, by the parent's path. */
const listsByParent = /* @__PURE__ */ cached(({ arrays }: Inference) => {
  if (!Array.isArray(arrays) || !arrays.every((path) => typeof path === "string" && /[^.]$/.test(path))) {
    throw new KforError("misuse", 'The option `arrays` takes a list of paths, such as ["channel.item"].');
  }
  const lists = new Map<string, string[]>();
  for (const path of arrays) {
    const cut = path.lastIndexOf(".") + 1;
    const parent = path.slice(0, cut);
    lists.set(parent, [...(lists.get(parent) ?? []), path.slice(cut)]);
  }
  return lists;
});

/** The fields that are always lists, in the object that `cursor` has just opened. */
export function listsIn(cursor: Cursor, inference: Inference): readonly string[] {
  if (inference.arrays === undefined) return NO_NAMES;
  let path = "";
  for (let frame: Frame | undefined = cursor.frame.parent; frame?.parent; frame = frame.parent) {
    if (frame.isObject) path = `${frame.name}.${path}`;
  }
  return listsByParent(inference).get(path) ?? NO_NAMES;
}
