import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";

const { outputFiles } = buildSync({
  stdin: { contents: 'export { json, kfor, xml } from "kfor"; export { dump } from "kfor/log";', resolveDir: "." },
  bundle: true,
  write: false,
  globalName: "lib",
  target: "es2022",
});

/** A new realm has no TextDecoder or TextEncoder, as under Jest with jsdom. */
const run = (code: string, globals = {}) => runInNewContext(`${outputFiles[0]?.text};${code}`, globals);

it("reads and writes strings with no TextDecoder", () => {
  const code =
    '[lib.json, lib.kfor, lib.xml].map((f) => f.parse([f.stringify({ a: "é" })]).a).join("") + lib.dump([1])';
  expect(run(code)).toBe("ééé{1}");
});

it.runIf("getBuiltinModule" in process)("reads bytes with Node's own decoder", () => {
  expect(run("lib.json.parse(Uint8Array.of(34, 195, 169, 34))", { process })).toBe("é");
  expect(run('lib.json.parse(Uint8Array.of(34, 164, 34), { encoding: "iso-8859-15" })', { process })).toBe("€");
});

it.each(["{}", '{ encoding: "shift_jis" }'])("gives the cure where there is none, with the options %s", (options) => {
  expect(() => run(`lib.json.parse(Uint8Array.of(49), ${options})`)).toThrow(/TextDecoder.*setupFiles/);
});
