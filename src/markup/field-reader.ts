import { type Binding, type ListParts, repeatedField } from "../binding/binding.js";
import type { Kept } from "../binding/kept.js";
import { stringAt } from "../binding/look-ahead.js";
import { FieldReader, type FieldValues, plainValue } from "../binding/objects/field-reader.js";
import type { Field, Plan } from "../binding/objects/plan.js";
import type { Reading } from "../binding/reading.js";
import { setKey } from "../model/plain-objects.js";
import { Form } from "../model/traits.js";
import type { Cursor } from "../tokens/cursor.js";
import { Kind, type Markup, TEXT_FIELD } from "../tokens/kind.js";
import { isBlank } from "../tokens/scalars.js";
import { isElement } from "../tokens/token-data.js";
import { readChildElements } from "./elements.js";
import { Fit, fieldWithOtherPrefix, fitOf, isAtHome, mayBeOwn, withoutPrefix } from "./fit.js";
import { MarkupKeeper } from "./kept.js";
import { layoutOf } from "./layout.js";

export function readFields(
  plan: Plan,
  cursor: Cursor,
  reading: Reading,
  target: object,
  values?: FieldValues,
): Kept | undefined {
  const { valueStart, markup } = cursor;
  const order = cursor.untyped ? layoutOf(plan).expectedOrder : plan.fields;
  let count = 0;
  cursor.next();
  // The hot path: our own XML has its fields in order, and no markup on them.
  for (const last = reading.isDirect && plan.isDirect && !values ? order.length : 0; count < last; count++) {
    const field = order[count] as Field;
    if (cursor.name !== field.name.text || cursor.markup !== undefined) break;
    field.set(target, cursor.kind === field.plainKind ? plainValue(cursor) : field.binding.read(cursor, reading));
    cursor.next();
  }
  if (cursor.kind === Kind.EndObject && count === plan.fields.length) return undefined;
  return new MarkupReader(plan, cursor, reading, target, values, valueStart).within(markup).finish(order, count);
}

/** Takes attributes, elements and text as fields. */
class MarkupReader extends FieldReader {
  #parent: Markup | undefined;
  /** The items of lists that come one element at a time. */
  #gathered: Map<Field, unknown[]> | undefined;
  /** Values that go to the first of their fields that nothing has fitted better. */
  #reserves: [Field[], Cursor][] | undefined;
  #hasElementAtHome = false;
  #text: Cursor | undefined;
  /** The tags of unknown members: elements that their `_id` named. */
  #unknownTags: Set<string> | undefined;
  /** The values of the keys that the plan's `rest` takes. */
  #repeats: Map<string, unknown[]> | undefined;

  within(parent: Markup | undefined): this {
    this.#parent = parent;
    return this;
  }

  protected override readWaiting(): void {
    if (this.#text) this.read(layoutOf(this.plan).textField, this.#text);
    const takers = this.#reserves?.map(([fields, value]) => fields.find((field) => this.#takesReserve(field, value)));
    this.#reserves?.forEach(([, value], index) => {
      this.read(takers?.[index], value);
    });
    if (this.#gathered) for (const [field, items] of this.#gathered) this.storeList(field, items);
  }

  /** Beside elements of the parent's own namespace, a stranger is an extension: only a field that cannot do without takes it. */
  #takesReserve(field: Field, value: Cursor): boolean {
    const canBeAbsent = field.isOptional || field.binding.list !== undefined;
    return !this.isRead[field.index] && !(canBeAbsent && this.#hasElementAtHome && isElement(value));
  }

  protected override readToken(): void {
    if (this.cursor.untyped) this.#readMarkup();
    else super.readToken();
  }

