import type { Literal } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import { Form, traitsOf } from "../../model/types/traits.js";
import { Kind } from "../../tokens/kind.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { describeToken, toScalar, trimSpace } from "../../tokens/reading/scalars.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { readNull } from "./nullable.js";
import { scalarAt } from "./wrappers.js";

/** The member of `values` that the scalar at `cursor` is, or `undefined`. */
function findLiteral(values: readonly Literal[], cursor: Cursor): Literal | undefined {
  if (cursor.kind >= Kind.Object) return undefined;
  const { untypedText } = cursor;
  const byText = untypedText !== undefined && values.includes(untypedText) ? untypedText : undefined;
  // Converting would refuse text such as `1e999`, which no Number holds.
  if (untypedText !== undefined && values.every((value) => typeof value === "string")) return byText;
  const found = toScalar(cursor);
  const exact = values.find((value) => value === found);
  if (exact !== undefined || !cursor.untyped || typeof found !== "string") return exact === undefined ? byText : exact;
  const text = trimSpace(found);
  // A number has many spellings, such as `02`. With more digits than these, it could be rounded to another member.
  const number = /^[+-]?[\d.]{1,15}(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
  return values.find((value) => value !== null && `${value}` === text) ?? values.find((value) => value === number);
}

export function enumBinding(type: Described<"enum">): Binding {
  const { values, fallback } = type;
  const { label, forms } = traitsOf(type);
  const matches = (value: unknown): boolean => values.includes(value as Literal);
  return binding(type, {
    matches,
    read(cursor, reading) {
      if (isNull(cursor) && forms & Form.Null) return readNull(cursor, reading);
      const token = scalarAt(cursor, reading, label);
      const value = findLiteral(values, token);
      if (value !== undefined) return value;
      // A value of another kind is a fault in the data, not one that a newer program added.
      const form = token.kind === Kind.Number ? Form.Number : token.kind === Kind.String ? Form.String : 0;
      const asText = token.untypedText === undefined ? 0 : Form.String;
      if (fallback !== undefined && ((form && token.untyped) || forms & (form | asText))) return fallback;
      throw token.fail("invalid-value", `Expected ${label}, found ${describeToken(token)}.`);
    },
    write(value, name, writing) {
      const { out } = writing;
      if (!matches(value)) throw wrongValue(value, label, name, writing);
      // Beside strings, a number or a boolean must show what it is; and so must a number with several spellings.
      const isDeclared = writing.isDeclared && !(forms & Form.String) && Math.abs(Number(value)) < 2 ** 53;
      if (typeof value === "string") out.string(name, value);
      else if (typeof value === "number") out.number(name, spellNumber(value), isDeclared);
      else if (typeof value === "boolean") out.boolean(name, value, isDeclared);
      else out.null(name);
    },
  });
}
