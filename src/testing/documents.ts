import type { Random } from "./random.js";

const SPELLINGS = ["0", "-0", "1.0", "1.10", "-0.0", "1e5", "1E+05", "0e-0", "9007199254740993", "1e999", "1e-999"];

/**
 * A random document in the compact spelling of KFOR or JSON. It has what no value could give it:
 * repeated keys, keys in any order, and numbers that no double holds.
 */
export function randomDocument(random: Random, syntax: "KFOR" | "JSON", depth: number): string {
  const isKfor = syntax === "KFOR";
  const quoted = (): string => JSON.stringify(random.text());
  const digits = (): string => `${random.bigint()}`.replace("-", "");
  if (depth === 0) {
    return random.either(
      quoted,
      quoted,
      () => random.pick(["null", "true", "false"]),
      () => random.pick(isKfor ? [...SPELLINGS, "inf", "-inf", "nan"] : SPELLINGS),
      () => `${random.bigint()}${random.oneIn(2) ? `.${digits()}` : ""}`,
    );
  }
  const inner = (): string => randomDocument(random, syntax, random.below(depth));
  if (random.oneIn(3)) {
    const items = random.several(4, inner).join(",");
    return isKfor ? `{${items}}` : `[${items}]`;
  }
  const fields = random.several(4, () => `${quoted()}:${inner()}`).join(",");
  return isKfor ? `${random.oneIn(2) ? quoted() : ""}[${fields}]` : `{${fields}}`;
}
