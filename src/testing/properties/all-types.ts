import { randomInput } from "../inputs.js";
import { Models } from "../models.js";
import { outcomeOf, routesFor } from "../outcomes.js";
import type { CaseResult, Property } from "../property.js";
import { readsAlike } from "./chunking.js";
import { comesBack } from "./round-trip.js";

/**
 * Laws 1, 3 and 4 again, over every type and shape of class. They ask nothing new of a codec, so here it may refuse any
 * number of cases: the other checks already hold it to half.
 */
export const allTypes: Property[] = [
  {
    law: 1,
    name: "tagged and reshaped classes, exact numbers and built-in classes come back",
    writes: true,
    test({ format }, dice) {
      const models = new Models(dice);
      const model = dice.oneIn(4) ? undefined : models.model(1 + dice.below(3));
      comesBack(format, dice, models, model ? model.make() : { value: models.undeclared(2) }, model);
      return "held";
    },
  },
  {
    law: 3,
    name: "every type reads the same however it is cut",
    writes: true,
    test: (subject, dice) => readsAlike(subject, dice, dice.below(2), "all"),
  },
  {
    law: 4,
    name: "every type takes damage with a value or a KforError",
    writes: true,
    async test(subject, dice): Promise<CaseResult> {
      const input = randomInput(subject, dice, 1 + dice.below(3), "all");
      for (const route of routesFor(subject.format, input, dice)) await outcomeOf(route, input.bytes, input.details);
      return "held";
    },
  },
];
