import { isNumberText } from "../../model/plain-objects.js";
import type { Description } from "../../model/types/description.js";
import { detach } from "../../text/strings.js";
import { Kind } from "../../tokens/kind.js";
import { mismatch, trimSpace } from "../../tokens/reading/scalars.js";
import { spellingOf } from "../../tokens/reading/token-data.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { writeDigits } from "./scalars.js";
import { scalarAt } from "./wrappers.js";

/** XML Schema also allows "+1.50", "007", ".5" and "5.", which no other format could write. */
export const respell = (text: string): string =>
  trimSpace(text)
    .replace(/^(?:\+|(-))?(?=\.?\d)0*(\d*)/, (_, sign = "", whole) => sign + (whole || 0))
    .replace(/^(-?\d+)\.(?=e|$)/i, "$1");

export function numberTextBinding(type: Description): Binding {
  return binding(type, {
    matches: isNumberText,
    read(cursor, reading) {
      const token = scalarAt(cursor, reading, "a number");
      const { kind, text, untypedText } = token;
      token.checkDigits(true);
      if (isNumberText(untypedText)) return detach(untypedText as string);
      const spelling =
        kind === Kind.Number ? spellingOf(token) : token.untyped && !isNumberText(text) ? respell(text) : text;
      const isScalar = kind === Kind.Number || kind === Kind.String;
      if (isScalar && spelling.length <= token.limits.numberLength && isNumberText(spelling)) return detach(spelling);
      throw mismatch(token, "a finite number");
    },
    write(value, name, writing) {
      if (typeof value !== "string") throw wrongValue(value, "a string that spells a number", name, writing);
      if (!isNumberText(value)) {
        const reason = 'This string is no finite number as JSON spells one, such as "12" or "-1.50".';
        throw writing.out.failNext(name, "type-mismatch", reason);
      }
      writeDigits(value, name, writing);
    },
  });
}
