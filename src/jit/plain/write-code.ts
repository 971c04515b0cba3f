import type { Binding } from "../../binding/binding.js";
import { keptWith } from "../../binding/kept.js";
import type { Plan } from "../../binding/objects/plan.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import { formatDate } from "../../model/types/dates.js";
import { literal } from "../program.js";
import { PlainCode, type Way } from "./code.js";
import { FAULT, type Helper } from "./usual.js";

export interface WriteHelper extends Helper {
  /** Under the option `native`: whether `value` stays as it is. Every valid Date does. */
  readonly keeps: ((type: Binding, value: unknown) => boolean) | undefined;
  /** Writes a value that nothing declares. */
  undeclared(value: unknown, depth: number): unknown;
}

export function fromDate(date: Date, { keeps }: WriteHelper): unknown {
  const time = date.getTime();
  if (Number.isNaN(time)) throw FAULT;
  return keeps ? date : formatDate(time);
}

/** Generates `toPlain` for one type. It runs the user's code in the binding's order, which is that of the fields. */
export class WriteCode extends PlainCode<WriteHelper> {
  protected leaf(kind: string): Way | undefined {
    if (kind === "any") return ["true", "helper.undeclared(value, depth)"];
    return kind === "date" ? ["value instanceof Date", `${this.constant(fromDate)}(value, helper)`] : undefined;
  }

  protected isInstance(model: ClassModel): string {
    const keepsSome = `${this.constant(model.declaration)}.kept && ${this.constant(keptWith)}(value, ${this.constant(model)})`;
    return `Object.getPrototypeOf(value) === ${this.constant(model.type.prototype)} && !(${keepsSome})`;
  }

  protected instance(plan: Plan, model: ClassModel): string[] {
    return [
      ...this.hooks(model, "beforeWrite", "source"),
      "const target = {};",
      ...plan.fields
        .filter((field) => field.isWritten)
        .flatMap((field) => [
          `value = ${field.access ? `${this.constant(field)}.get(source)` : `source[${literal(field.property)}]`};`,
          `if (value !== undefined) target[${literal(field.name.text)}] = ${this.ofField(field)};`,
          field.resolved.mustBeWritten ? `else throw ${this.constant(FAULT)};` : "",
        ]),
      "return target;",
    ];
  }
}
