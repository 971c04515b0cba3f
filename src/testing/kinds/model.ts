import type { FieldOptions, Type } from "../../index.js";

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
