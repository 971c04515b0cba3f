import { FieldGatherer, objectTree, readGrouped } from "../tokens/grouping.js";
import { Kind, type Markup } from "../tokens/kind.js";
import { type Name, nameOf } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { type Inference, listsIn } from "../tokens/reading/inference.js";
import { isElement } from "../tokens/reading/token-data.js";
import { node, type Tree, writeFields, writeTree } from "../tokens/tree.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { GroupingMonitor } from "./grouping-monitor.js";
import { bytesOf, type Finding } from "./survey.js";

/** How many leading scalars wait to see whether an element shares a name with one of them. */
const MOST_WAITING = 1000;
/** More than this is written in parts, each taken away before the next is made. */
const PART_LENGTH = 1 << 16;

/** An open object or collection. */
class Level {
  readonly name: string | undefined;
  readonly className: string | undefined;
  readonly markup: Markup | undefined;
  readonly finding: Finding | undefined;
  /** None of it is written until it ends. Then it is written as `place`, unless its parent holds it. */
  isHeld = false;
  place: Name | undefined = undefined;
  /** Its children wait for its end: it is held, or has met an element that a later one may join. */
  isGrouping = false;
  /** The fields or the items that are not written yet. */
  fields: FieldGatherer | undefined = undefined;
  items: Tree[] | undefined = undefined;
  hasData = false;
  /** Where its lists are known: the one that is open, and the fixed ones that have not come. */
  openList: string | undefined = undefined;
  missingLists: readonly string[] = [];
  /** Only the survey keeps it from grouping. A child with no finding is then held, so that both passes write the same. */
  wouldGroup = false;

  constructor({ name, className, markup }: Cursor, finding: Finding | undefined) {
    this.name = name;
    this.className = className;
    this.markup = markup;
    this.finding = finding;
  }
}

/**
 * The pipe for markup, where elements of one name make a list. A sibling may still come until the
 * parent ends, so the parent is held, unless a survey has found its lists.
 */
export class GroupingPipe {
  readonly #cursor: Cursor;
  readonly #emitter: Emitter;
  readonly #inference: Inference;
  readonly #monitor: GroupingMonitor;
  readonly #inspect: ((cursor: Cursor) => void) | undefined;
  readonly #levels: Level[] = [];
  #heldBytes = 0;
  /** The size that the survey predicts for the outermost level that holds anything. */
  #expectedBytes = 0;
  #unwritten: Iterator<void> | undefined;

  /** `inspect` is called at every object that opens. */
  constructor(
    cursor: Cursor,
    emitter: Emitter,
    inference: Inference,
    monitor: GroupingMonitor,
    inspect?: (cursor: Cursor) => void,
  ) {
    this.#cursor = cursor;
    this.#emitter = emitter;
    this.#inference = inference;
    this.#monitor = monitor;
    this.#inspect = inspect;
  }

  /** Starts on the value at the cursor. */
  begin(): void {
    const cursor = this.#cursor;
    if (!isElement(cursor)) cursor.name = undefined;
    if (cursor.kind === Kind.Object) this.#inspect?.(cursor);
    this.#write(undefined, false);
  }

