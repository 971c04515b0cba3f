import { tryRead } from "../../../binding/kinds/converter.js";
import { asyncRules, runSchema } from "../../../binding/schemas/run.js";
import type { Rule } from "../../../model/options/types.js";
import { tagOf } from "../../../model/plain-objects.js";
import type { Described } from "../../../model/types/description.js";
import { Program } from "../../program.js";
import { BAIL_OUT } from "../lexer.js";
import type { ObjectKeys } from "../object-keys.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import type { Tape } from "./tape.js";
import type { FallbackReader } from "./try-read.js";

/** Makes the value that is on a tape. It throws whatever the user's code does. */
export type Build = (tape: Tape, fallback: FallbackReader) => unknown;

export function checked(schema: Rule, value: unknown, takesOutput: boolean): unknown {
  if (asyncRules.has(schema) || tagOf(schema) === "AsyncFunction") throw BAIL_OUT;
  const { issues, value: output } = runSchema(schema, value);
  if (issues) throw BAIL_OUT;
  return takesOutput ? output : value;
}

/** A converter of our own gives nothing for what does not fit. */
function convertedByUs(conversion: Described<"converter">, stored: unknown): unknown {
  const value = tryRead(conversion, stored);
  if (!value) throw BAIL_OUT;
  return value;
}

/** Generates the code that takes a value of `root` off a tape. It runs the user's code in the binding's order. */
export function generateBuild(root: TypeNode): Build {
  const program = new Program();
  const PARAMETERS = "tape, fallback";
  const constant = (value: unknown): string => program.constant(value);
  const call = (subject: object, body: () => string[]): string =>
    `${program.function(subject, PARAMETERS, body)}(${PARAMETERS})`;
  const delegate = ({ binding }: TypeNode): string => `fallback.read(${constant(binding)}, tape.int())`;

  const expression = (node: TypeNode): string => {
    const inner = node.inner as TypeNode;
    switch (node.kind) {
      case NodeKind.String:
        return "tape.string()";
      case NodeKind.Number:
        return "tape.number()";
      case NodeKind.Boolean:
        return "tape.int() === 1";
      case NodeKind.Date:
        return "new Date(tape.number())";
      case NodeKind.Enum:
        return `${constant(node.values)}[tape.int()]`;
      case NodeKind.Nullable:
        return `(tape.int() === 1 ? null : ${expression(inner)})`;
      case NodeKind.List:
        return call(node, () => [
          "const length = tape.int();",
          "const items = new Array(length);",
          `for (let at = 0; at < length; at++) items[at] = ${expression(inner)};`,
          "return items;",
        ]);
      case NodeKind.Object: {
        const objectKeys = node.objectKeys as ObjectKeys;
        return `(tape.int() === 1 ? ${call(objectKeys, () => objectOf(objectKeys))} : ${delegate(node)})`;
      }
      case NodeKind.Union:
        return call(node, () => [
          "switch (tape.int()) {",
          ...node.cases.map((each, index) => `case ${index}: return ${expression(each)};`),
          "}",
        ]);
      case NodeKind.Checked:
        return `${constant(checked)}(${constant(node.schema)}, ${expression(inner)}, ${node.takesOutput})`;
      case NodeKind.Converted:
        return node.conversion?.label
          ? `${constant(convertedByUs)}(${constant(node.conversion)}, ${expression(inner)})`
          : `${constant(node.conversion?.converter)}.read(${expression(inner)})`;
      case NodeKind.Any:
        return "fallback.readAny(tape.int())";
      case NodeKind.Delegated:
        return delegate(node);
    }
  };

  const objectOf = ({ plan, model, fields, words, header }: ObjectKeys): string[] => [
    ...Array.from({ length: words }, (_, word) => `const came${word} = tape.int();`),
    `const target = ${model ? `new ${constant(model.type)}()` : "{}"};`,
    "fields: for (;;) switch (tape.int()) {",
    ...plan.fields.map(
      (field, index) => `case ${index}: ${program.set(field, expression(fields[index]?.node as TypeNode))} break;`,
    ),
    header ? `case ${fields.length}: tape.int(); break;` : "",
    "default: break fields;",
    "}",
    ...plan.fields.flatMap((field, index) => {
      if (!field.fallback) return [];
      const fill = `const value = ${constant(field)}.fallback(); if (value !== undefined) ${program.set(field, "value")}`;
      return `if (!(came${index >> 5} & ${1 << index})) { ${fill} }`;
    }),
    ...program.hooks(model, "afterRead", "target"),
    "return target;",
  ];

  return program.compile(PARAMETERS, `return ${expression(root)};`);
}
