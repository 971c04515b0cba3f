import { randomInput } from "../inputs.js";
import type { Range } from "../models.js";
import { outcomeOf, routesFor } from "../outcomes.js";
import { type CaseResult, type Property, type Subject, violation } from "../property.js";
import type { Random } from "../random.js";

/** `whole` in pieces whose lengths go round `sizes`. */
function cut<T extends string | Uint8Array>(whole: T, sizes: readonly number[]): T[] {
  const chunks: T[] = [];
  for (let at = 0; at < whole.length; ) {
    const size = sizes[chunks.length % sizes.length] as number;
    chunks.push(whole.slice(at, at + size) as T);
    at += size;
  }
  return chunks;
}

async function* arriving<T>(chunks: readonly T[]): AsyncGenerator<T> {
  yield* chunks;
}

export async function readsAlike(subject: Subject, random: Random, damage: number, range?: Range): Promise<CaseResult> {
  const input = randomInput(subject, random, damage, range);
  const uneven = [1 + random.below(input.bytes.length + 1), ...random.several(3, () => random.below(9))];
  const text = new TextDecoder().decode(input.bytes);
  const cuts = [
    { whole: input.bytes, sizes: [1] },
    { whole: input.bytes, sizes: uneven },
    { whole: text, sizes: random.oneIn(2) ? uneven : [1] },
  ];
  for (const route of routesFor(subject.format, input, random)) {
    for (const { whole, sizes } of cuts) {
      const isAsync = route.takesAsync && random.oneIn(2);
      const chunks = cut(whole, sizes);
      const details = { ...input.details, input: whole, "chunk sizes": sizes, async: isAsync };
      const expected = await outcomeOf(route, whole, details);
      const found = await outcomeOf(route, isAsync ? arriving(chunks) : chunks, details);
      const at = [...expected, ""].findIndex((result, index) => result !== (found[index] ?? ""));
      if (at < 0) continue;
      throw violation(`${route.name} depends on the chunks.`, { ...details, whole: expected[at], cut: found[at] });
    }
  }
  return "held";
}

/** Law 3: however the bytes are cut, the tokens and the errors are the same. */
export const chunking: Property[] = [
  {
    law: 3,
    name: "sound input reads the same however it is cut",
    writes: false,
    test: (subject, random) => readsAlike(subject, random, 0),
  },
  {
    law: 3,
    name: "damaged input fails the same however it is cut",
    writes: false,
    test: (subject, random) => readsAlike(subject, random, 1 + random.below(3)),
  },
];
