import { isDeclaration, prefixOf, XSI } from "../../../codecs/xml/namespaces.js";
import { type Binding, repeatedField } from "../../binding/binding.js";
import type { Kept } from "../../binding/kept.js";
import { stringAt } from "../../binding/look-ahead.js";
import type { Field } from "../../binding/objects/plan.js";
import { setKey } from "../../model/plain-objects.js";
import { detach } from "../../text/strings.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank, trimSpace } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { formOf, isSameName } from "../class-forms.js";
import { Fit, fieldWithOtherPrefix, fitOf, isAtHome, isImplied, mayBeOwn } from "../fit.js";
import { allows, takes } from "../groups.js";
import { MarkupKeeper, type MarkupKept } from "../kept.js";
import type { Slot } from "../markup-plan.js";
import type { AnyElement } from "../schema/any-element.js";
import { expandedName } from "../schema/q-name.js";
import { hasFallback, type Members } from "../types.js";
import { attributeName } from "../writing/wildcards.js";
import { wrongRoot } from "./class-name.js";
import type { Run } from "./items.js";
import { spaceBefore, textNode } from "./nodes.js";
import { declareUsed, expand } from "./prepare.js";
import { SlotReader } from "./slot-reader.js";
import { classNamedBy } from "./tags.js";

const NO_FIELDS: readonly Field[] = [];

/** Finds the field that each attribute, element and run of text belongs to. */
export class MarkupReader extends SlotReader {
  /** Values that go to the first of their fields that nothing has fitted better. */
  #deferred: [Field[], Cursor, rank: number][] | undefined;
  #hasElementAtHome = false;
  #hasElements = false;
  /** Some child is of our own XML. */
  #hasMembers = false;
  #hasText = false;
  #hasCheckedRoot = false;
  #text: Cursor | undefined;
  /** Where the latest child ends. */
  #end = 0;
  /** Space that is content only if the mixed list turns out to take its items by their tags. */
  #blanks: Run[] | undefined;
  /** The tags of unknown members: elements that their `_id` named. */
  #unknownTags: Set<string> | undefined;
  /** The values of the keys that the plan's `rest` takes. */
  #repeats: Map<string, unknown[]> | undefined;

  /** The index of the field that took the latest element. */
  #position = 0;
  /** The attributes that no field of their own has taken. */
  #attributes: Record<string, string> | undefined;

  /** The object has the markup `parent` and a `tag`, which stops at `end`. With `hasElements`, some are read already, and may have begun `lists`. */
  within(
    parent: Markup | undefined,
    tag: string | undefined,
    end: number,
    hasElements: boolean,
    lists: readonly unknown[][] | undefined,
    position: number,
  ): void {
    this.begin(parent, tag, lists);
    this.#end = end;
    this.#hasElements = hasElements;
    this.#hasElementAtHome = hasElements;
    this.#position = position;
    if (this.markupPlan.isAnyElement && parent && tag !== undefined && !this.#mayBeOwn) this.#takeTag(parent, tag);
  }

  /** Reads the element at the cursor, which is all that there is of a choice, as the alternative `property`. */
  readChosen(property: string, markup: Markup): void {
    this.parent = markup;
    const slot = this.markupPlan.slots.find(({ field }) => field.property === property) as Slot;
    if (slot.shape === "children") this.readGrouped(slot, this.cursor, true);
    else this.readDeclared(slot.field, this.cursor);
    this.storeLists();
  }

  /** Whether the object may be of our own writing, where its attributes are its scalar fields. */
  get #mayBeOwn(): boolean {
    const { parent, plan } = this;
    return mayBeOwn(parent) && (!parent || !this.markupPlan.isAnyElement || this.tag === plan.model?.name.text);
  }

