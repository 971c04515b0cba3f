import type { Kept } from "../../binding/kept.js";
import { stringAt } from "../../binding/look-ahead.js";
import { plainValue } from "../../binding/objects/field-reader.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import type { Reading } from "../../binding/reading.js";
import { Form } from "../../model/types/traits.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import type { Frame } from "../../tokens/nesting.js";
import { becomeString, type Cursor } from "../../tokens/reading/cursor.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { Fit, fitOf } from "../fit.js";
import type { Slot, UsualSlots } from "../markup-plan.js";
import { isScalar } from "../types.js";
import { readElementText } from "./elements.js";
import { MarkupReader } from "./field-reader.js";
import { isAtLastText } from "./leaves.js";
import { readLeaf } from "./slot-reader.js";
import { isEmpty, type ValueBinding } from "./values.js";

/**
 * Reads the element at `cursor` into a class that follows a schema. Its attributes, and then its text or its children
 * in their declared order, take a fast path; a MarkupReader takes over at the first that has no `usual` slot.
 */
export function readSequence(
  plan: Plan,
  usual: UsualSlots,
  cursor: Cursor,
  reading: Reading,
  target: object,
): Kept | undefined {
  const { valueStart, end } = cursor;
  const parent = cursor.markup as Markup;
  const tag = cursor.className ?? cursor.name;
  const frame: Frame = cursor.frame;
  const isClosed = plan.resolved.unknownFields === "error";
  const fields: Field[] = [];
  let lacking = usual.neededCount;
  let lists: unknown[][] | undefined;
  let position = -1;
  let text: Cursor | undefined;
  let kind = cursor.next();
  for (; kind === Kind.String && cursor.markup === undefined; kind = cursor.next()) {
    const slot = usual.attributes.get(cursor.name as string);
    if (!slot || fields.includes(slot.field) || (slot.empty && isBlank(cursor.text))) break;
    const { field } = slot;
    field.set(target, field.plainKind === kind ? plainValue(cursor) : field.binding.read(cursor, reading));
    fields.push(field);
    if (!slot.mayLack) lacking--;
  }
  if (kind === Kind.Text && usual.text && !isBlank(cursor.text)) {
    const { field, mayLack } = usual.text;
    const isLastNeeded = lacking === (mayLack ? 0 : 1);
    if (isLastNeeded && isAtLastText(cursor)) {
      field.set(target, field.binding.read(becomeString(cursor, cursor.text, cursor.valueStart), reading));
      cursor.next();
      return undefined;
    }
    text = stringAt(cursor, cursor.text, cursor.valueStart);
    text.name = TEXT_FIELD;
    kind = cursor.next();
    if (isLastNeeded && kind === Kind.EndObject) {
      field.set(target, field.binding.read(text, reading));
      return undefined;
    }
  }
  for (; kind === Kind.Object; kind = cursor.next()) {
    const slot = usual.elements.get(cursor.markup?.localName ?? (cursor.name as string));
    if (!slot || slot.field.index < position + (slot.items ? 0 : 1) || !fits(slot, cursor, parent, plan)) break;
    const { field, items } = slot;
    const isFirst = field.index > position;
    position = field.index;
    if (items) {
      lists ??= [];
      const list = lists[position] ?? [];
      lists[position] = list;
      frame.repeated = cursor.name;
      frame.repeatIndex = list.length;
      list.push(readChild(items.binding, cursor, reading, isClosed));
      if (!isFirst) continue;
      field.set(target, list);
    } else {
      const value = slot.isLeaf
        ? readLeaf(slot, cursor, reading, plan.resolved)
        : readChild(field.binding, cursor, reading, isClosed);
      if (value === undefined && slot.empty === "absent" && slot.isLeaf) continue;
      field.set(target, value);
    }
    fields.push(field);
    if (!slot.mayLack) lacking--;
  }
  if (kind === Kind.EndObject && lacking === 0 && !text) return undefined;
  const reader = new MarkupReader(plan, cursor, reading, target, undefined, valueStart);
  reader.within(parent, tag, end, position >= 0, lists, Math.max(position, 0));
  if (text) reader.continueText(text);
  return reader.noted(reader.finish(fields, fields.length));
}

/** Reads the element at `cursor`. With `isClosed`, one that holds a scalar may have no child. */
function readChild(binding: ValueBinding, cursor: Cursor, reading: Reading, isClosed: boolean): unknown {
  const isSimple = isClosed && isScalar(binding.forms ?? Form.Every);
  return binding.read(isSimple ? readElementText(cursor, "a single value", true) : cursor, reading);
}

/** Whether the token is an element of the slot's namespace that its binding can read as it stands. */
function fits({ field, items, empty, isLeaf }: Slot, cursor: Cursor, parent: Markup, { resolved }: Plan): boolean {
  const { markup } = cursor;
  if (markup?.role !== "element" || markup.nil || fitOf(field, cursor, parent, true) < Fit.Good) return false;
  if (!markup.isBare && resolved.unknownFields === "error" && isScalar((items ?? field).binding.forms ?? 0))
    return false;
  return isLeaf || !empty || !isEmpty(cursor);
}
