import type { Bind, Binding } from "../../binding/binding.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import type { Settings } from "../../model/classes/settings.js";
import type { Described } from "../../model/types/description.js";
import type { Limits } from "../../text/limits.js";
import type { Type } from "../../tokens/declared-type.js";
import { Program } from "../program.js";
import { type Convert, DEEPEST, usualKind, versionedPlan } from "./usual.js";

/** A test that `value` must pass, and the expression that then converts it. */
export type FastPath = readonly [test: string, result: string];

/** What generated code for values in memory has in common, whichever way it converts them. */
export abstract class PlainCode<H> {
  protected readonly program = new Program();
  readonly #bind: Bind;
  protected readonly settings: Settings;
  protected readonly limits: Limits;

  constructor(bind: Bind, settings: Settings, limits: Limits) {
    this.limits = limits;
    this.#bind = bind;
    this.settings = settings;
  }

  /** Gives nothing if all the work would be the binding's. */
  compile(type: Type): Convert<H> | undefined {
    const root = this.#bind(type);
    return this.#fastPath(root) && this.program.compile("value, depth, context", `return ${this.#expression(root)};`);
  }

  /** The fast path for a kind of type that differs by direction. */
  protected abstract leaf(kind: string): FastPath | undefined;

  /** The test for an object of `plan`, beyond being one. */
  protected abstract isInstance(plan: Plan): string;

  /** The statements that convert `source`. `delegate` gives up on it, and must come before any of the user's code. */
  protected abstract instance(plan: Plan, model: ClassModel, delegate: string): string[];

  /** The expression that converts the `value` of `field`. */
  protected ofField({ binding, resolved }: Field): string {
    return resolved.rule ? this.#delegated(binding) : this.#expression(binding);
  }

  #expression(binding: Binding): string {
    const path = this.#fastPath(binding);
    return path ? `(${path[0]} ? ${path[1]} : ${this.#delegated(binding)})` : this.#delegated(binding);
  }

  #delegated(binding: Binding, value = "value", depth = "depth"): string {
    return `context.delegate(${this.program.constant(binding)}, ${value}, ${depth})`;
  }

  #fastPath(binding: Binding): FastPath | undefined {
    const kind = usualKind(binding);
    const inner = (): Binding => this.#bind((binding.type as Described<"list">).inner);
    switch (kind) {
      case "string":
        return [`typeof value === "string" && value.length <= ${this.limits.stringLength}`, "value"];
      case "number":
        return ["Number.isFinite(value)", "value"];
      case "boolean":
        return ['typeof value === "boolean"', "value"];
      case "enum": {
        const { values } = binding.type as Described<"enum">;
        const short = values.filter((value) => `${value}`.length <= this.limits.stringLength);
        return [`typeof value === "string" && ${this.program.constant(short)}.includes(value)`, "value"];
      }
      case "nullable":
        return ["true", `(value === null ? null : ${this.#expression(inner())})`];
      case "list":
        return this.#nested(binding.type, "Array.isArray(value) && value.constructor === Array", () => [
          "const items = new Array(source.length);",
          `for (let at = 0; at < items.length; at++) { value = source[at]; items[at] = ${this.#expression(inner())}; }`,
          "return items;",
        ]);
      case "class": {
        const plan = versionedPlan(binding.type as Described<"class">, this.settings, this.#bind, this.limits);
        const model = plan?.model;
        if (!model) return undefined;
        const test = `typeof value === "object" && value !== null && ${this.isInstance(plan)}`;
        return this.#nested(plan, test, () =>
          this.instance(plan, model, `return ${this.#delegated(binding, "source", "depth - 1")};`),
        );
      }
      default:
        return kind === undefined ? undefined : this.leaf(kind);
    }
  }

  #nested(subject: object, test: string, body: () => string[]): FastPath {
    const name = this.program.function(subject, "source, depth, context", () => ["let value;", ...body()]);
    return [`depth < ${Math.min(DEEPEST, this.limits.depth)} && ${test}`, `${name}(value, depth + 1, context)`];
  }
}
