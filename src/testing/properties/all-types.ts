import { Models } from "../models.js";
import type { Property } from "../property.js";
import { readsAlike } from "./chunking.js";
import { survives } from "./robustness.js";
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
    test({ format }, random) {
      const models = new Models(random);
      const model = random.oneIn(4) ? undefined : models.model(1 + random.below(3));
      comesBack(format, random, models, model ? model.make() : { value: models.undeclared(2) }, model);
      return "held";
    },
  },
  {
    law: 3,
    name: "every type reads the same however it is cut",
    writes: true,
    test: (subject, random) => readsAlike(subject, random, random.below(2), "all"),
  },
  {
    law: 4,
    name: "every type takes damage with a value or a KforError",
    writes: true,
    test: (subject, random) => survives(subject, random, 1 + random.below(3), "all"),
  },
];
