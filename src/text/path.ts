import { printable, quote } from "./error.js";

/** A field's name, or an item's index. */
export type Key = string | number;

/** The way to a value: its keys from inside the root, and the root's class where that is known. */
export class Path {
  constructor(
    readonly root = "",
    readonly keys: readonly Key[] = [],
  ) {}

  /** The path of something further in. */
  to(...keys: readonly Key[]): Path {
    return new Path(this.root, [...this.keys, ...keys]);
  }

  /** Such as `Order.lines[2].qty`. */
  toString(): string {
    return this.keys.reduce<string>((path, key) => {
      if (typeof key === "number") return `${path}[${key}]`;
      if (!/^[\p{L}_$][\p{L}\p{N}_$:-]{0,99}$/u.test(key)) return `${path}[${quote(key)}]`;
      return path === "" ? key : `${path}.${key}`;
    }, printable(this.root));
  }
}
