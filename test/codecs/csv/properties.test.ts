import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { dateAs, define, enumOf, KforError, nullable, oneOf, recordOf, setOf, type Type, tupleOf } from "kfor";
import { csv } from "kfor/csv";
import { lawChecks } from "kfor/testing";
import { afterAll, beforeAll, expect, it } from "vitest";
import { threshold } from "../../../src/jit/code-cache.js";
import { RowCode } from "../../../src/table/row-code.js";
import { CELLS, table } from "./sample.js";

/** A type, its values, and cells that people might write for it. */
interface Model {
  readonly type: Type;
  readonly values: fc.Arbitrary<unknown>;
}

const texts = fc.string({ unit: fc.constantFrom(..."a1 ,;\t\r\n\"'=-.é"), maxLength: 4 });
const numbers = fc.oneof(
  fc.double(),
  fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 1000),
);
const days = fc.integer({ min: 0, max: 30_000 }).map((day) => new Date(day * 864e5));
const SCALARS: Model[] = [
  { type: String, values: texts },
  { type: Number, values: numbers },
  { type: Boolean, values: fc.boolean() },
  { type: Date, values: fc.date({ noInvalidDate: true, min: new Date(0), max: new Date(4e12) }) },
  { type: BigInt, values: fc.bigInt() },
  { type: dateAs("date"), values: days },
  { type: enumOf(["a", "-", 1.5]), values: fc.constantFrom("a", "-", 1.5) },
];

function classOf(models: Model[], hasOptional: boolean): Model {
  class Drawn {}
  const names = ["a", "b c", "d.e", "f"];
  // An empty cell cannot tell absence from null or from an empty container, so only strings are optional.
  const isOptional = (at: number) => hasOptional && models[at]?.type === String;
  const fields = models.map(({ type }, at) => [names[at], { type, optional: isOptional(at) }]);
  define(Drawn, { name: "Drawn", fields: Object.fromEntries(fields) });
  const values = fc.record(Object.fromEntries(models.map(({ values }, at) => [names[at], values])), {
    requiredKeys: names.filter((_, at) => at < models.length && !isOptional(at)),
  });
  return { type: Drawn, values: values.map((each) => Object.assign(new Drawn(), each)) };
}

const few = (values: fc.Arbitrary<unknown>) => fc.array(values, { maxLength: 3 });
const { record: records } = fc.letrec<{ any: Model; record: Model }>((tie) => ({
  record: fc
    .tuple(fc.array(tie("any"), { minLength: 1, maxLength: 4 }), fc.boolean())
    .map((parts) => classOf(...parts)),
  any: fc.oneof(
    { maxDepth: 2 },
    { weight: 20, arbitrary: fc.constantFrom(...SCALARS) },
    { weight: 3, arbitrary: tie("record") },
    {
      weight: 3,
      arbitrary: tie("any").map(({ type, values }) => ({ type: nullable(type), values: fc.option(values) })),
    },
    { weight: 3, arbitrary: tie("any").map(({ type, values }) => ({ type: [type], values: few(values) })) },
    tie("any").map(({ type, values }) => ({ type: tupleOf(type, type), values: fc.tuple(values, values) })),
    tie("any").map(({ type, values }) => ({
      type: recordOf(type),
      values: fc.dictionary(texts, values, { maxKeys: 2, noNullPrototype: true }),
    })),
    fc.constantFrom<Model>(
      { type: setOf(String), values: few(texts).map((items) => new Set(items)) },
      { type: oneOf(Number, Boolean), values: fc.oneof(numbers, fc.boolean()) },
    ),
  ),
}));

const tables = records.chain(({ type, values }) =>
  fc.record({
    type: fc.constant([type]),
    value: fc.array(values, { minLength: 1, maxLength: 3 }),
    options: fc.record({ delimiter: fc.constantFrom(",", ";", "\t"), decimal: fc.constantFrom(undefined, ".", ",") }),
  }),
);

function outcomeOf(run: () => unknown): { value?: unknown; error?: KforError } {
  try {
    return { value: run() };
  } catch (thrown) {
    if (thrown instanceof KforError) return { error: thrown };
    throw thrown;
  }
}

