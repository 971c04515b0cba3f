import type { Plan } from "../../binding/objects/plan.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import type { ResolvedClass } from "../../model/classes/resolved.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { literal } from "../program.js";
import { type FastPath, PlainCode } from "./code.js";
import { FAULT } from "./usual.js";
import { fromDate, type PlainWriting } from "./writing.js";

/** Generates `toPlain` for one type. It runs the user's code in the binding's order, which is that of the fields. */
export class WriteCode extends PlainCode<PlainWriting> {
  protected leaf(kind: string): FastPath | undefined {
    if (kind === "any") return ["true", "context.undeclared(value, depth)"];
    return kind === "date"
      ? ["value instanceof Date", `${this.program.constant(fromDate)}(value, context)`]
      : undefined;
  }

  protected isInstance(plan: Plan): string {
    return this.program.isExactly(plan);
  }

  protected instance(plan: Plan, model: ClassModel): string[] {
    const { version } = (plan.resolved as ResolvedClass).header;
    return [
      ...this.program.hooks(model, "beforeWrite", "source"),
      version === undefined ? "const target = {};" : `const target = { ${literal(VERSION_FIELD)}: ${version} };`,
      ...plan.fields
        .filter((field) => field.isWritten)
        .flatMap((field) => [
          `value = ${this.program.get(field)};`,
          `if (value !== undefined) target[${literal(field.name.text)}] = ${this.ofField(field)};`,
          field.resolved.mustBeWritten ? `else throw ${this.program.constant(FAULT)};` : "",
        ]),
      "return target;",
    ];
  }
}
