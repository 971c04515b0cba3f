import { type XmlName, xmlName } from "./names.js";

/** One attribute of a start tag, with its offsets in the input. */
class Attribute {
  name: XmlName = xmlName("");
  value = "";
  start = 0;
  valueStart = 0;
  end = 0;
}

/** The latest start tag. It and its attributes are reused, so that reading allocates little. */
export class StartTag {
  name: XmlName = xmlName("");
  count = 0;
  isEmpty = false;
  start = 0;
  end = 0;
  readonly #attributes: Attribute[] = [];

  at(index: number): Attribute {
    return this.#attributes[index] as Attribute;
  }

  add(name: XmlName, value: string, start: number, valueStart: number, end: number): void {
    if (this.count === this.#attributes.length) this.#attributes.push(new Attribute());
    const attribute = this.at(this.count++);
    attribute.name = name;
    attribute.value = value;
    attribute.start = start;
    attribute.valueStart = valueStart;
    attribute.end = end;
  }

  /** Becomes a copy of `tag`, all of whose parts lie from `start` to `end`. */
  copy(tag: StartTag, start: number, end: number): this {
    this.name = tag.name;
    this.isEmpty = tag.isEmpty;
    this.start = start;
    this.end = end;
    this.count = 0;
    for (let at = 0; at < tag.count; at++) this.add(tag.at(at).name, tag.at(at).value, start, start, end);
    return this;
  }

  indexOf(name: string): number {
    for (let index = 0; index < this.count; index++) if (this.at(index).name.text === name) return index;
    return -1;
  }

  /** Takes the attribute `name` out, and returns its value. */
  remove(name: string): string | undefined {
    const index = this.indexOf(name);
    if (index < 0) return undefined;
    const removed = this.at(index);
    this.count--;
    for (let at = index; at < this.count; at++) this.#attributes[at] = this.at(at + 1);
    this.#attributes[this.count] = removed;
    return removed.value;
  }
}
