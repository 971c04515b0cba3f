import { convert, kfor } from "../../index.js";
import { randomInput } from "../inputs.js";
import { outcomeOf, renderError, routesFor } from "../outcomes.js";
import { type Property, succeed, type Verdict, violation } from "../property.js";

/** More than the call stack of any engine holds. */
const DEPTH = 20_000;

/** Law 4: any input gives a value or a KforError. */
export const robustness: Property[] = [
  {
    law: 4,
    name: "damaged input gives a value or a KforError",
    writes: false,
    async test(subject, dice): Promise<Verdict> {
      const input = randomInput(subject, dice, 1 + dice.below(6));
      for (const route of routesFor(subject.format, input, dice)) await outcomeOf(route, input.bytes, input.facts);
      return "held";
    },
  },
  {
    law: 4,
    name: "deep nesting meets the limit, and never overflows the stack",
    writes: true,
    mostRuns: 3,
    test({ format }, dice) {
      const [opener, closer] = dice.pick([
        ["{", "}"],
        ["[a:", "]"],
        ["A[a:{", "}]"],
      ] as const);
      const facts = { nested: opener, times: DEPTH };
      const limits = { depth: Number.POSITIVE_INFINITY };
      const source = `${opener.repeat(DEPTH)}1${closer.repeat(DEPTH)}`;
      const text = succeed("Writing", facts, () => convert(source, { from: kfor, to: format, limits }));
      const outcome = (step: string, read: () => unknown): string => {
        try {
          read();
          return "a value";
        } catch (thrown) {
          return renderError(thrown, step, facts);
        }
      };
      outcome("parse", () => format.parse(text, { limits }));
      // Tokens take no stack, so only the limit itself can stop this.
      const found = outcome("reader", () => format.reader(text).next().skip());
      if (!found.startsWith("error limit")) throw violation("The depth limit did not hold.", { ...facts, found });
      return "held";
    },
  },
];
