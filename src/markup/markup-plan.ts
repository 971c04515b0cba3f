import { stringBinding } from "../binding/kinds/scalars.js";
import type { Field, Plan } from "../binding/objects/plan.js";
import { hasRules } from "../model/classes/has-rules.js";
import { fieldFault } from "../model/classes/members.js";
import { rulesOf } from "../model/types/checked.js";
import { type Described, describeType } from "../model/types/description.js";
import { Form } from "../model/types/traits.js";
import { Kind, TEXT_FIELD } from "../tokens/kind.js";
import { Name, type XmlOptions } from "../tokens/name.js";
import type { CodecWriter } from "../tokens/writing/codec-writer.js";
import { withoutPrefix } from "./fit.js";
import { type Group, groupOf, isAnyElement } from "./groups.js";
import { tupleOf, wordsBinding } from "./reading/collections.js";
import { ANY_TAG, type ItemType, newItemType } from "./reading/items.js";
import { takesEmptyAsNull } from "./reading/values.js";
import { hasChoice, holdsQNames, isScalar, type Members, needsText, storedItem } from "./types.js";

/** Where a list has the items that are named by their tags: among its parent's children, or in an element of its own. */
export type ListShape = "children" | "wrapped";

const LEAF_KINDS = ["number", "boolean", "bigint", "date"];
/** The fast path has a bit for each field that it takes. */
const MOST_IN_ORDER = 30;

/** What is worked out once about one field. */
export class Slot {
  readonly field: Field;
  /** The local names of its element. */
  readonly tags: readonly string[];
  /** The tag of its items, if they have an element around them. */
  readonly item: string | undefined;
  /** For a list whose items come as elements. */
  readonly items: ItemType | undefined;
  readonly tuple: Described<"tuple"> | undefined;
  /** Its items are the words of one value. */
  readonly isWords: boolean;
  /** The shape that its options give a list of tags. */
  readonly shape: ListShape | undefined;
  /** What an empty element or attribute is, where the type has no value for empty text. */
  readonly empty: "null" | "absent" | "error" | undefined;
  /** The members of a list that can take its items by their tags: one that asks to, or that has no options. */
  readonly members: Members | undefined;
  /** What it takes by their tags, if that is a choice or a wildcard. */
  readonly group: Group | undefined;
  /** It takes the attributes that no other field does. */
  readonly isAttributeMap: boolean;
  readonly holdsQNames: boolean;
  /** Its values declare nothing, so they may have keys with prefixes. */
  readonly holdsAny: boolean;
  /** Its name for other programs, with what its type tells a writer. */
  readonly name: Name;
  /** It is just a scalar that cannot be null, so the text of an element is all there is to it. */
  readonly isLeaf: boolean;
  /** The tag of its text, or of each of its strings, if a `LeafReader` can take that. */
  readonly leafTag: Name | undefined;
  /** Nothing has to be done if it is absent. */
  readonly mayLack: boolean;
  /** Its binding alone does not read every attribute or element. */
  readonly isSpecial: boolean;
  readonly #names: Partial<Record<ListShape, Name>> = {};