const RUNS = { seed: 1, numRuns: 250 };

it("law 1: a table reads back as it was, or is refused when it is written", () => {
  let written = 0;
  const law = fc.property(tables, ({ type, value, options }) => {
    const { value: text, error } = outcomeOf(() => csv.stringify(value, { ...options, type }));
    expect(error?.code).toBeOneOf([undefined, "unserializable"]);
    if (error) return;
    written++;
    expect(csv.parse(text as string, type, { decimal: options.decimal })).toStrictEqual(value);
  });
  fc.assert(law, RUNS);
  expect(written).toBeGreaterThan(RUNS.numRuns * 0.7);
});

const samples = [
  table(CELLS),
  `sep=;\r\n\r\n${table(CELLS, ";", "\r\n")}`,
  'a, b,,\n,,\r"x""y" , \'=1,,\n',
  "a,b;c\n1;2",
];
// The suite's values are no tables, so it is given only the reader.
const reader = { ...csv, codec: { ...csv.codec, createWriter: undefined as never } };
for (const check of lawChecks(reader, { runs: 30, samples, readOptions: [{ delimiter: ";" }] }))
  it(check.name, check.run);

const ODD_CELLS = [
  ...[
    '""',
    " ",
    "",
    "x",
    "TRUE",
    "tRue",
    "-",
    "-0",
    "1.",
    ".5",
    "1,5",
    "1.234",
    "1,234",
    "0,234",
    "1.2.3",
    "1e3",
    " 1",
  ],
  ...["007", "1234567890123456", "9007199254740993", "2026-02-30", "2026-13-01", "3/4/2026", "'=1", '"1""2"', "x,y;z"],
  ...["2026-03-04T24:00:00.000Z", "2026-03-04T12:30:60.000Z", "2026-03-04T12:30:00.00xZ", "0000-01-01", "2026-0x-01"],
];

const realThreshold = threshold.characters;
const { compile } = RowCode.prototype;
let generatedRows = 0;
beforeAll(() => {
  RowCode.prototype.compile = function (...given) {
    const read = compile.apply(this, given);
    return (...row) => [read(...row), generatedRows++][0];
  };
});
afterAll(() => {
  RowCode.prototype.compile = compile;
  threshold.characters = realThreshold;
});

it("law 8: generated code gives the binding's values and errors", () => {
  threshold.characters = 0;
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...ODD_CELLS)), { maxLength: 2 });
  const calls = fc.constantFrom(
    ...[{}, {}, { api: "server" }, { api: "client" }, { groups: ["a"] }, { ignoreCase: true }, { nullAsAbsent: true }],
    ...[{ infer: true }, { unknownFields: "keep" }, { converters: {} }],
    ...[
      { depth: 1 },
      { depth: 2 },
      { depth: 3 },
      { numberLength: 16 },
      { stringLength: 6 },
      { nameLength: 3 },
      { numberLength: 2 },
    ].map((limits) => ({
      limits,
    })),
  );
  const law = fc.property(tables, damage, fc.boolean(), calls, ({ type, value, options }, changes, allErrors, call) => {
    const text = outcomeOf(() => csv.stringify(value, { ...options, type })).value as string | undefined;
    const parts = text?.split(new RegExp(`(${options.delimiter}|\r\n)`)) ?? [""];
    for (const [at, cell] of changes) parts[2 * (at % Math.ceil(parts.length / 2))] = cell;
    const read = (more: object) => {
      const { value, error } = outcomeOf(() => csv.parse(parts.join(""), type, { ...options, allErrors, ...more }));
      return [value, error?.message, error?.issues];
    };
    // The option `rawStrings` means nothing to a table, and leaves all to the binding.
    const [generated, bound] = [read(call), read({ ...call, rawStrings: true })];
    if (!isDeepStrictEqual(generated, bound)) expect(generated).toStrictEqual(bound);
  });
  fc.assert(law, { ...RUNS, numRuns: 400 });
  const mayGenerate = !process.execArgv.includes("--disallow-code-generation-from-strings");
  expect(generatedRows > 150).toBe(mayGenerate);
});
