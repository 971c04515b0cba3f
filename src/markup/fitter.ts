import type { Fitter } from "../binding/fitter.js";
import { codeAt } from "../text/strings.js";
import { readGrouped } from "../tokens/grouping.js";
import { Kind } from "../tokens/kind.js";
import { Inference } from "../tokens/reading/inference.js";
import { BareWriter } from "../tokens/writing/bare-writer.js";
import { classNameOf } from "./reading/class-name.js";
import { findChild, passNilElement, readElementText } from "./reading/elements.js";
import { readEntries } from "./reading/entries.js";
import { readFields } from "./reading/in-order.js";
import { readItems } from "./reading/items.js";
import { readUndeclared } from "./reading/undeclared.js";
import { classNameFor } from "./writing/class-name.js";
import { writeFields } from "./writing/field-writer.js";

/** XML Schema gives a year no plus sign, and no zeros but those that make four digits. */
const withSchemaYear = (text: string): string =>
  codeAt(text, 0) >= 48 ? text : text.replace(/^(?:\+|(-))0{0,2}(?=\d{4})/, "$1");

/** Fits tags, attributes, namespaces and text to what is declared, in both directions. */
export const markupFitter: Fitter = {
  isShapeless: ({ kind, markup }) => markup !== undefined && kind === Kind.Object,
  passNull: passNilElement,
  readScalar: readElementText,
  readItems,
  readEntries,
  readUndeclared,
  readTree: (cursor) => readGrouped(cursor, new Inference({})),
  findChild,
  readFields,
  classNameFor,
  writeFields,
  // Only XML that is meant for other programs has bare values.
  dateSpeller: ({ out }) => (out.writer instanceof BareWriter ? withSchemaYear : undefined),
  classNameOf,
};
