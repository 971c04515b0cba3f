import { type ListParts, repeatedField } from "../../binding/binding.js";
import { expectedAt } from "../../binding/expected.js";
import { FieldReader } from "../../binding/objects/field-reader.js";
import type { Field } from "../../binding/objects/plan.js";
import type { Reading } from "../../binding/reading.js";
import type { ResolvedObject } from "../../model/classes/resolved.js";
import { Form } from "../../model/types/traits.js";
import { detach } from "../../text/strings.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank, toNumber } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { mayBeOwn } from "../fit.js";
import { enterGroup, type Group } from "../groups.js";
import { type ListShape, type MarkupPlan, markupPlanOf, type Slot } from "../markup-plan.js";
import { hasChoice, isScalar } from "../types.js";
import { tupleParts, wordsAt } from "./collections.js";
import { readElementText } from "./elements.js";
import { ANY_TAG, ChildItems, Items, type ItemType, newItemType, placeOf } from "./items.js";
import { Origin } from "./origin.js";
import { admitNil, declareInherited, withDefault, withQNames } from "./prepare.js";
import { isClosed } from "./schema-faults.js";
import { wrapsTags } from "./tags.js";
import { checkSchemaValue, handleExtras, isEmpty, noteValue, type Place, readAsNull } from "./values.js";

/** Consumes an element whose text is all there is to the field. Gives `undefined` if it is empty, and so absent. */
export function readLeaf({ field, empty }: Slot, cursor: Cursor, reading: Reading, owner?: ResolvedObject): unknown {
  const label = cursor.isApi ? expectedAt(cursor, field.binding.type) : field.binding.label;
  const { text } = readElementText(cursor, label, owner && isClosed(owner));
  if (field.plainKind === Kind.String || !isBlank(text)) return leafValue(field, cursor, reading);
  if (empty === "error") throw emptyValue(cursor, field, owner);
  return undefined;
}

/** The value of a leaf whose text the cursor stands for. */
export function leafValue({ plainKind, binding }: Field, cursor: Cursor, reading: Reading): unknown {
  if (plainKind === Kind.String) return detach(cursor.text);
  return plainKind === Kind.Number ? toNumber(cursor) : binding.read(cursor, reading);
}

function emptyValue(cursor: Cursor, { binding }: Field, owner?: ResolvedObject): Error {
  const hint = "If it may be empty, declare the type with nullable(), or give the field the option `optional: true`.";
  return cursor.fail("type-mismatch", [
    `Expected ${expectedAt(cursor, binding.type)}, found nothing.`,
    owner?.hasForm ? "" : hint,
  ]);
}

/** Reads the value of a declared field from the attribute, the elements or the text that it was given. */
export abstract class SlotReader extends FieldReader {
  protected readonly markupPlan: MarkupPlan = markupPlanOf(this.plan);
  /** The markup of the object itself. */
  protected parent: Markup | undefined = undefined;
  protected origin: Origin | undefined = undefined;
  /** The place and the spelling of every field are kept. */
  protected keepsAll = false;
  /** The place of the current token among its siblings. */
  protected rank = 0;
  protected tag = "";
  /** By the index of the field: the lists that come one element at a time. */
  #lists: (Items | undefined)[] | undefined = undefined;

  /** The same for those that the fast path has begun, and stored. */
  #begun: readonly unknown[][] | undefined = undefined;

  protected begin(parent: Markup | undefined, tag = "", begun?: readonly unknown[][]): void {
    this.#begun = begun;
    this.parent = parent;
    this.tag = tag;
    this.keepsAll =
      this.unknownFields === "keep" && parent !== undefined && !this.plan.rest && !this.markupPlan.isAnyElement;
  }

  /** Nothing is noted of an object of our own XML. */
  protected originOf(): Origin | undefined {
    this.origin ??= this.parent && new Origin(this.plan, this.parent, this.tag);
    return this.origin;
  }

