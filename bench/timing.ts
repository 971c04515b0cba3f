import { fork } from "node:child_process";

/** One way of doing a job. */
export interface Contender {
  readonly name: string;
  run(): unknown;
  /** Throws unless `result` is right. */
  check(result: unknown): void;
}

/** How to race. */
export interface RaceOptions {
  readonly rounds: number;
  /** The Node to run the contenders on. Default: this one. */
  readonly node?: string;
  /** Count processor time, of all threads, in place of elapsed time: for a machine that is busy. */
  readonly cpu?: boolean | undefined;
}

const WARM_UP_MS = 500;
/** A sample repeats the work until it has taken about this long, so that it includes its share of collection. */
const SAMPLE_MS = 100;
const LANE = "KFOR_BENCH_LANE";

/** Takes what is read of each result, so that the reading is not optimized away. */
const sink = new Int32Array(1);

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function sample(contender: Contender, repeats: number, now: () => number): Promise<number> {
  const start = now();
  for (let count = 0; count < repeats; count++) {
    let result = contender.run();
    if (result instanceof Promise) result = await result;
    // Reading a character makes the engine flatten a string that is still a tree of pieces.
    if (typeof result === "string") sink[0] = result.charCodeAt(result.length >> 1);
  }
  return (now() - start) / repeats;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** In a process that `race` started: times one contender whenever it is asked to, and never returns. */
export async function serveLane(find: (heat: number, lane: number) => Contender): Promise<void> {
  if (process.env[LANE] === undefined) return;
  const { heat, lane, cpu } = JSON.parse(process.env[LANE]);
  const now = cpu ? processorTime : (): number => performance.now();
  const contender = find(heat, lane);
  let repeats = 1;
  for (const end = now() + WARM_UP_MS; now() < end; ) {
    repeats = Math.ceil(Math.min(repeats * 10, SAMPLE_MS / (await sample(contender, repeats, now))));
  }
  // After the warm-up, so that the code that is checked is the code that is timed.
  contender.check(await contender.run());
  process.on("message", async () => process.send?.(await sample(contender, repeats, now)));
  process.on("disconnect", () => process.exit());
  process.send?.(0);
  await new Promise(() => {});
}

async function openLane(heat: number, lane: number, { node = process.execPath, cpu }: RaceOptions) {
  const env = { ...process.env, [LANE]: JSON.stringify({ heat, lane, cpu }) };
  const child = fork(process.argv[1] as string, { execPath: node, execArgv: [], env });
  const failed = new Promise<never>((_, reject) => {
    child.on("error", reject).on("exit", (code) => code === 0 || reject(new Error("A contender failed.")));
  });
  const answer = (): Promise<number> =>
    Promise.race([failed, new Promise<number>((got) => child.once("message", got))]);
  await answer();
  const times: number[] = [];
  return {
    async takeTurn(): Promise<void> {
      child.send("sample");
      times.push(await answer());
    },
    close(): number {
      child.disconnect();
      return median(times);
    },
  };
}

/**
 * The median milliseconds for one run of each of a heat's contenders at `indices`. Each has a process of its own, which runs
 * this script again as far as `serveLane`: in one heap they would pay for each other's garbage.
 */
export async function race(heat: number, indices: readonly number[], options: RaceOptions): Promise<number[]> {
  const lanes = [];
  for (const lane of indices) lanes.push(await openLane(heat, lane, options));
  const count = lanes.length;
  for (let round = 0; round < options.rounds; round++) {
    // They take turns in an order that rotates, so that all meet the machine's changing speed alike.
    for (let turn = 0; turn < count; turn++) await lanes[(round + turn) % count]?.takeTurn();
  }
  return lanes.map((lane) => lane.close());
}