  /** `hasForm` says that the field's class follows a schema; `isStrict`, that it does or is a choice. */
  constructor(field: Field, hasForm: boolean, isStrict: boolean) {
    const { binding, name, isOptional } = field;
    const { as, item, list, namespace } = name.xml ?? {};
    this.field = field;
    this.tags = [name.xmlText, ...field.resolved.aliases].map(withoutPrefix);
    this.item = namespace && item ? withoutPrefix(item) : item;
    const hasListItems = list === true && binding.list?.item.list !== undefined;
    this.isWords = list === true && !hasListItems;
    this.tuple = list ? undefined : tupleOf(binding);
    this.shape = as === "children" ? as : item === ANY_TAG ? "wrapped" : undefined;
    const group = this.shape && groupOf((binding.list?.item ?? binding).type, name.xml as XmlOptions);
    this.group = group;
    const itemBinding = binding.list && !this.isWords && !this.tuple ? binding.list.item : undefined;
    const items = itemBinding && hasListItems ? wordsBinding(itemBinding) : itemBinding;
    const itemType = items && newItemType(items, group, hasForm ? namespace : undefined);
    this.items = itemType && isStrict ? { ...itemType, takesEmptyAsNull: false } : itemType;
    const mayHaveTags = this.shape || (item === undefined && (as ?? "element") === "element" && !hasForm);
    this.members = mayHaveTags ? this.items?.members : undefined;
    this.isAttributeMap = as === "attributes";
    this.holdsQNames = holdsQNames(binding.type);
    const stored = storedItem(binding.type);
    this.holdsAny = (stored["~kfor"] === "record" ? storedItem(stored.inner) : stored)["~kfor"] === "any";
    const holds = group?.choice ? "choices" : this.holdsQNames ? "qNames" : undefined;
    const told: XmlOptions = { ...(holds && { holds }), ...(hasListItems && { hasListItems, list: false }) };
    this.name = holds || hasListItems ? new Name(name.text, { ...name.xml, ...told }, name.xmlText) : name;
    const isEmptyOdd = isScalar(binding.forms) && needsText(binding.type);
    const lenient = takesEmptyAsNull(binding) ? "null" : isOptional ? "absent" : "error";
    // To a schema, what is empty is neither nil nor absent.
    this.empty = !isEmptyOdd ? undefined : isStrict ? "error" : lenient;
    const isBare = LEAF_KINDS.includes(binding.type["~kfor"]) && isUnchecked(field);
    this.isLeaf = field.plainKind === Kind.String || (isBare && lenient !== "null");
    const tag = this.item ?? name.text;
    const hasLeaves = this.isLeaf || itemBinding === stringBinding;
    // A name of its own, since a name remembers only what one reader or writer has made of it.
    this.leafTag = hasLeaves && /^[a-z][\w.-]*$/i.test(tag) ? new Name(tag) : undefined;
    // A schema's text is optional only in an element that is nil.
    this.mayLack = isOptional && !field.fallback && !field.nested && !(hasForm && as === "text");
    this.isSpecial = this.isLeaf || this.isWords || this.empty !== undefined;
  }

  /** Whether it takes children of its parent by their tags. */
  get takesChildren(): boolean {
    const { members, shape } = this;
    return members !== undefined && (shape ? shape === "children" : hasChoice(members));
  }

  /** Whether it is a list that takes runs of text as items. */
  get takesText(): boolean {
    return (this.group ?? this.members)?.takesText === true;
  }

  /** Whether a binding cannot read or write it without help. */
  get needsCare(): boolean {
    return this.name !== this.field.name || this.isAttributeMap || this.name.xml?.default !== undefined;
  }

  /** The field's name, with the options that ask for `shape`. */
  nameIn(shape: ListShape): Name {
    const { text, xml, xmlText } = this.name;
    if (this.#names[shape]) return this.#names[shape];
    const name = new Name(text, shape === "children" ? { ...xml, as: shape } : { ...xml, item: ANY_TAG }, xmlText);
    if (this.takesText) name.placement = { isMixed: true };
    this.#names[shape] = name;
    return name;
  }
}

/** The slots of a schema's class that have their names to themselves, and need no more than a binding. */
export interface UsualSlots {
  readonly attributes: ReadonlyMap<string, Slot>;
  /** By their local names. */
  readonly elements: ReadonlyMap<string, Slot>;
  readonly text: Slot | undefined;
  /** How many of all the slots need something done if they are absent. */
  readonly neededCount: number;
}

/** Where the fields of one plan stand in XML. */
export class MarkupPlan {
  /** By the index of the field. */
  readonly slots: readonly Slot[];
  /** By every name that a field may have, where several can share one. */
  readonly byXmlName = new Map<string, Field[]>();
  /** The fields that have their tag to themselves and ask nothing of it, so that no other field can fit better. */
  readonly byPlainTag = new Map<string, Field>();
  /** The field that takes an element's text. */
  readonly textField: Field | undefined;
  /** The lists that may take children by their tags; first, those that ask to. */
  readonly tagLists: readonly Slot[];
  /** The one of them that takes text, if no field does. */
  readonly mixedList: Slot | undefined;
  /** The one that takes the attributes that no other does. */
  readonly attributeMap: Slot | undefined;
  /** For a class that follows a schema: the slots that take elements. Each element goes to the next that it fits. */
  readonly sequence: readonly Slot[] | undefined;
  /** The class is `AnyElement`, whose first fields are the parts of its tag. */
  readonly isAnyElement: boolean;
  /** The slots that are written for other programs. */
  readonly written: readonly Slot[];
  /** Some list asks for its items to be named by their tags, or another slot needs care. */
  readonly hasShapes: boolean;
  /** The fields in the order that our own XML has them; none if any has `xml` options or takes text. */
  readonly ownOrder: readonly Slot[];
  /** The same for a format that has types. */
  readonly typedOrder: readonly Slot[];
  /** The first fields, as far as they are elements that have their tags to themselves and need no more than a binding. */
  readonly elementOrder: readonly Slot[];
  /** What takes the fast path, if the class follows a schema. */
  readonly usual: UsualSlots | undefined;
  readonly #fields: readonly Field[];
  #orderedFor: unknown = undefined;
  #order: readonly Field[] = [];

