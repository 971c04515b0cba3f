// `dump` beside util.inspect, and the logger beside pino, as a Markdown table.
//   npm run bench:log [-- --only pattern] [--cpu] [--write]
import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { inspect, parseArgs } from "node:util";
import { json, kfor } from "kfor";
import { dump, Logger } from "kfor/log";
import { pino } from "pino";
import { makeOrder } from "./orders.js";
import { describeRun, logTimes, publish, ratioCell, table } from "./report.js";
import { type Contender, race, serveLane } from "./timing.js";

const ROUNDS = 11;
/** The rows that --write runs, and puts in the manual. */
const IN_MANUAL = /^dump an order|new Error|^a JSON line: a message(?:$| and)/;
/** A filtered call is too quick to time alone. */
const FILTERED_CALLS = 100_000;
/** The limits of `dump`, and one line, which is also the quickest for util.inspect. */
const SAME_LIMITS = { depth: 9, maxArrayLength: 100, maxStringLength: 1000, breakLength: Infinity, compact: true };

interface Row {
  readonly job: string;
  readonly ours: Contender;
  readonly peer: Contender;
  /** The greatest ratio that meets the target, if there is one. */
  readonly target?: number;
  readonly calls?: number;
}

/** A line of either logger's. */
type Line = Record<string, unknown> & { values?: { id: number }[] };

function dumping(name: string, value: unknown, expected: string): Contender {
  return {
    name,
    run: () => dump(value),
    check: (text) => ok(`${text}`.includes(expected) && kfor.parse(`${text}`)),
  };
}

function inspecting(value: unknown, expected: string): Contender {
  const check = (text: unknown): void => ok(`${text}`.includes(expected));
  return { name: "util.inspect", run: () => inspect(value, SAME_LIMITS), check };
}

function dumpRow(what: string, value: unknown, expected: string): Row {
  return { job: `dump ${what}`, ours: dumping("dump", value, expected), peer: inspecting(value, expected), target: 1 };
}

const order = makeOrder(1);
const plain = JSON.parse(JSON.stringify(order));
const orders = Array.from({ length: 100 }, (_, id) => makeOrder(id));
const makeError = (): Error => new Error("Declined", { cause: new TypeError("Expired") });
const sevens = (length: number): number[] => new Array(length).fill(7);

// Both write to memory, so that the disk is not what is measured. Each line has a time, a level and its content.
let latest = "";
const destination = {
  write(line: string): void {
    latest = line;
  },
};
const log = new Logger({ level: "info", location: false, channels: [{ to: destination, format: json }] });
const located = new Logger({ level: "info", channels: [{ to: destination, format: json }] });
const pinoLog = pino({ level: "info", base: null }, destination);

function writing(name: string, write: () => void, read: (record: Line) => unknown, expected: unknown): Contender {
  const run = (): string => {
    write();
    return latest;
  };
  return { name, run, check: (line) => deepStrictEqual(read(JSON.parse(`${line}`)), expected) };
}

function filtering(name: string, calls: () => void): Contender {
  const run = (): unknown => {
    latest = "";
    calls();
    return latest.length;
  };
  return { name, run, check: (written) => equal(written, 0) };
}

const pinoMessage = (): Contender =>
  writing(
    "pino",
    () => pinoLog.info("Placed"),
    ({ msg }) => msg,
    "Placed",
  );

const rows: Row[] = [
  dumpRow("a small plain object", { id: 7, name: "Mira", paid: true }, "Mira"),
  dumpRow("an order (declared classes)", order, order.customer),
  dumpRow("the same as plain objects", plain, order.customer),
  dumpRow("100 orders", orders, "100099"),
  dumpRow("a Map of 100 Sets", new Map(orders.map(({ id, tags }) => [id, new Set(tags)])), "100099"),
  dumpRow("one Error with a cause, again and again", makeError(), "Expired"),
  {
    job: "make and dump a new Error with a cause",
    ours: { ...dumping("dump", undefined, "Expired"), run: () => dump(makeError()) },
    peer: { ...inspecting(undefined, "Expired"), run: () => inspect(makeError(), SAME_LIMITS) },
    target: 1,
  },
  dumpRow("10,000,000 numbers", sevens(10_000_000), "9999900"),
  {
    job: "dump 10,000,000 numbers",
    ours: dumping("dump", sevens(10_000_000), "9999900"),
    peer: dumping("dump of 100", sevens(100), "7}"),
  },
  {
    job: "a filtered call",
    ours: filtering("kfor", () => {
      for (let count = 0; count < FILTERED_CALLS; count++) log.debug("Placed", order);
    }),
    peer: filtering("pino", () => {
      for (let count = 0; count < FILTERED_CALLS; count++) pinoLog.debug(order, "Placed");
    }),
    target: 2,
    calls: FILTERED_CALLS,
  },
  {
    job: "a JSON line: a message",
    ours: writing(
      "kfor",
      () => log.info("Placed"),
      ({ message }) => message,
      "Placed",
    ),
    peer: pinoMessage(),
    target: 1.2,
  },
  {
    job: "a JSON line: a message and an order",
    ours: writing(
      "kfor",
      () => log.info("Placed", order),
      ({ values }) => values?.[0]?.id,
      order.id,
    ),
    peer: writing(
      "pino",
      () => pinoLog.info(order, "Placed"),
      ({ id }) => id,
      order.id,
    ),
  },
  {
    job: "a JSON line: a message, with location (pino has none)",
    ours: writing(
      "kfor",
      () => located.info("Placed"),
      ({ location }) => typeof location,
      "object",
    ),
    peer: pinoMessage(),
  },
];

await serveLane((heat, lane) => (rows[heat] as Row)[lane === 0 ? "ours" : "peer"]);

const { values: flags } = parseArgs({
  options: { only: { type: "string", default: "" }, cpu: { type: "boolean" }, write: { type: "boolean" } },
});
const lines: string[][] = [];
for (const [heat, { job, peer, target, calls = 1 }] of rows.entries()) {
  if (flags.write ? !IN_MANUAL.test(job) : !new RegExp(flags.only).test(job)) continue;
  const times = await race(heat, [0, 1], { rounds: ROUNDS, cpu: flags.cpu });
  const [ourTime, peerTime] = times.map((time) => time / calls) as [number, number];
  logTimes(job, [ourTime]);
  const ratio = ourTime / peerTime;
  const cells = flags.write ? [ratio.toFixed(2)] : [ratioCell(ratio, target), target?.toFixed(2) ?? ""];
  lines.push([job, peer.name, ...cells]);
}
const headings = ["job", "beside", "ratio:", ...(flags.write ? [] : ["target:"])];
publish("log", `${table(headings, lines)}\n\n${describeRun(ROUNDS)}`, flags.write === true);
