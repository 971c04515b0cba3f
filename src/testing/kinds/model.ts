import type { FieldOptions, Type, TypeOf } from "../../index.js";
import type { Random } from "../random.js";

/** A random type, and the way to make its values. */
export interface Model {
  readonly type: Type;
  /** The type as a program would spell it. */
  readonly label: string;
  make(): unknown;
}

export interface Field extends Model {
  readonly property: string;
  readonly options: FieldOptions;
}

export type Instance = Record<string, unknown>;
export type Class = new () => Instance;

/** What the makers of each kind of type share in one case. */
export interface Case {
  readonly random: Random;
  /** Objects may be shared, and may hold themselves. */
  readonly references: boolean;
  /** For the option `classes`: those whose instances stand where no type is declared. */
  readonly listed: Class[];
  /** For the option `converters`. */
  readonly converters: Record<string, TypeOf<unknown>>;
  /** So many objects have been made that optional fields stay absent, and a recursive type ends. */
  readonly isFull: boolean;
  /** A type of any kind, nested at most `depth` deep. */
  model(depth: number): Model;
  /** A value that describes itself. */
  undeclared(depth: number): unknown;
  /** `fresh`, filled; or, with references, perhaps one of those `made` before. */
  shared<T>(made: T[], fresh: T, fill: (fresh: T) => void): T;
  newClass(Parent?: Class): Class;
  /** A name that `define` takes, and that no other class of this case has. */
  className(): string;
}
