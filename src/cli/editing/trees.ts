import type { Observer } from "../../binding/observer.js";
import type { Mapper } from "../../edit/mapper.js";
import { isDirective } from "../../edit/xml/tags.js";
import { openCursor, openEmitter } from "../../format/open.js";
import { spaceBefore } from "../../markup/reading/nodes.js";
import { detach } from "../../text/strings.js";
import { FieldGatherer, objectTree } from "../../tokens/grouping.js";
import { Kind } from "../../tokens/kind.js";
import { Name, nameOf } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { Inference } from "../../tokens/reading/inference.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { node, readTree, type Tree, writeTree } from "../../tokens/tree.js";
import type { Emitter } from "../../tokens/writing/emitter.js";

/** A value in a document, with what a path needs to know of it in XML. */
export interface Entry extends Tree {
  readonly children: Entry[] | undefined;
  isAttribute?: boolean;
  /** It is named by its tag, so it can be given attributes and children. */
  isElement?: boolean;
  /** It is in our own XML, where a list is a collection, and not a name that repeats. */
  isOwn?: boolean;
  /** All the text in an element, with that of the elements in it. */
  allText?: string;
  /** It has text on both sides of an element. */
  hasSplitText?: boolean;
}

const AS_SPELT = new Inference({});

/**
 * Documents as trees, which need no types and keep every digit. With `marksAttributes`, an attribute of other people's XML
 * is written under the key `@name`, so that an edit tells it from an element.
 */
export function trees(marksAttributes = false): Mapper {
  return {
    read({ codec }, input, options) {
      const cursor = openCursor(codec, input, options);
      const roots: Entry[] = [];
      try {
        while (cursor.next() !== Kind.EndStream) roots.push(readEntry(cursor, codec.isMarkup === true));
      } catch (thrown) {
        throw cursor.explain(thrown);
      }
      return options.lines ? node(Kind.Collection, undefined, undefined, roots) : roots[0];
    },
    write({ codec }, value, options) {
      const out = openEmitter(codec, options);
      const marks = marksAttributes && Reflect.get(options, "style") === "elements";
      const writer = new EntryWriter(out, options.observer, marks);
      const entry = value as Entry;
      for (const root of options.lines ? (entry.children ?? []) : [entry]) writer.write(root, undefined);
      return out.take();
    },
  };
}

function readEntry(cursor: Cursor, isXml: boolean): Entry {
  const { kind, name } = cursor;
  if (kind === Kind.Object) return readObject(cursor, isXml);
  if (kind !== Kind.Collection) return readTree(cursor);
  const items: Entry[] = [];
  while (cursor.next() !== Kind.EndCollection) items.push(readEntry(cursor, isXml));
  return { ...node(kind, name, undefined, items), isOwn: isXml };
}

function readObject(cursor: Cursor, isXml: boolean): Entry {
  const { name, className, markup, end } = cursor;
  const gatherer = new FieldGatherer(AS_SPELT);
  let [hasData, isOwn, allText, runs] = [false, !markup, "", 0];
  for (let kind = cursor.next(); ; kind = cursor.next()) {
    if (markup) allText += spaceBefore(cursor);
    if (kind === Kind.EndObject) break;
    hasData ||= cursor.markup?.role !== "directive";
    if (kind === Kind.Text) {
      const text = detach(cursor.text);
      gatherer.addText(text);
      allText += text;
      if (text.trim() !== "") runs++;
      continue;
    }
    const isAttribute = isXml && kind < Kind.Text && cursor.start < end;
    const repeats = isElement(cursor);
    const field = readEntry(cursor, isXml);
    if (isAttribute) field.isAttribute = true;
    isOwn ||= !isAttribute && !repeats;
    allText += field.allText ?? "";
    gatherer.addField(field, repeats);
  }
  // Of a key that comes twice the last counts, as in a plain value.
  const fields = [...new Map(gatherer.finish().map((field) => [field.name, field])).values()];
  const entry = objectTree(name, className, markup, fields, hasData);
  if (!isXml) return entry;
  const hasSplitText = runs > 1 && fields.some((field: Entry) => !field.isAttribute && !field.name?.startsWith("$"));
  return { ...entry, isElement: markup?.role === "element", isOwn, allText, hasSplitText };
}

class EntryWriter {
  readonly #out: Emitter;
  readonly #observer: Observer | undefined;
  readonly #marksAttributes: boolean;

  constructor(out: Emitter, observer: Observer | undefined, marksAttributes: boolean) {
    this.#out = out;
    this.#observer = observer;
    this.#marksAttributes = marksAttributes;
  }

  write(entry: Entry, name: Name | undefined): void {
    const out = this.#out;
    const { kind, text, children } = entry;
    if (children) this.#observer?.enter?.(entry);
    if (!children) writeTree(entry, name, out);
    else if (kind === Kind.Collection) {
      out.openCollection(name);
      for (const item of children) this.write(item, undefined);
      out.closeCollection();
    } else {
      out.openObject(name, text === undefined ? undefined : nameOf(text), true);
      for (const field of children) this.#writeField(field, field.name ?? "");
      out.closeObject();
    }
  }

  #writeField(field: Entry, name: string): void {
    const marks = this.#marksAttributes && !isDirective(name);
    // An attribute and the elements of its name are read as one list.
    const [first, ...elements] = field.kind === Kind.Collection ? (field.children ?? []) : [field];
    if (!marks || !first?.isAttribute) this.write(field, nameOf(name));
    else {
      this.write(first, new Name(`@${name}`, { as: "attribute" }, name));
      if (elements.length > 0) this.write(node(Kind.Collection, name, undefined, elements), nameOf(name));
    }
  }
}
