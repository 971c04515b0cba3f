// Law 8 for each option of a class or a field, under each option of a call.
import { inspect, isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import { fromPlain, KforError, type Type, toPlain } from "../../src/index.js";
import { threshold } from "../../src/jit/code-cache.js";
import { STRING } from "../../src/text/option-table.js";
import {
  CLASS_VARIANTS,
  callVariants,
  FIELD_VARIANTS,
  FROM_PLAIN_VARIANTS,
  TO_PLAIN_VARIANTS,
  type Variant,
  variantsOf,
} from "./draws.js";
import { canGenerate, FORMATS, usePrice } from "./formats.js";
import { REAL_PRICE } from "./real-price.js";
import { classOf, type Kit, type Model } from "./shapes.js";

let log: string[] = [];
const newKit = () => ({ classes: [], note: (what: string) => void log.push(what) }) as unknown as Kit;
const constant = (type: Type, value: unknown): Model => ({ type, make: () => value });
const listOf = ({ type, make }: Model): Model => ({ type: [type], make: () => [make(), make()] });

/** A subclass as the root, and nested both under its own name and under its parent's. */
function modelsOf(kit: Kit, place: string, { make }: Variant, label: () => string): Model[] {
  const at = (here: string) => (here === place ? make(kit, () => child.type) : {});
  const point = classOf(kit, "Point", { label: { type: String, make: label } });
  const parent = classOf(kit, "Shape", {}, at("parent"));
  const fields = { lineWidth: { ...constant(Number, 2), ...at("scalar") }, at: { ...point, ...at("object") } };
  const child: Model = classOf(kit, "Circle", fields, at("subclass"), parent.type);
  return [listOf(child), classOf(kit, "Outer", { one: child, many: listOf({ ...child, type: parent.type }) })];
}

/** Of an option with many values, the first two and the last. The tests of random models draw the others. */
const few = (variants: readonly Variant[]): Variant[] =>
  variants.filter(({ name }, at) => variants[at - 2]?.name !== name || variants[at + 1]?.name !== name);

const DECLARATIONS = [
  ...["parent", "subclass"].flatMap((place) => few(CLASS_VARIANTS).map((variant) => ({ place, variant }))),
  ...["scalar", "object"].flatMap((place) => few(FIELD_VARIANTS).map((variant) => ({ place, variant }))),
].filter(({ variant }) => !variant.isFlag || Object.values(variant.make(newKit(), undefined))[0]);

function outcome(call: () => unknown) {
  log = [];
  try {
    return { value: call(), log };
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return { error: [thrown.message, thrown.issues] };
  }
}

/** The two directions of a format or of plain values, through the binding alone or as users get them. */
interface Subject {
  readonly name: string;
  readonly isText: boolean;
  readonly reads: readonly Variant[];
  readonly writes: readonly Variant[];
  read(isBound: boolean, input: never, type: Type, options: object): unknown;
  write(isBound: boolean, value: unknown, options: object): unknown;
}

/** Generated code takes no call whose depth limit has a fraction. */
const bind = (isBound: boolean, options: object) => (isBound ? { limits: { depth: 999.5 }, ...options } : options);

const SUBJECTS: Subject[] = [
  ...FORMATS.map(
    ({ name, format, bound }): Subject => ({
      name,
      isText: true,
      reads: callVariants(format).parse,
      writes: callVariants(format).write,
      read: (isBound, input, type, options) => (isBound ? bound : format).parse(input, type, options),
      write: (isBound, value, options) => (isBound ? bound : format).stringify(value, options),
    }),
  ),
  {
    name: "plain values",
    isText: false,
    reads: FROM_PLAIN_VARIANTS,
    writes: TO_PLAIN_VARIANTS,
    read: (isBound, input, type, options) => fromPlain(input, type, bind(isBound, options)),
    write: (isBound, value, options) => toPlain(value, bind(isBound, options)),
  },
];

/** The pairs of a declaration's option and a call's for which generated code differs from the binding. */
function disagreements({ isText, reads, writes, read, write }: Subject, isReal: boolean): string[] {
  const takes = ({ isFlag }: Variant) => isFlag || !isReal;
  let label = "a";
  const found: string[] = [];
  // Values in memory need over a thousand calls each, so there a few declarations stand for all.
  const isTried = ({ variant }: { variant: Variant }) =>
    isText || !isReal || ["abstract", "version"].includes(variant.name);
  for (const { place, variant } of DECLARATIONS.filter(isTried)) {
    const kit = newKit();
    for (const model of modelsOf(kit, place, variant, () => label)) {
      const { type } = model;
      if (isReal) {
        // Long strings pass the threshold of text far sooner than many calls would. Values in memory count by the item.
        label = isText ? "a".repeat(threshold.characters / 2) : "a";
        const large = model.make();
        const calls = isText ? 1 : threshold.characters / 200 / (Array.isArray(large) ? large.length : 1);
        outcome(() => {
          for (let call = 0; call <= calls; call++) {
            write(false, large, {});
            read(false, write(false, large, { type }) as never, type, {});
          }
        });
        label = "a";
      }
      const value = model.make();
      const compare = ({ make }: Variant, call: (isBound: boolean, options: object) => unknown): void => {
        const [expected, actual] = [true, false].map((isBound) => outcome(() => call(isBound, make(kit, type))));
        if (isDeepStrictEqual(actual, expected)) return;
        const declared = variant.make(kit, type);
        found.push(
          inspect(
            { [place]: declared, call: make(kit, type), expected, actual },
            { depth: 5, breakLength: 1000, compact: true },
          ),
        );
      };
      const written = (options: object) => outcome(() => write(true, value, { ...options, type })).value as never;
      const usual = written({});
      for (const call of few(writes).filter(takes)) {
        compare(call, (isBound, options) => write(isBound, value, { type, ...options }));
        if (call.isFlag) compare(call, (isBound, options) => write(isBound, value, options));
      }
      for (const call of few(reads).filter(takes)) {
        const isShared = writes.some(({ name }) => name === call.name);
        for (const input of isShared ? [usual, written(call.make(kit, type))] : [usual]) {
          if (input !== undefined) compare(call, (isBound, options) => read(isBound, input, type, options));
        }
      }
    }
  }
  return found;
}

it("has no way to leave an option out", () => {
  expect(() => variantsOf({ added: STRING }, {})).toThrow("No sample draws the option added.");
  const calls = SUBJECTS.flatMap(({ reads, writes }) => [...reads, ...writes]);
  for (const { name, make } of [...CLASS_VARIANTS, ...FIELD_VARIANTS, ...calls]) {
    expect(Object.keys(make(newKit(), Number))).toContain(name);
  }
});

describe.skipIf(!canGenerate)("code that is generated at once", () => {
  usePrice(0);

  it.each(SUBJECTS)("agrees with the binding for $name", (subject) => {
    expect(disagreements(subject, false)).toEqual([]);
  });
});

describe.skipIf(!canGenerate)("code that is generated at the real threshold", () => {
  usePrice(REAL_PRICE);

  it.each(FORMATS)("takes over from the binding for $name", ({ format, generated }) => {
    const { type, make } = classOf(newKit(), "Note", { text: constant(String, "x".repeat(1000)) });
    const text = format.stringify(make());
    const calls = Math.ceil(REAL_PRICE / text.length);
    const results = Array.from({ length: calls }, () => generated.reader.parse(text, type, {}));
    expect(results.map((taken) => taken?.value)).toEqual([...Array.from({ length: calls - 1 }), make()]);
  });

  it.each(SUBJECTS)("agrees with the binding for $name", (subject) => {
    expect(disagreements(subject, true)).toEqual([]);
  });
});
