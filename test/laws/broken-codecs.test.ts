import { defineFormat, type Format, KforError, kfor } from "kfor";
import type { CodecReader, CodecWriter, Name } from "kfor/codec";
import { lawChecks } from "kfor/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/formats.js";

/** KFOR with one method of its writer replaced. */
function withWriter(patch: (sound: CodecWriter, self: CodecWriter) => Partial<CodecWriter>): Format {
  return defineFormat({
    ...kfor.codec,
    createWriter(options) {
      const writer = kfor.codec.createWriter?.(options) as CodecWriter;
      const sound = new Proxy(writer, { get: (_, key) => Object.getPrototypeOf(writer)[key].bind(writer) });
      return Object.assign(writer, patch(sound, writer));
    },
  });
}

/** KFOR with `scan` replaced. */
function withScan(makeScan: (scan: () => void, reader: CodecReader) => () => void): Format {
  return defineFormat({
    ...kfor.codec,
    createReader(input, options) {
      const reader = kfor.codec.createReader(input, options);
      return Object.assign(reader, { scan: makeScan(Reflect.get(reader, "scan").bind(reader), reader) });
    },
  });
}

const spelling = (change: (text: string) => string): Format =>
  withWriter((sound) => ({ number: (name, text, isDeclared) => sound.number(name, change(text), isDeclared) }));

const strings = (change: (text: string) => string): Format =>
  withWriter((sound) => ({ string: (name, text) => sound.string(name, change(text)) }));

const rethrowing = (replace: (thrown: unknown, reader: CodecReader) => unknown): Format =>
  withScan((scan, reader) => () => {
    try {
      scan();
    } catch (thrown) {
      throw replace(thrown, reader);
    }
  });

const unescaped = withWriter((sound, self) => ({
  string(name: Name | undefined, text: string) {
    sound.string(name, "");
    self.out = self.out.replace(/""$/, () => `"${text}"`);
  },
}));

const refusing = withWriter(() => {
  const refuse = (): never => {
    throw new KforError("unserializable", "No.");
  };
  return { string: refuse, openObject: refuse, openCollection: refuse, number: refuse };
});

const nameless = withWriter((sound) => ({ openObject: (name) => sound.openObject(name, undefined, false) }));

/** Changes its state before the last read, so that a second try at a token goes wrong. */
const forgetful = withScan((scan, reader) => {
  let isInToken = false;
  return () => {
    if (isInToken) reader.readChar("-");
    isInToken = true;
    scan();
    isInToken = false;
  };
});

/** Reports the place where it first ran out of input. */
const misplacing = withScan((scan, reader) => {
  let stale: KforError | undefined;
  return () => {
    try {
      scan();
    } catch (thrown) {
      if (!(thrown instanceof KforError)) stale ??= reader.error("Stale.");
      else if (stale) throw new KforError(thrown.code, thrown.reason, { path: thrown.path, location: stale.location });
      throw thrown;
    }
  };
});

const endless = withScan((scan, reader) => () => {
  if (reader.testChar("?")) Reflect.get(reader, "emitNull").call(reader);
  else scan();
});

const unlimited = defineFormat({
  ...kfor.codec,
  createReader: (input) => kfor.codec.createReader(input, { limits: { depth: Number.POSITIVE_INFINITY } }),
});

const polluting: Format = {
  ...kfor,
  parse: ((...given: Parameters<Format["parse"]>) => {
    const value = kfor.parse(...given);
    return Object.getPrototypeOf(value) === Object.prototype ? Object.assign({}, value) : value;
  }) as Format["parse"],
};

const crashing = rethrowing((thrown) => (thrown instanceof KforError ? new TypeError("Oops") : thrown));
const wrapping = rethrowing((thrown, reader) => (thrown instanceof KforError ? reader.error("", "callback") : thrown));

describe("the suite catches a codec that", () => {
  it.each<[string, Format, string, RegExp]>([
    ["drops the sign of -0", spelling((text) => (text === "-0" ? "0" : text)), "an undeclared value", /Another value/],
    ["changes CR", strings((text) => text.replaceAll("\r", "\n")), "an undeclared value", /Another value/],
    ["mends surrogates", strings((text) => text.replace(/\p{Cs}/gu, "?")), "KFOR keeps", /Other tokens/],
    ["drops class names", nameless, "KFOR keeps", /Other tokens/],
    ["refuses nearly everything", refusing, "JSON keeps", /refused \d+ of/],
    ["drops a trailing zero", spelling((text) => text.replace(/(\.1)0$/, "$1")), "JSON keeps", /Other tokens/],
    ["keeps state from an abandoned scan", forgetful, "sound input", /depends on the chunks/],
    ["locates errors by the chunk", misplacing, "fails the same", /depends on the chunks/],
    ["throws a TypeError", crashing, "gives a value", /TypeError: Oops/],
    ["hides a fault behind the code callback", wrapping, "gives a value", /Expected a value, or a KforError/],
    ["ignores the limits", unlimited, "deep nesting", /depth limit did not hold/],
    ["escapes nothing", unescaped, "changes the structure", /breaks law 5/],
    ["assigns __proto__", polluting, "touches a prototype", /A prototype was touched/],
  ])("%s", async (_fault, format, name, message) => {
    const check = lawChecks(format, { runs: 500 }).find((each) => each.name.includes(name));
    await expect(check?.run()).rejects.toThrow(message);
  });

  it("stands still", async () => {
    const { name, createReader } = endless.codec;
    const [check] = lawChecks(defineFormat({ name, createReader }), { samples: ["?"], runs: 1 });
    await expect(check?.run()).rejects.toThrow("The tokens never end.");
  });
});

describe("options", () => {
  const readOnly = defineFormat({ name: "Read-only", createReader: kfor.codec.createReader });

  it("gives a format that only reads the laws that need no writer", async () => {
    const checks = lawChecks(readOnly, { samples: ["A[b: {1, 2}]"], runs: 10 });
    expect(checks.map(({ law }) => law)).toEqual([3, 3, 4]);
    for (const check of checks) await check.run();
    expect(errorOf(() => lawChecks(readOnly)).message).toContain("`samples`");
  });

  it("finds the same case with the same seed", async () => {
    const failure = (seed: number) => lawChecks(nameless, { seed })[2]?.run().catch(String);
    expect(await failure(7)).toContain("seed 7");
    expect(await failure(7)).toBe(await failure(7));
  });

  it.each([{ runs: 0 }, { runs: Number.NaN }, { seed: 0.5 }])("refuses %o", (options) => {
    expect(errorOf(() => lawChecks(kfor, options)).code).toBe("misuse");
  });
});
