// The manual's table, for someone who is choosing a library: one row for each job, beside the best peer.
import { table } from "./report.js";

/** One comparison: our time over the peer's, on each version of Node. */
export interface Result {
  readonly job: string;
  readonly work: string;
  readonly peer: string;
  readonly ratios: readonly number[];
}

/** The jobs, each on one input, in the table's order. */
const ROWS: readonly (readonly [job: string, work: string])[] = [
  ["JSON → instances", "orders"],
  ["JSON → instances", "small message"],
  ["KFOR → instances", "orders"],
  ["instances → JSON", "orders"],
  ["fromPlain", "orders"],
  ["toPlain", "orders"],
  ["transformer, through JSON", "1,000 orders"],
  ["readEach, plain values", "orders, in 64 KB chunks"],
  ["JSON → plain values, exact", "twitter.json"],
  ["convert, JSON → KFOR", "twitter.json"],
  ["XML → instances", "evdev.xml"],
  ["XML → generated classes", "a UBL invoice"],
  ["XML → plain values", "evdev.xml"],
  ["instances → XML", "orders, as elements"],
  ["CSV → instances", "20,000 flat rows"],
  ["YAML → plain values", "configuration files"],
  ["instances → YAML", "1,000 orders, as YAML"],
];

export const isInSummary = (job: string, work: string): boolean =>
  ROWS.some((row) => row[0] === job && row[1] === work);

/** On each version of Node the best peer is the one that gives the greatest ratio. */
export function summary(results: readonly Result[], labels: readonly string[]): string {
  const rows = ROWS.map(([job, work]) => {
    const all = results.filter((result) => result.job === job && result.work === work);
    if (all.length === 0) throw new Error(`The benchmark has no job "${job}" on "${work}".`);
    const best = labels.map((_, at) => {
      const figures = all.map(({ peer, ratios }) => ({ peer, ratio: ratios[at] as number }));
      return figures.reduce((a, b) => (b.ratio > a.ratio ? b : a));
    });
    const peers = [...new Set(best.map(({ peer }) => peer))].join("; ");
    return [job, work, peers, ...best.map(({ ratio }) => ratio.toFixed(2))];
  });
  return table(["job", "input", "best peer", ...labels.map((label) => `${label}:`)], rows);
}