  /** The value at `given`, with what its binding could not know: a default, and what prefixes stand for. */
  #prepared({ field, holdsQNames }: Slot, given: Cursor): Cursor {
    const { markup } = given;
    const text = field.name.xml?.default;
    if (markup?.nil) admitNil(given, field.binding.type);
    const cursor = text !== undefined && isElement(given) && !markup?.nil ? withDefault(given, text) : given;
    // Our own XML has them expanded.
    const isOwn = !isElement(cursor) && mayBeOwn(this.parent) && (cursor.kind > Kind.Text || cursor.text[0] === "{");
    return holdsQNames && !isOwn ? withQNames(cursor, this.parent?.scope) : cursor;
  }

  /** `scope` has the prefixes that the value was read under. */
  protected override store(field: Field, value: unknown, scope = this.parent?.scope): void {
    if (scope && !this.keepsAll && this.markupPlan.slots[field.index]?.holdsAny) declareInherited(value, scope);
    super.store(field, value);
  }

  /** Reads the element at `cursor` as the value, or as an item, of a slot whose group takes it. */
  protected readGrouped(slot: Slot, cursor: Cursor, isAlternative = false): void {
    const { field } = slot;
    if (slot.items) {
      const items = this.childrenOf(slot, cursor.start);
      if (items) items.addGrouped(cursor, this.parent, this.rank);
      else cursor.skip();
      return;
    }
    // The field that has the choice has claimed an alternative's element already.
    if (!isAlternative) this.reading.observer?.field?.(cursor.start, slot.nameIn("children"), field.property);
    if (!field.resolved.isRead) {
      cursor.skip();
      return;
    }
    if (this.isRead[field.index]) {
      throw cursor.failAt(
        cursor.start,
        "duplicate-field",
        `Expected one element for ${field.name.text}, found another.`,
      );
    }
    this.isRead[field.index] = true;
    if (this.keepsAll) this.originOf()?.note(field, { rank: this.rank });
    enterGroup(slot.group as Group, cursor, this.parent);
    this.store(field, field.binding.read(cursor, this.reading));
  }

  protected override readDeclared(field: Field, given: Cursor): void {
    const slot = this.markupPlan.slots[field.index] as Slot;
    const cursor = given.untyped ? this.#prepared(slot, given) : given;
    if (!cursor.untyped) super.readDeclared(field, cursor);
    else if ((slot.items || slot.tuple) && isElement(cursor) && !isNullList(slot, cursor)) this.#readList(slot, cursor);
    else {
      const place = this.#takePlace(slot, cursor);
      if (slot.isSpecial && this.#readSpecial(slot, cursor, place)) return;
      const scope = cursor.markup?.scope;
      const value = field.binding.read(cursor, this.reading);
      if (place) noteValue(place, value);
      this.store(field, value, scope);
    }
  }

  #markRead({ index, name }: Field, cursor: Cursor): void {
    const hint = "Declare a list; or, to take only the attribute or the element, give it the option `xml.as`.";
    if (this.isRead[index]) throw repeatedField(cursor, name.text, this.plan.resolved.hasForm ? "" : hint);
    this.isRead[index] = true;
  }

  /** Readies the reading of the one value at `cursor`, and gives its place if that is kept. */
  #takePlace({ field, isWords }: Slot, cursor: Cursor): Place | undefined {
    this.#markRead(field, cursor);
    const binding = isWords ? WORDS : field.binding;
    if (!this.keepsAll) {
      this.#noteNamespace(field, cursor);
      if (isClosed(this.plan.resolved)) checkSchemaValue(cursor, binding.forms | (field.binding.forms & Form.Null));
      else if (this.unknownFields === "error") handleExtras(cursor, binding, "error", undefined);
      return undefined;
    }
    const origin = this.originOf() as Origin;
    if (field === this.markupPlan.textField && (cursor.name ?? TEXT_FIELD) === TEXT_FIELD)
      return origin.placeText(field);
    const isAttribute = cursor.kind === Kind.String;
    // Our own XML has any scalar as an attribute; and what can become more than a scalar cannot stay in one.
    const canStay = isScalar(binding.forms) && (field.name.xml?.as ?? "attribute") === "attribute";
    if (isAttribute ? !canStay : !isElement(cursor)) return undefined;
    const place = placeOf(cursor, this.rank);
    if (isAttribute) place.as = "attribute";
    handleExtras(cursor, binding, "keep", place);
    origin.places.set(field.name.text, place);
    return place;
  }

  /** Notes the namespace of the token at `cursor`, if `field` would be written in another. */
  #noteNamespace(field: Field, { markup, name }: Cursor): void {
    if (markup === undefined || field.name.xml?.namespace !== undefined) return;
    const { role, namespace = "" } = markup;
    if (role !== "element") {
      if (field.name.xml?.as === "attribute") this.originOf()?.note(field, { name, namespace: detach(namespace) });
    } else if (markup.namespace !== this.parent?.namespace || (markup.localName && field.name.xmlText === name)) {
      this.originOf()?.note(field, { namespace: detach(namespace) });
    }
  }

  /** Reads the value if it is empty, a leaf or a list of words, and says whether it was. */
  #readSpecial(slot: Slot, cursor: Cursor, place: Place | undefined): boolean {
    const { field, empty, isWords, isLeaf } = slot;
    const { reading } = this;
    const isValue = cursor.kind === Kind.String || (isElement(cursor) && !cursor.markup?.nil);
    let value: unknown;
    if (!isValue) return false;
    if (isLeaf && cursor.kind !== Kind.String) value = readLeaf(slot, cursor, reading, this.plan.resolved);
    else if (isWords) {
      const text = cursor.kind === Kind.String ? cursor : readElementText(cursor, "a list of words");
      value = field.binding.read(wordsAt(text), reading);
    } else if (!empty || !isEmpty(cursor)) return false;
    else if (empty === "null") value = readAsNull(cursor, reading, field.binding);
    else if (empty === "error") throw emptyValue(cursor, field, this.plan.resolved);
    else cursor.skip();
    if (value === undefined && empty === "absent") this.isRead[field.index] = undefined;
    else {
      if (place) noteValue(place, value);
      this.store(field, value);
    }
    return true;
  }

  #partsOf({ field: { binding }, tuple }: Slot): ListParts {
    return tuple ? tupleParts(binding, tuple, this.reading) : (binding.list as ListParts);
  }

  #typeOf(slot: Slot): ItemType {
    const type = slot.items ?? newItemType(this.#partsOf(slot).item);
    return isClosed(this.plan.resolved) ? { ...type, isClosed: true } : type;
  }

  protected get ignoresCase(): boolean {
    return this.plan.resolved.ignoreCase;
  }

  get #policy(): FieldReader["unknownFields"] | undefined {
    return this.unknownFields === "keep" && !this.keepsAll ? undefined : this.unknownFields;
  }

  /** Reads the element at `cursor`, which has the name of a list: as one item, or as what stands around them all. */
  #readList(slot: Slot, cursor: Cursor): void {
    if (!this.keepsAll) this.#noteNamespace(slot.field, cursor);
    const { members, item } = slot;
    if (item !== undefined) this.#readWrapper(slot, cursor, item);
    else if (members && !this.itemsOf(slot) && hasChoice(members) && wrapsTags(cursor, members, this.ignoresCase)) {
      this.#noteShape(slot, "wrapped");
      this.#readWrapper(slot, cursor, ANY_TAG);
    } else this.#gather(slot, cursor).addNamed(cursor, this.rank);
  }

  #readWrapper(slot: Slot, cursor: Cursor, tag: string): void {
    const { field } = slot;
    this.#markRead(field, cursor);
    const own = cursor.markup?.namespace ?? "";
    const place = this.keepsAll ? placeOf(cursor, this.rank) : undefined;
    const isPrefixed = cursor.markup?.localName !== undefined;
    const items = new ChildItems(this.#typeOf(slot), this.reading, tag, this.#policy, this.ignoresCase).read(cursor);
    const { namespace = own } = items;
    const home = namespace !== own || (place && isPrefixed) ? detach(namespace) : undefined;
    if (place || home !== undefined) {
      this.originOf()?.note(field, { ...place, home, items: placesOf(slot, items), extras: items.extras });
    }
    const list = this.#partsOf(slot).build(items.values, () => cursor);
    this.store(field, list);
  }

  protected itemsOf({ field }: Slot): Items | undefined {
    return this.#lists?.[field.index];
  }

  #gather(slot: Slot, cursor: Cursor): Items {
    const known = this.itemsOf(slot);
    if (known) return known;
    const begun = this.#begun?.[slot.field.index];
    if (!begun) this.#markRead(slot.field, cursor);
    const items = new Items(this.#typeOf(slot), this.reading, this.#policy, begun);
    this.#lists ??= [];
    this.#lists[slot.field.index] = items;
    return items;
  }

  /** The items of a list that takes the child at `offset` by its tag, unless the field is not to be read. */
  protected childrenOf(slot: Slot, offset: number): Items | undefined {
    const { property, resolved } = slot.field;
    this.reading.observer?.field?.(offset, slot.nameIn("children"), property);
    if (!resolved.isRead) return undefined;
    this.#noteShape(slot, "children");
    return this.#gather(slot, this.cursor);
  }

  #noteShape({ field, shape: declared }: Slot, shape: ListShape): void {
    if (!declared) this.originOf()?.noteShape(field, shape);
  }

  protected storeLists(): void {
    this.#lists?.forEach((items, index) => {
      const slot = this.markupPlan.slots[index] as Slot;
      if (items?.places) this.originOf()?.note(slot.field, { items: placesOf(slot, items) });
      // With a faulty item, there is nothing to build.
      if (items?.isWhole) this.storeList(slot.field, items.values);
    });
  }

  protected override storeList(field: Field, items: unknown[]): void {
    const place = (): Cursor => this.placeOf(field);
    const slot = this.markupPlan.slots[field.index] as Slot;
    this.store(field, this.#partsOf(slot).build(items, place));
  }
}

/** A list of words is one scalar in the document. */
const WORDS = { forms: Form.String };

/** With no element around the list, a nil one is an item if it can be. */
function isNullList({ field: { binding }, item }: Slot, { markup }: Cursor): boolean {
  if (!markup?.nil || !(binding.forms & Form.Null)) return false;
  return item !== undefined || !((binding.list?.item.forms ?? 0) & Form.Null);
}

/** The items of a tuple were only tokens when they were placed. */
function placesOf({ tuple }: Slot, { places }: Items): Place[] | undefined {
  return tuple ? places?.map((place) => ({ ...place, value: undefined })) : places;
}
