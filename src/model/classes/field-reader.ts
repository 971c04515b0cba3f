import { quote } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import { extendPath } from "../../tokens/nesting.js";
import { isBlank } from "../../tokens/scalars.js";
import { isElement } from "../../tokens/token-data.js";
import { Form, type ListParts, repeatedField } from "../binding.js";
import { readChildElements } from "../bindings/lists.js";
import { stringAt } from "../look-ahead.js";
import { nearestName } from "../nearest-name.js";
import type { UnknownFields } from "../options.js";
import type { Reading } from "../reading.js";
import type { Field, Plan } from "./plan.js";
import { Fit, fieldWithOtherPrefix, fitOf, isAtHome, mayBeOwn, withoutPrefix } from "./xml-fit.js";

/** Is offered each field that the plan does not have. Returns whether it consumed it. */
type OtherField = (field: Cursor) => boolean;

/** Puts a field's value in its place. */
export type Store = (field: Field, value: unknown) => void;

/** Reads the fields of the object at `cursor` into `target`. */
export function readFields(plan: Plan, cursor: Cursor, reading: Reading, target: object, other: OtherField): void {
  const reader = new FieldReader(plan, cursor, reading, (field, value) => field.set(target, value), other);
  reader.begin(cursor.valueStart, cursor.markup);
  cursor.next();
  reader.finish(reading.unknownFields);
}

/** Reads fields in any order and under any of their names, with all that XML allows. */
export class FieldReader {
  readonly #plan: Plan;
  readonly #cursor: Cursor;
  readonly #reading: Reading;
  readonly #store: Store;
  readonly #other: OtherField;
  /** By index; a hole is a field that is not read. */
  readonly #isRead: (true | undefined)[];
  #start = 0;
  #markup: Markup | undefined;
  #unknownFields: UnknownFields | undefined;
  /** The items of lists that come one element at a time. */
  #gathered: Map<Field, unknown[]> | undefined;
  /** Values that go to the first of their fields that nothing has fitted better. */
  #reserves: [Field[], Cursor][] | undefined;
  #hasElementAtHome = false;
  #text: Cursor | undefined;
  /** The tags of unknown members: elements that their `_id` named. */
  #unknownTags: Set<string> | undefined;

  constructor(plan: Plan, cursor: Cursor, reading: Reading, store: Store, other: OtherField) {
    this.#plan = plan;
    this.#cursor = cursor;
    this.#reading = reading;
    this.#store = store;
    this.#other = other;
    this.#isRead = new Array(plan.fields.length);
  }

  /** Says where the object started, and which of its fields the caller has read. */
  begin(start: number, markup: Markup | undefined, order: readonly Field[] = [], count = 0): void {
    this.#start = start;
    this.#markup = markup;
    for (let at = 0; at < count; at++) this.#isRead[(order[at] as Field).index] = true;
  }

  /** Reads from the current token to the end of the object. */
  finish(unknownFields: UnknownFields | undefined): void {
    const cursor = this.#cursor;
    this.#unknownFields = unknownFields;
    for (; cursor.kind !== Kind.EndObject; cursor.next()) {
      if (cursor.untyped) this.#readMarkup();
      else this.#read(this.#plan.byName.get(cursor.name as string), cursor);
    }
    if (this.#text) this.#read(this.#plan.textField, this.#text);
    const takers = this.#reserves?.map(([fields, value]) => fields.find((field) => this.#takesReserve(field, value)));
    this.#reserves?.forEach(([, value], index) => {
      this.#read(takers?.[index], value);
    });
    if (this.#gathered) for (const [field, items] of this.#gathered) this.#storeList(field, items);
    for (const field of this.#plan.fields) if (!this.#isRead[field.index]) this.#fillAbsent(field);
  }

  /** Beside elements of the parent's own namespace, a stranger is an extension: only a field that cannot do without takes it. */
  #takesReserve(field: Field, value: Cursor): boolean {
    const canBeAbsent = field.isOptional || field.binding.list !== undefined;
    return !this.#isRead[field.index] && !(canBeAbsent && this.#hasElementAtHome && isElement(value));
  }

