import { type Binding, repeatedField } from "../../binding/binding.js";
import type { Kept } from "../../binding/kept.js";
import { stringAt } from "../../binding/look-ahead.js";
import type { Field } from "../../binding/objects/plan.js";
import { setKey } from "../../model/plain-objects.js";
import { KforError } from "../../text/error.js";
import { detach } from "../../text/strings.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { Fit, fieldWithOtherPrefix, fitOf, isAtHome, isImplied, mayBeOwn } from "../fit.js";
import { MarkupKeeper, type MarkupKept } from "../kept.js";
import type { Slot } from "../markup-plan.js";
import { ChildReader } from "./child-reader.js";
import { spaceBefore, textNode } from "./nodes.js";
import { isNilField } from "./prepare.js";
import { isClosed, missingFromDocument, notInSchema, type Tag, tagAt } from "./schema-faults.js";
import { OtherAttributes, takeTag } from "./wildcards.js";

const NO_FIELDS: readonly Field[] = [];

/** Finds the field that each attribute, element and run of text belongs to. */
export class MarkupReader extends ChildReader {
  /** Values that go to the first of their fields that nothing has fitted better. */
  #deferred: [Field[], Cursor, rank: number][] | undefined;
  #hasElementAtHome = false;
  #hasElements = false;
  /** Some child is of our own XML. */
  #hasMembers = false;
  #hasText = false;
  #text: Cursor | undefined;
  /** Where the latest child ends. */
  #end = 0;
  /** The tags of unknown members: elements that their `_id` named. */
  #unknownTags: Set<string> | undefined;
  /** What a schema's class has no field for, and did not refuse. */
  #skipped: Tag[] | undefined;
  /** The values of the keys that the plan's `rest` takes. */
  #repeats: Map<string, unknown[]> | undefined;

  /** The attributes that no field of their own has taken. */
  #others: OtherAttributes | undefined;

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
    this.position = position;
    const { attributeMap, isAnyElement } = this.markupPlan;
    if (attributeMap && parent) this.#others = new OtherAttributes(attributeMap, parent.scope, isAnyElement);
    if (isAnyElement && parent && tag !== undefined && !this.#mayBeOwn) takeTag(this.target, parent, tag);
  }

  /** `text` is the object's text so far, which is read already. */
  continueText(text: Cursor): void {
    this.#text = text;
    this.#hasText = true;
  }

  /** Whether the object may be of our own writing, where its attributes are its scalar fields. */
  get #mayBeOwn(): boolean {
    const { parent, plan } = this;
    return mayBeOwn(parent) && (!parent || !this.markupPlan.isAnyElement || this.tag === plan.model?.name.text);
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
      if (field && isElement(cursor)) this.position = field.index;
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
      if (markupPlan.sequence) return this.nextFitting(markupPlan.sequence, markup.localName ?? name);
      const isPlain = markup.localName === undefined && markup.namespace === parent?.namespace;
      const only = isPlain ? markupPlan.byPlainTag.get(name) : undefined;
      if (only) return only;
    } else if (cursor.kind !== Kind.String) this.#hasMembers = true;
    else if (markupPlan.isAnyElement && !this.#mayBeOwn)
      return this.#others?.take(cursor, this.reading) ? null : undefined;
    return this.#bestField(name, markup?.localName && this.plan.declaredName(markup.localName));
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
    if (bestFit < Fit.Good && this.readByTag()) return null;
    const isOwnField = best && !cursor.markup && this.#mayBeOwn && !this.markupPlan.sequence;
    if (bestFit < Fit.Good && !isOwnField && (this.#others?.take(cursor, this.reading) || this.readByWildcard()))
      return null;
    if (!best) return this.readAsFallback() ? null : undefined;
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

  #readText(): void {
    const { cursor, rank } = this;
    const { textField, mixedList } = this.markupPlan;
    const { text } = cursor;
    if (mixedList) {
      this.addRun(mixedList, { text, offset: cursor.start, rank });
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
    if (markupPlan.mixedList) this.addRun(markupPlan.mixedList, { text, offset, rank });
    else this.originOf()?.runs.push(textNode("space", text, rank));
  }

  protected override readWaiting(): void {
    const { textField, mixedList } = this.markupPlan;
    this.rank++;
    if (this.#hasElements && (this.keepsAll || mixedList)) this.#readSpace();
    // Our own XML has the list as a member, and then the space was indentation.
    const isUnread = mixedList && !this.isRead[mixedList.field.index];
    if (isUnread && (this.#hasElements ? mixedList.shape : !this.#hasMembers)) this.takeBlanks(mixedList);
    if (this.#text) this.read(textField, this.#text);
    const takers = this.#deferred?.map(([fields, value]) => fields.find((field) => this.#takesDeferred(field, value)));
    this.#deferred?.forEach(([, value, rank], index) => {
      this.rank = rank;
      this.read(takers?.[index], value);
    });
    this.storeLists();
    if (this.#others) this.#storeOthers(this.#others);
  }

  #storeOthers(others: OtherAttributes): void {
    const { field } = others.slot;
    const attributes = this.isRead[field.index] ? undefined : others.finish(this.target);
    if (!attributes) return;
    this.isRead[field.index] = true;
    this.store(field, attributes);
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
    if (this.plan.resolved.hasForm && this.unknownFields !== "error") {
      this.#skipped ??= [];
      this.#skipped.push(tagAt(cursor));
    }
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
    if (cursor.markup?.role === "directive") return;
    if (isClosed(this.plan.resolved) && cursor.untyped)
      throw notInSchema(cursor, this.plan.resolved.owner, this.markupPlan.slots);
    super.pass(cursor);
  }

  protected override fillAbsent(field: Field): void {
    const { xmlText } = field.name;
    const { owner, hasForm } = this.plan.resolved;
    if (!field.isOptional && this.#unknownTags?.has(xmlText)) {
      const reason = `Found <${xmlText}> only with \`_id\`, which gives it another name.`;
      const hint = 'For someone else\'s XML, use the option `dialect: "foreign"`.';
      throw this.placeOf(field).fail("missing-field", [reason, hint]);
    }
    const takesText =
      this.cursor.untyped && field === this.markupPlan.textField && (!field.isOptional || this.#couldBeNil());
    if (takesText && (!field.binding.list || field.name.xml?.default !== undefined)) {
      this.readDeclared(field, Object.assign(this.placeOf(field), { text: field.name.xml?.default ?? "" }));
    } else if (hasForm && this.cursor.untyped && field.resolved.mustBeRead && !takesText) {
      const slot = this.markupPlan.slots[field.index] as Slot;
      if (!this.#storesEmptyList(slot))
        throw missingFromDocument(this.placeOf(field), owner, slot, this.#skipped ?? []);
    } else super.fillAbsent(field);
  }

  /** Whether the element could be nil, and is not. Its text is then optional only for the sake of one that is. */
  #couldBeNil(): boolean {
    const nil = this.plan.resolved.hasForm && this.plan.fields.find(({ resolved }) => isNilField(resolved));
    return !!nil && nil.get(this.target) !== true;
  }

  /** Stores an empty list for an absent `slot`, if that would leave no trace in the document and its rules allow it. */
  #storesEmptyList({ field, item, isWords }: Slot): boolean {
    if (!field.binding.list || item !== undefined || isWords) return false;
    try {
      this.storeList(field, []);
      return true;
    } catch (thrown) {
      if (thrown instanceof KforError && thrown.code === "validation") return false;
      throw thrown;
    }
  }
}
