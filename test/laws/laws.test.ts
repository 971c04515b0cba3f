import { createHash } from "node:crypto";
import { type Format, kfor } from "kfor";
import { lawChecks } from "kfor/testing";
import { Temporal } from "temporal-polyfill";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { CORPUS } from "./corpus.js";
import { untypedKfor } from "./untyped-codec.js";

beforeAll(() => vi.stubGlobal("Temporal", Temporal));
afterAll(() => vi.unstubAllGlobals());

describe.each(CORPUS)("%s", (_name, format, corpus) => {
  // A case of law 3 is read two dozen times, mostly a byte at a time; the others are cheap.
  for (const check of lawChecks(format, { ...corpus, runs: 50 })) if (check.law === 3) it(check.name, check.run);
  for (const check of lawChecks(format, { ...corpus, runs: 300 })) if (check.law !== 3) it(check.name, check.run);
});

describe("someone else's format of untyped text", () => {
  for (const check of lawChecks(untypedKfor, { runs: 200 })) if (check.law === 1) it(check.name, check.run);
});

/** What KFOR writes in one of the checks of law 1, with `undefined` for a refusal. */
async function textsOf(index: number): Promise<(string | undefined)[]> {
  const texts: (string | undefined)[] = [];
  const stringify: Format["stringify"] = (value, options) => {
    texts.push(undefined);
    texts[texts.length - 1] = kfor.stringify(value, options);
    return texts.at(-1) as string;
  };
  const checks = lawChecks({ ...kfor, stringify }).filter(({ law }) => law === 1);
  await checks[index]?.run();
  return texts;
}

it("puts to other people's codecs the cases that release 1c5618d did", async () => {
  const texts = [...(await textsOf(0)), ...(await textsOf(1))];
  // Recorded from that release, with the fast-check of package-lock.json.
  expect(createHash("md5").update(texts.join("\n")).digest("hex")).toBe("9f3d7b20a81d32f019b0465706ad376c");
});

it("does not pass the check of every type by refusing its cases", async () => {
  const texts = await textsOf(2);
  expect(texts.filter((text) => text !== undefined).length).toBeGreaterThan(80);
});
