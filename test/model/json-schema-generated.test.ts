import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { type JsonSchemaOptions, json, KforError } from "kfor";
import { expect, it } from "vitest";
import { jsonSchemaOf } from "../../src/json-schema/index.js";
import { toPlain } from "../../src/plain/index.js";
import { Models } from "../../src/testing/models.js";
import { Random } from "../../src/testing/random.js";

// A bigint may be beyond any double, and a field may be called `constructor`.
const settings = { logger: false, validateFormats: false, strictNumbers: false, ownProperties: true } as const;

/** What `run` gives, unless it refuses the model or the value. */
function unlessRefused<T>(run: () => T): T[] {
  try {
    return [run()];
  } catch (thrown) {
    if (thrown instanceof KforError) return [];
    throw thrown;
  }
}

it.each([
  ["draft-2020-12", new Ajv2020(settings)],
  ["draft-07", new Ajv(settings)],
  ["openapi-3.0", new Ajv(settings)],
] as const)("%s of a generated model accepts what is written, as text and in memory", (target, ajv) => {
  const numRuns = Number(process.env.SCHEMA_RUNS ?? 40);
  let checked = 0;
  const holds = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const models = new Models(random);
    const { type, make, label } = models.model(1 + random.below(3));
    const { references } = models;
    const classNames = random.pick([undefined, undefined, "always", "never"] as const);
    const options: JsonSchemaOptions = { target, references, classNames, unknownFields: "error" };
    const value = make();
    for (const subject of ["json", "toPlain", "fromPlain"] as const) {
      const [schema] = unlessRefused(() => jsonSchemaOf(type, options, subject));
      // Ajv cannot compile a name with half a surrogate pair.
      if (!schema || /\\ud[89a-f]/.test(JSON.stringify(schema))) return;
      const writing = { references, classNames, type };
      const write = () => (subject === "json" ? JSON.parse(json.stringify(value, writing)) : toPlain(value, writing));
      for (const document of unlessRefused(write)) {
        expect(ajv.validate(schema, document), `${subject} of ${label}: ${ajv.errorsText()}`).toBe(true);
        checked++;
      }
    }
  });
  fc.assert(holds, { seed: 14, numRuns });
  expect(checked).toBeGreaterThan(numRuns * 1.5);
});
