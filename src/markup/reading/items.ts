import { type Faults, recover, throwFaults } from "../../binding/faults.js";
import { stringAt } from "../../binding/look-ahead.js";
import type { Reading } from "../../binding/reading.js";
import type { UnknownFields } from "../../model/options/types.js";
import { cached } from "../../text/cached.js";
import { detach } from "../../text/strings.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { KeptNode } from "../../tokens/placement.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank, mismatch } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { enterGroup, type Group, takes } from "../groups.js";
import { concreteClasses, hasChoice, hasFallback, type Members, membersOfItem } from "../types.js";
import { readElementText } from "./elements.js";
import { leafReaderOf } from "./leaves.js";
import { peekNode, spaceBefore } from "./nodes.js";
import { classNamedBy, hasMemberType, holdsOnlyText, isAlike, nameByTag } from "./tags.js";
import {
  checkSchemaValue,
  handleExtras,
  isEmpty,
  noteValue,
  type Place,
  readAsNull,
  takesEmptyAsNull,
  unknownAttribute,
  type ValueBinding,
} from "./values.js";

/** The tag that stands for the names of the items' classes. */
export const ANY_TAG = "*";

/** What is worked out once about the items of a list. */
export interface ItemType {
  readonly binding: ValueBinding;
  readonly members: Members | undefined;
  readonly takesEmptyAsNull: boolean;
  /** What names the items, if they are choices or any elements. */
  readonly group: Group | undefined;
  /** The only namespace that the items in a wrapper may have. */
  readonly namespace: string | undefined;
  /** The list's owner follows a schema, and refuses what that lacks. */
  readonly isClosed?: boolean;
}

export function newItemType(binding: ValueBinding, group?: Group, namespace?: string): ItemType {
  const members = group ? undefined : binding.type && membersOfItem(binding.type);
  return { binding, members, takesEmptyAsNull: takesEmptyAsNull(binding), group, namespace };
}

export const itemTypeOf = /* @__PURE__ */ cached(newItemType);

/** A run of text, where it starts, and its place among its siblings. */
export interface Run {
  readonly text: string;
  readonly offset: number;
  readonly rank: number;
}

/** The items of one list, which come as elements and runs of text. */
export class Items {
  readonly values: unknown[];
  /** Where each stood, if that is kept. */
  readonly places: Place[] | undefined;
  /** Some item was named by its tag, or was text. */
  hasTags = false;
  readonly #type: ItemType;
  protected readonly reading: Reading;
  protected readonly unknownFields: UnknownFields | undefined;
  /** Faulty items count too. */
  #count: number;

  constructor(type: ItemType, reading: Reading, unknownFields: UnknownFields | undefined, values: unknown[] = []) {
    this.values = values;
    this.#count = values.length;
    this.#type = type;
    this.reading = reading;
    this.unknownFields = unknownFields;
    this.places = unknownFields === "keep" ? [] : undefined;
  }

  get isWhole(): boolean {
    return this.#count === this.values.length;
  }

