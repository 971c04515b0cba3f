// Speed and size beside the peers. Prints Markdown; with --write, also updates docs/performance.md and its chart.
//   npm run bench [-- --rounds 15] [-- --only text] [-- --write]
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { drawChart, type Result } from "./chart.js";
import { useManyClasses } from "./crowd.js";
import { heats } from "./jobs.js";
import { describeRun, publish, table } from "./report.js";
import { sizeReport } from "./size.js";
import { race } from "./timing.js";

const { values } = parseArgs({
  options: {
    rounds: { type: "string", default: "15" },
    only: { type: "string", default: "" },
    write: { type: "boolean" },
  },
});

const duration = (ms: number): string => (ms < 0.1 ? `${(ms * 1000).toFixed(1)} µs` : `${ms.toFixed(1)} ms`);

useManyClasses();
const results: Result[] = [];
const rows: string[][] = [];
for (const { work, comparisons: prepare } of heats.filter((heat) => heat.work.includes(values.only))) {
  console.error(`Timing: ${work}`);
  const comparisons = prepare();
  const times = await race(
    [...new Set(comparisons.flatMap(({ ours, peers }) => [ours, ...peers]))],
    Number(values.rounds),
  );
  for (const { job, ours, peers, target } of comparisons) {
    const timeOf = (contender: typeof ours): number => times.get(contender) as number;
    const peer = peers.reduce((best, each) => (timeOf(each) < timeOf(best) ? each : best));
    const ratio = timeOf(ours) / timeOf(peer);
    results.push({ job, work, peer: peer.name, ratio, target });
    const figures = [duration(timeOf(ours)), duration(timeOf(peer)), ratio.toFixed(2), target.toFixed(2)];
    rows.push([job, work, peer.name, ...figures, ratio <= target ? "met" : "**missed**"]);
  }
}

const speed = table(["job", "work", "beside", "ours:", "theirs:", "ours ÷ theirs:", "target:", ""], rows);
const updates = values.write === true && values.only === "";
publish("speed", `${speed}\n\n${describeRun(Number(values.rounds))}`, updates);
if (values.only === "") publish("size", await sizeReport(), updates);
if (updates) writeFileSync("docs/performance.svg", drawChart(results));
