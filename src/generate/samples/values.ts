// A summary of the samples' values. It grows with their variety, and not with their number.
import { VERSION_FIELD } from "../../model/own-fields.js";
import { detach } from "../../text/strings.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { spellingOf } from "../../tokens/reading/token-data.js";
import { Scalars } from "./scalars.js";

/** No class has more fields than this. Past it, keys are data, and are not remembered. */
const MOST_KEYS = 1000;

/** The objects at one place, or all those of one class name. */
export class Objects {
  readonly className: string | undefined;
  count = 0;
  /** The highest `$version`. */
  version = 0;
  readonly fields = new Map<string, Values>();
  /** Set once these turn out to be records. */
  entries: Values | undefined;

  constructor(className?: string) {
    this.className = className;
  }

  /** Where the values of `key` go. */
  at(key: string): Values {
    let values = this.entries ?? this.fields.get(key);
    if (values) return values;
    if (this.fields.size >= MOST_KEYS && this.className === undefined) return this.toRecord();
    values = new Values();
    this.fields.set(detach(key), values);
    return values;
  }

  toRecord(): Values {
    const entries = this.entries ?? new Values();
    this.entries = entries;
    for (const values of this.fields.values()) entries.merge(values);
    this.fields.clear();
    return entries;
  }

  merge(other: Objects): void {
    if (other === this) return;
    this.count += other.count;
    this.version = Math.max(this.version, other.version);
    if (other.entries) this.toRecord().merge(other.entries);
    for (const [key, values] of other.fields) this.at(key).merge(values);
  }
}

/** The values at one place. */
export class Values {
  count = 0;
  hasNull = false;
  /** Some were of a type that only describes itself, such as a `js.Map`. */
  hasOthers = false;
  readonly scalars = new Scalars();
  items: Values | undefined;
  /** Those with no class name. */
  objects: Objects | undefined;
  readonly classes = new Set<Objects>();

  merge(other: Values): void {
    this.count += other.count;
    this.hasNull ||= other.hasNull;
    this.hasOthers ||= other.hasOthers;
    this.scalars.merge(other.scalars);
    for (const each of other.classes) this.classes.add(each);
    if (other.items) {
      this.items ??= new Values();
      this.items.merge(other.items);
    }
    if (other.objects) {
      this.objects ??= new Objects();
      this.objects.merge(other.objects);
    }
  }
}

/** Takes the tokens of samples, one at a time. */
export class ValueSurvey {
  readonly root = new Values();
  readonly classes = new Map<string, Objects>();
  readonly #open: (Objects | Values)[] = [];

  add(token: Cursor): void {
    const { kind, className } = token;
    if (kind >= Kind.EndObject) {
      this.#open.pop();
      return;
    }
    const parent = this.#open.at(-1) ?? this.root;
    if (parent instanceof Objects && token.name === VERSION_FIELD && kind === Kind.Number) {
      parent.version = Math.max(parent.version, Number(spellingOf(token)));
    }
    // An empty cell of a table stands for a field that is absent.
    const isAbsent = kind === Kind.Null && token.untyped && parent instanceof Objects;
    const values = parent instanceof Objects ? parent.at(token.name ?? "") : parent;
    if (isAbsent) return;
    values.count++;
    if (kind === Kind.Null) values.hasNull = true;
    else if (kind === Kind.Boolean) values.scalars.addBoolean();
    else if (kind === Kind.Number) values.scalars.addNumber(spellingOf(token));
    else if (kind === Kind.Collection) {
      values.items ??= new Values();
      this.#open.push(values.items);
    } else if (kind === Kind.Object) {
      const objects = this.#objectsOf(values, className);
      objects.count++;
      this.#open.push(objects);
    } else if (token.untyped) values.scalars.addText(token.text, token.name);
    else values.scalars.addString(token.text);
  }

  #objectsOf(values: Values, className: string | undefined): Objects {
    if (className === undefined || className === "") {
      values.objects ??= new Objects();
      return values.objects;
    }
    if (className.startsWith("js.")) {
      values.hasOthers = true;
      return new Objects();
    }
    const objects = this.classes.get(className) ?? new Objects(detach(className));
    this.classes.set(objects.className as string, objects);
    values.classes.add(objects);
    return objects;
  }
}
