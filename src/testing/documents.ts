import type { Dice } from "./dice.js";

const SPELLINGS = ["0", "-0", "1.0", "1.10", "-0.0", "1e5", "1E+05", "0e-0", "9007199254740993", "1e999", "1e-999"];

/**
 * A random document in the compact spelling of KFOR or JSON. It has what no value could give it:
 * repeated keys, keys in any order, and numbers that no double holds.
 */
export function randomDocument(dice: Dice, syntax: "KFOR" | "JSON", depth: number): string {
  const isKfor = syntax === "KFOR";
  const quoted = (): string => JSON.stringify(dice.text());
  const digits = (): string => `${dice.bigint()}`.replace("-", "");
  if (depth === 0) {
    return dice.either(
      quoted,
      quoted,
      () => dice.pick(["null", "true", "false"]),
      () => dice.pick(isKfor ? [...SPELLINGS, "inf", "-inf", "nan"] : SPELLINGS),
      () => `${dice.bigint()}${dice.oneIn(2) ? `.${digits()}` : ""}`,
    );
  }
  const inner = (): string => randomDocument(dice, syntax, dice.below(depth));
  if (dice.oneIn(3)) {
    const items = dice.several(4, inner).join(",");
    return isKfor ? `{${items}}` : `[${items}]`;
  }
  const fields = dice.several(4, () => `${quoted()}:${inner()}`).join(",");
  return isKfor ? `${dice.oneIn(2) ? quoted() : ""}[${fields}]` : `{${fields}}`;
}
