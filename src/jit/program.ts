import { keptWith } from "../binding/kept.js";
import type { Field, Plan } from "../binding/objects/plan.js";
import type { ClassModel } from "../model/classes/class-model.js";

/** `text` as a string literal. It is the only way for a name to enter generated code. */
export const literal: (text: string) => string = JSON.stringify;

/** The source of some functions, and the values that they refer to. */
export class Program {
  readonly #constants = new Map<unknown, string>();
  readonly #functions = new Map<object, string>();
  readonly #sources: string[] = [];

  /** The name by which the code can refer to `value`. */
  constant(value: unknown): string {
    const name = this.#constants.get(value) ?? `c${this.#constants.size}`;
    this.#constants.set(value, name);
    return name;
  }

  /** The name of the one function for `subject`. Its body may call it. */
  function(subject: object, parameters: string, body: () => string[]): string {
    const known = this.#functions.get(subject);
    if (known) return known;
    const name = `f${this.#functions.size}`;
    this.#functions.set(subject, name);
    const lines = body();
    this.#sources.push(`const ${name} = (${parameters}) => {\n${lines.join("\n")}\n};`);
    return name;
  }

  /** The expression that gets `field` from `source`. */
  get(field: Field): string {
    return field.accessors ? `${this.constant(field)}.get(source)` : `source[${literal(field.property)}]`;
  }

  /** The statement that sets `field` of `target`. */
  set(field: Field, value: string): string {
    if (field.accessors) return `${this.constant(field)}.set(target, ${value});`;
    return `target[${literal(field.property)}] = ${value};`;
  }

  /** The statements that call a hook of each class in the lineage of `model`. */
  hooks(model: ClassModel | undefined, hook: "afterRead" | "beforeWrite", instance: string): string[] {
    return (model?.lineage ?? []).flatMap((each) => (each[hook] ? `${this.constant(each)}.${hook}(${instance});` : []));
  }

  /** The test that the object `value` is of exactly the class of `plan`, and has no keys but its fields. */
  isExactly(plan: Plan): string {
    const model = plan.model as ClassModel;
    const { otherKeys } = plan;
    if (otherKeys?.resolved.mustBeWritten) return "false";
    const kept = `${this.constant(model.declaration)}.kept && ${this.constant(keptWith)}(value, ${this.constant(model)})`;
    const noOthers = otherKeys?.isWritten ? ` && ${this.constant(otherKeys)}.get(value) === undefined` : "";
    return `Object.getPrototypeOf(value) === ${this.constant(model.type.prototype)} && !(${kept})${noOthers}`;
  }

  /** Compiles it all, and gives the function with `body`. */
  compile<F>(parameters: string, body: string): F {
    const constants = `const [${[...this.#constants.values()].join(", ")}] = constants;`;
    const source = ['"use strict";', constants, ...this.#sources, `return (${parameters}) => {\n${body}\n};`];
    return new Function("constants", source.join("\n"))([...this.#constants.keys()]);
  }
}
