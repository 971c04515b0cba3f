import type { AliasDefinition, ClassDefinition } from "../model.js";
import { pascalCase } from "../names.js";
import { Classes } from "./classes.js";
import { Types } from "./complex-types.js";
import { Content } from "./content.js";
import { Hierarchy } from "./hierarchy.js";
import { Namespaces } from "./namespaces.js";
import type { Node } from "./nodes.js";
import type { SchemaSet } from "./schema-set.js";
import { SimpleShapes } from "./simple-shapes.js";

type Named = ClassDefinition | AliasDefinition;

/** The definitions of a module, each with a second name for when another has its first. */
class DefinitionNames {
  readonly #wishes: { definition: Named; rank: number; second: string }[] = [];
  readonly #entries: ReadonlySet<string>;

  constructor(entries: ReadonlySet<string>) {
    this.#entries = entries;
  }

  /** `namespace` is that of a type that has a name in the schema. Those come first, and of them the main schema's. */
  add(definition: Named, namespace: string | undefined, second: string): void {
    this.#wishes.push({
      definition,
      second,
      rank: namespace === undefined ? 2 : Number(!this.#entries.has(namespace)),
    });
  }

  /** Renames those that would clash, and gives all in the order of their claims. */
  settle(): Named[] {
    const taken = new Set<string>();
    return this.#wishes
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ definition, second }) => {
        if (taken.has(pascalCase(definition.name))) definition.name = second;
        taken.add(pascalCase(definition.name));
        return definition;
      });
  }
}

/** The parts of one run of the generator, which call each other. */
export class Context {
  readonly set: SchemaSet;
  readonly types: Types;
  readonly hierarchy: Hierarchy;
  readonly namespaces: Namespaces;
  readonly names: DefinitionNames;
  readonly simpleShapes: SimpleShapes;
  readonly content: Content = new Content(this);
  readonly classes: Classes = new Classes(this);
  readonly #waiting: (() => void)[] = [];

  constructor(set: SchemaSet) {
    this.set = set;
    this.types = new Types(set);
    this.hierarchy = new Hierarchy(set, this.types);
    this.namespaces = new Namespaces(set);
    this.names = new DefinitionNames(set.entries);
    this.simpleShapes = new SimpleShapes(set);
  }

  /** Puts off `work`, since types hold each other in circles, and in chains longer than the call stack. */
  later(work: () => void): void {
    this.#waiting.push(work);
  }

  /** Does the work that was put off, and any that this puts off. */
  finish(): void {
    for (const work of this.#waiting) work();
  }

  /** Warns of the keys of an element that a document can have. */
  noteConstraints(declaration: Node): void {
    for (const part of declaration.parts) {
      if (/^(?:key|keyref|unique)$/.test(part.kind))
        this.set.warn(part, `The ${part.tag} ${part.name} is not checked.`);
    }
  }
}
