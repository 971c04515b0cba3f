import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { load, save } from "kfor/node";
import { expect, it } from "vitest";
import { bundle, scratchFolder, start } from "../node/processes.js";

const actor = bundle("test/node/programs/actor.ts");

it("SIGKILL at 100 random moments always leaves a whole file", async () => {
  const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 60 })), { seed: 3, numRuns: 100 });
  const folder = scratchFolder();
  const rounds = new Set<number>();
  await Promise.all(
    ["a.kfor", "b.json", "c.xml", "d.json.gz"].map(async (name, lane) => {
      const path = join(folder, name);
      let last = 0;
      await save(path, { round: 0, filler: "0".repeat(300_000) });
      for (const delay of delays.slice(lane * 25, lane * 25 + 25)) {
        const writer = start(actor, "rewrite", path, String(last + 1));
        await writer.line();
        await sleep(delay);
        writer.child.kill("SIGKILL");
        expect(await writer.ended).toBe("SIGKILL");
        const { round, filler } = (await load(path)) as { round: number; filler: string };
        expect(round).toBeGreaterThanOrEqual(last);
        expect(filler === String(round % 10).repeat(300_000)).toBe(true);
        rounds.add(round);
        last = round;
      }
    }),
  );
  // The kills did meet writers at work: some saves got through, and some were cut short.
  expect(rounds.size).toBeGreaterThan(1);
  expect(fs.readdirSync(folder).some((name) => name.endsWith(".tmp"))).toBe(true);
});
