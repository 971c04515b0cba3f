// The transcoder against the reader and the writer. A copy of a codec has no punctuation, so it never takes the shortcut.
import fc from "fast-check";
import { convert, convertStream, json, kfor } from "kfor";
import { expect, it, vi } from "vitest";
import { Transcoder } from "../../src/convert/transcoder.js";

const general = (format) => ({ codec: { ...format.codec } });
const rarely = (usual, odd) => fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: odd, weight: 1 });
const of = fc.constantFrom;

const space = rarely(of("", "", " ", "\n\t", "\r\n"), of("", " ".repeat(1500), "/**/", "\f"));
const piece = rarely(
  of("a", "b c", "é", "中", "😀", "\uffff", "\\n", '\\"', "\\\\", "\\/", "\\b", "\\u0041", "\\u000A", "\\ud83d"),
  of("\ud83d", "\ude00", "\n", "\0", "\\x", "\\u12", "x".repeat(1100), "\\u00e9".repeat(3000), "y".repeat(17_000)),
);
const string = fc.array(piece, { maxLength: 3 }).map((pieces) => `"${pieces.join("")}"`);
const scalar = rarely(
  fc.oneof(string, of("0", "-0", "12", "-1.50", "1E5", "2e-7", "1e+999", "true", "false", "null", "123456789")),
  of("01", "1.", "+1", "-", "1e", ".5", "nan", "-inf", "'a'", "nul", "truer", "9".repeat(1001), '"NaN"'),
);
const word = rarely(
  of("a", "value", "_b1", "$id", "Order", "js.Date", "nullable"),
  of("$type", "$typed", "\\u0024type", "1", "", "é", "a b", "a::b", "a.", "true", "nan", "js.Number", "n".repeat(1100)),
);

/** Text that is mostly valid. */
function documents(format) {
  const isJson = format === json;
  const quoted = word.map((text) => `"${text}"`);
  const name = isJson
    ? quoted
    : fc.oneof(
        quoted,
        word.filter((text) => text !== "js.Date"),
      );
  const spaced = (part) => fc.tuple(space, part, space).map((parts) => parts.join(""));
  const list = (item) =>
    fc.tuple(fc.array(item, { maxLength: 4 }), rarely(of(""), of("", ","))).map(([items, end]) => items.join() + end);
  return fc.letrec((tie) => ({
    value: spaced(fc.oneof({ maxDepth: 3 }, scalar, tie("container"))),
    container: fc.oneof(
      list(tie("value")).map((items) => (isJson ? `[${items}]` : `{${items}}`)),
      fc
        .tuple(fc.option(word, { freq: 2 }), space, list(fc.tuple(spaced(name), tie("value")).map((m) => m.join(":"))))
        .map(([type, gap, members]) => {
          if (!isJson) return `${type ?? ""}[${gap}${members}]`;
          return `{${gap}${type === null ? "" : `"$type":${gap}"${type}"${members && ","}`}${members}}`;
        }),
    ),
  })).container;
}

const limit = fc.integer({ min: 1, max: 8 });
const limits = fc.record(
  { depth: limit, nameLength: limit, stringLength: limit, numberLength: limit },
  { requiredKeys: [] },
);
const options = fc.oneof(
  of({}),
  fc.record({ limits, lines: of(undefined, true, "from", "to") }),
  of(
    { lines: true, indent: 2 },
    { indent: 2 },
    { path: "a" },
    { api: "server" },
    { classNames: "never" },
    { classNames: "always" },
  ),
);

async function outcome(chunks, settings) {
  let written = "";
  try {
    if (typeof chunks === "string") return { written: convert(chunks, settings) };
    await convertStream(chunks, { write: (text) => (written += text) }, settings);
    return { written };
  } catch (error) {
    if (error.name !== "KforError") throw error;
    return {
      written,
      code: error.code,
      message: error.message.split("\n")[0],
      location: error.location,
      path: error.path,
    };
  }
}

it.each([
  ["JSON", json, { lenient: true }],
  ["KFOR", kfor, { rawStrings: true }],
])("the shortcut from %s gives the same text and errors, however the input is cut", async (_, from, own) => {
  const transcode = vi.spyOn(Transcoder.prototype, "transcode");
  const damage = rarely(of(undefined), fc.tuple(fc.nat(), of("", ...'[]{}",:\\')));
  const property = fc.asyncProperty(
    fc.array(documents(from), { minLength: 1, maxLength: 2 }),
    of(json, kfor),
    rarely(options, of(own)),
    damage,
    // Moves the end of the first block into the document.
    fc.option(fc.integer({ min: 15_300, max: 16_384 }), { freq: 2 }),
    fc.array(fc.nat(), { maxLength: 3 }),
    async (roots, to, given, fault, padding, cuts) => {
      const items = padding === null ? roots : [`"${"p".repeat(padding)}"`, ...roots];
      let text = from === json ? `[${items}]` : `{${items}}`;
      if (given.lines === true || given.lines === "from" || given.path) text = roots.join("\n");
      if (fault) text = text.slice(0, fault[0] % text.length) + fault[1] + text.slice((fault[0] % text.length) + 1);
      const ends = [...cuts.map((cut) => cut % text.length).sort((a, b) => a - b), text.length];
      const chunks = ends.map((end, at) => text.slice(ends[at - 1] ?? 0, end));
      for (const input of [text, chunks]) {
        const expected = await outcome(input, { ...given, from: general(from), to: general(to) });
        expect(await outcome(input, { ...given, from, to })).toEqual(expected);
      }
    },
  );
  await fc.assert(property, { seed: 28, numRuns: 300 });
  expect(transcode.mock.results.filter(({ value }) => value !== undefined).length).toBeGreaterThan(100);
  transcode.mockRestore();
});

it("takes a document of many blocks in one step", () => {
  const transcode = vi.spyOn(Transcoder.prototype, "transcode");
  const value = Array.from({ length: 3000 }, (_, id) => ({
    $type: "A",
    id,
    "a b": ["é\n".repeat(id % 9), null, id / 7],
  }));
  const text = convert(JSON.stringify(value, null, 2), { from: json, to: kfor });
  expect(text).toBe(convert(JSON.stringify(value), { from: general(json), to: kfor }));
  expect(convert(text, { from: kfor, to: json })).toBe(JSON.stringify(value));
  expect(transcode).toHaveBeenCalledTimes(2);
  transcode.mockRestore();
});

it("keeps streams apart that take turns", async () => {
  const lines = (name) => Array.from({ length: 50 }, (_, id) => `{"${name}":${id}}\n`.repeat(3));
  const [a, b] = await Promise.all(
    ["a", "b"].map((name) => outcome(lines(name), { from: json, to: json, lines: true })),
  );
  expect([a.written, b.written]).toEqual([lines("a").join(""), lines("b").join("")]);
});
