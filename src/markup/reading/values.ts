import type { Binding } from "../../binding/binding.js";
import type { Reading } from "../../binding/reading.js";
import type { UnknownFields } from "../../model/options/types.js";
import { Form, traitsOf } from "../../model/types/traits.js";
import type { KforError } from "../../text/error.js";
import { Kind } from "../../tokens/kind.js";
import type { KeptNode, Placement } from "../../tokens/placement.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { isScalar, needsText, storedType } from "../types.js";
import { recordOf } from "./collections.js";
import { peekAttributes, peekNode } from "./nodes.js";
import { refuseMarkup } from "./schema-faults.js";

/** A placement, and the value that was read there. */
export interface Place extends Placement {
  value?: unknown;
  /** For a Date, which can change in place. */
  time?: number;
}

/** What reading one value needs of its binding. The items of a tuple have no type of their own. */
export type ValueBinding = Pick<Binding, "read"> & Partial<Pick<Binding, "forms" | "type">>;

/** Whether the attribute or the element at `cursor` has no text and no children. Consumes nothing. */
export function isEmpty(cursor: Cursor): boolean {
  if (cursor.kind === Kind.String) return cursor.untyped && isBlank(cursor.text);
  if (!isElement(cursor) || cursor.markup?.nil) return false;
  const hold = cursor.hold();
  let kind = cursor.next();
  while (kind === Kind.String || (kind === Kind.Text && isBlank(cursor.text))) kind = cursor.next();
  cursor.rewind(hold);
  return kind === Kind.EndObject;
}

/** The error for the attribute at `cursor`, on an element that stands for `what`. */
export function unknownAttribute(cursor: Cursor, what: string): KforError {
  const reason = `This element holds ${what}, so it cannot have the attribute ${cursor.show(cursor.name as string)}.`;
  const hint = "Declare a class, or change the option `unknownFields`.";
  return cursor.failAt(cursor.start, "unknown-field", [reason, hint]);
}

function refuseAttributes(cursor: Cursor): void {
  const hold = cursor.hold();
  while (cursor.next() === Kind.String && cursor.markup?.role === "directive");
  const error = cursor.kind === Kind.String ? unknownAttribute(cursor, "a single value") : undefined;
  cursor.rewind(hold);
  if (error) throw error;
}

const isAttribute = ({ as }: KeptNode): boolean => as === "attribute";
const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);
const isDirective = ({ name, namespace }: KeptNode): boolean =>
  /^(?:xmlns(?::|$)|xml:space$)/.test(name) || namespace === "http://www.w3.org/2001/XMLSchema-instance";

/** Notes in `place` what a scalar at `cursor` will not hold: its attributes, and its spelling. */
function noteScalar(cursor: Cursor, place: Place): void {
  const node = peekNode(cursor);
  if (!node) return;
  const nodes = node.children ?? [{ ...node, as: "text" as const }];
  place.extras = unlessEmpty(nodes.filter(isAttribute));
  if (!cursor.markup?.nil) place.content = nodes.filter((each) => !isAttribute(each));
}

/** The same for a record: its declarations, and how its scalars stood. */
function noteRecord(cursor: Cursor, place: Place, holdsScalars: boolean): void {
  place.extras = unlessEmpty(peekAttributes(cursor).filter(isDirective));
  const entries = new Map<string, Placement>();
  for (const node of holdsScalars ? (peekNode(cursor)?.children ?? []) : []) {
    if (isAttribute(node)) entries.set(node.name, { as: "attribute" });
    const extras = node.children && unlessEmpty(node.children.filter(isAttribute));
    if (extras) entries.set(node.name, { extras });
  }
  if (entries.size > 0) place.entries = entries;
}

/** Refuses what a schema does not allow in the element at `cursor`, whose value has these `forms`. Consumes nothing. */
export function checkSchemaValue(cursor: Cursor, forms: number = Form.Every): void {
  const { markup } = cursor;
  if (markup?.role !== "element") return;
  if (markup.nil && !(forms & Form.Null)) throw cursor.fail("type-mismatch", "This element cannot be nil.");
  if (isScalar(forms) || markup.nil) refuseMarkup(cursor);
}

/** Deals with the parts of the value at `cursor` that `binding` has no place for. Consumes nothing. */
export function handleExtras(
  cursor: Cursor,
  { forms = Form.Every, type }: Omit<ValueBinding, "read">,
  unknownFields: UnknownFields | undefined,
  place: Place | undefined,
): void {
  if (unknownFields === "error") {
    const { markup } = cursor;
    if (markup?.role === "element" && !markup.isBare && (isScalar(forms) || markup.nil)) refuseAttributes(cursor);
  } else if (unknownFields === "keep" && place) {
    if (isScalar(forms) || cursor.markup?.nil) noteScalar(cursor, place);
    else if (type && isElement(cursor)) {
      const stored = storedType(type);
      const isRecord = forms & Form.Record && (stored["~kfor"] === "record" || stored["~kfor"] === "map");
      if (isRecord) noteRecord(cursor, place, isScalar(traitsOf(stored.inner).forms));
      else if (forms === Form.Collection) place.extras = unlessEmpty(peekAttributes(cursor));
      else if (forms !== Form.Every && cursor.markup?.localName !== undefined) place.home = place.namespace;
    }
  }
}

/** Notes the `value` that was read at `place`. A string that is spelt as it is needs no spelling kept. */
export function noteValue(place: Place, value: unknown): void {
  const [first, second] = place.content ?? [];
  place.value = value;
  if (value instanceof Date) place.time = value.getTime();
  else if ((first ? first.text : "") === value && !second) place.content = undefined;
}

/** Whether empty text stands for null where `binding` is declared. */
export function takesEmptyAsNull({ forms = 0, type }: ValueBinding): boolean {
  return (forms & Form.Null) !== 0 && isScalar(forms) && type !== undefined && needsText(type);
}

/** Consumes the empty value at `cursor`, and reads null in its place. */
export function readAsNull(cursor: Cursor, reading: Reading, binding: ValueBinding): unknown {
  const { valueStart } = cursor;
  cursor.skip();
  return binding.read(cursor.fork([recordOf(Kind.Null, valueStart)]), reading);
}
