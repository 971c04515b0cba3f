import { isDate } from "../../model/plain-objects.js";
import { formatDate, parseDate } from "../../model/types/dates.js";
import { mismatch, trimSpace } from "../../tokens/reading/scalars.js";
import { stringOf } from "../../tokens/reading/token-data.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { scalarAt } from "./wrappers.js";

const DATE = { "~kfor": "date" } as const;

export const dateBinding: Binding = /* @__PURE__ */ binding(DATE, {
  matches: isDate,
  read(cursor, reading) {
    const token = scalarAt(cursor, reading, "a date", /^js\.Date$/);
    const text = stringOf(token);
    if (text === undefined) throw mismatch(token, "an ISO 8601 date");
    const date = parseDate(token.untyped ? trimSpace(text) : text);
    if (!Number.isNaN(date.getTime())) return date;
    const expected = 'a real date in ISO 8601, such as "2026-03-04" or "2026-03-04T12:30:00Z"';
    throw token.fail("invalid-value", [
      `Expected ${expected}, found ${token.show(text)}.`,
      "Another form needs dateAs() or a converter.",
    ]);
  },
  write(value, name, writing) {
    if (!isDate(value)) throw wrongValue(value, "a Date", name, writing);
    const time = value.getTime();
    if (Number.isNaN(time)) throw writing.out.failNext(name, "unserializable", "An invalid Date cannot be written.");
    const text = formatDate(time);
    writing.out.string(name, writing.fitter?.dateSpeller(writing)?.(text) ?? text);
  },
});
