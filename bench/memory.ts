// Streaming at scale. Each measurement runs in a process of its own, which this script starts.
//   npm run bench:memory [-- --megabytes 1000] [-- --write]
// With --write it measures only the peaks, and puts them in the manual.
import { execFileSync } from "node:child_process";
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { convertStream, type Format, json, kfor, xml } from "kfor";
import { csv } from "kfor/csv";
import { yaml } from "kfor/yaml";
import { makeOrder, Order } from "./orders.js";
import { publish, table } from "./report.js";

/** The formats that can hold a document of any shape. */
const TREES: Record<string, Format> = { KFOR: kfor, JSON: json, XML: xml };
const FORMATS: Record<string, Format> = { ...TREES, YAML: yaml, CSV: csv };
const NEXT_FORMAT: Record<string, Format> = { KFOR: json, JSON: xml, XML: kfor, YAML: json, CSV: json };
/** YAML is read a document at a time, so each record is one. */
const asRecords = (name: string) => (name === "YAML" ? { lines: true } : {});
const PEAK_MB = 150;
const MOST_FOR_TEN_TIMES = 12;

interface Measurement {
  readonly seconds: number;
  readonly peakMb: number;
  readonly result: number;
}

function* ordersUpTo(count: number): Generator<Order> {
  for (let id = 0; id < count; id++) yield makeOrder(id);
}

function* kilobytesOf(text: string): Generator<Uint8Array> {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += 1024) yield bytes.subarray(at, at + 1024);
}

async function count(records: AsyncIterable<unknown>): Promise<number> {
  let total = 0;
  for await (const _ of records) total++;
  return total;
}

const wideObject = (keys: number): object =>
  Object.fromEntries(Array.from({ length: keys }, (_, at) => [`key${at}`, at]));

/** Awkward documents, by their size: the full one is measured beside one a tenth of it. */
const SHAPES: Record<string, [size: number, make: (size: number) => unknown]> = {
  "a 20 MB string": [20e6, (size) => ["x".repeat(size)]],
  "a 20 MB string, dense with escapes": [20e6, (size) => ['<a href="x">'.repeat(size / 12)]],
  "one line of 100 MB": [100e6, (size) => Array(size / 100).fill("x".repeat(97))],
  "an object with a million keys": [1e6, (size) => [wideObject(size)]],
};

/** Each prepares its work, and returns the part that is timed. */
const TASKS: Record<string, (name: string, ...rest: string[]) => () => Promise<number>> = {
  write:
    (name, file = "", orders) =>
    async () => {
      await FORMATS[name]?.writeEach(ordersUpTo(Number(orders)), createWriteStream(file), asRecords(name));
      return statSync(file).size;
    },
  read:
    (name, file = "") =>
    () =>
      count((FORMATS[name] as Format).readEach(createReadStream(file), Order, asRecords(name))),
  convert:
    (name, file = "") =>
    async () => {
      const output = createWriteStream(`${file}.out`);
      await convertStream(createReadStream(file), output, {
        ...asRecords(name),
        from: FORMATS[name] as Format,
        to: NEXT_FORMAT[name] as Format,
      });
      rmSync(output.path);
      return output.bytesWritten;
    },
  keep:
    (name, file = "") =>
    async () => {
      const kept: string[] = [];
      for await (const order of (FORMATS[name] as Format).readEach(createReadStream(file), Order, asRecords(name))) {
        if (order.id % 1000 === 0) kept.push(order.address.street);
      }
      const heapUsed = (): number => {
        globalThis.gc?.();
        return process.memoryUsage().heapUsed;
      };
      const [withStrings, strings] = [heapUsed(), kept.length];
      kept.length = 0;
      return (withStrings - heapUsed()) / strings;
    },
  shape(name, shape = "", size) {
    const format = FORMATS[name] as Format;
    const chunks = [...kilobytesOf(format.stringify(SHAPES[shape]?.[1](Number(size))))];
    return () => count(format.readEach(chunks));
  },
};

async function perform(task: string, name: string, rest: string[]): Promise<void> {
  const work = TASKS[task]?.(name, ...rest);
  const start = performance.now();
  const result = await work?.();
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, peakMb: process.resourceUsage().maxRSS / 1024, result }));
}