  /** Gives an `AnyElement` the parts of its tag, unless that is the name of a field. */
  #takeTag({ role, isNamedByTag, localName, namespace }: Markup, tag: string): void {
    if (role === "element" && !isNamedByTag) return;
    const element = this.target as Partial<AnyElement>;
    element.name = detach(localName ?? tag);
    if (namespace !== undefined) element.namespace = detach(namespace);
    if (localName !== undefined) element.prefix = detach(prefixOf(tag));
  }

  /** The items of `field`, which is read already, were in another namespace than the element around them. */
  noteItemsIn(field: Field, namespace: string): void {
    this.originOf()?.note(field, { home: detach(namespace) });
  }

  /** `kept`, with what is noted of how the object stood. */
  noted(kept: MarkupKept | undefined): Kept | undefined {
    // The declaration of such a class says all that there is to say.
    if (this.markupPlan.sequence && !this.keepsAll) return kept;
    const origin = isImplied(this.parent) && !this.keepsAll ? this.origin : this.originOf();
    if (!origin) return kept;
    const read = this.plan.fields.filter(({ index }) => this.isRead[index]);
    return origin.finish(kept, read, this.#hasElements, this.keepsAll && !this.#hasMembers);
  }

  protected override readToken(): void {
    const { cursor } = this;
    if (!cursor.untyped) super.readToken();
    else {
      const field = this.#findField();
      if (field && isElement(cursor)) this.#position = field.index;
      if (field !== null) this.read(field, cursor);
      this.#end = Math.max(this.#end, cursor.end);
    }
  }

  /** The field that takes the token, or `undefined` for none; `null` if it is dealt with. */
  #findField(): Field | undefined | null {
    const { cursor, markupPlan, parent } = this;
    const { markup } = cursor;
    this.rank++;
    if (cursor.kind === Kind.Text) {
      this.#readText();
      return null;
    }
    const name = this.plan.declaredName(cursor.name as string);
    if (markup?.role === "element") {
      if (this.keepsAll || markupPlan.mixedList) this.#readSpace();
      this.#hasElements = true;
      this.#hasElementAtHome ||= isAtHome(markup, parent);
      if (markupPlan.sequence) return this.#nextFitting(markupPlan.sequence, markup.localName ?? name);
      const isPlain = markup.localName === undefined && markup.namespace === parent?.namespace;
      const only = isPlain ? markupPlan.byPlainTag.get(name) : undefined;
      if (only) return only;
    } else if (cursor.kind !== Kind.String) this.#hasMembers = true;
    else if (markupPlan.isAnyElement && !this.#mayBeOwn) return this.#readIntoMap() ? null : undefined;
    return this.#bestField(name, markup?.localName && this.plan.declaredName(markup.localName));
  }

  /** The field of a schema's class that takes the element: the first from where the last element went. */
  #nextFitting(sequence: readonly Slot[], localName: string): Field | undefined | null {
    const { cursor, parent } = this;
    if (!this.#hasCheckedRoot) this.#checkRoot();
    const name = this.plan.declaredName(localName);
    let full: Slot | undefined;
    for (const slot of this.#fromPosition(sequence)) {
      const { field, group, members, shape } = slot;
      const className =
        shape === "children" && members && classNamedBy(members, cursor, parent, true, this.ignoresCase);
      if (className) return this.#addChild(slot, className) && null;
      const fits =
        shape === "children"
          ? group !== undefined && takes(group, cursor, parent)
          : slot.tags.includes(name) && fitOf(field, cursor, parent, true) >= Fit.Good;
      if (!fits) continue;
      if (!this.isRead[field.index] || this.itemsOf(slot)) return this.#take(slot);
      full ??= slot;
    }
    return full ? this.#take(full) : this.#readAsFallback() ? null : undefined;
  }

  /** A root in no namespace passes for one of our own, until it has someone else's element in it. */
  #checkRoot(): void {
    const { parent, plan } = this;
    const root = plan.model && formOf(plan.model)?.root;
    this.#hasCheckedRoot = true;
    if (!root || parent?.role !== "root" || isSameName(root, this.tag, parent.namespace)) return;
    throw wrongRoot(this.cursor, this.tag, parent, [root]);
  }

  /** `slots`, starting with the first that is not before the latest element's. */
  #fromPosition(slots: readonly Slot[]): readonly Slot[] {
    const start = slots.findIndex(({ field }) => field.index >= this.#position);
    return start > 0 ? [...slots.slice(start), ...slots.slice(0, start)] : slots;
  }

  #take(slot: Slot): Field | null {
    if (slot.shape !== "children") return slot.field;
    this.#position = slot.field.index;
    if (slot === this.markupPlan.mixedList) this.#takeBlanks(slot);
    this.readGrouped(slot, this.cursor);
    return null;
  }

  /** Puts the attribute in the map of attributes, and says whether that takes it. */
  #readIntoMap(): boolean {
    const { cursor, markupPlan } = this;
    const { markup, text } = cursor;
    const slot = markupPlan.attributeMap;
    const name = cursor.name as string;
    if (!slot || cursor.kind !== Kind.String || isDeclaration(name) || !this.parent) return false;
    // An element's class deals with `xsi:type` and `xsi:nil`, unless it takes just any element.
    if (markup?.namespace === XSI ? !markupPlan.isAnyElement : !allows(slot.name.xml ?? {}, markup?.namespace))
      return false;
    if (!slot.field.resolved.isRead) return true;
    const key = detach(expandedName(markup?.localName ?? name, markup?.namespace));
    const written = attributeName(key);
    this.reading.observer?.field?.(cursor.start, written, slot.field.property);
    const expanded = written.xml?.holds && expand(trimSpace(text), this.parent.scope);
    this.#attributes ??= {};
    setKey(this.#attributes, key, detach(expanded || text));
    return true;
  }

  /** Stores the map of attributes, with the declarations that their values, or an `AnyElement`'s text, may need. */
  #storeAttributes({ field }: Slot): void {
    if (this.isRead[field.index] || !field.resolved.isRead) return;
    const attributes = this.#attributes ?? {};
    const children = this.markupPlan.isAnyElement ? (this.target.children as unknown[]) : [];
    const values = Object.keys(attributes).flatMap((key) => (attributeName(key).xml?.holds ? [] : attributes[key]));
    declareUsed(attributes, [...values, ...children], this.parent?.scope);
    if (field.isOptional && Object.keys(attributes).length === 0) return;
    this.isRead[field.index] = true;
    this.store(field, attributes);
  }

  #bestField(name: string, localName: string | undefined): Field | undefined | null {
    const { cursor, parent } = this;
    let best: Field | undefined;
    let bestFit = Fit.None;
    for (let pass = localName === undefined ? 1 : 0; pass < 2; pass++) {
      for (const field of this.markupPlan.byXmlName.get((pass === 0 ? localName : name) as string) ?? NO_FIELDS) {
        const fit = fitOf(field, cursor, parent, pass === 0);
        if (fit > bestFit) [best, bestFit] = [field, fit];
      }
    }
    const prefixed = bestFit < Fit.Good ? fieldWithOtherPrefix(this.plan.fields, cursor) : undefined;
    if (prefixed) return prefixed;
    if (bestFit < Fit.Good && this.#readByTag()) return null;
    const isOwnField = best && !cursor.markup && this.#mayBeOwn && !this.markupPlan.sequence;
    if (bestFit < Fit.Good && !isOwnField && (this.#readIntoMap() || this.#readByWildcard())) return null;
    if (!best) return this.#readAsFallback() ? null : undefined;
    if (bestFit === Fit.LastResort) return this.#defer([best]);
    if (best.name.text === cursor.name || cursor.markup || !mayBeOwn(parent)) return best;
    if (parent && this.markupPlan.sequence) return best;
    // `best` fits an attribute of other people's XML, but in our own the name may be another field's.
    const own = this.plan.byName.get(cursor.name as string) ?? best;
    if (own === best || own.binding.list) return best;
    return this.#defer(parent && own.isOptional ? [best, own] : [own, best]);
  }

  #defer(fields: Field[]): null {
    this.#deferred ??= [];
    this.#deferred.push([fields, this.cursor.extract(), this.rank]);
    return null;
  }

  /** Gives the element to the next list or choice that has its name, and says whether there was one. */
  #readByTag(): boolean {
    const { cursor } = this;
    const { tagLists } = this.markupPlan;
    const asking = tagLists.filter(({ shape }) => shape);
    for (const slot of asking.length > 1 ? [...this.#fromPosition(asking), ...tagLists] : tagLists) {
      if (slot.group?.choice && this.#hasRoomIn(slot)) return this.#take(slot) === null;
      const name =
        slot.takesChildren &&
        classNamedBy(slot.members as Members, cursor, this.parent, !!slot.shape, this.ignoresCase);
      if (name) return this.#addChild(slot, name);
    }
    return false;
  }

  /** The same for a wildcard; and last, for a choice that has its element already, which is an error. */
  #readByWildcard(): boolean {
    const { cursor, parent } = this;
    const slots = isElement(cursor) ? this.#fromPosition(this.markupPlan.tagLists) : [];
    const slot =
      slots.find((each) => this.#hasRoomIn(each)) ?? slots.find(({ group }) => group && takes(group, cursor, parent));
    return slot !== undefined && this.#take(slot) === null;
  }

  /** Whether `slot` has a group that takes the element, and can take one more. */
  #hasRoomIn({ group, items, field }: Slot): boolean {
    const hasRoom = items !== undefined || !this.isRead[field.index];
    return group !== undefined && hasRoom && isElement(this.cursor) && takes(group, this.cursor, this.parent);
  }

  /** Gives an element that nothing else takes to the first list that asks for children and has a fallback. */
  #readAsFallback(): boolean {
    const { cursor, markupPlan, plan } = this;
    const slot = markupPlan.tagLists.find(({ shape, members }) => shape && members && hasFallback(members));
    if (!slot || !isElement(cursor) || cursor.name === plan.model?.options.discriminator) return false;
    return this.#addChild(slot, cursor.markup?.localName ?? (cursor.name as string));
  }

  #addChild(slot: Slot, className: string): true {
    const { cursor } = this;
    this.#position = slot.field.index;
    if (slot === this.markupPlan.mixedList) this.#takeBlanks(slot);
    const items = this.childrenOf(slot, cursor.start);
    if (items) items.addTagged(cursor, className, this.rank);
    else cursor.skip();
    return true;
  }

  #readText(): void {
    const { cursor, rank } = this;
    const { textField, mixedList } = this.markupPlan;
    const { text } = cursor;
    if (mixedList) {
      this.#addRun(mixedList, { text, offset: cursor.start, rank });
      return;
    }
    if (textField) this.reading.observer?.field?.(cursor.start, textField.name, textField.property);
    this.#hasText ||= textField !== undefined || !isBlank(text);
    const origin = this.keepsAll ? this.originOf() : undefined;
    if (origin) {
      origin.runs.push(textNode(this.#hasText ? "text" : "space", text, rank));
      origin.hasSpaceAsText ||= !this.#hasText;
    }
    if (this.#text) this.#text.text += text;
    else if (this.#hasText) {
      this.#text = stringAt(cursor, text, cursor.valueStart);
      this.#text.name = TEXT_FIELD;
    }
  }

  /** Takes the space that the reader has dropped before the current tag. */
  #readSpace(): void {
    const { cursor, markupPlan } = this;
    const offset = this.#end;
    const text = spaceBefore(cursor);
    if (text === "") return;
    const rank = this.rank - 0.5;
    if (markupPlan.mixedList) this.#addRun(markupPlan.mixedList, { text, offset, rank });
    else this.originOf()?.runs.push(textNode("space", text, rank));
  }

  #addRun(slot: Slot, run: Run): void {
    if (isBlank(run.text) && !this.itemsOf(slot)?.hasTags) {
      this.#blanks ??= [];
      this.#blanks.push(run);
    } else {
      this.#takeBlanks(slot);
      this.childrenOf(slot, run.offset)?.addText(this.cursor, run);
    }
  }

  #takeBlanks(slot: Slot): void {
    for (const run of this.#blanks ?? []) this.childrenOf(slot, run.offset)?.addText(this.cursor, run);
    this.#blanks = undefined;
  }

  protected override readWaiting(): void {
    const { textField, mixedList } = this.markupPlan;
    this.rank++;
    if (this.#hasElements && (this.keepsAll || mixedList)) this.#readSpace();
    // Our own XML has the list as a member, and then the space was indentation.
    const isUnread = mixedList && !this.isRead[mixedList.field.index];
    if (isUnread && (this.#hasElements ? mixedList.shape : !this.#hasMembers)) this.#takeBlanks(mixedList);
    if (this.#text) this.read(textField, this.#text);
    const takers = this.#deferred?.map(([fields, value]) => fields.find((field) => this.#takesDeferred(field, value)));
    this.#deferred?.forEach(([, value, rank], index) => {
      this.rank = rank;
      this.read(takers?.[index], value);
    });
    this.storeLists();
    if (this.markupPlan.attributeMap && this.parent) this.#storeAttributes(this.markupPlan.attributeMap);
  }

  /** Beside elements of the parent's own namespace, one of another namespace is an extension: only a required field takes it. */
  #takesDeferred(field: Field, value: Cursor): boolean {
    const canBeAbsent = field.isOptional || field.binding.list !== undefined;
    return !this.isRead[field.index] && !(canBeAbsent && this.#hasElementAtHome && isElement(value));
  }

  protected override readOther(cursor: Cursor): void {
    if (cursor.untyped && cursor.kind === Kind.Object && cursor.className !== undefined) {
      this.#unknownTags = (this.#unknownTags ?? new Set<string>()).add(cursor.className);
    }
    const isNoted = this.keepsAll || !isImplied(this.parent);
    const origin = isNoted && cursor.name === this.plan.model?.options.discriminator && this.originOf();
    if (origin) origin.discriminator = { as: this.keepsAll && cursor.kind === Kind.String ? "attribute" : "element" };
    super.readOther(cursor);
  }

  protected override readRest(key: string, rest: Binding, cursor: Cursor, into: Record<string, unknown>): void {
    if (cursor.markup?.role === "directive") return;
    const isRepeat = Object.hasOwn(into, key);
    // A schema judges the list that repeats become. Nothing would for a flattened record.
    const takesList = !this.plan.otherKeys || rest.type["~kfor"] === "any";
    if (isRepeat && !(isElement(cursor) && takesList)) throw repeatedField(cursor, key);
    this.#repeats ??= new Map();
    const values = this.#repeats.get(key) ?? (isRepeat ? [into[key]] : []);
    values.push(rest.read(cursor, this.reading));
    this.#repeats.set(key, values);
    setKey(into, key, values.length > 1 ? values : values[0]);
  }

  protected override keep(cursor: Cursor): void {
    const keeper = (this.keeper ?? new MarkupKeeper(this.plan.any)) as MarkupKeeper;
    this.keeper = keeper;
    keeper.rank = this.rank;
    super.keep(cursor);
  }

  protected override pass(cursor: Cursor): void {
    if (cursor.markup?.role !== "directive") super.pass(cursor);
  }

  protected override fillAbsent(field: Field): void {
    const { xmlText } = field.name;
    if (!field.isOptional && this.#unknownTags?.has(xmlText)) {
      const reason = `Found <${xmlText}> only with \`_id\`, which gives it another name.`;
      const hint = 'For someone else\'s XML, use the option `dialect: "foreign"`.';
      throw this.placeOf(field).fail("missing-field", [reason, hint]);
    }
    const takesText = this.cursor.untyped && field === this.markupPlan.textField && !field.isOptional;
    if (takesText && (!field.binding.list || field.name.xml?.default !== undefined)) {
      this.readDeclared(field, Object.assign(this.placeOf(field), { text: field.name.xml?.default ?? "" }));
    } else super.fillAbsent(field);
  }
}