  /** Reads the element at `cursor`, whose tag is the same for any item. */
  addNamed(cursor: Cursor, rank: number): void {
    const { binding, members, takesEmptyAsNull } = this.#type;
    const reading = this.reading;
    const place = this.places && placeOf(cursor, rank);
    this.#number(cursor);
    if (this.#type.isClosed) checkSchemaValue(cursor, binding.forms);
    else handleExtras(cursor, binding, this.unknownFields, place);
    if (takesEmptyAsNull && isEmpty(cursor)) this.#add(readAsNull(cursor, reading, binding), place);
    else if (members?.takesText && holdsOnlyText(cursor)) {
      const { text, valueStart } = readElementText(cursor, "a string");
      this.#add(binding.read(stringAt(cursor, text, valueStart), reading), place);
    } else this.#add(binding.read(cursor, reading), place);
  }

  /** Reads the element at `cursor` as the class `name`. The instance keeps its own tag. */
  addTagged(cursor: Cursor, name: string, rank: number): void {
    this.hasTags = true;
    this.#number(cursor);
    nameByTag(cursor, name);
    this.#add(this.#type.binding.read(cursor, this.reading), this.places && { rank });
  }

  /** Reads the element at `cursor` as the choice or the wildcard that takes it. */
  addGrouped(cursor: Cursor, parent: Markup | undefined, rank: number): void {
    this.hasTags = true;
    this.#number(cursor);
    enterGroup(this.#type.group as Group, cursor, parent);
    this.#add(this.#type.binding.read(cursor, this.reading), this.places && { rank });
  }

  addText(cursor: Cursor, { text, offset, rank }: Run): void {
    this.hasTags = true;
    this.#count++;
    this.#add(this.#type.binding.read(stringAt(cursor, text, offset), this.reading), this.places && { rank });
  }

  protected addString(value: string): void {
    this.#count++;
    this.values.push(value);
  }

  #number({ frame: { parent }, name }: Cursor): void {
    if (parent) {
      parent.repeated = name;
      parent.repeatIndex = this.#count;
    }
    this.#count++;
  }

  #add(value: unknown, place: Place | undefined): void {
    this.values.push(value);
    if (!place) return;
    noteValue(place, value);
    this.places?.push(place);
  }
}

/** Where the attribute or the element at `cursor` stands. */
export function placeOf({ name, markup }: Cursor, rank: number): Place {
  return { name, namespace: detach(markup?.namespace ?? ""), rank };
}

/** Reads the children of an element as the items of a list. */
export class ChildItems extends Items {
  /** The attributes and the children that are no items, if they are kept. */
  readonly extras: KeptNode[] = [];
  /** The namespace of the first item that has the usual tag. */
  namespace: string | undefined = undefined;
  readonly #tag: string | undefined;
  readonly #ignoresCase: boolean;
  readonly #members: Members | undefined;
  readonly #type: ItemType;
  /** Space that is content only if the list turns out to be one of tags. */
  #blanks: Run[] | undefined = undefined;
  #hasAttributes = false;

  /** Takes the elements called `tag`; with none, all. */
  constructor(
    type: ItemType,
    reading: Reading,
    tag: string | undefined,
    unknownFields: UnknownFields | undefined,
    ignoresCase: boolean,
  ) {
    super(type, reading, unknownFields);
    this.#ignoresCase = ignoresCase;
    const { members } = type;
    this.#tag = tag;
    this.#type = type;
    this.#members = tag === ANY_TAG || (tag === undefined && members && hasChoice(members)) ? members : undefined;
  }