  constructor(plan: Plan) {
    const { fields } = plan;
    this.#fields = fields;
    const hasForm = plan.model?.options.xml?.form !== undefined;
    this.slots = fields.map((field) => new Slot(field, hasForm, plan.resolved.hasForm));
    this.isAnyElement = isAnyElement(plan.model?.type);
    this.written = this.isAnyElement ? this.slots.filter(({ name }) => name.xml) : this.slots;
    this.attributeMap = this.slots.find(({ isAttributeMap }) => isAttributeMap);
    const takesElements = ({ name }: Slot): boolean => /^(?:element|children)$/.test(name.xml?.as ?? "element");
    this.sequence = hasForm || this.isAnyElement ? this.written.filter(takesElements) : undefined;
    for (const slot of this.slots) {
      const { field } = slot;
      checkOptions(slot, plan);
      for (const name of new Set([...field.names, field.name.xmlText])) {
        this.byXmlName.set(name, [...(this.byXmlName.get(name) ?? []), field]);
      }
    }
    for (const [tag, [field, rival]] of this.byXmlName) {
      const { as = "element", namespace } = field?.name.xml ?? {};
      if (field && !rival && as === "element" && namespace === undefined) this.byPlainTag.set(tag, field);
    }
    this.textField = fields.find(({ name }) => name.xml?.as === "text" || name.text === TEXT_FIELD);
    const lists = this.slots.filter(
      ({ members, group, shape, field }) =>
        (members ?? group) && shape !== "wrapped" && (field.resolved.isRead || !field.isWritten),
    );
    this.tagLists = [...lists.filter(({ shape }) => shape), ...lists.filter(({ shape }) => !shape)];
    this.mixedList = this.textField ? undefined : this.tagLists.find(({ takesText }) => takesText);
    this.hasShapes = this.slots.some(({ shape, needsCare }) => shape || needsCare);
    this.typedOrder = this.slots.slice(0, MOST_IN_ORDER);
    const isPlain = (slot: Slot): boolean =>
      this.byPlainTag.get(slot.field.name.text) === slot.field &&
      !slot.needsCare &&
      !slot.holdsAny &&
      isPlainElement(slot);
    const plainCount = [...this.typedOrder.map(isPlain), false].indexOf(false);
    this.elementOrder = this.mixedList || this.sequence ? [] : this.slots.slice(0, plainCount);
    const hasOptions = this.textField !== undefined || this.slots.some(({ name }) => name.xml !== undefined);
    const ownOrder = hasOptions ? [] : this.#sorted(({ binding }) => isScalar(binding.forms));
    this.ownOrder = ownOrder.slice(0, MOST_IN_ORDER).map(({ index }) => this.slots[index] as Slot);
    const isUsual = hasForm && !this.isAnyElement && !this.mixedList && !this.attributeMap && !plan.rest;
    this.usual = isUsual && !plan.resolved.ignoreCase ? usualSlots(this) : undefined;
  }

  /** The fields in the order that `writer` wants them. */
  orderFor(writer: CodecWriter): readonly Field[] {
    const { goesFirst } = writer;
    if (!goesFirst) return this.#fields;
    if (this.#orderedFor !== goesFirst) {
      this.#order = this.#sorted(({ name, binding }) => goesFirst.call(writer, name, isScalar(binding.forms)));
      this.#orderedFor = goesFirst;
    }
    return this.#order;
  }