  #readMarkup(): void {
    const cursor = this.#cursor;
    if (cursor.kind === Kind.Text) {
      if (this.#text) this.#text.text += cursor.text;
      else if (this.#plan.textField || !isBlank(cursor.text)) {
        this.#text = stringAt(cursor, cursor.text, cursor.valueStart);
        this.#text.name = TEXT_FIELD;
      }
      return;
    }
    const { byXmlName } = this.#plan;
    const { markup } = cursor;
    const localName = markup?.localName;
    const isPlain =
      markup?.role === "element" && localName === undefined && markup.namespace === this.#markup?.namespace;
    this.#hasElementAtHome ||= markup?.role === "element" && isAtHome(markup, this.#markup);
    const only = isPlain ? this.#plan.byPlainTag.get(cursor.name as string) : undefined;
    if (only) {
      this.#read(only, cursor);
      return;
    }
    let best: Field | undefined;
    let bestFit = Fit.None;
    for (let pass = localName === undefined ? 1 : 0; pass < 2; pass++) {
      for (const field of byXmlName.get((pass === 0 ? localName : cursor.name) as string) ?? []) {
        const fit = fitOf(field, cursor, this.#markup, pass === 0);
        if (fit > bestFit) [best, bestFit] = [field, fit];
      }
    }
    const prefixed = bestFit < Fit.Good ? fieldWithOtherPrefix(this.#plan.fields, cursor) : undefined;
    if (prefixed || !best) this.#read(prefixed, cursor);
    else if (bestFit === Fit.Reserve) this.#reserve([best]);
    else if (best.name.text === cursor.name || cursor.markup || !mayBeOwn(this.#markup)) this.#read(best, cursor);
    else this.#readSharedName(best);
  }

  /** `attribute` fits in other people's XML, but in our own the name may be another field's. */
  #readSharedName(attribute: Field): void {
    const own = this.#plan.byName.get(this.#cursor.name as string) ?? attribute;
    if (own === attribute || own.binding.list) this.#read(attribute, this.#cursor);
    else this.#reserve(this.#markup && own.isOptional ? [attribute, own] : [own, attribute]);
  }

  #reserve(fields: Field[]): void {
    this.#reserves ??= [];
    this.#reserves.push([fields, this.#cursor.extract()]);
  }

  #read(field: Field | undefined, cursor: Cursor): void {
    const reading = this.#reading;
    if (!field) this.#readUnknown(cursor);
    else if (!field.isIn(reading.groups)) cursor.skip();
    else {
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
      if (this.#isRead[field.index] && !gathered) {
        const cure = cursor.untyped
          ? "Declare a list; or, to take only the attribute or the element, give it the option `xml.as`."
          : "";
        throw repeatedField(cursor, field.name.text, cure);
      }
      this.#isRead[field.index] = true;
      if (!list) this.#store(field, binding.read(cursor, reading));
      else if (item === undefined) this.#gather(field, list, gathered ?? [], cursor);
      else {
        this.#store(
          field,
          list.build(readChildElements(cursor, reading, list.item, item, this.#unknownFields), () => cursor),
        );
      }
    }
  }

  #gather(field: Field, list: ListParts, items: unknown[], cursor: Cursor): void {
    const { parent } = cursor.frame;
    if (parent) {
      parent.repeated = cursor.name;
      parent.repeatIndex = items.length;
    }
    items.push(list.item.read(cursor, this.#reading));
    this.#gathered ??= new Map();
    this.#gathered.set(field, items);
  }

  #storeList(field: Field, items: unknown[]): void {
    this.#store(
      field,
      field.binding.list?.build(items, () => this.#placeOf(field, "")),
    );
  }

  /** A cursor at `text` that stands for `field`, and is located at the start of the object. */
  #placeOf(field: Field, text: string): Cursor {
    return stringAt(this.#cursor, text, this.#start, extendPath(this.#cursor.path(), field.name.text));
  }

  #readUnknown(cursor: Cursor): void {
    if (cursor.untyped && cursor.kind === Kind.Object && cursor.className !== undefined) {
      this.#unknownTags = (this.#unknownTags ?? new Set<string>()).add(cursor.className);
    }
    if (this.#other(cursor)) return;
    if (this.#unknownFields === "error" && cursor.markup?.role !== "directive") {
      const name = cursor.name as string;
      const nearest = nearestName(name, this.#plan.byName.keys());
      const cure =
        nearest === undefined ? "Declare it, or change the option `unknownFields`." : `Did you mean ${quote(nearest)}?`;
      throw cursor.failAt(cursor.start, "unknown-field", `${this.#plan.owner} has no field ${quote(name)}. ${cure}`);
    }
    cursor.skip();
  }

  #fillAbsent(field: Field): void {
    const { untyped } = this.#cursor;
    const plan = this.#plan;
    if (!field.isIn(this.#reading.groups)) return;
    if (field.isOptional) {
      const value = field.fallback?.();
      if (value !== undefined) this.#store(field, value);
    } else if (this.#unknownTags?.has(field.name.xmlText)) {
      const reason = `Found <${field.name.xmlText}> only with \`_id\`, which gives it another name. For someone else's XML, use the option \`dialect: "foreign"\`.`;
      throw this.#placeOf(field, "").fail("missing-field", reason);
    } else if (untyped && field.binding.list) this.#storeList(field, []);
    else if (untyped && field === plan.textField) {
      this.#store(field, field.binding.read(this.#placeOf(field, ""), this.#reading));
    } else if (!plan.isLenient) {
      const reason = `${plan.owner} needs the field ${quote(field.name.text)}, which is missing. If it may be, give it the option \`optional: true\`.`;
      throw this.#placeOf(field, "").fail("missing-field", reason);
    }
  }
}
