import type { ClassModel } from "../../../model/classes/class-model.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { Program } from "../../program.js";
import type { Key } from "../keys.js";
import { BAIL_OUT, COMMA, DEEPEST, FALSE, NULL, TRUE } from "../lexer.js";
import type { ObjectKeys } from "../object-keys.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { anyWriter } from "./any-writer.js";
import type { Output } from "./output.js";
import type { FallbackWriter } from "./writer.js";

/** Writes a value that stands inside `depth` others. It throws if the binding or the user's code does. */
export type Write = (value: unknown, depth: number, out: Output, fallback: FallbackWriter) => void;

/** Whether `value` is one of those that are being written, which makes a cycle. */
function isOpen(value: unknown, depth: number, { open }: FallbackWriter): boolean {
  for (let at = 0; at < depth; at++) if (open[at] === value) return true;
  return false;
}

/** Generates the code that writes a value of `root`. It runs the user's code in the binding's order. */
export function generateWrite(root: TypeNode, punctuation: Punctuation): Write {
  const { object, collection } = punctuation;
  const writeAny = anyWriter(punctuation);
  const program = new Program();
  const PARAMETERS = "source, depth, out, fallback";
  const constant = (value: unknown): string => program.constant(value);
  const unit = (brackets: string, index: number): string => `out.unit(${brackets.charCodeAt(index)});`;
  const call = (subject: object, body: () => string[]): string => {
    const lines = (): string[] => ["fallback.open[depth++] = source;", "let value;", ...body()];
    return `${program.function(subject, PARAMETERS, lines)}(value, depth, out, fallback);`;
  };

  /** The test that `value` must pass, and the statement that then writes it. */
  const fastPath = ({ kind, inner, objectKeys, values, conversion }: TypeNode): [string, string] | undefined => {
    switch (kind) {
      case NodeKind.String:
        return ['typeof value === "string"', "out.string(value);"];
      case NodeKind.Number:
        return ["Number.isFinite(value)", "out.number(value);"];
      case NodeKind.Boolean:
        return ['typeof value === "boolean"', `out.word(value ? ${constant(TRUE)} : ${constant(FALSE)});`];
      case NodeKind.Date:
        return ["value instanceof Date", "out.date(value);"];
      case NodeKind.Enum:
        return [`${constant(values)}.includes(value)`, "out.literal(value);"];
      case NodeKind.Converted: {
        const converter = constant(conversion?.converter);
        return [
          `${converter}.is?.(value) !== false && !${constant(isOpen)}(value, depth, fallback)`,
          `{ value = ${converter}.write(value); ${write(inner as TypeNode)} }`,
        ];
      }
      case NodeKind.List:
        return [`depth < ${DEEPEST} && Array.isArray(value)`, call(inner as TypeNode, () => listOf(inner as TypeNode))];
      case NodeKind.Object: {
        const model = (objectKeys as ObjectKeys).model as ClassModel;
        return [
          `depth < ${DEEPEST} && typeof value === "object" && value !== null && ${program.isExactly(model)}`,
          call(objectKeys as ObjectKeys, () => objectOf(objectKeys as ObjectKeys)),
        ];
      }
      default:
        return undefined;
    }
  };

  const write = (node: TypeNode): string => {
    if (node.kind === NodeKind.Nullable) {
      return `if (value === null) out.word(${constant(NULL)}); else ${write(node.inner as TypeNode)}`;
    }
    if (node.kind === NodeKind.Any)
      return `${constant(writeAny)}(value, depth, out, fallback, ${constant(node.binding)});`;
    const delegate = `fallback.write(${constant(node.binding)}, value, depth);`;
    const paths = (node.kind === NodeKind.Union ? node.cases : [node]).map(fastPath);
    return paths.reduceRight((rest, path) => (path ? `if (${path[0]}) ${path[1]} else ${rest}` : rest), delegate);
  };

  const listOf = (item: TypeNode): string[] => [
    unit(collection, 0),
    "for (let at = 0; at < source.length; at++) {",
    `if (at > 0) out.unit(${COMMA});`,
    "value = source[at];",
    write(item),
    "}",
    unit(collection, 1),
  ];

  const objectOf = ({ plan, model, fields, header, lead }: ObjectKeys): string[] => [
    ...program.hooks(model, "beforeWrite", "source"),
    `out.word(${constant(lead)});`,
    `let isFirst = ${!header};`,
    ...plan.fields.flatMap((field, index) => {
      const { spelling, node } = fields[index] as Key;
      const isTag = field.names.includes(model?.options.discriminator as string);
      return [
        `value = ${program.get(field)};`,
        isTag ? `if (value !== ${constant(model?.tag)}) throw ${constant(BAIL_OUT)};` : "",
        "if (value !== undefined) {",
        `out.word(isFirst ? ${constant(spelling)} : ${constant(Uint16Array.of(COMMA, ...spelling))});`,
        "isFirst = false;",
        write(node as TypeNode),
        field.isOptional ? "}" : `} else throw ${constant(BAIL_OUT)};`,
      ];
    }),
    unit(object, 1),
  ];

  return program.compile("value, depth, out, fallback", write(root));
}
