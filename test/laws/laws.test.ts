import { lawChecks } from "kfor/testing";
import { describe, it } from "vitest";
import { CORPUS } from "./corpus.js";

describe.each(CORPUS)("%s", (_name, format, corpus) => {
  // A case of law 3 is read two dozen times, mostly a byte at a time; the others are cheap.
  for (const check of lawChecks(format, { ...corpus, runs: 50 })) if (check.law === 3) it(check.name, check.run);
  for (const check of lawChecks(format, { ...corpus, runs: 300 })) if (check.law !== 3) it(check.name, check.run);
});
