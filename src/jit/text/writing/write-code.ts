import type { Binding } from "../../../binding/binding.js";
import { keptWith } from "../../../binding/kept.js";
import type { ClassModel } from "../../../model/classes/class-model.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { literal, Program } from "../../program.js";
import type { Key } from "../keys.js";
import { COMMA, DEEPEST, FALSE, GIVE_UP, NULL, TRUE } from "../lexer.js";
import type { Layout } from "../object-keys.js";
import { Form, type Shape } from "../type-node.js";
import { anyWriter } from "./any-writer.js";
import type { Output } from "./output.js";

/** Has the binding write what generated code does not expect. */
export interface WriteHelper {
  /** The objects and lists that are being written, by their depth. */
  readonly open: object[];
  write(binding: Binding, value: unknown, depth: number): void;
}

/** Writes a value that stands inside `depth` others. It throws if the binding or the user's code does. */
export type Write = (value: unknown, depth: number, out: Output, helper: WriteHelper) => void;

/** Whether `value` is one of those that are being written, which makes a cycle. */
function isOpen(value: unknown, depth: number, { open }: WriteHelper): boolean {
  for (let at = 0; at < depth; at++) if (open[at] === value) return true;
  return false;
}

/** Generates the code that writes a value of `root`. It runs the user's code in the binding's order. */
export function generateWrite(root: Shape, punctuation: Punctuation): Write {
  const { object, collection } = punctuation;
  const writeAny = anyWriter(punctuation);
  const program = new Program();
  const PARAMETERS = "source, depth, out, helper";
  const constant = (value: unknown): string => program.constant(value);
  const unit = (brackets: string, index: number): string => `out.unit(${brackets.charCodeAt(index)});`;
  const call = (subject: object, body: () => string[]): string => {
    const name = program.function(subject, PARAMETERS, () => [
      "helper.open[depth++] = source;",
      "let value;",
      ...body(),
    ]);
    return `${name}(value, depth, out, helper);`;
  };

  /** The test that `value` must pass, and the statement that then writes it. */
  const usualWay = ({ form, inner, layout, values, conversion }: Shape): [string, string] | undefined => {
    switch (form) {
      case Form.String:
        return ['typeof value === "string"', "out.string(value);"];
      case Form.Number:
        return ["Number.isFinite(value)", "out.number(value);"];
      case Form.Boolean:
        return ['typeof value === "boolean"', `out.word(value ? ${constant(TRUE)} : ${constant(FALSE)});`];
      case Form.Date:
        return ["value instanceof Date", "out.date(value);"];
      case Form.Enum:
        return [`${constant(values)}.includes(value)`, "out.literal(value);"];
      case Form.Converted: {
        const converter = constant(conversion?.converter);
        return [
          `${converter}.is?.(value) !== false && !${constant(isOpen)}(value, depth, helper)`,
          `{ value = ${converter}.write(value); ${write(inner as Shape)} }`,
        ];
      }
      case Form.List:
        return [`depth < ${DEEPEST} && Array.isArray(value)`, call(inner as Shape, () => listOf(inner as Shape))];
      case Form.Object: {
        const model = (layout as Layout).model as ClassModel;
        const isExact = `typeof value === "object" && value !== null && Object.getPrototypeOf(value) === ${constant(model.type.prototype)}`;
        const keepsNothing = `!(${constant(model.declaration)}.kept && ${constant(keptWith)}(value, ${constant(model)}))`;
        return [
          `depth < ${DEEPEST} && ${isExact} && ${keepsNothing}`,
          call(layout as Layout, () => objectOf(layout as Layout)),
        ];
      }
      default:
        return undefined;
    }
  };

  const write = (shape: Shape): string => {
    if (shape.form === Form.Nullable) {
      return `if (value === null) out.word(${constant(NULL)}); else ${write(shape.inner as Shape)}`;
    }
    if (shape.form === Form.Any) return `${constant(writeAny)}(value, depth, out, helper, ${constant(shape.binding)});`;
    const handOver = `helper.write(${constant(shape.binding)}, value, depth);`;
    const ways = (shape.form === Form.Union ? shape.cases : [shape]).map(usualWay);
    return ways.reduceRight((rest, way) => (way ? `if (${way[0]}) ${way[1]} else ${rest}` : rest), handOver);
  };

  const listOf = (item: Shape): string[] => [
    unit(collection, 0),
    "for (let at = 0; at < source.length; at++) {",
    `if (at > 0) out.unit(${COMMA});`,
    "value = source[at];",
    write(item),
    "}",
    unit(collection, 1),
  ];

  const objectOf = ({ plan, model, fields, header, lead }: Layout): string[] => [
    ...(model?.lineage ?? []).flatMap((options) =>
      options.beforeWrite ? `${constant(options)}.beforeWrite(source);` : [],
    ),
    `out.word(${constant(lead)});`,
    `let isFirst = ${!header};`,
    ...plan.fields.flatMap((field, index) => {
      const { spelling, shape } = fields[index] as Key;
      const isTag = field.names.includes(model?.options.discriminator as string);
      return [
        `value = ${field.access ? `${constant(field)}.get(source)` : `source[${literal(field.property)}]`};`,
        isTag ? `if (value !== ${constant(model?.tag)}) throw ${constant(GIVE_UP)};` : "",
        "if (value !== undefined) {",
        `out.word(isFirst ? ${constant(spelling)} : ${constant(Uint16Array.of(COMMA, ...spelling))});`,
        "isFirst = false;",
        write(shape as Shape),
        field.isOptional ? "}" : `} else throw ${constant(GIVE_UP)};`,
      ];
    }),
    unit(object, 1),
  ];

  return program.compile("value, depth, out, helper", write(root));
}
