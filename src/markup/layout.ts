import type { Field, Plan } from "../binding/objects/plan.js";
import { fieldFault } from "../model/fields.js";
import { Form } from "../model/traits.js";
import type { CodecWriter } from "../tokens/codec-writer.js";
import { TEXT_FIELD } from "../tokens/kind.js";

/** Where the fields of one plan stand in XML. */
export class Layout {
  /** By every name that a field may have, where several can share one. */
  readonly byXmlName = new Map<string, Field[]>();
  /** The fields that have their tag to themselves and ask nothing of it, so that there is nothing to weigh. */
  readonly byPlainTag = new Map<string, Field>();
  /** The field that takes an element's text. */
  readonly textField: Field | undefined;
  /** The fields in the order that our own XML has them; none if their options have to be weighed. */
  readonly expectedOrder: readonly Field[];
  readonly #fields: readonly Field[];
  #orderedFor: unknown = undefined;
  #order: readonly Field[] = [];

  constructor(plan: Plan) {
    const { fields } = plan;
    this.#fields = fields;
    for (const field of fields) {
      checkOptions(field, plan);
      for (const name of new Set([...field.names, field.name.xmlText])) {
        this.byXmlName.set(name, [...(this.byXmlName.get(name) ?? []), field]);
      }
    }
    for (const [tag, [field, rival]] of this.byXmlName) {
      const { as = "element", namespace } = field?.name.xml ?? {};
      if (field && !rival && as === "element" && namespace === undefined) this.byPlainTag.set(tag, field);
    }
    this.textField = fields.find(({ name }) => name.xml?.as === "text" || name.text === TEXT_FIELD);
    const hasOptions = this.textField !== undefined || fields.some(({ name }) => name.xml !== undefined);
    this.expectedOrder = hasOptions ? [] : this.#sorted(isScalar);
  }

  /** The fields in the order that `writer` wants them. */
  orderFor(writer: CodecWriter): readonly Field[] {
    const { goesFirst } = writer;
    if (!goesFirst) return this.#fields;
    if (this.#orderedFor !== goesFirst) {
      this.#order = this.#sorted((field) => goesFirst.call(writer, field.name, isScalar(field)));
      this.#orderedFor = goesFirst;
    }
    return this.#order;
  }

  #sorted(goesFirst: (field: Field) => boolean): Field[] {
    return [...this.#fields.filter(goesFirst), ...this.#fields.filter((field) => !goesFirst(field))];
  }
}

function isScalar({ binding }: Field): boolean {
  return binding.forms < Form.Record;
}

function checkOptions({ name, property, binding, isOptional }: Field, { byName, rules }: Plan): void {
  if (name.xml?.item !== undefined && !binding.list) {
    throw fieldFault(rules.owner, property, "the option `xml.item` is for a list.");
  }
  const other = name.xml?.as === "attribute" && name.text !== name.xmlText ? byName.get(name.xmlText) : undefined;
  if (!other?.isOptional || other.binding.list || !isOptional) return;
  const reason = `it and the attribute ${name.xmlText} are both optional, so our own XML could not tell them apart`;
  throw fieldFault(rules.owner, other.property, `${reason}. Give the property another name.`);
}

export function layoutOf(plan: Plan): Layout {
  plan.fitted ??= new Layout(plan);
  return plan.fitted as Layout;
}
