// The options of the tests of law 8, drawn from the table. Flags and choices need nothing here. Any other row needs a
// sample below, or `variantsOf` throws.
import { z } from "zod";
import { readTable, writeTable } from "../../src/format/options.js";
import { Any, type Format } from "../../src/index.js";
import { CLASS, CLASS_XML, FIELD, FIELD_XML, LIMITS, READ_EACH, WRITE_EACH } from "../../src/model/options/table.js";
import { fromPlainTable } from "../../src/plain/from-plain.js";
import { toPlainTable } from "../../src/plain/to-plain.js";
import type { Random } from "../../src/testing/random.js";
import type { OptionRows } from "../../src/text/option-table.js";
import { type Kit, moneyType } from "./shapes.js";

/** Makes options that set one row, with any others that it needs. `type` is what is being read, written or declared. */
type Sample = (kit: Kit, type: unknown) => object;

/** One way to set one option. */
export interface Variant {
  readonly name: string;
  readonly isFlag: boolean;
  readonly make: Sample;
}

/** Every way to set each option of `table`. */
export function variantsOf(table: object, samples: Record<string, readonly Sample[]>): Variant[] {
  return Object.entries(table as OptionRows).flatMap(([name, { takes }]) => {
    const listed = takes.flatMap((each): unknown[] => (each === Boolean ? [true, false] : [each]));
    const values = listed.filter((each) => typeof each !== "function");
    if (values.length < listed.length && !samples[name]?.length) throw new Error(`No sample draws the option ${name}.`);
    return [
      ...values.map((value) => ({ name, isFlag: typeof value === "boolean", make: () => ({ [name]: value }) })),
      ...(samples[name] ?? []).map((make) => ({ name, isFlag: false, make })),
    ];
  });
}

/** Up to `most` of `variants`, as one object for each call of the result. */
export function draw(random: Random, variants: readonly Variant[], most: number): Sample {
  const drawn = random.several(most, () => random.pick(variants));
  return (kit, type) => Object.assign({}, ...drawn.map(({ make }) => make(kit, type)));
}

const validate: Sample[] = [
  () => ({ validate: z.any().refine((value) => value !== false) }),
  () => ({ validate: (value) => (value === false ? "Refused." : undefined) }),
];
const naming: Sample[] = [() => ({ naming: (property: string) => `${property}_` })];
const meta: Sample[] = [() => ({ meta: { description: "A thing", deprecated: true } })];
const XML_SAMPLES: Record<string, Sample[]> = {
  item: [() => ({ item: "i" })],
  namespace: [() => ({ namespace: "urn:a" })],
  default: [() => ({ default: "1" })],
  only: [() => ({ only: ["urn:a"] })],
  except: [() => ({ except: [""] })],
  root: [() => ({ root: "r" })],
  type: [() => ({ type: "t" })],
  prefixes: [() => ({ prefixes: { a: "urn:a" } })],
  dialect: [() => ({ dialect: "foreign" })],
};
const xmlSamples = (table: object): Sample[] =>
  variantsOf(table, XML_SAMPLES).map(({ make }) => (kit, type) => ({ xml: make(kit, type) }));
const LIMIT_SAMPLES = Object.keys(LIMITS).map((name) => () => ({ limits: { [name]: 3 } }));

export const FIELD_VARIANTS = variantsOf(FIELD, {
  name: [() => ({ name: "re-named" })],
  path: [() => ({ path: ["outer", "inner"] })],
  aliases: [() => ({ aliases: ["alias0"] })],
  groups: [() => ({ groups: ["a"] }), () => ({ groups: ["b"] })],
  validate,
  meta,
  xml: xmlSamples(FIELD_XML),
});

export const CLASS_VARIANTS = variantsOf(CLASS, {
  aliases: [() => ({ aliases: ["Old"] })],
  discriminator: [() => ({ discriminator: "kind" })],
  tag: [() => ({ tag: "t" }), () => ({ discriminator: "op", tag: 1 })],
  content: [() => ({ discriminator: "type", content: "data" })],
  naming,
  validate: [(kit) => ({ validate: () => void kit.note("validate") }), () => ({ validate: () => "Refused." })],
  meta,
  version: [() => ({ version: 1 }), () => ({ version: 2 })],
  migrations: [() => ({ version: 2, migrations: { 1: (data: object) => data } })],
  xml: xmlSamples(CLASS_XML),
  create: [(_, type) => ({ create: () => new ((type as () => new () => object)())() })],
  beforeWrite: [(kit) => ({ beforeWrite: () => kit.note("beforeWrite") })],
  afterRead: [(kit) => ({ afterRead: () => kit.note("afterRead") })],
});

const CALL_SAMPLES: Record<string, Sample[]> = {
  naming,
  validate,
  groups: [() => ({ groups: ["a"] })],
  converters: [(kit) => ({ converters: { Money: moneyType(kit) } })],
  classes: [(kit) => ({ classes: kit.classes })],
  into: [() => ({ into: {} })],
  arrays: [() => ({ arrays: ["a"] })],
  encoding: [() => ({ encoding: "latin1" })],
  limits: LIMIT_SAMPLES,
  type: [(_, type) => ({ type }), () => ({ type: undefined }), () => ({ type: Any })],
  indent: [() => ({ indent: 2 }), () => ({ indent: "\t" })],
  width: [20, 45].map((width) => () => ({ width, indent: 1 })),
  path: [() => ({ path: "many" })],
  signal: [() => ({ signal: new AbortController().signal })],
  native: [(kit) => ({ native: [moneyType(kit)] })],
};

/** The options of each method of `format`. */
export const callVariants = ({ codec }: Format) => ({
  parse: variantsOf(readTable(codec), CALL_SAMPLES),
  readEach: variantsOf({ ...readTable(codec), ...READ_EACH }, CALL_SAMPLES),
  write: variantsOf({ ...writeTable(codec), ...WRITE_EACH }, CALL_SAMPLES),
});

export const FROM_PLAIN_VARIANTS = variantsOf(fromPlainTable(), CALL_SAMPLES);
export const TO_PLAIN_VARIANTS = variantsOf(toPlainTable(), CALL_SAMPLES);
