import type { Field } from "../../binding/objects/plan.js";
import type { Markup } from "../../tokens/kind.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { formOf, isSameName } from "../class-forms.js";
import { Fit, fitOf } from "../fit.js";
import { takes } from "../groups.js";
import type { Slot } from "../markup-plan.js";
import { hasFallback, type Members } from "../types.js";
import { wrongRoot } from "./class-name.js";
import type { Run } from "./items.js";
import { SlotReader } from "./slot-reader.js";
import { classNamedBy } from "./tags.js";

/** Finds the field for a child by where it stands, or by what its tag names: a class, an alternative or any element. */
export abstract class ChildReader extends SlotReader {
  #hasCheckedRoot = false;
  /** Space that is content only if the mixed list turns out to take its items by their tags. */
  #blanks: Run[] | undefined;
  /** The index of the field that took the latest element. */
  protected position = 0;

  /** Reads the element at the cursor, which is all that there is of a choice, as the alternative `property`. */
  readChosen(property: string, markup: Markup): void {
    this.parent = markup;
    const slot = this.markupPlan.slots.find(({ field }) => field.property === property) as Slot;
    if (slot.shape === "children") this.readGrouped(slot, this.cursor, true);
    else this.readDeclared(slot.field, this.cursor);
    this.storeLists();
  }

  /** The field of a schema's class that takes the element: the first from where the last element went. */
  protected nextFitting(sequence: readonly Slot[], localName: string): Field | undefined | null {
    const { cursor, parent } = this;
    if (!this.#hasCheckedRoot) this.#checkRoot();
    const name = this.plan.declaredName(localName);
    let full: Slot | undefined;
    const start = this.#startIn(sequence);
    for (let at = 0; at < sequence.length; at++) {
      const slot = sequence[(start + at) % sequence.length] as Slot;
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
    return full ? this.#take(full) : this.readAsFallback() ? null : undefined;
  }

  /** A root in no namespace passes for one of our own, until it has someone else's element in it. */
  #checkRoot(): void {
    const { parent, plan } = this;
    const root = plan.model && formOf(plan.model)?.root;
    this.#hasCheckedRoot = true;
    if (!root || parent?.role !== "root" || isSameName(root, this.tag, parent.namespace)) return;
    throw wrongRoot(this.cursor, this.tag, parent, [root]);
  }

  /** The index of the first of `slots` that is not before the latest element's, or 0. */
  #startIn(slots: readonly Slot[]): number {
    for (let at = 0; at < slots.length; at++) if ((slots[at] as Slot).field.index >= this.position) return at;
    return 0;
  }

  /** `slots`, starting with that one. */
  #fromPosition(slots: readonly Slot[]): readonly Slot[] {
    const start = this.#startIn(slots);
    return start > 0 ? [...slots.slice(start), ...slots.slice(0, start)] : slots;
  }

  #take(slot: Slot): Field | null {
    if (slot.shape !== "children") return slot.field;
    this.position = slot.field.index;
    if (slot === this.markupPlan.mixedList) this.takeBlanks(slot);
    this.readGrouped(slot, this.cursor);
    return null;
  }

  /** Gives the element to the next list or choice that has its name, and says whether there was one. */
  protected readByTag(): boolean {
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
  protected readByWildcard(): boolean {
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
  protected readAsFallback(): boolean {
    const { cursor, markupPlan, plan } = this;
    const slot = markupPlan.tagLists.find(({ shape, members }) => shape && members && hasFallback(members));
    if (!slot || !isElement(cursor) || cursor.name === plan.model?.options.discriminator) return false;
    return this.#addChild(slot, cursor.markup?.localName ?? (cursor.name as string));
  }

  #addChild(slot: Slot, className: string): true {
    const { cursor } = this;
    this.position = slot.field.index;
    if (slot === this.markupPlan.mixedList) this.takeBlanks(slot);
    const items = this.childrenOf(slot, cursor.start);
    if (items) items.addTagged(cursor, className, this.rank);
    else cursor.skip();
    return true;
  }

  protected addRun(slot: Slot, run: Run): void {
    if (isBlank(run.text) && !this.itemsOf(slot)?.hasTags) {
      this.#blanks ??= [];
      this.#blanks.push(run);
    } else {
      this.takeBlanks(slot);
      this.childrenOf(slot, run.offset)?.addText(this.cursor, run);
    }
  }

  protected takeBlanks(slot: Slot): void {
    for (const run of this.#blanks ?? []) this.childrenOf(slot, run.offset)?.addText(this.cursor, run);
    this.#blanks = undefined;
  }
}
