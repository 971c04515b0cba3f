import fc from "fast-check";
import { type Format, KforError } from "../index.js";
import { allTypes } from "./properties/all-types.js";
import { chunking } from "./properties/chunking.js";
import { conversion } from "./properties/conversion.js";
import { injection } from "./properties/injection.js";
import { robustness } from "./properties/robustness.js";
import { roundTrip } from "./properties/round-trip.js";
import type { Property, Subject } from "./property.js";
import { Random } from "./random.js";

/** The options of `lawChecks`. `R` is what the format adds to the options for reading. */
export interface LawOptions<R = object> {
  /** The same seed gives the same cases. Default 1. */
  readonly seed?: number | undefined;
  /** Random cases for each check. Default 100. */
  readonly runs?: number | undefined;
  /** Documents to cut and to damage, for syntax that the writer never makes. They need not be valid. */
  readonly samples?: readonly (string | Uint8Array)[] | undefined;
  /** Sets of the format's own options, under which cut and damaged input is also read. */
  readonly readOptions?: readonly R[] | undefined;
}

/** One check of one law, to hand to any test runner: `it(check.name, check.run)`. */
export interface LawCheck {
  /** The number of the law. */
  readonly law: 1 | 2 | 3 | 4 | 5;
  /** A title for the test. */
  readonly name: string;
  /** Rejects with the seed and a shrunk case if the law is broken. */
  readonly run: () => Promise<void>;
}

/** The five laws as checks of `format`. One that can only read gets laws 3 and 4, and needs `samples`. */
export function lawChecks<R, W>(format: Format<R, W>, options: LawOptions<NoInfer<R>> = {}): LawCheck[] {
  const { seed = 1, runs = 100, samples = [], readOptions = [] } = options;
  const canWrite = format.codec.createWriter !== undefined;
  if (!Number.isInteger(seed)) throw new KforError("misuse", "The option `seed` must be an integer.");
  if (!Number.isInteger(runs) || runs < 1) {
    throw new KforError("misuse", "The option `runs` must be an integer, 1 or more.");
  }
  if (!canWrite && samples.length === 0) {
    throw new KforError("misuse", `${format.codec.name} can only be read, so its checks need the option \`samples\`.`);
  }
  const subject = { format, canWrite, samples, readOptions } as Subject;
  return [...roundTrip, ...conversion, ...chunking, ...robustness, ...injection, ...allTypes]
    .filter((property) => canWrite || !property.writes)
    .map((property) => ({
      law: property.law,
      name: `law ${property.law}: ${property.name}`,
      run: () => check(property, subject, seed, runs),
    }));
}

/** With fewer cases than this, chance alone could make most of them refusals. */
const FAIR_SAMPLE = 20;

async function check(property: Property, subject: Subject, seed: number, runs: number): Promise<void> {
  let refusals = 0;
  const numRuns = Math.min(runs, property.mostRuns ?? runs);
  const result = await fc.check(
    fc.asyncProperty(fc.gen(), async (generate) => {
      if ((await property.test(subject, new Random(generate))) === "refused") refusals++;
    }),
    { seed, numRuns },
  );
  const heading = `${subject.format.codec.name} breaks law ${property.law} (seed ${seed}, runs ${runs}).`;
  if (result.failed) {
    const cause = result.errorInstance;
    throw new Error(`${heading}\n${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
  // A writer may refuse what it cannot hold, but that must not be a way to pass.
  if (numRuns >= FAIR_SAMPLE && refusals > numRuns / 2) {
    throw new Error(`${heading}\nThe writer refused ${refusals} of ${numRuns} cases.`);
  }
}