  /** Copies the rest of the value, and says whether it has. It stops early for its output to be taken, or for a survey. */
  finish(): boolean {
    for (;;) {
      if (this.#monitor.needsSurvey || this.#unwritten?.next().done === false) return false;
      this.#unwritten = undefined;
      const level = this.#levels.at(-1);
      if (!level) return true;
      if (this.#cursor.next() < Kind.EndObject) this.#add(level);
      else this.#close(level);
    }
  }

  #add(level: Level): void {
    const cursor = this.#cursor;
    const { kind, name } = cursor;
    if (kind === Kind.Object) this.#inspect?.(cursor);
    const lists = level.isHeld ? undefined : level.finding?.lists;
    const isContent = kind === Kind.Text || isElement(cursor);
    if (lists) {
      level.wouldGroup ||= isContent;
      this.#write(this.#placeAmongLists(level, lists), level.wouldGroup);
      return;
    }
    if (isContent) {
      level.fields ??= new FieldGatherer(this.#inference);
      if (!level.isGrouping) this.#expectedBytes = level.finding?.bytes ?? 0;
      level.isGrouping = true;
      if (level.fields.reorders(cursor)) this.#monitor.noteReordering(cursor);
    }
    if (level.isGrouping) this.#hold(level);
    else if (level.fields && kind < Kind.Object && level.fields.fields.length < MOST_WAITING) level.fields.add(cursor);
    else {
      if (level.fields) writeFields(level.fields.fields, this.#emitter);
      level.fields = undefined;
      this.#write(name === undefined ? undefined : nameOf(name), false);
    }
  }

  /** Opens and closes the lists around the field at the cursor, and gives its name there. */
  #placeAmongLists(level: Level, lists: ReadonlySet<string>): Name | undefined {
    const name = this.#cursor.name as string;
    const repeats = isElement(this.#cursor);
    if (repeats && name === level.openList) return undefined;
    if (level.openList !== undefined) this.#emitter.closeCollection();
    const isFixed = level.missingLists.includes(name);
    if (isFixed) level.missingLists = level.missingLists.filter((other) => other !== name);
    level.openList = repeats && (isFixed || lists.has(name)) ? name : undefined;
    if (level.openList === undefined) return nameOf(name);
    this.#emitter.openCollection(nameOf(name));
    return undefined;
  }

  /** Takes a token whose parent does not hold it. */
  #write(place: Name | undefined, wouldBeHeld: boolean): void {
    const cursor = this.#cursor;
    const { kind, className } = cursor;
    if (kind < Kind.Object) {
      writeTree(readGrouped(cursor, this.#inference), place, this.#emitter);
      return;
    }
    const level = new Level(cursor, this.#monitor.findings?.get(cursor.start));
    const holds = wouldBeHeld || isElement(cursor);
    const fixedLists = kind === Kind.Object ? listsIn(cursor, this.#inference) : [];
    level.wouldGroup = holds || fixedLists.length > 0;
    this.#levels.push(level);
    if (level.finding?.lists) level.missingLists = fixedLists;
    else {
      if (kind === Kind.Object) level.fields = new FieldGatherer(this.#inference, fixedLists);
      else if (holds) level.items = [];
      level.place = place;
      level.isHeld = holds;
      level.isGrouping = level.wouldGroup;
      this.#expectedBytes = level.finding?.bytes ?? 0;
    }
    if (level.isHeld) return;
    if (kind === Kind.Collection) this.#emitter.openCollection(place);
    else this.#emitter.openObject(place, className === undefined ? undefined : nameOf(className), true);
  }

  /** Takes a token whose `parent` holds it. */
  #hold(parent: Level): void {
    const cursor = this.#cursor;
    this.#heldBytes += bytesOf(cursor);
    parent.hasData ||= cursor.markup?.role !== "directive";
    if (cursor.kind < Kind.Object) {
      if (parent.fields) parent.fields.add(cursor);
      else parent.items?.push(readGrouped(cursor, this.#inference));
      return;
    }
    this.#monitor.noteHeld(cursor, this.#heldBytes, this.#expectedBytes);
    const level = new Level(cursor, undefined);
    level.isHeld = true;
    level.isGrouping = true;
    if (cursor.kind === Kind.Collection) level.items = [];
    else level.fields = new FieldGatherer(this.#inference, listsIn(cursor, this.#inference));
    this.#levels.push(level);
  }

  #close(level: Level): void {
    const emitter = this.#emitter;
    this.#levels.pop();
    if (level.finding && level.finding.end !== this.#cursor.end) {
      throw this.#cursor.fail("file", "The input changed while it was being read.");
    }
    if (level.isHeld) this.#closeHeld(level);
    else if (this.#cursor.kind === Kind.EndCollection) emitter.closeCollection();
    else {
      if (level.openList !== undefined) emitter.closeCollection();
      const fields =
        level.fields?.finish() ?? [...new Set(level.missingLists)].map((name) => node(Kind.Collection, name));
      if (this.#release()) this.#unwritten = writeRest(node(Kind.Object, undefined, undefined, fields), emitter);
      else {
        writeFields(fields, emitter);
        emitter.closeObject();
      }
    }
  }

  #closeHeld({ name, className, markup, fields, items, hasData, place }: Level): void {
    // A copy drops the array's spare capacity, which is most of a short list's memory.
    const tree = fields
      ? objectTree(name, className, markup, fields.finish().slice(), hasData)
      : node(Kind.Collection, name, undefined, items);
    const parent = this.#levels.at(-1);
    if (parent?.items) parent.items.push(tree);
    else if (parent?.isGrouping) parent.fields?.addField(tree, markup?.role === "element");
    else if (this.#release()) this.#unwritten = writeInParts(tree, place, this.#emitter);
    else writeTree(tree, place, this.#emitter);
  }

  /** Notes that all that is held is to be written, and says whether that is much. */
  #release(): boolean {
    const isMuch = this.#heldBytes > PART_LENGTH;
    this.#heldBytes = 0;
    return isMuch;
  }
}

/** `writeTree`, with a pause whenever a part is ready. */
function* writeInParts(tree: Tree, name: Name | undefined, emitter: Emitter): Generator<void> {
  if (tree.kind === Kind.Object)
    emitter.openObject(name, tree.text === undefined ? undefined : nameOf(tree.text), true);
  else if (tree.kind === Kind.Collection) emitter.openCollection(name);
  else return writeTree(tree, name, emitter);
  yield* writeRest(tree, emitter);
}

/** Writes the children of a container that is open, and closes it. */
function* writeRest({ kind, children = [] }: Tree, emitter: Emitter): Generator<void> {
  for (const child of children) {
    const name = kind === Kind.Object ? nameOf(child.name ?? "") : undefined;
    if (child.children) yield* writeInParts(child, name, emitter);
    else writeTree(child, name, emitter);
    if (emitter.length > PART_LENGTH) yield;
  }
  if (kind === Kind.Object) emitter.closeObject();
  else emitter.closeCollection();
}
