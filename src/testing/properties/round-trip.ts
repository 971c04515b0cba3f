import { type Format, kfor } from "../../index.js";
import type { Model } from "../kinds/model.js";
import { Models } from "../models.js";
import { type CaseResult, type Property, succeed, utf8, violation, writeOrRefuse } from "../property.js";
import type { Random } from "../random.js";
import { render, Verbatim } from "../render.js";

export function comesBack(format: Format, random: Random, models: Models, value: unknown, model?: Model): CaseResult {
  const { references, listed, converters } = models;
  const indent = random.indent();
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
    test({ format }, random) {
      const models = new Models(random, "basic");
      const model = models.model(1 + random.below(3));
      return comesBack(format, random, models, model.make(), model);
    },
  },
  {
    law: 1,
    name: "an undeclared value comes back",
    writes: true,
    test({ format }, random) {
      const models = new Models(random, "basic");
      // In a field, because an instance at the root counts as declared.
      const value = models.undeclared(3);
      return comesBack(format, random, models, models.listed.length > 0 ? { value } : value);
    },
  },
];
