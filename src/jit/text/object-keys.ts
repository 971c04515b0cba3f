import type { Field, Plan } from "../../binding/objects/plan.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import { ID_FIELD } from "../../model/own-fields.js";
import type { Literal } from "../../model/plain-objects.js";
import { unitsOf } from "../../text/units.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { Punctuation } from "../../tokens/punctuation.js";
import { IDENTITY, Keys, NOT_READ } from "./keys.js";
import type { TypeNode } from "./type-node.js";

/** A field with one value, which says what class or version an object has, and which no property holds. */
export interface Header {
  readonly name: string;
  readonly value: Literal;
  readonly isRequired: boolean;
  readonly isWritten: boolean;
}

const isRequired = ({ resolved }: Field): boolean => resolved.isRead && !resolved.isOptional;

/** The fields of a class, of an object that `path` nests in one, or of a schema's object, as one format spells them. */
export class ObjectKeys {
  readonly plan: Plan;
  /** Only a class has one. */
  readonly model: ClassModel | undefined;
  readonly headers: readonly Header[];
  /** How the value of each header is spelt. */
  readonly headerValues: readonly Uint16Array[];
  /** The bracket, and any class name before it. */
  readonly opener: Uint16Array;
  /** What tells it from the other classes of its family: the opener, and any `$type`. */
  readonly lead: Uint16Array;
  /** The node of each field, by its index. */
  nodes: readonly TypeNode[] = [];
  readonly keys: Keys;
  readonly requiredCount: number;
  /** How many integers have a bit for each field, and for each header after them. */
  readonly words: number;
  /** An instance may have an `$id`. */
  hasIdentity = false;

  constructor(plan: Plan, model: ClassModel | undefined, headers: readonly Header[], punctuation: Punctuation) {
    const { fields } = plan;
    this.plan = plan;
    this.model = model;
    this.opener = unitsOf((model ? punctuation.spellClassName(model.name.text) : "") + punctuation.object.charAt(0));
    this.headers = headers;
    this.headerValues = headers.map(({ value }) => unitsOf(JSON.stringify(value)));
    this.keys = new Keys(punctuation, 100);
    const [first] = headers.map((each, at) => this.keys.add(each.name, fields.length + at, undefined, each.isRequired));
    const typeField = first?.name === TYPE_FIELD ? [...first.spelling, ...(this.headerValues[0] ?? [])] : [];
    this.lead = Uint16Array.of(...this.opener, ...typeField);
    this.requiredCount = fields.filter(isRequired).length + headers.filter((each) => each.isRequired).length;
    this.words = Math.ceil((fields.length + headers.length) / 32);
  }

  /** For a class that is read with `references`. */
  takeIdentity(): void {
    this.hasIdentity = true;
    this.keys.add(ID_FIELD, IDENTITY);
  }

  /** Takes the nodes of the fields. They come after the constructor, since a field's type may refer back to this object. */
  fill(nodes: readonly TypeNode[]): void {
    this.nodes = nodes;
    for (const field of this.plan.fields) {
      const { index, names, resolved } = field;
      for (const name of names) {
        if (resolved.isRead) this.keys.add(name, index, nodes[index], isRequired(field));
        else this.keys.add(name, NOT_READ);
      }
    }
  }
}
