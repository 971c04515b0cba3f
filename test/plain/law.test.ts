import fc from "fast-check";
import { fromPlain, json, KforError, toPlain, transformer } from "kfor";
import { describe, expect, it } from "vitest";
import { Models } from "../../src/testing/models.js";
import { Random } from "../../src/testing/random.js";
import { render } from "../../src/testing/render.js";

const RUNS = Number(process.env.KFOR_RUNS ?? 300);

/** Runs `test` on seeded random cases. It says whether a case counted, and most must. */
function forAll(test: (random: Random, models: Models) => boolean): void {
  let counted = 0;
  const property = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    if (test(random, new Models(random))) counted++;
  });
  fc.assert(property, { seed: 7, numRuns: RUNS, includeErrorInReport: true });
  expect(counted).toBeGreaterThan(RUNS / 2);
}

/** What `action` gives, or `undefined` if it is refused. */
function unlessRefused<T>(action: () => T): { value: T } | undefined {
  try {
    return { value: action() };
  } catch (thrown) {
    if (thrown instanceof KforError) return undefined;
    throw thrown;
  }
}

/**
 * `JSON.parse` has lost nothing if it kept every digit, every key and their order. To a `NumericBigInt`, `1e+21` is a
 * long integer like any other.
 */
const survivesParse = (text: string, label: string): boolean =>
  JSON.stringify(JSON.parse(text)) === text &&
  !/[[:,]-?\d{16}|^-?\d{16}/.test(text) &&
  !(label.includes("NumericBigInt") && /\de\+\d/.test(text));

/** `JSON.stringify` writes -0 as 0, and a plain object puts keys that are indexes first. */
const survivesObjects = (text: string): boolean => !/-0(?!\.)|"\d+":/.test(text);

/** `plain` with one value replaced, or one key dropped. */
function damage(random: Random, plain: unknown): unknown {
  const keys = typeof plain === "object" && plain !== null ? Object.keys(plain) : [];
  if (keys.length === 0 || random.oneIn(4))
    return random.pick([null, 1, 1.5, "1", "x", true, [], {}, [null], { a: 1 }]);
  const at = random.pick(keys);
  const entries = Object.entries(plain as object).flatMap(([key, value]) =>
    key !== at ? [[key, value]] : random.oneIn(4) ? [] : [[key, damage(random, value)]],
  );
  return Array.isArray(plain) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

function outcome(read: () => unknown): string {
  try {
    return render(read());
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return render(
      thrown.issues.map(({ code, path, reason }) => [code, path, reason.replace(/ \(Input is hidden.*/, "")]),
    );
  }
}

describe("law 7", () => {
  it.each([
    ["the same value", false],
    ["the same value or the same issues, for damaged input", true],
  ])("fromPlain(JSON.parse(text)) and json.parse(text) give %s", (_, isDamaged) => {
    forAll((random, models) => {
      const { type, label, make } = models.model(1 + random.below(3));
      const value = make();
      const options = { references: models.references, classes: models.listed, allErrors: random.oneIn(2) };
      const written = unlessRefused(() => json.stringify(value, { type, references: models.references }))?.value;
      const text = written && isDamaged ? JSON.stringify(damage(random, JSON.parse(written))) : written;
      if (!text || !survivesParse(text, label)) return false;
      expect(
        outcome(() => fromPlain(JSON.parse(text), type, options)),
        `${label} ${text}`,
      ).toBe(outcome(() => json.parse(text, type, options)));
      return true;
    });
  });

  it("holds under `api`, where JSON is what toPlain gives", () => {
    forAll((random, models) => {
      const { type, label, make } = models.model(1 + random.below(3));
      const value = make();
      const [writer, reader] = random.pick([
        ["server", "client"],
        ["client", "server"],
      ] as const);
      const text = unlessRefused(() => json.stringify(value, { type, api: writer }))?.value;
      const plain = unlessRefused(() => toPlain(value, { type, api: writer }));
      // Text can hold such an integer as a number, and memory cannot.
      if (text && !plain && /NumericBigInt/.test(label) && /[:,[]-?\d{16}|^-?\d{16}/.test(text)) return false;
      expect(plain && JSON.stringify(plain.value), label).toBe(text && JSON.stringify(JSON.parse(text)));
      if (!text || !survivesParse(text, label)) return false;
      const sent = random.oneIn(2) ? text : JSON.stringify(damage(random, JSON.parse(text)));
      expect(
        outcome(() => fromPlain(JSON.parse(sent), type, { api: reader })),
        `${label} ${sent}`,
      ).toBe(outcome(() => json.parse(sent, type, { api: reader })));
      return true;
    });
  });

  it.each([
    ["as it is", false, false],
    ["through JSON text", false, true],
    ["with native values", true, false],
  ])("fromPlain(toPlain(x)) equals x: %s", (_, native, isSent) => {
    forAll((random, models) => {
      const { type, label, make } = models.model(1 + random.below(3));
      const value = make();
      const { references } = models;
      const text = unlessRefused(() => json.stringify(value, { type, references }))?.value;
      // A schema of no known library leaves its value undeclared.
      if (!text || /Any|schema/i.test(label) || !survivesObjects(text)) return false;
      const plain = toPlain(value, { type, references, native });
      const back = fromPlain(isSent ? JSON.parse(JSON.stringify(plain)) : plain, type, {
        references,
        classes: models.listed,
      });
      expect(render(back), `${label} ${render(plain)}`).toBe(render(value));
      return true;
    });
  });
});

it("a transformer brings back any undeclared value, or refuses it", () => {
  forAll((_, models) => {
    const value = models.undeclared(3);
    const { serialize, deserialize } = transformer({ classes: models.listed });
    const sent = unlessRefused(() => JSON.stringify(serialize(value)))?.value;
    if (sent !== undefined) expect(render(deserialize(JSON.parse(sent))), sent).toBe(render(value));
    return sent !== undefined;
  });
});

it("a transformer's short way and the binding read each other, and read damaged input alike", () => {
  forAll((random, models) => {
    const value = models.undeclared(3);
    const usual = transformer({ classes: models.listed });
    // The short way takes no call that has the option `limits`.
    const bound = transformer({ classes: models.listed, limits: {} });
    const sent = unlessRefused(() => JSON.parse(JSON.stringify(usual.serialize(value))));
    expect(sent === undefined).toBe(unlessRefused(() => bound.serialize(value)) === undefined);
    if (!sent) return false;
    expect(render(bound.deserialize(sent.value))).toBe(render(value));
    const damaged = damage(random, sent.value);
    expect(outcome(() => usual.deserialize(damaged))).toBe(outcome(() => bound.deserialize(damaged)));
    return true;
  });
});
