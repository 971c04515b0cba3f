import { groupBy } from "../../text/group-by.js";
import { Code, type Definition, lineageOf, type Module, partsOf, type Shape, type Test, type Value } from "../model.js";

/** The definitions that a piece of the model names. */
class Uses {
  readonly found: Definition[] = [];
  readonly #hasRules: boolean;

  constructor(hasRules: boolean) {
    this.#hasRules = hasRules;
  }

  definition(definition: Definition): this {
    if (definition.kind === "constant") this.#value(definition.value);
    else if (definition.kind === "alias") this.shape(definition.shape);
    else {
      this.#value(definition.options);
      this.#tests(definition.tests);
      for (const { shape, options, initial } of definition.fields) this.shape(shape).#value([options, initial]);
    }
    return this;
  }

  shape(shape: Shape): this {
    if (shape.kind === "named") this.found.push(shape.definition);
    if (shape.kind === "code") this.#value([shape.declared, shape.type]);
    if (shape.kind === "choice") this.#value([shape.options, ...shape.alternatives.map(({ options }) => options)]);
    this.#tests(shape.facets?.tests);
    for (const part of partsOf(shape)) this.shape(part);
    return this;
  }

  #tests(tests: readonly Test[] = []): void {
    if (this.#hasRules) for (const { accepts } of tests) this.#value(accepts);
  }

  #value(value: Value): void {
    if (value instanceof Code) {
      for (const part of value.parts)
        if (typeof part !== "string" && part.kind !== "import" && part.kind !== "property") this.found.push(part);
    } else if (typeof value === "object" && value) for (const each of Object.values(value)) this.#value(each);
  }
}

/** What the module's roots reach. Constants come first; the others follow what they use, as far as cycles allow. */
export function inOrder({ root, exports = [], definitions }: Module, hasRules: boolean): Definition[] {
  const subclasses = groupBy(definitions, (each) => (each.kind === "class" ? each.base : undefined));
  const ordered = new Set<Definition>();
  const opened = new Set<Definition>();
  const declared = new Set<Definition>([...(root ? new Uses(hasRules).shape(root).found : []), ...exports]);
  const open = (definition: Definition): [Definition, Iterator<Definition>] => {
    const { found } = new Uses(hasRules).definition(definition);
    opened.add(definition);
    for (const each of found) declared.add(each);
    return [
      definition,
      (definition.kind === "class" && definition.base ? [definition.base, ...found] : found).values(),
    ];
  };
  // The set grows as it is walked. A chain of definitions may be longer than the call stack allows.
  for (const start of declared) {
    const stack = opened.has(start) ? [] : [open(start)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const [definition, uses] = top;
      const next = uses.next();
      if (next.done) {
        for (const each of definition.kind === "class" ? lineageOf(definition) : [definition]) ordered.add(each);
        stack.pop();
      } else if (!opened.has(next.value)) stack.push(open(next.value));
    }
    if (start.kind === "class") for (const subclass of subclasses.get(start) ?? []) declared.add(subclass);
  }
  return [...ordered].sort((a, b) => Number(b.kind === "constant") - Number(a.kind === "constant"));
}