  /** With `leafTag`, the items are just strings, and the first ones may be taken as leaves. */
  read(cursor: Cursor, leafTag?: Name): this {
    const { markup, valueStart } = cursor;
    const { depth } = cursor.frame;
    const isRoot = !isElement(cursor);
    const takesText = (this.#type.group ?? this.#members)?.takesText === true;
    const leaves = leafTag && markup && leafReaderOf(cursor, markup);
    while (leaves?.takeLeaf(leafTag as Name)) {
      this.namespace = "";
      this.addString(detach(cursor.text));
    }
    let faults: Faults;
    for (let rank = 1, { end } = cursor; ; rank++, end = Math.max(end, cursor.end)) {
      const kind = cursor.next();
      const space = takesText ? spaceBefore(cursor) : "";
      if (space !== "") this.#readText(cursor, { text: space, offset: end, rank: rank - 0.5 });
      if (kind === Kind.EndObject) break;
      try {
        if (isElement(cursor)) this.#readElement(cursor, markup, rank);
        else if (kind === Kind.Text && takesText)
          this.#readText(cursor, { text: cursor.text, offset: cursor.start, rank });
        else this.#readOther(cursor, rank);
      } catch (thrown) {
        faults = recover(thrown, cursor, this.reading, depth, faults);
      }
    }
    throwFaults(faults);
    if (this.#tag === ANY_TAG) this.#takeBlanks(cursor);
    if (isRoot && this.#hasAttributes && this.values.length === 0) {
      throw cursor.failAt(valueStart, "type-mismatch", "Expected a collection, found an object.");
    }
    return this;
  }

  #readElement(cursor: Cursor, parent: Markup | undefined, rank: number): void {
    const tag = this.#tag;
    const members = this.#members;
    const name = cursor.name as string;
    const localName = cursor.markup?.localName ?? name;
    const className = members && classNamedBy(members, cursor, parent, true, this.#ignoresCase);
    const isMember = members && tag === ANY_TAG && (hasMemberType(members, cursor) || hasFallback(members));
    const { group, namespace } = this.#type;
    const isInNamespace = namespace === undefined || namespace === (cursor.markup?.namespace ?? "");
    const hasTag = tag === undefined || tag === name || tag === localName;
    if (group && takes(group, cursor, parent)) {
      this.#takeBlanks(cursor);
      this.#claim(cursor.start, name);
      this.addGrouped(cursor, parent, rank);
    } else if (className !== undefined || isMember) {
      this.#takeBlanks(cursor);
      this.#claim(cursor.start, name);
      this.addTagged(cursor, className ?? localName, rank);
    } else if (isInNamespace && (hasTag || (this.#ignoresCase && isAlike(tag, localName)))) {
      this.namespace ??= cursor.markup?.namespace ?? "";
      this.#blanks = undefined;
      this.addNamed(cursor, rank);
    } else if (this.unknownFields === "error" || isAlike(tag ?? name, name)) {
      if (group || !isInNamespace)
        throw cursor.fail("unknown-field", `This list does not take <${name}> in its namespace.`);
      const tags = members ? concreteClasses(members).map((model) => model.name.text) : [tag];
      throw cursor.fail("unknown-field", `Expected <${tags.join("> or <")}>, found <${name}>.`);
    } else this.#pass(cursor, rank);
  }

  #readText(cursor: Cursor, run: Run): void {
    if (!this.hasTags && isBlank(run.text)) {
      this.#blanks ??= [];
      this.#blanks.push(run);
    } else {
      this.#takeBlanks(cursor);
      this.addText(cursor, run);
    }
  }

  override addText(cursor: Cursor, run: Run): void {
    this.#claim(run.offset, TEXT_FIELD);
    super.addText(cursor, run);
  }

  /** Tells whoever edits the document that the child at `offset` is an item. */
  #claim(offset: number, name: string): void {
    this.reading.observer?.field?.(offset, new Name(name, { as: "children" }), name);
  }

  #takeBlanks(cursor: Cursor): void {
    for (const run of this.#blanks ?? []) this.addText(cursor, run);
    this.#blanks = undefined;
  }

  #readOther(cursor: Cursor, rank: number): void {
    const isText = cursor.kind === Kind.Text;
    if (isText && isBlank(cursor.text)) return;
    if (cursor.kind >= Kind.Object || (isText && !this.places)) throw mismatch(cursor, "the elements of a list");
    const isData = !isText && cursor.markup?.role !== "directive";
    if (isData && this.unknownFields === "error") throw unknownAttribute(cursor, "a list");
    this.#hasAttributes ||= isData;
    this.#pass(cursor, rank);
  }

  #pass(cursor: Cursor, rank: number): void {
    const node = this.places && peekNode(cursor);
    if (node) this.extras.push({ ...node, rank });
    cursor.skip();
  }
}

/** Reads all the children of an element as items, for a list that is no field and so has nowhere to keep anything. */
export function readItems(cursor: Cursor, reading: Reading, item: ValueBinding): unknown[] {
  const unknownFields = reading.settings.unknownFields === "error" && isElement(cursor) ? "error" : undefined;
  const ignoresCase = reading.settings.ignoreCase === true;
  return new ChildItems(itemTypeOf(item), reading, undefined, unknownFields, ignoresCase).read(cursor).values;
}
