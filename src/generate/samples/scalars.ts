// What the scalars at one place have been, and the type that reads them all without loss.
import { parseDate } from "../../model/types/dates.js";
import { DAY, type Shape } from "../model.js";

/** What a scalar can be. Of text, each is a reading of it. */
const Is = {
  boolean: 1,
  number: 2,
  longInteger: 4,
  longDecimal: 8,
  fraction: 16,
  instant: 32,
  day: 64,
  text: 128,
} as const;
const NUMBERS = Is.number | Is.longInteger | Is.longDecimal | Is.fraction;

/** With a zone, and no more digits than a Date holds. */
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d(?:\.\d{1,3}0*)?(?:Z|[+-]\d\d:\d\d)$/;
/** A sign, a leading zero or an exponent would not be written back. */
const PLAIN_NUMBER = /^(?:0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.\d+)$/;

function kindOfString(text: string): number {
  const kind = INSTANT.test(text) ? Is.instant : /^\d{4}-\d\d-\d\d$/.test(text) ? Is.day : Is.text;
  try {
    return kind === Is.text || Number.isNaN(parseDate(text).getTime()) ? Is.text : kind;
  } catch {
    return Is.text;
  }
}

const digitsOf = (spelling: string): string => spelling.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");

function kindOfNumber(spelling: string): number {
  const value = Number(spelling);
  if (/^-?\d+$/.test(spelling)) return Number.isSafeInteger(value) ? Is.number : Is.longInteger;
  const digits = digitsOf(spelling);
  // Seventeen digits are how many programs write a double.
  const isExact =
    Number.isFinite(value) &&
    (digits.length <= 15 || [`${value}`, value.toPrecision(17)].some((each) => digitsOf(each) === digits));
  return isExact || /^-?(?:inf|nan)$/.test(spelling) ? Is.fraction : Is.longDecimal;
}

/** The scalars at one place. */
export class Scalars {
  #typed = 0;
  /** Of text that its format gives no type, as in XML and CSV. */
  #untyped = 0;

  addBoolean(): void {
    this.#typed |= Is.boolean;
  }

  addNumber(spelling: string): void {
    this.#typed |= kindOfNumber(spelling);
  }

  addString(text: string): void {
    if (!(this.#typed & Is.text)) this.#typed |= kindOfString(text);
  }

  /** `name` is the field's. A version such as 1.10 is no number. */
  addText(text: string, name = ""): void {
    if (this.#untyped & Is.text) return;
    const isNumber = PLAIN_NUMBER.test(text) && !(text.includes(".") && /version/i.test(name));
    this.#untyped |= isNumber
      ? kindOfNumber(text)
      : text === "true" || text === "false"
        ? Is.boolean
        : kindOfString(text);
  }

  merge(other: Scalars): void {
    this.#typed |= other.#typed;
    this.#untyped |= other.#untyped;
  }

  /** A type for each kind of scalar. `undefined` if only `Any` could tell them apart. */
  shapes(): Shape[] | undefined {
    const isUniform = [Is.boolean, NUMBERS, Is.instant, Is.day].some((kinds) => (this.#untyped & ~kinds) === 0);
    const seen = this.#typed | (isUniform ? this.#untyped : Is.text);
    const strings = seen & (Is.instant | Is.day | Is.text);
    const needsDigits = seen & Is.longDecimal || (seen & Is.longInteger && seen & Is.fraction);
    if (needsDigits && strings) return undefined;
    const number = needsDigits ? "numberText" : seen & Is.longInteger ? "bigint" : "number";
    return [
      ...(strings
        ? [strings === Is.instant ? ({ kind: "date" } as const) : seen === Is.day ? DAY : ({ kind: "string" } as const)]
        : []),
      ...(seen & NUMBERS ? [{ kind: number } as const] : []),
      ...(seen & Is.boolean ? [{ kind: "boolean" } as const] : []),
    ];
  }
}
