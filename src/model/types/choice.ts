import { optionCheck, STRING } from "../../text/option-table.js";
import type { Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import type { FieldDeclaration } from "../classes/declaration.js";
import { FIELD, TYPE } from "../options/table.js";
import type { FieldOptions } from "../options/types.js";
import { isPlainObject } from "../plain-objects.js";
import { isOptions } from "../schemas/other-schemas.js";
import type { Description } from "./description.js";

/** An object with exactly one of the properties of `T`. Test a property for `undefined` to learn which. */
export type Choice<T> = { [K in keyof T]: Pick<T, K> & { [Other in Exclude<keyof T, K>]?: never } }[keyof T];

/** One alternative of `choiceOf`, with options. */
export interface Alternative extends Pick<FieldOptions, "name" | "aliases" | "xml" | "meta"> {
  /** The type of its value. */
  readonly type: Type;
}

const checkAlternative = /* @__PURE__ */ optionCheck<Alternative>(() => {
  const { name, aliases, xml, meta } = FIELD;
  return { type: TYPE, name, aliases, xml, meta };
});
const checkOptions = /* @__PURE__ */ optionCheck<{ namespace?: string }>(() => ({ namespace: STRING }));

const MOST_SHOWN = 12;

/**
 * One of several named values, as an object with one property: `{ iban: "…" }`. In XML each is an element, in `namespace`
 * unless it has its own. With `xml.as: "children"`, that element stands directly in the field's owner.
 */
export function choiceOf<const A extends Readonly<Record<string, Type | Alternative>>>(
  alternatives: A,
  options: { readonly namespace?: string } = {},
): TypeOf<Choice<{ -readonly [K in keyof A]: Infer<A[K] extends Type ? A[K] : A[K]["type" & keyof A[K]]> }>> {
  checkOptions(options);
  const fields = Object.entries(alternatives).map(([property, given]): FieldDeclaration => {
    const alternative = isOptions(given) ? (given as Alternative) : { type: given as Type };
    checkAlternative(alternative);
    const { type, xml, ...rest } = alternative;
    return { property, type, options: { ...rest, optional: true, xml: { as: "element", ...options, ...xml } } };
  });
  const is = (value: unknown): boolean => {
    const keys = isPlainObject(value) ? Object.keys(value).filter((key) => value[key] !== undefined) : [];
    return keys.length === 1 && Object.hasOwn(alternatives, keys[0] as string);
  };
  // With `members`, whatever looks for the classes that a type reaches finds those of the alternatives.
  const members = fields.map(({ type }) => type);
  const stored = {
    "~kfor": "object",
    fields,
    members,
    rest: undefined,
    takesClassName: false,
    isChoice: true,
    classOptions: { unknownFields: "error", xml: { form: "qualified" } },
  } as const;
  const shown = fields.slice(0, MOST_SHOWN).map(({ property, options }) => options.name ?? property);
  const description: Description = {
    "~kfor": "converter",
    converter: { type: stored, is, read: (value) => is(value) && value, write: (value) => value },
    label: `exactly one of ${shown.join(", ")}${fields.length > MOST_SHOWN ? ", …" : ""}`,
  };
  return description;
}
