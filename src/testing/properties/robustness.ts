import { convert, kfor } from "../../index.js";
import { randomInput } from "../inputs.js";
import type { Range } from "../models.js";
import { outcomeOf, renderError, routesFor } from "../outcomes.js";
import { type CaseResult, type Property, type Subject, succeed, violation } from "../property.js";
import type { Random } from "../random.js";

/** More than the call stack of any engine holds. */
const DEPTH = 20_000;

export async function survives(subject: Subject, random: Random, damage: number, range?: Range): Promise<CaseResult> {
  const input = randomInput(subject, random, damage, range);
  for (const route of routesFor(subject.format, input, random)) await outcomeOf(route, input.bytes, input.details);
  return "held";
}

/** Law 4: any input gives a value or a KforError. */
export const robustness: Property[] = [
  {
    law: 4,
    name: "damaged input gives a value or a KforError",
    writes: false,
    test: (subject, random) => survives(subject, random, 1 + random.below(6)),
  },
  {
    law: 4,
    name: "deep nesting meets the limit, and never overflows the stack",
    writes: true,
    mostRuns: 3,
    test({ format }, random) {
      const [opener, closer] = random.pick([
        ["{", "}"],
        ["[a:", "]"],
        ["A[a:{", "}]"],
      ] as const);
      const details = { nested: opener, times: DEPTH };
      const limits = { depth: Number.POSITIVE_INFINITY };
      const source = `${opener.repeat(DEPTH)}1${closer.repeat(DEPTH)}`;
      const text = succeed("Writing", details, () => convert(source, { from: kfor, to: format, limits }));
      const outcome = (step: string, read: () => unknown): string => {
        try {
          read();
          return "a value";
        } catch (thrown) {
          return renderError(thrown, step, details);
        }
      };
      outcome("parse", () => format.parse(text, { limits }));
      // Tokens take no stack, so only the limit itself can stop this.
      const found = outcome("reader", () => format.reader(text).next().skip());
      if (!found.startsWith("error limit")) throw violation("The depth limit did not hold.", { ...details, found });
      return "held";
    },
  },
];
