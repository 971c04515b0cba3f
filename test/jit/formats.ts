import { afterAll, beforeAll } from "vitest";
import { formatOf } from "../../src/format/format.js";
import { type Format, json, kfor } from "../../src/index.js";
import { threshold } from "../../src/jit/code-cache.js";
import { type Generated, generatedFor } from "../../src/jit/index.js";

/** False under --disallow-code-generation-from-strings. */
export const canGenerate = (() => {
  try {
    return new Function("return true")() as boolean;
  } catch {
    return false;
  }
})();

/** Each format that has generated code, beside the same with only the binding, and with only the generated code. */
export const FORMATS = [json, kfor].map((format) => ({
  name: format.codec.name,
  format: format as Format,
  bound: formatOf({ ...format.codec }) as Format,
  generated: generatedFor(format.codec) as Generated,
}));

/** Sets how many characters of a type are handled before its code is generated, for the tests of this block. */
export function usePrice(characters: number): void {
  const usual = threshold.characters;
  beforeAll(() => {
    threshold.characters = characters;
  });
  afterAll(() => {
    threshold.characters = usual;
  });
}
