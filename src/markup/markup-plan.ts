import type { Field, Plan } from "../binding/objects/plan.js";
import { fieldFault } from "../model/classes/members.js";
import { rulesOf } from "../model/types/checked.js";
import type { Described } from "../model/types/description.js";
import { Form } from "../model/types/traits.js";
import { Kind, TEXT_FIELD } from "../tokens/kind.js";
import { Name } from "../tokens/name.js";
import type { CodecWriter } from "../tokens/writing/codec-writer.js";
import { withoutPrefix } from "./fit.js";
import { tupleOf } from "./reading/collections.js";
import { ANY_TAG, type ItemType, itemTypeOf } from "./reading/items.js";
import { takesEmptyAsNull } from "./reading/values.js";
import { hasChoice, isScalar, type Members, needsText } from "./types.js";

/** Where a list has the items that are named by their tags: among its parent's children, or in an element of its own. */
export type ListShape = "children" | "wrapped";

const LEAF_KINDS = ["number", "boolean", "bigint", "date"];
/** The fast path has a bit for each field that it takes. */
const MOST_IN_ORDER = 30;

/** What is worked out once about one field. */
export class Slot {
  readonly field: Field;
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
  /** It is just a scalar that cannot be null, so the text of an element is all there is to it. */
  readonly isLeaf: boolean;
  /** Nothing has to be done if it is absent. */
  readonly mayLack: boolean;
  /** Its binding alone does not read every attribute or element. */
  readonly isSpecial: boolean;
  readonly #names: Partial<Record<ListShape, Name>> = {};

  constructor(field: Field) {
    const { binding, name, isOptional } = field;
    const { as, item, list, namespace } = name.xml ?? {};
    this.field = field;
    this.item = namespace && item ? withoutPrefix(item) : item;
    this.isWords = list === true;
    this.tuple = list ? undefined : tupleOf(binding);
    this.items = binding.list && !list && !this.tuple ? itemTypeOf(binding.list.item) : undefined;
    this.shape = as === "children" ? as : item === ANY_TAG ? "wrapped" : undefined;
    this.members =
      this.shape || (item === undefined && (as ?? "element") === "element") ? this.items?.members : undefined;
    const isEmptyOdd = isScalar(binding.forms) && needsText(binding.type);
    this.empty = !isEmptyOdd ? undefined : takesEmptyAsNull(binding) ? "null" : isOptional ? "absent" : "error";
    const isBare = LEAF_KINDS.includes(binding.type["~kfor"]) && isUnchecked(field);
    this.isLeaf = field.plainKind === Kind.String || (isBare && this.empty !== "null");
    this.mayLack = isOptional && !field.fallback && !field.nested;
    this.isSpecial = this.isLeaf || this.isWords || this.empty !== undefined;
  }

  /** Whether it takes children of its parent by their tags. */
  get takesChildren(): boolean {
    const { members, shape } = this;
    return members !== undefined && (shape ? shape === "children" : hasChoice(members));
  }

  /** The field's name, with the options that ask for `shape`. */
  nameIn(shape: ListShape): Name {
    const { text, xml, xmlText } = this.field.name;
    if (this.#names[shape]) return this.#names[shape];
    const name = new Name(text, shape === "children" ? { ...xml, as: shape } : { ...xml, item: ANY_TAG }, xmlText);
    if (this.members?.takesText) name.placement = { isMixed: true };
    this.#names[shape] = name;
    return name;
  }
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
  /** Some list asks for its items to be named by their tags. */
  readonly hasShapes: boolean;
  /** The fields in the order that our own XML has them; none if any has `xml` options or takes text. */
  readonly ownOrder: readonly Slot[];
  /** The same for a format that has types. */
  readonly typedOrder: readonly Slot[];
  /** The first fields, as far as they are elements that have their tags to themselves and need no more than a binding. */
  readonly elementOrder: readonly Slot[];
  readonly #fields: readonly Field[];
  #orderedFor: unknown = undefined;
  #order: readonly Field[] = [];

  constructor(plan: Plan) {
    const { fields } = plan;
    this.#fields = fields;
    this.slots = fields.map((field) => new Slot(field));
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
      ({ members, shape, field }) => members && shape !== "wrapped" && (field.resolved.isRead || !field.isWritten),
    );
    this.tagLists = [...lists.filter(({ shape }) => shape), ...lists.filter(({ shape }) => !shape)];
    this.mixedList = this.textField ? undefined : this.tagLists.find(({ members }) => members?.takesText);
    this.hasShapes = this.slots.some(({ shape }) => shape);
    this.typedOrder = this.slots.slice(0, MOST_IN_ORDER);
    const isPlain = (slot: Slot): boolean =>
      this.byPlainTag.get(slot.field.name.text) === slot.field && isPlainElement(slot);
    const plainCount = [...this.typedOrder.map(isPlain), false].indexOf(false);
    this.elementOrder = this.mixedList ? [] : this.slots.slice(0, plainCount);
    const hasOptions = this.textField !== undefined || fields.some(({ name }) => name.xml !== undefined);
    const ownOrder = hasOptions ? [] : this.#sorted(({ binding }) => isScalar(binding.forms));
    this.ownOrder = ownOrder.slice(0, MOST_IN_ORDER).map(({ index }) => this.slots[index] as Slot);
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

function isPlainElement({ field, items, item, tuple, isLeaf, isSpecial }: Slot): boolean {
  const { name, binding } = field;
  if (name.text.includes(":") || item === ANY_TAG || tuple) return false;
  if (!items) return isLeaf || !isSpecial;
  // The list is stored before all its items may have come, so it must be just the array of them.
  const isArray = binding.type["~kfor"] === "list" && isUnchecked(field);
  return isArray && !items.takesEmptyAsNull && !items.members?.takesText;
}

function faultInOptions({ field: { name, binding }, tuple, shape, members }: Slot): string | undefined {
  const { as, item, list, cdata } = name.xml ?? {};
  if (item !== undefined && !binding.list && !tuple) return "the option `xml.item` is for a list.";
  if (item !== undefined && (list || as === "children")) {
    return 'the option `xml.item` does not go with `xml.list` or `xml.as: "children"`.';
  }
  if (shape && !members) return "only a list of classes, or of classes and String, can name its items by their tags.";
  if (list && !(binding.forms & Form.Collection && isScalar(binding.list?.item.forms ?? 0))) {
    return "the option `xml.list` is for a list of scalars.";
  }
  return cdata && as === "attribute" ? "an attribute cannot hold CDATA." : undefined;
}

function checkOptions(slot: Slot, { byName, resolved }: Plan): void {
  const { name, property, isOptional } = slot.field;
  const fault = faultInOptions(slot);
  if (fault) throw fieldFault(resolved.owner, property, fault);
  const other = name.xml?.as === "attribute" && name.text !== name.xmlText ? byName.get(name.xmlText) : undefined;
  if (!other?.isOptional || other.binding.list || !isOptional) return;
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
