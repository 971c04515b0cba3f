import { type Format, kfor } from "../../index.js";
import type { Dice } from "../dice.js";
import { type Model, Models } from "../models.js";
import { type CaseResult, type Property, succeed, utf8, violation, writeOrRefuse } from "../property.js";
import { render, Verbatim } from "../render.js";

export function comesBack(format: Format, dice: Dice, models: Models, value: unknown, model?: Model): CaseResult {
  const { references, listed, converters } = models;
  const indent = dice.indent();
  const details = { type: new Verbatim(`${model?.label}`), value, options: { references, indent } };
  const text = writeOrRefuse(details, () =>
    format.stringify(value, { type: model?.type, references, converters, indent }),
  );
  if (text === undefined) return "refused";
  const read = succeed("Reading", { ...details, text }, () =>
    format.parse(utf8(text), model?.type, { references, converters, classes: listed }),
  );
  if (render(read) !== render(value)) throw violation("Another value came back.", { ...details, text, read });
  // What a fallback has kept shows only when it is written.
  const inKfor = (each: unknown): string | undefined =>
    writeOrRefuse(details, () => kfor.stringify(each, { type: model?.type, references, converters }));
  if (models.range === "all" && inKfor(read) !== inKfor(value)) {
    throw violation("Other kept fields came back.", { ...details, text, read: inKfor(read) });
  }
  return "held";
}

/** Law 1: `parse(stringify(x), T)` equals `x`. */
export const roundTrip: Property[] = [
  {
    law: 1,
    name: "a value of a declared type comes back",
    writes: true,
    test({ format }, dice) {
      const models = new Models(dice, "basic");
      const model = models.model(1 + dice.below(3));
      return comesBack(format, dice, models, model.make(), model);
    },
  },
  {
    law: 1,
    name: "an undeclared value comes back",
    writes: true,
    test({ format }, dice) {
      const models = new Models(dice, "basic");
      // In a field, because an instance at the root counts as declared.
      const value = models.undeclared(3);
      return comesBack(format, dice, models, models.listed.length > 0 ? { value } : value);
    },
  },
];
