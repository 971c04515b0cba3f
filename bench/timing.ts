/** One way of doing a job. */
export interface Contender {
  readonly name: string;
  run(): unknown;
  /** Throws unless `result` is right. */
  check(result: unknown): void;
}

const WARM_UP_MS = 400;
/** A sample repeats the work until it has taken about this long, so that it includes its share of collection. */
const SAMPLE_MS = 60;

/** Takes what is read of each result, so that the reading is not optimized away. */
const sink = new Int32Array(1);

async function sample(contender: Contender, repeats: number): Promise<number> {
  const start = performance.now();
  for (let count = 0; count < repeats; count++) {
    let result = contender.run();
    if (result instanceof Promise) result = await result;
    // Reading a character makes the engine flatten a string that is still a tree of pieces.
    if (typeof result === "string") sink[0] = result.charCodeAt(result.length >> 1);
  }
  return (performance.now() - start) / repeats;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** Each contender's median milliseconds for one run. They are checked first, and then take turns. */
export async function race(contenders: readonly Contender[], rounds: number): Promise<Map<Contender, number>> {
  const lanes = [];
  for (const contender of contenders) {
    contender.check(await contender.run());
    let repeats = 1;
    for (const end = performance.now() + WARM_UP_MS; performance.now() < end; ) {
      repeats = Math.ceil(Math.min(repeats * 10, SAMPLE_MS / (await sample(contender, repeats))));
    }
    lanes.push({ contender, repeats, times: [] as number[] });
  }
  for (let round = 0; round < rounds; round++) {
    // The order rotates, so that nobody always inherits the same rival's garbage.
    for (let turn = 0; turn < lanes.length; turn++) {
      const lane = lanes[(round + turn) % lanes.length] as (typeof lanes)[number];
      lane.times.push(await sample(lane.contender, lane.repeats));
    }
  }
  return new Map(lanes.map(({ contender, times }) => [contender, median(times)]));
}