  #sorted(goesFirst: (field: Field) => boolean): Field[] {
    return [...this.#fields.filter(goesFirst), ...this.#fields.filter((field) => !goesFirst(field))];
  }
}

function isPlainElement(slot: Slot): boolean {
  const { field, items, item, tuple, isLeaf, isSpecial } = slot;
  if (field.name.text.includes(":") || item === ANY_TAG || tuple) return false;
  return items ? isPlainList(field, items) : isLeaf || !isSpecial;
}

/** A fast path stores a list before all its items may have come, so it must be just the array of them. */
function isPlainList(field: Field, items: ItemType): boolean {
  const isArray = field.binding.type["~kfor"] === "list" && isUnchecked(field);
  return isArray && !items.takesEmptyAsNull && !items.members?.takesText;
}

function usualSlots({ slots, sequence = [], byXmlName, textField }: MarkupPlan): UsualSlots {
  const isSimple = (slot: Slot): boolean =>
    !(slot.needsCare || slot.holdsAny || slot.isWords || slot.tuple || slot.shape || slot.item !== undefined);
  const attributes = new Map<string, Slot>();
  for (const slot of slots.filter(isSimple)) {
    const { xml, xmlText } = slot.field.name;
    if (xml?.as === "attribute" && !xml.namespace && byXmlName.get(xmlText)?.length === 1)
      attributes.set(xmlText, slot);
  }
  // A choice or a wildcard may take an element of any name: one of a later field, or one more of a list.
  const firstOpen = sequence.findIndex(({ shape }) => shape === "children");
  const elements = new Map<string, Slot>();
  for (const slot of sequence.slice(0, firstOpen < 0 ? undefined : firstOpen).filter(isSimple)) {
    const { field, items, tags } = slot;
    const tag = tags[0] as string;
    if (field === textField || (items && (firstOpen >= 0 || !isPlainList(field, items)))) continue;
    if (sequence.every((other) => other === slot || !other.tags.includes(tag))) elements.set(tag, slot);
  }
  const text = slots.find((slot) => slot.field === textField && slot.name.xml?.as === "text" && isSimple(slot));
  return { attributes, elements, text, neededCount: slots.filter(({ mayLack }) => !mayLack).length };
}

function faultInOptions({ field, tuple, shape, members, group, items }: Slot): string | undefined {
  const { name, binding } = field;
  const { as, item, list, cdata, only, except } = name.xml ?? {};
  const { type } = binding;
  if (
    as === "attributes" &&
    (type["~kfor"] !== "record" ||
      describeType(type.inner)["~kfor"] !== "string" ||
      field.resolved.rule ||
      hasRules(type))
  ) {
    return 'the option `xml.as: "attributes"` is for a recordOf(String) with no rule.';
  }
  if ((only ?? except) && as !== "attributes" && (!group || group.choice)) {
    return 'the options `xml.only` and `xml.except` are for AnyElement among children, and for `xml.as: "attributes"`.';
  }
  if (group?.takesText && !items) return "only a list can take text among children.";
  if (item !== undefined && !binding.list && !tuple) return "the option `xml.item` is for a list.";
  if (item !== undefined && (list || as === "children")) {
    return 'the option `xml.item` does not go with `xml.list` or `xml.as: "children"`.';
  }
  if (shape && !members && !group)
    return "only a list of classes, or of classes and String, can name its items by their tags.";
  if (
    list &&
    !(binding.forms & Form.Collection && isScalar((items ?? { binding: binding.list?.item }).binding?.forms ?? 0))
  ) {
    return "the option `xml.list` is for a list of scalars.";
  }
  return cdata && as === "attribute" ? "an attribute cannot hold CDATA." : undefined;
}

function checkOptions(slot: Slot, { byName, resolved, model }: Plan): void {
  const { name, property, isOptional } = slot.field;
  const fault = faultInOptions(slot);
  if (fault) throw fieldFault(resolved.owner, property, fault);
  const other = name.xml?.as === "attribute" && name.text !== name.xmlText ? byName.get(name.xmlText) : undefined;
  if (!other?.isOptional || other.binding.list || !isOptional || model?.options.xml?.form) return;
  const reason = `it and the attribute ${name.xmlText} are both optional, so our own XML could not tell them apart`;
  throw fieldFault(resolved.owner, other.property, `${reason}. Give the property another name.`);
}

export function markupPlanOf(plan: Plan): MarkupPlan {
  plan.fitted ??= new MarkupPlan(plan);
  return plan.fitted as MarkupPlan;
}

/** Whether nothing stands between the field and the binding of its kind of type. */
function isUnchecked({ binding, resolved }: Field): boolean {
  return !resolved.rule && !resolved.isSecret && rulesOf(binding.type).length === 0;
}
