import { convert, kfor, type Limits, type ReadEachOptions, type Type } from "../index.js";
import { randomDocument } from "./documents.js";
import { Models, type Range } from "./models.js";
import { mutate } from "./mutations.js";
import { type Details, type Subject, utf8, writeOrRefuse } from "./property.js";
import type { Random } from "./random.js";
import { Verbatim } from "./render.js";

/** Bytes, and how to read them. */
export interface Input {
  readonly bytes: Uint8Array;
  readonly type: Type | undefined;
  readonly options: ReadEachOptions;
  readonly details: Details;
}

const LIMITS: readonly (keyof Limits)[] = ["depth", "stringLength", "nameLength", "numberLength", "entityExpansion"];

/** One of the samples or something that the format wrote, damaged `damage` times. */
export function randomInput(subject: Subject, random: Random, damage: number, range: Range = "basic"): Input {
  const { format, samples, canWrite } = subject;
  const models = new Models(random, range);
  const { references, converters } = models;
  const model = range === "all" || random.oneIn(2) ? models.model(2) : undefined;
  const sample = (): Uint8Array => {
    const chosen = random.pick(samples);
    return typeof chosen === "string" ? utf8(chosen) : chosen;
  };
  const written = (): Uint8Array => {
    const indent = random.indent();
    const value = model ? model.make() : randomDocument(random, "KFOR", 3);
    const write = (): string =>
      model
        ? format.stringify(value, { type: model.type, indent, references, converters })
        : convert(value as string, { from: kfor, to: format, indent });
    return utf8(writeOrRefuse({ value, type: new Verbatim(`${model?.label}`) }, write) ?? "");
  };
  const original = (): Uint8Array =>
    !canWrite || (range === "basic" && samples.length > 0 && random.oneIn(2)) ? sample() : written();
  let bytes = original();
  for (let done = 0; done < damage; done++) bytes = mutate(random, bytes, original);
  const options: ReadEachOptions = {
    ...random.pick([{}, ...subject.readOptions]),
    ...(references && { references }),
    ...(range === "all" && { converters }),
    ...(random.oneIn(3) && { limits: { [random.pick(LIMITS)]: random.below(12) } }),
  };
  const details = { input: bytes, type: new Verbatim(`${model?.label}`), options };
  return { bytes, type: model?.type, options, details };
}
