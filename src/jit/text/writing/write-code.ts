import type { Plan } from "../../../binding/objects/plan.js";
import { isNumberText } from "../../../model/plain-objects.js";
import { TYPE_FIELD } from "../../../tokens/kind.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { literal, Program } from "../../program.js";
import { BAIL_OUT, COMMA, SPACE } from "../lexer.js";
import type { ObjectKeys } from "../object-keys.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { anyWriter } from "./any-writer.js";
import type { FallbackWriter } from "./fallback-writer.js";
import { KeyWriter } from "./key-writer.js";
import { type Output, Packed } from "./output.js";

/** Writes a value that stands inside `depth` others. It throws if the binding or the user's code does. */
export type Write = (value: unknown, depth: number, out: Output, fallback: FallbackWriter) => void;

/** With no line breaks; with a line for each child; or with lines that are filled up to a width. */
export type Layout = "compact" | "lines" | "filled";

/** So many items of a list are looked at to see that it cannot fit on a line. */
const ITEMS_AHEAD = 4;

/** Whether `value` is one of those that are being written, which makes a cycle. */
function isOpen(value: unknown, depth: number, { open }: FallbackWriter): boolean {
  for (let at = 0; at < depth; at++) if (open[at] === value) return true;
  return false;
}

/** How deeply `path` nests objects in that of `plan`. */
function nestingOf({ fields }: Plan): number {
  return Math.max(0, ...fields.map(({ nested }) => (nested ? 1 + nestingOf(nested) : 0)));
}

/** The fewest units that the fields of `plan` take on one line. Each has a colon, a space, a value, and a mark after it. */
function shortestOf({ fields }: Plan): number {
  const always = fields.filter(({ isWritten, resolved }) => isWritten && resolved.mustBeWritten);
  return always.reduce((sum, { name }) => sum + name.text.length + 5, -1);
}

/** Generates the code that writes a value of `root`. It runs the user's code in the binding's order. */
export function generateWrite(root: TypeNode, punctuation: Punctuation, isApi: boolean, layout: Layout): Write {
  const [isIndented, isFilled] = [layout !== "compact", layout === "filled"];
  const { object, collection } = punctuation;
  const writeAny = anyWriter(punctuation);
  const program = new Program();
  const PARAMETERS = "source, depth, out, fallback";
  const constant = (value: unknown): string => program.constant(value);
  const unit = (brackets: string, index: number): string => `out.unit(${brackets.charCodeAt(index)});`;
  // Other units could make a NaN, whose bits a copy need not keep.
  const fixed = (text: string): string =>
    /^[ -~]*$/.test(text) ? `out.packed(${constant(new Packed(text))});` : `out.text(${literal(text)});`;
  const child = (isLater: string): string =>
    isIndented ? `fallback.lines.child(depth, ${isLater});` : `if (${isLater}) out.unit(${COMMA});`;
  const close = (hasChildren: string): string => (isIndented ? `if (${hasChildren}) fallback.lines.close(depth);` : "");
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
        return ['typeof value === "boolean"', `{ if (value) ${fixed("true")} else ${fixed("false")} }`];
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
      return `if (value === null) ${fixed("null")} else ${write(node.inner as TypeNode)}`;
    }
    const delegate = `fallback.write(${constant(node.binding)}, value, depth);`;
    if (node.kind === NodeKind.Any) {
      const undeclared = `${constant(writeAny)}(value, depth, out, fallback, ${constant(node.binding)});`;
      return `if (fallback.style.converters) ${delegate} else ${undeclared}`;
    }
    const paths = (node.kind === NodeKind.Union ? node.cases : [node]).map(fastPath);
    return paths.reduceRight((rest, path) => (path ? `if (${path[0]}) ${path[1]} else ${rest}` : rest), delegate);
  };

  /** Says how much room the first items of a list need, as far as they are of its declared class. */
  const reserveItems = ({ plan, opener }: ObjectKeys): string[] => [
    "let least = -1;",
    `for (let at = 0; at < source.length && at < ${ITEMS_AHEAD}; at++) {`,
    "value = source[at];",
    `if (typeof value === "object" && value !== null && ${program.isExactly(plan)}) least += ${opener.length + shortestOf(plan) + 2};`,
    "}",
    "if (least > 0) fallback.lines.reserve(depth, least);",
  ];

  const listOf = (item: TypeNode): string[] => [
    unit(collection, 0),
    ...(isFilled && item.kind === NodeKind.Object ? reserveItems(item.objectKeys as ObjectKeys) : []),
    "for (let at = 0; at < source.length; at++) {",
    child("at > 0"),
    "value = source[at];",
    write(item),
    "}",
    close("source.length > 0"),
    unit(collection, 1),
  ];

  const closeObject = [close("!isFirst"), unit(object, 1)];

  const recordOf = (entry: TypeNode): string[] => [
    unit(object, 0),
    "let isFirst = true;",
    "for (const key of Object.keys(source)) {",
    "if ((value = source[key]) === undefined) continue;",
    child("!isFirst"),
    "isFirst = false;",
    `${constant(new KeyWriter(punctuation))}.write(key, out);`,
    isIndented ? `out.unit(${SPACE});` : "",
    write(entry),
    "}",
    ...closeObject,
  ];

  /** The statements that write all that comes before the value of the field `name`, and then `value`. */
  const keyOf = (name: string, value = ""): string => {
    const key = `${punctuation.spellFieldName(name)}:${isIndented ? " " : ""}${value}`;
    return isIndented
      ? `${child("!isFirst")} ${fixed(key)} isFirst = false;`
      : `if (isFirst) ${fixed(key)} else ${fixed(`,${key}`)} isFirst = false;`;
  };

  /** The test that a nested object would have anything in it. */
  const hasContent = ({ fields }: Plan): string =>
    fields
      .filter((field) => field.isWritten)
      .map((field) => (field.nested ? hasContent(field.nested) : `${program.get(field)} !== undefined`))
      .join(" || ") || "false";

  const objectOf = ({ plan, model, nodes, headers, opener }: ObjectKeys): string[] => [
    ...program.hooks(model, "beforeWrite", "source"),
    opener.length === 1 ? unit(object, 0) : fixed(String.fromCharCode(...opener)),
    isFilled && shortestOf(plan) > 0 ? `fallback.lines.reserve(depth, ${shortestOf(plan)});` : "",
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
