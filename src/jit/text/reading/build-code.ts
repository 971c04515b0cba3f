import type { Binding } from "../../../binding/binding.js";
import { tryRead } from "../../../binding/kinds/converter.js";
import type { Field } from "../../../binding/objects/plan.js";
import { judge } from "../../../binding/schemas/run.js";
import type { Described } from "../../../model/types/description.js";
import type { StandardSchema } from "../../../tokens/declared-type.js";
import { literal, Program } from "../../program.js";
import { GIVE_UP } from "../lexer.js";
import type { Layout } from "../object-keys.js";
import { Form, type Shape } from "../type-node.js";
import type { Tape } from "./tape.js";

/** Reads the value that starts at `index` in the text. */
export interface ReadHelper {
  /** The call has the option `classes`. */
  readonly listsClasses: boolean;
  readAny(index: number): unknown;
  read(binding: Binding, index: number): unknown;
}

/** Makes the value that is on a tape. It throws whatever the user's code does. */
export type Build = (tape: Tape, helper: ReadHelper) => unknown;

export function checked(schema: StandardSchema, value: unknown, takesOutput: boolean): unknown {
  const { issues, value: output } = judge(schema, value);
  if (issues) throw GIVE_UP;
  return takesOutput ? output : value;
}

/** A converter of our own gives nothing for what does not fit. */
function convertedByUs(conversion: Described<"converter">, stored: unknown): unknown {
  const value = tryRead(conversion, stored);
  if (!value) throw GIVE_UP;
  return value;
}

/** Generates the code that takes a value of `root` off a tape. It runs the user's code in the binding's order. */
export function generateBuild(root: Shape): Build {
  const program = new Program();
  const PARAMETERS = "tape, helper";
  const constant = (value: unknown): string => program.constant(value);
  const call = (subject: object, body: () => string[]): string =>
    `${program.function(subject, PARAMETERS, body)}(${PARAMETERS})`;
  const handOver = ({ binding }: Shape): string => `helper.read(${constant(binding)}, tape.int())`;

  const expression = (shape: Shape): string => {
    const inner = shape.inner as Shape;
    switch (shape.form) {
      case Form.String:
        return "tape.string()";
      case Form.Number:
        return "tape.number()";
      case Form.Boolean:
        return "tape.int() === 1";
      case Form.Date:
        return "new Date(tape.number())";
      case Form.Enum:
        return `${constant(shape.values)}[tape.int()]`;
      case Form.Nullable:
        return `(tape.int() === 1 ? null : ${expression(inner)})`;
      case Form.List:
        return call(shape, () => [
          "const length = tape.int();",
          "const items = new Array(length);",
          `for (let at = 0; at < length; at++) items[at] = ${expression(inner)};`,
          "return items;",
        ]);
      case Form.Object: {
        const layout = shape.layout as Layout;
        return `(tape.int() === 1 ? ${call(layout, () => objectOf(layout))} : ${handOver(shape)})`;
      }
      case Form.Union:
        return call(shape, () => [
          "switch (tape.int()) {",
          ...shape.cases.map((each, index) => `case ${index}: return ${expression(each)};`),
          "}",
        ]);
      case Form.Checked:
        return `${constant(checked)}(${constant(shape.schema)}, ${expression(inner)}, ${shape.takesOutput})`;
      case Form.Converted:
        return shape.conversion?.label
          ? `${constant(convertedByUs)}(${constant(shape.conversion)}, ${expression(inner)})`
          : `${constant(shape.conversion?.converter)}.read(${expression(inner)})`;
      case Form.Any:
        return "helper.readAny(tape.int())";
      case Form.Handed:
        return handOver(shape);
    }
  };

  const assign = (field: Field, value: string): string =>
    field.access ? `${constant(field)}.set(target, ${value});` : `target[${literal(field.property)}] = ${value};`;

  const objectOf = ({ plan, model, fields, words, header }: Layout): string[] => [
    ...Array.from({ length: words }, (_, word) => `const came${word} = tape.int();`),
    `const target = ${model ? `new ${constant(model.type)}()` : "{}"};`,
    "fields: for (;;) switch (tape.int()) {",
    ...plan.fields.map(
      (field, index) => `case ${index}: ${assign(field, expression(fields[index]?.shape as Shape))} break;`,
    ),
    header ? `case ${fields.length}: tape.int(); break;` : "",
    "default: break fields;",
    "}",
    ...plan.fields.flatMap((field, index) => {
      if (!field.fallback) return [];
      const fill = `const value = ${constant(field)}.fallback(); if (value !== undefined) ${assign(field, "value")}`;
      return `if (!(came${index >> 5} & ${1 << index})) { ${fill} }`;
    }),
    ...(model?.lineage ?? []).flatMap((options) =>
      options.afterRead ? `${constant(options)}.afterRead(target);` : [],
    ),
    "return target;",
  ];

  return program.compile(PARAMETERS, `return ${expression(root)};`);
}
