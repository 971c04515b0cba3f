import { LOCAL_NAME } from "../../../codecs/xml/chars.js";
import { stringBinding } from "../../binding/kinds/scalars.js";
import { validated } from "../../binding/schemas/validation.js";
import { checked } from "../../model/types/checked.js";
import { type Converter, converter } from "../../model/types/constructors.js";
import { isBytes } from "../../text/platform.js";
import type { Type, TypeOf } from "../../tokens/declared-type.js";
import { contentRule } from "./content-rule.js";
import { A_DECIMAL, decimalText, isDecimal, readDecimal } from "./decimal.js";
import { expected } from "./expected.js";
import { facetsRule, type XsFacets } from "./facets.js";
import { collapse, hasRealDay, LOOSE_SPACE, temporalForms, uriForm } from "./lexical.js";
import { parseQName, QName } from "./q-name.js";
import { stringWith } from "./string-with.js";

/** The built-in types of XML Schema that JavaScript's own do not match. */
export interface XsTypes {
  /** A string that is read with each run of white space as one space, and none at its ends. Only such a string is written. */
  readonly token: TypeOf<string>;
  /** A string that is read with a space for each tab and line break. One that has any is not written. */
  readonly normalizedString: TypeOf<string>;
  /** A token that is a URI, absolute or relative. Spaces and letters beyond ASCII need no escape. */
  readonly anyURI: TypeOf<string>;
  /**
   * A number with every digit, as a string such as `"12.50"`, in JSON too. It has no exponent. `"+.5"` is read and written
   * as `"0.5"`. A number is read as well; one in memory, only if it has at most 15 significant digits.
   */
  readonly decimal: TypeOf<string>;
  /** Bytes, written as hexadecimal digits. */
  readonly hexBinary: TypeOf<Uint8Array>;
  /** A name with a namespace. XML spells it with a prefix, and other formats as `{namespace}name`. */
  readonly QName: TypeOf<QName>;
  /** `"2026-03-04"`. Like the other dates and times it is a string, which keeps its zone or its lack of one. */
  readonly date: TypeOf<string>;
  /** `"2026-03-04T10:30:00+01:00"`. */
  readonly dateTime: TypeOf<string>;
  /** `"10:30:00"`. */
  readonly time: TypeOf<string>;
  /** `"P1DT2H"`. */
  readonly duration: TypeOf<string>;
  /** `"2026"`. */
  readonly gYear: TypeOf<string>;
  /** `"2026-03"`. */
  readonly gYearMonth: TypeOf<string>;
  /** `"--03"`. */
  readonly gMonth: TypeOf<string>;
  /** `"--03-04"`. */
  readonly gMonthDay: TypeOf<string>;
  /** `"---04"`. */
  readonly gDay: TypeOf<string>;
  /** Some `values` of `type`, however they are spelt: `xs.enumeration(Number, [1, 2])` reads `01`. */
  enumeration<const V extends string | number | boolean>(type: Type, values: readonly V[]): TypeOf<V>;
  /** A rule for a spelling, or for the bounds and the digits of a decimal, a number, a date or a time, compared exactly. */
  facets(facets: XsFacets): (value: string | number | bigint) => string | undefined;
  /**
   * A rule for the order and the number of a list's choices, or for which of an object's properties are there, in the
   * notation of a DTD: `"(key, value{1,3})+ | other?"`. Other properties, and text, are not looked at.
   */
  content(model: string): (value: object) => string | undefined;
}

const isString = (value: unknown): boolean => typeof value === "string";

/** A converter whose values are called `noun` in errors. */
function named<Value, const T extends Type>(noun: string, definition: Converter<Value, T>): TypeOf<Value> {
  return { ...converter(definition), noun } as TypeOf<Value>;
}

function normalizing(
  read: (text: string) => string,
  type: TypeOf<string> | StringConstructor = String,
): TypeOf<string> {
  return named("a string", { type, read, write: (text: string) => text, is: isString });
}

const A_TOKEN = "an xs:token, with no tab, line break, double space or space at its ends";
const A_NORMALIZED_STRING = "an xs:normalizedString, with no tab or line break";

/** A string that is not written if it has white `space` that reading would change. Reading needs no such check. */
function without(space: RegExp, what: string): TypeOf<string> {
  const rule = (text: string): string | undefined => (space.test(text) ? expected(what, text) : undefined);
  return stringWith({ write: validated(stringBinding, rule, false).write });
}

function declareTypes(): XsTypes {
  const token = normalizing(collapse);
  const temporal = Object.entries(temporalForms()).map(([name, [source, example]]) => {
    const pattern = new RegExp(`^${source}$`);
    const what = `an xs:${name}, such as "${example}"`;
    const fits = (text: string): boolean => isString(text) && pattern.test(text) && hasRealDay(text);
    return [name, checked(token, (text) => (fits(text) ? undefined : expected(what, text)))];
  });
  const hexDigits = checked(token, (text) =>
    /^[\da-f]*$/i.test(text) && text.length % 2 === 0 ? undefined : expected("pairs of hexadecimal digits", text),
  );
  // The mark tells the fitter to put namespaces in the place of prefixes.
  const marked = { "~kfor": "string", isQName: true } as TypeOf<string>;
  const aQName = 'a QName, such as "{urn:example}name"';
  const nameText = checked(marked, (text) =>
    LOCAL_NAME.test(parseQName(collapse(text)).name) ? undefined : expected(aQName, text),
  );
  const qName = named("a QName", {
    type: nameText,
    is: (value) => value instanceof QName,
    read: (text) => parseQName(collapse(text)),
    write: (name: QName) => `${name}`,
  });
  const uri = new RegExp(`^${uriForm()}$`);
  const isUri = (text: string): boolean => isString(text) && !LOOSE_SPACE.test(text) && uri.test(text);
  return {
    token: normalizing(collapse, without(LOOSE_SPACE, A_TOKEN)),
    anyURI: checked(token, (text) =>
      isUri(text) ? undefined : expected('an xs:anyURI, such as "https://example.org/a%20b"', text),
    ),
    normalizedString: normalizing((text) => text.replace(/[\t\r\n]/g, " "), without(/[\t\r\n]/, A_NORMALIZED_STRING)),
    decimal: checked(
      named("a decimal", { type: decimalText(), read: readDecimal, write: readDecimal, is: isDecimal }),
      (text) => (isDecimal(text) ? undefined : expected(A_DECIMAL, text)),
    ),
    hexBinary: named("bytes", {
      type: hexDigits,
      is: isBytes,
      read: (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)),
      write: (bytes: Uint8Array) =>
        Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0").toUpperCase()).join(""),
    }),
    QName: checked(qName, (name) =>
      name instanceof QName && LOOSE_SPACE.test(`${name}`) ? expected(aQName, `${name}`) : undefined,
    ),
    ...(Object.fromEntries(temporal) as Record<keyof ReturnType<typeof temporalForms>, TypeOf<string>>),
    enumeration(type, values) {
      const what = `one of ${values.map((value) => JSON.stringify(value)).join(", ")}`;
      return checked(type, (value) =>
        values.includes(value as never) ? undefined : expected(what, value),
      ) as TypeOf<never>;
    },
    facets: facetsRule,
    content: contentRule,
  };
}

/** The built-in types of XML Schema that JavaScript's own do not match: `@field(xs.date)`. */
export const xs: XsTypes = /* @__PURE__ */ declareTypes();
