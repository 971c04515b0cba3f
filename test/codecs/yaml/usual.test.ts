import fc from "fast-check";
import { expect, it } from "vitest";
import { composeRoot, parseSyntax } from "../../../codecs/yaml/syntax.js";
import { TokenList } from "../../../codecs/yaml/token-list.js";
import { usualTokens } from "../../../codecs/yaml/usual.js";
import { Random } from "../../../src/testing/random.js";
import { resolveLimits } from "../../../src/text/limits.js";
import { Author } from "./author.js";

const RUNS = Number(process.env.RUNS ?? 400);
const PIECES = [..."-:,[]{}#\"'?|>@%\n  x", "- ", ": ", " #", "\n ", "\n- ", "a: ", ""];
const limits = resolveLimits(undefined);

it("the short way gives only what the composer gives, also for damaged documents", () => {
  let taken = 0;
  const property = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const pieces = (): string => random.several(12, () => random.pick(PIECES)).join("");
    let source = random.oneIn(3) ? pieces() : new Author(random, false).document().replaceAll("!!str ", "");
    for (let count = random.below(3); count > 0; count--) {
      const at = random.below(source.length + 1);
      source = source.slice(0, at) + random.pick(PIECES) + source.slice(at + random.below(3));
    }
    const usual = usualTokens(source, parseSyntax(source, limits), limits);
    if (!usual) return;
    taken++;
    const list = new TokenList(limits);
    expect(() => {
      const root = composeRoot(source, parseSyntax(source, limits), false);
      if (root) list.add(root, undefined, root.range[0]);
    }, JSON.stringify(source)).not.toThrow();
    expect(usual, JSON.stringify(source)).toEqual(list.tokens.map((token) => ({ ...token, node: undefined })));
  });
  fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(taken).toBeGreaterThan(RUNS / 4);
});
