import type { Kept } from "../../binding/kept.js";
import type { FieldValues } from "../../binding/objects/field-reader.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import type { Reading } from "../../binding/reading.js";
import { detach } from "../../text/strings.js";
import { Kind, type Markup } from "../../tokens/kind.js";
import type { Frame } from "../../tokens/nesting.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { isImplied } from "../fit.js";
import type { ChosenMarkup } from "../groups.js";
import { markupPlanOf, type Slot } from "../markup-plan.js";
import { hasChoice } from "../types.js";
import { MarkupReader } from "./field-reader.js";
import { readSequence } from "./in-sequence.js";
import { ChildItems, type ItemType } from "./items.js";
import { type LeafReader, leafReaderOf } from "./leaves.js";
import { inOwnNamespace, isStrict } from "./namespace-check.js";
import { leafValue, readLeaf } from "./slot-reader.js";

const NO_SLOTS: readonly Slot[] = [];

/**
 * Reads the fields of the object at `cursor`. Those that come in their declared order, each with one possible field and no placement to keep,
 * take a fast path; a MarkupReader takes over at the first that does not.
 */
export function readFields(
  plan: Plan,
  cursor: Cursor,
  reading: Reading,
  target: object,
  values?: FieldValues,
  isChecked = false,
): Kept | undefined {
  const chosen = (cursor.markup as ChosenMarkup | undefined)?.chosen;
  if (chosen) return readChoice(plan, cursor, reading, target, ...chosen);
  if (!isChecked && isStrict(reading)) return readStrictly(plan, cursor, reading, target, values);
  const { valueStart, markup, end } = cursor;
  const tag = markup && (cursor.className ?? cursor.name);
  const markupPlan = markupPlanOf(plan);
  const isPlain =
    plan.isDirect &&
    !reading.allErrors &&
    !reading.observer &&
    !values &&
    !(markup && plan.resolved.unknownFields === "keep");
  if (isPlain && markupPlan.usual && markup?.role === "element" && cursor.untyped)
    return readSequence(plan, markupPlan.usual, cursor, reading, target);
  const leaves = isPlain && markup ? leafReaderOf(cursor, markup) : undefined;
  // A bit for each of `order` that was read.
  let read = leaves ? readLeaves(leaves, markupPlan.elementOrder, 0, cursor, reading, target) : 0;
  cursor.next();
  const hasElements = isPlain && markup !== undefined && (read !== 0 || cursor.markup?.role === "element");
  const order = !isPlain
    ? NO_SLOTS
    : hasElements
      ? markupPlan.elementOrder
      : cursor.untyped
        ? markupPlan.ownOrder
        : markupPlan.typedOrder;
  let count = 32 - Math.clz32(read);
  let lists: unknown[][] | undefined;
  let lacksLists = false;
  let otherNamespace: readonly [Field, namespace: string] | undefined;
  for (; count < order.length && !otherNamespace; count++) {
    const slot = order[count] as Slot;
    const { field } = slot;
    if (cursor.name !== field.name.text) {
      if (slot.mayLack) continue;
      if (!hasElements || !slot.items || field.isOptional) break;
      lacksLists = true;
      continue;
    }
    if (!hasElements) {
      if (cursor.markup !== undefined || (slot.empty && cursor.kind === Kind.String && isBlank(cursor.text))) break;
      const isScalar = cursor.kind === Kind.String || cursor.kind === field.plainKind;
      field.set(target, isScalar ? leafValue(field, cursor, reading) : field.binding.read(cursor, reading));
    } else if (!fits(slot, cursor, markup, plan)) break;
    else if (slot.item !== undefined) {
      const { values, namespace } = readWrapper(slot, cursor, plan, reading);
      field.set(target, values);
      if (namespace !== undefined && namespace !== (markup?.namespace ?? "")) otherNamespace = [field, namespace];
    } else if (slot.items) {
      lists ??= [];
      lists[field.index] = readRun(slot, cursor, markup, plan, reading, leaves);
      field.set(target, lists[field.index]);
      read |= 1 << count;
      continue;
    } else {
      const value = slot.isLeaf ? readLeaf(slot, cursor, reading) : field.binding.read(cursor, reading);
      if (value !== undefined || !slot.isLeaf) field.set(target, value);
      else {
        cursor.next();
        break;
      }
    }
    read |= 1 << count;
    if (leaves && hasElements && !otherNamespace) {
      read = readLeaves(leaves, order, read, cursor, reading, target);
      count = 31 - Math.clz32(read);
    }
    cursor.next();
  }
  const isDone = cursor.kind === Kind.EndObject && count === plan.fields.length && !plan.otherKeys;
  if (isDone && isImplied(markup) && !otherNamespace) {
    if (lacksLists) fillLists(order, read, target);
    return undefined;
  }
  const reader = new MarkupReader(plan, cursor, reading, target, values, valueStart);
  const fields = fieldsIn(order, read);
  reader.within(markup, tag, end, hasElements && read !== 0, lists, hasElements ? (fields.at(-1)?.index ?? 0) : 0);
  if (otherNamespace) reader.noteItemsIn(...otherNamespace);
  return reader.noted(reader.finish(fields, fields.length));
}