  #readMarkup(): void {
    const { cursor } = this;
    const { byXmlName, byPlainTag, textField } = layoutOf(this.plan);
    if (cursor.kind === Kind.Text) {
      if (textField) this.reading.observer?.field?.(cursor.start, textField.name, textField.property);
      if (this.#text) this.#text.text += cursor.text;
      else if (textField || !isBlank(cursor.text)) {
        this.#text = stringAt(cursor, cursor.text, cursor.valueStart);
        this.#text.name = TEXT_FIELD;
      }
      return;
    }
    const { markup } = cursor;
    const name = this.declaredName(cursor.name as string);
    const localName = markup?.localName && this.declaredName(markup.localName);
    const isPlain =
      markup?.role === "element" && localName === undefined && markup.namespace === this.#parent?.namespace;
    this.#hasElementAtHome ||= markup?.role === "element" && isAtHome(markup, this.#parent);
    const only = isPlain ? byPlainTag.get(name) : undefined;
    if (only) {
      this.read(only, cursor);
      return;
    }
    let best: Field | undefined;
    let bestFit = Fit.None;
    for (let pass = localName === undefined ? 1 : 0; pass < 2; pass++) {
      for (const field of byXmlName.get((pass === 0 ? localName : name) as string) ?? []) {
        const fit = fitOf(field, cursor, this.#parent, pass === 0);
        if (fit > bestFit) [best, bestFit] = [field, fit];
      }
    }
    const prefixed = bestFit < Fit.Good ? fieldWithOtherPrefix(this.plan.fields, cursor) : undefined;
    if (prefixed || !best) this.read(prefixed, cursor);
    else if (bestFit === Fit.Reserve) this.#reserve([best]);
    else if (best.name.text === cursor.name || cursor.markup || !mayBeOwn(this.#parent)) this.read(best, cursor);
    else this.#readSharedName(best);
  }

  /** `attribute` fits in other people's XML, but in our own the name may be another field's. */
  #readSharedName(attribute: Field): void {
    const own = this.plan.byName.get(this.cursor.name as string) ?? attribute;
    if (own === attribute || own.binding.list) this.read(attribute, this.cursor);
    else this.#reserve(this.#parent && own.isOptional ? [attribute, own] : [own, attribute]);
  }

  #reserve(fields: Field[]): void {
    this.#reserves ??= [];
    this.#reserves.push([fields, this.cursor.extract()]);
  }

  protected override readDeclared(field: Field, cursor: Cursor): void {
    const { reading } = this;
    const { binding } = field;
    const { xml } = field.name;
    const item = xml?.namespace && xml.item ? withoutPrefix(xml.item) : xml?.item;
    // With no element around the list, a nil one is an item if it can be.
    const isNull =
      cursor.markup?.nil &&
      binding.forms & Form.Null &&
      (item !== undefined || !((binding.list?.item.forms ?? 0) & Form.Null));
    const list = isElement(cursor) && !isNull ? binding.list : undefined;
    const gathered = list && item === undefined ? this.#gathered?.get(field) : undefined;
    if (this.isRead[field.index] && !gathered) {
      const cure = cursor.untyped
        ? "Declare a list; or, to take only the attribute or the element, give it the option `xml.as`."
        : "";
      throw repeatedField(cursor, field.name.text, cure);
    }
    this.isRead[field.index] = true;
    if (!list) this.store(field, binding.read(cursor, reading));
    else if (item === undefined) this.#gather(field, list, gathered ?? [], cursor);
    else {
      const items = readChildElements(cursor, reading, list.item, item, this.unknownFields);
      this.store(
        field,
        list.build(items, () => cursor),
      );
    }
  }

  #gather(field: Field, list: ListParts, items: unknown[], cursor: Cursor): void {
    const { parent } = cursor.frame;
    if (parent) {
      parent.repeated = cursor.name;
      parent.repeatIndex = items.length;
    }
    items.push(list.item.read(cursor, this.reading));
    this.#gathered ??= new Map();
    this.#gathered.set(field, items);
  }

  protected override readOther(cursor: Cursor): void {
    if (cursor.untyped && cursor.kind === Kind.Object && cursor.className !== undefined) {
      this.#unknownTags = (this.#unknownTags ?? new Set<string>()).add(cursor.className);
    }
    super.readOther(cursor);
  }

  protected override readRest(key: string, rest: Binding, cursor: Cursor): void {
    if (cursor.markup?.role === "directive") return;
    const isRepeat = Object.hasOwn(this.target, key);
    if (isRepeat && !isElement(cursor)) throw repeatedField(cursor, key);
    this.#repeats ??= new Map();
    const values = this.#repeats.get(key) ?? (isRepeat ? [this.target[key]] : []);
    values.push(rest.read(cursor, this.reading));
    this.#repeats.set(key, values);
    setKey(this.target, key, values.length > 1 ? values : values[0]);
  }

  protected override keep(cursor: Cursor): void {
    this.keeper ??= new MarkupKeeper(this.plan.any);
    super.keep(cursor);
  }

  protected override pass(cursor: Cursor): void {
    if (cursor.markup?.role !== "directive") super.pass(cursor);
  }

  protected override fillAbsent(field: Field): void {
    const { xmlText } = field.name;
    if (!field.isOptional && this.#unknownTags?.has(xmlText)) {
      const reason = `Found <${xmlText}> only with \`_id\`, which gives it another name. For someone else's XML, use the option \`dialect: "foreign"\`.`;
      throw this.placeOf(field).fail("missing-field", reason);
    }
    const takesText = this.cursor.untyped && field === layoutOf(this.plan).textField;
    if (!takesText || field.isOptional || field.binding.list) super.fillAbsent(field);
    else this.store(field, field.binding.read(this.placeOf(field), this.reading));
  }
}
