import { tryRead } from "../../../binding/kinds/converter.js";
import type { Field } from "../../../binding/objects/plan.js";
import { carryKept } from "../../../binding/schemas/carry.js";
import { asyncRules, runSchema } from "../../../binding/schemas/run.js";
import type { ResolvedClass } from "../../../model/classes/resolved.js";
import type { Rule } from "../../../model/options/types.js";
import { setKey, tagOf } from "../../../model/plain-objects.js";
import type { Described } from "../../../model/types/description.js";
import { detach } from "../../../text/strings.js";
import type { StandardSchema } from "../../../tokens/declared-type.js";
import { Program } from "../../program.js";
import { BAIL_OUT } from "../lexer.js";
import { Migrator } from "../migration/migrator.js";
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
  if (!takesOutput) return value;
  carryKept(value, output, schema as StandardSchema);
  return output;
}

function addEntry(record: Record<string, unknown>, key: string, value: unknown): void {
  if (Object.hasOwn(record, key)) throw BAIL_OUT;
  setKey(record, key, value);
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
  const delegate = ({ binding }: TypeNode): string => `fallback.read(${constant(binding)}, tape.int(), tape.int())`;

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
      case NodeKind.BigInt:
        return "BigInt(tape.slice())";
      case NodeKind.NumberText:
        return `${constant(detach)}(tape.slice())`;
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
        const other =
          (objectKeys.model?.version ?? 1) > 1
            ? `${constant(new Migrator(node.binding, objectKeys.plan))}.read(tape.int(), tape.int(), fallback)`
            : delegate(node);
        return `(tape.int() === 1 ? ${call(objectKeys, () => objectOf(objectKeys))} : ${other})`;
      }
      case NodeKind.Record: {
        const entries = call(node, () => [
          "const record = {};",
          `for (let at; (at = tape.int()) >= 0; ) ${constant(addEntry)}(record, tape.names[at], ${expression(inner)});`,
          "return record;",
        ]);
        return `(tape.int() === 1 ? ${entries} : ${delegate(node)})`;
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
        return "fallback.readAny(tape.int(), tape.int())";
      default:
        return delegate(node);
    }
  };

  /** The statements that take the fields of an object off the tape. `store` gives the one for a value. */
  const fieldsOf = ({ plan, nodes, words }: ObjectKeys, store: (field: Field, value: string) => string): string[] => [
    ...Array.from({ length: words }, (_, word) => `const came${word} = tape.int();`),
    "for (let index; (index = tape.int()) >= 0; ) switch (index) {",
    ...plan.fields.flatMap((field, index) => {
      const node = nodes[index] as TypeNode;
      if (!field.resolved.isRead) return [];
      const read = field.nested ? fieldsOf(node.objectKeys as ObjectKeys, store) : [store(field, expression(node))];
      return [`case ${index}: {`, ...read, "} break;"];
    }),
    "}",
    ...plan.fields.flatMap((field, index) => {
      if (!field.fallback || !field.resolved.isRead) return [];
      const fill = `const value = ${constant(field)}.fallback(); if (value !== undefined) ${store(field, "value")}`;
      return `if (!(came${index >> 5} & ${1 << index})) { ${fill} }`;
    }),
  ];

  /** Where some fields stand in nested objects, all wait, and are set in the order of their declarations. */
  const assembled = (objectKeys: ObjectKeys): string[] => {
    const { members } = objectKeys.plan.resolved as ResolvedClass;
    const setters: string[] = [];
    const reads = fieldsOf(objectKeys, (field, value) => {
      const at = members.indexOf(field.resolved.route[0] as (typeof members)[0]);
      setters[at] = `if (has${at}) ${program.set(field, `value${at}`)}`;
      return `value${at} = ${value}; has${at} = true;`;
    });
    return [...members.map((_, at) => `let value${at}, has${at} = false;`), ...reads, ...setters.flat()];
  };

  const objectOf = (objectKeys: ObjectKeys, { plan, model } = objectKeys): string[] => [
    `const target = ${model ? `new ${constant(model.type)}()` : "{}"};`,
    objectKeys.hasIdentity ? "fallback.noteId(tape.int(), target);" : "",
    ...(plan.isFlat ? fieldsOf(objectKeys, (field, value) => program.set(field, value)) : assembled(objectKeys)),
    ...program.hooks(model, "afterRead", "target"),
    "return target;",
  ];

  return program.compile(PARAMETERS, `return ${expression(root)};`);
}
