import { applyNaming } from "../../model/classes/naming.js";
import type { Naming } from "../../model/options/types.js";
import { groupBy } from "../../text/group-by.js";
import { type ClassDefinition, type Field, lineageOf } from "../model.js";
import { camelCase, Names } from "../names.js";

const NAMINGS = ["snake_case", "PascalCase", "kebab-case", "SCREAMING_SNAKE_CASE"] as const;

/** What every object has already. */
const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype));

/** The name of each field's property, and the `naming` that gives most of them their names in files. */
export class Properties {
  readonly #names = new Map<Field, string>();
  readonly #namings = new Map<ClassDefinition, Naming>();

  /** A base comes before its subclasses in `classes`. */
  constructor(classes: readonly ClassDefinition[]) {
    for (const definition of classes) this.#name(definition);
    for (const [base, family] of groupBy(classes, (each) => lineageOf(each)[0] as ClassDefinition)) {
      const fields = family.flatMap((each) => each.fields);
      const misses = (naming?: Naming): number => fields.filter((field) => this.#needsName(field, naming)).length;
      // One `name` is plainer than a rule.
      let fewest = misses() - 1;
      for (const naming of fewest > 0 ? NAMINGS : []) {
        const count = misses(naming);
        if (count < fewest) this.#namings.set(base, naming);
        fewest = Math.min(fewest, count);
      }
    }
  }

  nameOf(field: Field): string {
    return this.#names.get(field) as string;
  }

  /** The option `naming`, which only a class with no base declares. */
  namingOf(definition: ClassDefinition): Naming | undefined {
    return this.#namings.get(definition);
  }

  /** The option `name`, if the field needs it. */
  keyOf(field: Field, owner: ClassDefinition): string | undefined {
    return this.#needsName(field, this.namingOf(lineageOf(owner)[0] as ClassDefinition)) ? field.key : undefined;
  }

  #needsName(field: Field, naming: Naming | undefined): boolean {
    return field.key !== undefined && applyNaming(naming, this.nameOf(field)) !== field.key;
  }

  #name({ base, fields }: ClassDefinition): void {
    const inherited = base ? lineageOf(base).flatMap((each) => each.fields) : [];
    const names = new Names(inherited.map((field) => this.nameOf(field)));
    const wishOf = ({ name, key }: Field): string => {
      const wish = camelCase(name ?? key ?? "");
      return INHERITED.has(wish) ? `${wish}Value` : wish;
    };
    // A key that is a good name already keeps it.
    const isExact = (field: Field): number => Number(wishOf(field) === field.key);
    for (const field of fields.toSorted((a, b) => isExact(b) - isExact(a))) {
      this.#names.set(field, field.overrides ? this.nameOf(field.overrides) : names.take(wishOf(field)));
    }
  }
}
