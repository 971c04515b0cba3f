// Speed and size beside the peers. Prints every row with its target; --write runs the manual's rows, and updates them.
//   npm run bench [-- --node path/to/another/node] [--only pattern] [--rounds 5] [--races 3] [--cpu] [--write]
import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import { useManyClasses } from "./crowd.js";
import { heats as besidePeers, type Comparison, type Heat, OUR_PARSE } from "./jobs.js";
import { optionHeats, PLAIN_CASE } from "./options.js";
import { describeRun, logTimes, publish, ratioCell, table } from "./report.js";
import { bundleReport, sizeReport } from "./size.js";
import { isInSummary, type Result, summary } from "./summary.js";
import { type Contender, median, race, serveLane } from "./timing.js";

const heats = [...besidePeers, ...optionHeats];

function contendersIn(comparisons: readonly Comparison[]): Contender[] {
  return [...new Set(comparisons.flatMap(({ ours, peers }) => [ours, ...peers]))];
}

function peerOf({ peers }: Comparison): string {
  return peers.length > 1 ? "the fastest class library" : (peers[0] as Contender).name;
}

await serveLane((heat, lane) => {
  const contender = contendersIn((heats[heat] as Heat).comparisons())[lane] as Contender;
  if (["kfor", OUR_PARSE, PLAIN_CASE].includes(contender.name)) useManyClasses();
  return contender;
});

const { values } = parseArgs({
  options: {
    node: { type: "string", multiple: true, default: [] },
    only: { type: "string", default: "" },
    rounds: { type: "string", default: "5" },
    races: { type: "string", default: "3" },
    cpu: { type: "boolean" },
    write: { type: "boolean" },
  },
});
const [rounds, races] = [Number(values.rounds), Number(values.races)];
const nodes = [process.execPath, ...values.node];
const versions = nodes.map((node) => `${execFileSync(node, ["-p", "process.versions.node"])}`.trim());
const labels = versions.map((version) => `Node ${Number.parseInt(version, 10)}`);

const results: Result[] = [];
const rows: string[][] = [];
for (const [index, { work, comparisons: prepare }] of heats.entries()) {
  const all = prepare();
  const comparisons = all.filter((each) =>
    values.write
      ? isInSummary(each.job, work)
      : new RegExp(values.only).test(`${each.job}: ${work}, beside ${peerOf(each)}`),
  );
  if (comparisons.length === 0) continue;
  const contenders = contendersIn(comparisons);
  const lanes = contenders.map((contender) => contendersIn(all).indexOf(contender));
  // What the engine makes of the same code differs from one process to the next, so each race has new ones.
  const racesByNode = nodes.map((): number[][] => []);
  for (const [at, node] of nodes.entries()) {
    for (let count = 0; count < races; count++)
      racesByNode[at]?.push(await race(index, lanes, { rounds, node, cpu: values.cpu }));
  }
  for (const comparison of comparisons) {
    const { job, ours, peers, target } = comparison;
    const peer = peerOf(comparison);
    const timeOf = (times: number[], contender: Contender): number => times[contenders.indexOf(contender)] as number;
    const ratioIn = (times: number[]): number =>
      timeOf(times, ours) / Math.min(...peers.map((each) => timeOf(times, each)));
    const figures = racesByNode.map((all) => ({
      time: median(all.map((times) => timeOf(times, ours))),
      ratio: median(all.map(ratioIn)),
    }));
    logTimes(
      `${job}: ${work}`,
      figures.map(({ time }) => time),
    );
    const cells = figures.map(({ ratio }) => ratioCell(ratio, target));
    results.push({ job, work, peer, ratios: figures.map(({ ratio }) => ratio) });
    rows.push([job, work, peer, ...cells, target?.toFixed(2) ?? ""]);
  }
}

const speed = table(["job", "work", "beside", ...labels.map((label) => `${label}:`), "target:"], rows);
console.log(`${speed}\n\n${describeRun(rounds, versions, races)}\n`);
if (values.write) {
  publish("speed", `${summary(results, labels)}\n\n${describeRun(rounds, versions, races)}`, true);
  publish("size", await bundleReport(false), true);
} else if (values.only === "") console.log(await sizeReport());