function measure(task: string, ...rest: (string | number)[]): Measurement {
  const flags = task === "shape" ? [] : ["--max-old-space-size=64", "--expose-gc"];
  const output = execFileSync(process.execPath, [...flags, process.argv[1] as string, task, ...rest.map(String)]);
  return JSON.parse(output.toString());
}

/** A short run catches only a moment of the machine's changing speed, so this is the mean of two. */
function secondsOf(task: string, ...rest: (string | number)[]): number {
  return (measure(task, ...rest).seconds + measure(task, ...rest).seconds) / 2;
}

function verdict(holds: boolean): string {
  if (!holds) process.exitCode = 1;
  return holds ? "met" : "**missed**";
}

function ordersIn(megabytes: number, format: Format): number {
  const bytesEach = format.stringify([...ordersUpTo(1000)]).length / 1000;
  return Math.ceil((megabytes * 1e6) / bytesEach / 10) * 10;
}

function peakReport(megabytes: number, folder: string): string {
  const tasks = ["write", "read", "convert"];
  const rows = Object.entries(FORMATS).map(([name, format]) => [
    name,
    ...tasks.map((task) => measure(task, name, join(folder, "whole"), ordersIn(megabytes, format)).peakMb.toFixed(0)),
  ]);
  return table([`peak RSS in MB, for ${megabytes} MB of orders`, ...tasks.map((task) => `${task}:`)], rows);
}

function fileReport(megabytes: number, folder: string): string {
  const jobs: string[][] = [];
  const keeping: string[][] = [];
  for (const [name, format] of Object.entries(FORMATS)) {
    const orders = ordersIn(megabytes, format);
    const [tenth, whole] = [join(folder, "tenth"), join(folder, "whole")];
    for (const task of ["write", "read", "convert"]) {
      const before = secondsOf(task, name, tenth, orders / 10);
      const { seconds, peakMb, result } = measure(task, name, whole, orders);
      if (task === "read" && result !== orders) throw new Error(`Read ${result} of ${orders} orders.`);
      const ratio = seconds / ((before + secondsOf(task, name, tenth, orders / 10)) / 2);
      const figures = [
        (statSync(whole).size / 1e6).toFixed(0),
        seconds.toFixed(1),
        peakMb.toFixed(0),
        ratio.toFixed(1),
      ];
      jobs.push([name, task, ...figures, verdict(peakMb < PEAK_MB && ratio <= MOST_FOR_TEN_TIMES)]);
    }
    const { result, peakMb } = measure("keep", name, whole);
    // A string that kept its chunk alive would cost 65,536 bytes.
    keeping.push([name, result.toFixed(0), peakMb.toFixed(0), verdict(result < 1000 && peakMb < PEAK_MB)]);
  }
  return [
    table(["format", "job", "MB:", "seconds:", "peak RSS, MB:", "time ÷ that of a tenth:", ""], jobs),
    table(["one string kept of every 1,000 records", "bytes that each holds:", "peak RSS, MB:", ""], keeping),
  ].join("\n\n");
}

function shapeReport(): string {
  const rows = Object.entries(SHAPES).map(([shape, [size]]) => [
    shape,
    ...Object.keys(TREES).map((name) => {
      const { seconds } = measure("shape", name, shape, size);
      return `${seconds.toFixed(2)} (${(seconds / secondsOf("shape", name, shape, size / 10)).toFixed(1)})`;
    }),
  ]);
  return table(["in 1 KB chunks: seconds (÷ that of a tenth)", ...Object.keys(TREES).map((name) => `${name}:`)], rows);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { megabytes: { type: "string", default: "1000" }, write: { type: "boolean" } },
});
const [task, name = "", ...rest] = positionals;
if (task) await perform(task, name, rest);
else {
  const folder = mkdtempSync(join(tmpdir(), "kfor-bench-"));
  try {
    const megabytes = Number(values.megabytes);
    if (values.write) publish("memory", peakReport(megabytes, folder), true);
    else console.log(`${fileReport(megabytes, folder)}\n\n${shapeReport()}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
