import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { load, save } from "kfor/node";
import { afterAll, describe, expect, it } from "vitest";
import type { Person } from "./classes.js";
import { RELEASES } from "./releases.js";
import { SAMPLES, SAVED, type Sample, STYLES, write } from "./samples.js";

const scratch = mkdtempSync(join(tmpdir(), "kfor-promises-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Compressed bytes depend on the version of zlib, so it is the content that counts. */
const textOf = (path: string): string =>
  String(path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path));

function sampleOf(file: string): [Sample, keyof typeof STYLES] {
  const [name = "", ...ending] = file.split(".");
  return [SAMPLES[name] as Sample, ending.join(".") as keyof typeof STYLES];
}

/** What the style "elements" spells otherwise than a release did, so that a schema accepts it: old text, then new. */
const RESPELT: Record<string, [string, string][]> = {
  "kept-markup.elements.xml": [
    ['<known>yes</known><p>x <i n="1">y</i> z</p>', '<p>x <i n="1">y</i> z</p><known>yes</known>'],
  ],
  "scalars.elements.xml": [["-1.25e-7", "-0.000000125"]],
  "numbers.elements.xml": [
    ["1e+21", "1".padEnd(22, "0")],
    ["5e-324", `0.${"5".padStart(324, "0")}`],
    ["1.7976931348623157e+308", "17976931348623157".padEnd(309, "0")],
  ],
};

describe.each(RELEASES)("a file that release %s wrote", (_, folder) => {
  const pathOf = (file: string): string => `${folder}/files/${file}`;
  const files = readdirSync(pathOf(""));

  function read(file: string): unknown {
    const [{ type, readAs, options }, style] = sampleOf(file);
    return STYLES[style].format.parse(readFileSync(pathOf(file)), readAs ?? type, options);
  }

  describe.each(files.filter((file) => !SAVED.names.includes(file)))("%s", (file) => {
    const [sample, style] = sampleOf(file);
    it("reads as its value", () => expect(read(file)).toStrictEqual(sample.expected ?? sample.value));
    it("is written the same today", () => {
      const expected = (RESPELT[file] ?? []).reduce((text, change) => text.replace(...change), textOf(pathOf(file)));
      expect(write(sample, style)).toBe(expected);
    });
  });

  it.each(files.filter((file) => file.startsWith("references.")))("%s keeps identity", (file) => {
    const person = read(file) as Person;
    expect(person.partner?.partner).toBe(person);
    expect(person.partner?.notes).toBe(person.notes);
  });

  it.each(files.filter((file) => SAVED.names.includes(file)))("%s loads, and is saved the same today", async (file) => {
    expect(await load(pathOf(file), SAVED.type)).toStrictEqual(SAVED.value);
    await save(join(scratch, file), SAVED.value, { type: SAVED.type });
    expect(textOf(join(scratch, file))).toBe(textOf(pathOf(file)));
  });
});
