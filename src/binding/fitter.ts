import type { ClassModel } from "../model/classes/class-model.js";
import type { Name } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { TokenData } from "../tokens/reading/token-data.js";
import type { Tree } from "../tokens/tree.js";
import type { Binding } from "./binding.js";
import type { Kept } from "./kept.js";
import type { FieldValues } from "./objects/field-reader.js";
import type { Plan } from "./objects/plan.js";
import type { Reading } from "./reading.js";
import type { Writing } from "./writing.js";

/** Fits a format whose objects are not just named values to what is declared. The format brings it. */
export interface Fitter {
  /** Whether the object that `token` opens may stand for a value of any kind, so that the declared type decides. */
  isShapeless(token: Readonly<TokenData>): boolean;
  /** Consumes such an object as null. */
  passNull(cursor: Cursor): void;
  /** Consumes such an object, and gives a cursor at the scalar that it stands for. */
  readScalar(cursor: Cursor, expected: string): Cursor;
  /** Reads such an object as a list. */
  readItems(cursor: Cursor, reading: Reading, item: Pick<Binding, "read">): unknown[];
  /** Reads the fields of any object, which all hold a `value`, into `entries`. */
  readEntries(cursor: Cursor, reading: Reading, value: Binding, entries: Map<string, unknown>): void;
  /** Reads an object with no declared type into `object`, and gives that or what it stands for. */
  readUndeclared(cursor: Cursor, reading: Reading, object: Record<string, unknown>, any: Binding): unknown;
  /** Consumes any value, with its elements grouped into fields. */
  readTree(cursor: Cursor): Tree;
  /** The class that the start of an object names, where one of `models` is declared. */
  classNameOf(cursor: Cursor, models: readonly ClassModel[]): string | undefined;
  /** Moves to the child that `steps[at]` names. Gives the number of steps that this took: 0 if there is none. */
  findChild(cursor: Cursor, steps: readonly (string | number)[], at: number): number;
  readFields(plan: Plan, cursor: Cursor, reading: Reading, target: object, values?: FieldValues): Kept | undefined;
  /** What respells a date in ISO 8601, if the output has another way. */
  dateSpeller(writing: Writing): ((text: string) => string) | undefined;
  /** `className`, with what else there is to say of the class of an instance. */
  classNameFor(className: Name, model: ClassModel, kept: Kept | undefined, instance: object, writing: Writing): Name;
  writeFields(plan: Plan, source: object, kept: Kept | undefined, writing: Writing): void;
}
