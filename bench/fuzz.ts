/**
 * Feeds damaged documents to the three parsers: `npm run fuzz -- --minutes 10 --seed 1`.
 * It reports any error that is not a KforError, any result that depends on the chunks, and any hang.
 */
import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { lawChecks } from "kfor/testing";
import { CORPUS } from "../test/laws/corpus.js";

const RUNS = 100;
const HANG_SECONDS = 120;

/** What the child says before each check, and after one that failed. */
type Report = { readonly starting: string } | { readonly fault: string };

function readOptions(): { minutes: number; seed: number; isChild: boolean } {
  try {
    const { values } = parseArgs({
      options: {
        minutes: { type: "string", default: "1" },
        seed: { type: "string", default: "1" },
        child: { type: "boolean", default: false },
      },
    });
    const [minutes, seed] = [Number(values.minutes), Number(values.seed)];
    if (!(minutes > 0)) throw new Error("--minutes takes a number above 0.");
    if (!Number.isInteger(seed)) throw new Error("--seed takes an integer.");
    return { minutes, seed, isChild: values.child === true };
  } catch (thrown) {
    console.error(`${(thrown as Error).message}\nUsage: npm run fuzz -- [--minutes N] [--seed S]`);
    process.exit(2);
  }
}

/** Runs one round for each seed from `firstSeed` on, so that `--seed` replays a round at once. */
async function fuzz(minutes: number, firstSeed: number): Promise<void> {
  const report = (message: Report) => new Promise((sent) => process.send?.(message, sent));
  const deadline = Date.now() + minutes * 60_000;
  let seed = firstSeed;
  do {
    for (const [name, format, corpus] of CORPUS) {
      for (const check of lawChecks(format, { ...corpus, seed, runs: RUNS })) {
        if (!check.name.includes("damaged input")) continue;
        await report({ starting: `${name}, seed ${seed}, ${check.name}` });
        await check.run().catch((thrown: Error) => report({ fault: thrown.message }));
      }
    }
    seed++;
  } while (Date.now() < deadline);
}

/** Only another process can see that a parser hangs. */
function watch(): void {
  const child = fork(fileURLToPath(import.meta.url), [...process.argv.slice(2), "--child"]);
  let current = "the start";
  let checks = 0;
  let faults = 0;
  const watchdog = setTimeout(() => child.kill("SIGKILL"), HANG_SECONDS * 1000);
  child.on("message", (report: Report) => {
    watchdog.refresh();
    if ("fault" in report) {
      faults++;
      console.log(`${report.fault}\n`);
    } else {
      checks++;
      current = report.starting;
    }
  });
  child.on("close", (code) => {
    clearTimeout(watchdog);
    if (code !== 0) {
      faults++;
      console.log(`${child.killed ? "A hang" : "A crash"} in ${current}`);
    }
    console.log(`${checks} checks of up to ${RUNS} damaged inputs each, ${faults} faults.`);
    process.exitCode = faults > 0 ? 1 : 0;
  });
}

const { minutes, seed, isChild } = readOptions();
if (isChild) await fuzz(minutes, seed);
else watch();
