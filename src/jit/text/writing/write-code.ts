import type { Plan } from "../../../binding/objects/plan.js";
import { isNumberText } from "../../../model/plain-objects.js";
import { unitsOf } from "../../../text/units.js";
import { TYPE_FIELD } from "../../../tokens/kind.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { literal, Program } from "../../program.js";
import { spellKey } from "../keys.js";
import { BAIL_OUT, COMMA, FALSE, NULL, SPACE, TRUE } from "../lexer.js";
import type { ObjectKeys } from "../object-keys.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { anyWriter } from "./any-writer.js";
import type { FallbackWriter } from "./fallback-writer.js";
import { KeyWriter } from "./key-writer.js";
import type { Output } from "./output.js";

/** Writes a value that stands inside `depth` others. It throws if the binding or the user's code does. */
export type Write = (value: unknown, depth: number, out: Output, fallback: FallbackWriter) => void;

/** Whether `value` is one of those that are being written, which makes a cycle. */
function isOpen(value: unknown, depth: number, { open }: FallbackWriter): boolean {
  for (let at = 0; at < depth; at++) if (open[at] === value) return true;
  return false;
}

/** How deeply `path` nests objects in that of `plan`. */
function nestingOf({ fields }: Plan): number {
  return Math.max(0, ...fields.map(({ nested }) => (nested ? 1 + nestingOf(nested) : 0)));
}

/** Generates the code that writes a value of `root`. It runs the user's code in the binding's order. */
export function generateWrite(root: TypeNode, punctuation: Punctuation, isApi: boolean, isIndented: boolean): Write {
  const { object, collection } = punctuation;
  const writeAny = anyWriter(punctuation);
  const program = new Program();
  const PARAMETERS = "source, depth, out, fallback";
  const constant = (value: unknown): string => program.constant(value);
  const unit = (brackets: string, index: number): string => `out.unit(${brackets.charCodeAt(index)});`;
  const line = (depth: string): string => (isIndented ? `out.line(${depth});` : "");
  const digits = (text: string): string => `out.${isApi ? "string" : "digits"}(${text});`;
  const call = (subject: object, body: () => string[]): string => {
    const lines = (): string[] => ["fallback.open[depth++] = source;", "let value;", ...body()];
    return `${program.function(subject, PARAMETERS, lines)}(value, depth, out, fallback);`;
  };

  /** The test that `value` must pass, and the statement that then writes it. */
  const fastPath = ({ kind, inner, objectKeys, keys, values, conversion }: TypeNode): [string, string] | undefined => {
    switch (kind) {
      case NodeKind.String:
        return ['typeof value === "string"', "out.string(value);"];
      case NodeKind.Number:
        return ["Number.isFinite(value)", "out.number(value);"];
      case NodeKind.Boolean:
        return ['typeof value === "boolean"', `out.word(value ? ${constant(TRUE)} : ${constant(FALSE)});`];
      case NodeKind.Date:
        return ["value instanceof Date", "out.date(value);"];
      case NodeKind.BigInt:
        return ['typeof value === "bigint"', digits('"" + value')];
      case NodeKind.NumberText:
        return [`${constant(isNumberText)}(value)`, digits("value")];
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
        return [
          `depth < out.deepest && Array.isArray(value)`,
          call(inner as TypeNode, () => listOf(inner as TypeNode)),
        ];
      case NodeKind.Record: {
        const isPlain = `typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype`;
        return [
          `depth < out.deepest && ${isPlain} && value[${literal(TYPE_FIELD)}] === undefined`,
          call(keys as object, () => recordOf(inner as TypeNode)),
        ];
      }
      case NodeKind.Object: {
        const { plan } = objectKeys as ObjectKeys;
        return [
          `depth + ${nestingOf(plan)} < out.deepest && typeof value === "object" && value !== null && ${program.isExactly(plan)}`,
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
    const delegate = `fallback.write(${constant(node.binding)}, value, depth);`;
    if (node.kind === NodeKind.Any) {
      const undeclared = `${constant(writeAny)}(value, depth, out, fallback, ${constant(node.binding)});`;
      return `if (fallback.style.converters) ${delegate} else ${undeclared}`;
    }
    const paths = (node.kind === NodeKind.Union ? node.cases : [node]).map(fastPath);
    return paths.reduceRight((rest, path) => (path ? `if (${path[0]}) ${path[1]} else ${rest}` : rest), delegate);
  };

  const listOf = (item: TypeNode): string[] => [
    unit(collection, 0),
    "for (let at = 0; at < source.length; at++) {",
    `if (at > 0) out.unit(${COMMA});`,
    line("depth"),
    "value = source[at];",
    write(item),
    "}",
    isIndented ? "if (source.length > 0) out.line(depth - 1);" : "",
    unit(collection, 1),
  ];

  const closeObject = [isIndented ? "if (!isFirst) out.line(depth - 1);" : "", unit(object, 1)];

  const recordOf = (entry: TypeNode): string[] => [
    unit(object, 0),
    "let isFirst = true;",
    "for (const key of Object.keys(source)) {",
    "if ((value = source[key]) === undefined) continue;",
    `if (!isFirst) out.unit(${COMMA});`,
    "isFirst = false;",
    line("depth"),
    `${constant(new KeyWriter(punctuation))}.write(key, out);`,
    isIndented ? `out.unit(${SPACE});` : "",
    write(entry),
    "}",
    ...closeObject,
  ];

  /** The statements that write all that comes before the value of the field `name`, and then `fixed`. */
  const keyOf = (name: string, fixed = ""): string => {
    const key = [...spellKey(name, punctuation), ...(isIndented ? [SPACE] : []), ...unitsOf(fixed)];
    const first = constant(Uint16Array.from(key));
    return isIndented
      ? `out.line(depth, !isFirst); out.word(${first}); isFirst = false;`
      : `out.word(isFirst ? ${first} : ${constant(Uint16Array.of(COMMA, ...key))}); isFirst = false;`;
  };

  /** The test that a nested object would have anything in it. */
  const hasContent = ({ fields }: Plan): string =>
    fields
      .filter((field) => field.isWritten)
      .map((field) => (field.nested ? hasContent(field.nested) : `${program.get(field)} !== undefined`))
      .join(" || ") || "false";

  const objectOf = ({ plan, model, nodes, headers, opener }: ObjectKeys): string[] => [
    ...program.hooks(model, "beforeWrite", "source"),
    `out.word(${constant(opener)});`,
    "let isFirst = true;",
    ...headers.map(({ name, value, isWritten }) => (isWritten ? keyOf(name, JSON.stringify(value)) : "")),
    ...plan.fields.flatMap((field, index) => {
      const node = nodes[index] as TypeNode;
      const { mustBeWritten } = field.resolved;
      if (!field.isWritten) return [];
      if (field.nested) {
        return [
          `if (${mustBeWritten || hasContent(field.nested)}) {`,
          keyOf(field.name.text),
          "fallback.open[depth++] = undefined; {",
          ...objectOf(node.objectKeys as ObjectKeys),
          "} depth--; }",
        ];
      }
      const isTag = field.names.includes(model?.options.discriminator as string);
      return [
        `value = ${program.get(field)};`,
        isTag ? `if (value !== ${constant(model?.tag)}) throw ${constant(BAIL_OUT)};` : "",
        "if (value !== undefined) {",
        keyOf(field.name.text),
        write(node),
        mustBeWritten ? `} else throw ${constant(BAIL_OUT)};` : "}",
      ];
    }),
    ...closeObject,
  ];

  return program.compile("value, depth, out, fallback", write(root));
}