/** Reads the leaves of `order` that come next. `read` has a bit for each that was read before; gives those after. */
function readLeaves(
  reader: LeafReader,
  order: readonly Slot[],
  read: number,
  cursor: Cursor,
  reading: Reading,
  target: object,
): number {
  let bits = read;
  for (let at = 32 - Math.clz32(read); at < order.length; at++) {
    const { field, isLeaf, leafTag, mayLack } = order[at] as Slot;
    if (!isLeaf || !leafTag) break;
    if (reader.takeLeaf(leafTag)) {
      field.set(target, leafValue(field, cursor, reading));
      bits |= 1 << at;
    } else if (!mayLack) break;
  }
  return bits;
}

/** Reads the element at `cursor`, which has `markup`, as the alternative `property` of a choice. */
function readChoice(
  plan: Plan,
  cursor: Cursor,
  reading: Reading,
  target: object,
  markup: Markup,
  property: string,
): undefined {
  cursor.becomeMarked(markup);
  const reader = new MarkupReader(plan, cursor, reading, target, undefined, cursor.valueStart);
  reader.readChosen(property, markup);
}

/** A required list with no elements is empty. */
function fillLists(order: readonly Slot[], read: number, target: object): void {
  for (let at = 0; at < order.length; at++) {
    const { field } = order[at] as Slot;
    if (!((read >> at) & 1) && !field.isOptional) field.set(target, []);
  }
}

function readWrapper({ items, item, leafTag }: Slot, cursor: Cursor, { resolved }: Plan, reading: Reading): ChildItems {
  const children = new ChildItems(items as ItemType, reading, item, resolved.unknownFields, resolved.ignoreCase);
  return children.read(cursor, leafTag);
}

function fieldsIn(order: readonly Slot[], bits: number): Field[] {
  const fields: Field[] = [];
  for (let at = 0; bits >> at > 0; at++) if ((bits >> at) & 1) fields.push((order[at] as Slot).field);
  return fields;
}

function readStrictly(...[plan, cursor, reading, target, values]: Parameters<typeof readFields>): Kept | undefined {
  return inOwnNamespace(plan, cursor, reading, () => readFields(plan, cursor, reading, target, values, true));
}

/** Whether the token is an element of the namespace of `parent`, with no attributes that anything has to be done about. */
function fits(slot: Slot, { markup }: Cursor, parent: Markup | undefined, { resolved }: Plan): boolean {
  if (markup?.role !== "element" || markup.namespace !== parent?.namespace) return false;
  if (slot.members && hasChoice(slot.members)) return false;
  return markup.isBare || (!markup.nil && resolved.unknownFields !== "error");
}

/** Reads the elements of a list that follow each other, and moves past them. */
function readRun(
  slot: Slot,
  cursor: Cursor,
  parent: Markup | undefined,
  plan: Plan,
  reading: Reading,
  leaves: LeafReader | undefined,
): unknown[] {
  const { binding } = slot.items as ItemType;
  const { name } = cursor;
  const frame = cursor.frame.parent as Frame;
  const items: unknown[] = [];
  frame.repeated = name;
  do {
    frame.repeatIndex = items.length;
    items.push(binding.read(cursor, reading));
    if (leaves && slot.leafTag) {
      for (; leaves.takeLeaf(slot.leafTag); items.push(detach(cursor.text))) frame.repeatIndex = items.length;
    }
    cursor.next();
  } while (cursor.name === name && fits(slot, cursor, parent, plan));
  return items;
}
