import type { Layout } from "../../codecs/csv/layout.js";
import type { Row } from "../../codecs/csv/row.js";
import type { Notation, Shape } from "../../codecs/csv/shape.js";
import type { Binding } from "../binding/binding.js";
import { bindingOf } from "../binding/compile.js";
import { FAULT, usualKind, usualPlan } from "../jit/plain/usual.js";
import type { Program } from "../jit/program.js";
import type { Settings } from "../model/classes/settings.js";
import { type Described, describeType } from "../model/types/description.js";
import { detach } from "../text/strings.js";
import type { Type } from "../tokens/declared-type.js";
import { usualBoolean, usualNumber, usualTime } from "./usual-cells.js";

/** Has `binding` read one cell. */
export type ReadCell = (binding: Binding, shape: Shape, column: number) => unknown;

/** Makes the record of a row. It throws for any fault, and the binding then reads the row again to word the error. */
export type ReadRow = (row: Row, readCell: ReadCell) => unknown;

/** The kinds of type whose binding reads one token. */
const SCALARS = new Set("string number boolean bigint date bytes numberText enum".split(" "));

function isScalar(type: Type): boolean {
  const description = describeType(type);
  if (description["~kfor"] === "nullable") return isScalar(description.inner);
  return "converter" in description ? isScalar(description.converter.type) : SCALARS.has(description["~kfor"]);
}

function unsupported(): never {
  throw FAULT;
}

/** Generates the code that reads the rows under one header. It runs the user's code in the binding's order. */
export class RowCode {
  constructor(
    readonly program: Program,
    readonly settings: Settings,
    readonly notation: Notation,
  ) {}

  /** Throws if the type or the header has anything unusual. */
  compile(layout: Layout, type: Type): ReadRow {
    const binding = bindingOf(type);
    if (usualKind(binding) !== "class") unsupported();
    return this.program.compile("row, readCell", `return ${this.#value(layout, binding)};`);
  }

  /** The test that a cell of `layout` holds a value. */
  #isIn({ cells }: Layout): string {
    return `(${cells.map(([column, isText]) => `row.has(${column}, ${isText})`).join(" || ") || "false"})`;
  }

  /** The expression for the value of `layout`, which is not null. The binding of a secret is always asked. */
  #value(layout: Layout, binding: Binding, isSecret = false): string {
    const { column, fields, items } = layout;
    if (isScalar(binding.type)) return fields || items ? unsupported() : this.#cell(layout, binding, isSecret);
    if (isSecret || column >= 0) unsupported();
    const kind = usualKind(binding);
    if (kind === "nullable") return this.#value(layout, bindingOf((binding.type as Described<"nullable">).inner));
    if (kind === "list" && !fields) return this.#call(layout, () => this.#list(items ?? [], binding));
    return kind === "class" && !items ? this.#call(layout, () => this.#instance(fields ?? [], binding)) : unsupported();
  }

  #call(layout: Layout, body: () => string[]): string {
    return `${this.program.function(layout, "row, readCell", () => ["let value;", ...body()])}(row, readCell)`;
  }

  #cell({ column, shape }: Layout, binding: Binding, isSecret: boolean): string {
    const constant = (value: unknown): string => this.program.constant(value);
    const delegated = `readCell(${constant(binding)}, ${constant(shape)}, ${column})`;
    const usual = (call: string, result: string): string => `((value = ${call}) === value ? ${result} : ${delegated})`;
    const { decimal, delimiter } = this.notation;
    const { type } = binding;
    const inner = type["~kfor"] === "nullable" ? bindingOf(type.inner) : binding;
    switch (isSecret || !usualKind(binding) ? undefined : usualKind(inner)) {
      case "string":
        return `${constant(detach)}(row.cell(${column}))`;
      case "number": {
        const mark = (decimal ?? (delimiter === ";" ? "," : ".")).charCodeAt(0);
        return usual(`${constant(usualNumber)}(row, ${column}, ${mark}, ${!decimal && delimiter === ";"})`, "value");
      }
      case "boolean":
        return usual(`${constant(usualBoolean)}(row, ${column})`, "value === 1");
      case "date":
        return usual(`${constant(usualTime)}(row, ${column})`, "new Date(value)");
      default:
        return delegated;
    }
  }

  #list(items: readonly Layout[], { type }: Binding): string[] {
    const binding = bindingOf((type as Described<"list">).inner);
    if (items.some(({ shape }) => shape.isNullable)) unsupported();
    // V8 would allocate an array literal's results as long-lived, and a pushed array has room to spare.
    return [
      ...items.map((item, at) => `const has${at} = ${this.#isIn(item)};`),
      `const items = new Array(${["0", ...items.map((_, at) => `+has${at}`)].join(" + ")});`,
      "let count = 0;",
      ...items.map((item, at) => `if (has${at}) items[count++] = ${this.#value(item, binding)};`),
      "return items;",
    ];
  }

  #instance(layouts: readonly Layout[], { type }: Binding): string[] {
    const { program } = this;
    const plan = usualPlan(type as Described<"class">, this.settings, bindingOf) ?? unsupported();
    const model = plan.model ?? unsupported();
    if (model.declaration.subclasses.length > 0 || plan.fields.some((field) => field.fallback)) unsupported();
    const fault = `throw ${program.constant(FAULT)};`;
    const given = layouts.flatMap((layout) => {
      const field = plan.byName.get(layout.name as string) ?? unsupported();
      if (!field.resolved.isRead) return layout.fields || layout.items ? unsupported() : [];
      const { shape } = layout;
      const { isSecret } = field.resolved;
      const set = program.set(field, this.#value(layout, field.binding, isSecret));
      if (!shape.isNullable && !shape.isOptional && !shape.isScalar) return set;
      const setsNull = usualKind(field.binding) === "nullable";
      const ifEmpty = shape.isNullable
        ? setsNull
          ? program.set(field, "null")
          : unsupported()
        : shape.isOptional
          ? ""
          : fault;
      return `if ${this.#isIn(layout)} { ${set} } else { ${ifEmpty} }`;
    });
    const absent = plan.fields.filter(
      ({ name, isOptional, resolved }) =>
        resolved.isRead && !isOptional && !layouts.some((each) => each.name === name.text),
    );
    return [
      `if (${program.constant(model.declaration)}.subclasses.length > 0) ${fault}`,
      `const target = new ${program.constant(model.type)}();`,
      ...given,
      ...absent.map((field) => (usualKind(field.binding) === "list" ? program.set(field, "[]") : unsupported())),
      ...program.hooks(model, "afterRead", "target"),
      "return target;",
    ];
  }
}
