import { deepStrictEqual } from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dump, load } from "js-yaml";
import { toPlain } from "kfor";
import { yaml } from "kfor/yaml";
import { parse, stringify } from "yaml";
import type { Comparison } from "./jobs.js";
import { makeOrder, Order } from "./orders.js";
import type { Contender } from "./timing.js";

const same = (expected: unknown) => (result: unknown) => deepStrictEqual(result, expected);

/** One job beside `yaml`, whose time is the target, and beside js-yaml. */
function besideBoth(
  job: string,
  ours: Omit<Contender, "name">,
  peers: [() => unknown, () => unknown],
  check: Contender["check"],
  target?: number,
): Comparison[] {
  const named = { ...ours, name: "kfor" };
  return [
    { job, ours: named, peers: [{ name: "yaml", run: peers[0], check }], ...(target && { target }) },
    { job, ours: named, peers: [{ name: "js-yaml", run: peers[1], check }] },
  ];
}

export function ordersAsYaml(): Comparison[] {
  const orders = Array.from({ length: 1000 }, (_, id) => makeOrder(id));
  const plain = toPlain(orders);
  const text = Buffer.from(yaml.stringify(orders)).toString();
  const readsBack = (written: unknown): void => deepStrictEqual(parse(written as string), plain);
  const reading = { run: () => yaml.parse(text, [Order]), check: same(orders) };
  const writing = { run: () => yaml.stringify(orders), check: readsBack };
  return [
    ...besideBoth("YAML → instances", reading, [() => parse(text), () => load(text)], same(plain), 1),
    ...besideBoth("instances → YAML", writing, [() => stringify(plain), () => dump(plain)], readsBack),
  ];
}

/** The real files that all three read alike: those with no merge key and no foreign tag. */
export function configurationFiles(): Comparison[] {
  const folder = "../shared/data/yaml";
  const texts = readdirSync(folder)
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .filter((text) => !/<<: | !!?\w/.test(text));
  const readAll = (read: (text: string) => unknown) => () => texts.map((text) => read(text));
  const check = same(readAll(parse)());
  return besideBoth(
    "YAML → plain values",
    { run: readAll(yaml.parse), check },
    [readAll(parse), readAll(load)],
    check,
    1,
  );
}
