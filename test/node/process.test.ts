// What shows only in a process of its own: Node's permission model, and what the collector can free.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, expect, it } from "vitest";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "kfor-process-")));
afterAll(() => rmSync(folder, { recursive: true }));

/** What `program` prints. */
function run(program: string, ...flags: string[]): string {
  const outfile = join(folder, "program.cjs");
  const contents = `import * as k from "./src/index.ts"; import * as files from "./src/node/index.ts";
    (async () => { ${program} })();`;
  buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, platform: "node", outfile, logLevel: "error" });
  return execFileSync(process.execPath, ["--no-warnings", ...flags, outfile], { encoding: "utf8" }).trim();
}

it("saves and updates under the permission model, and keeps a file's mode", () => {
  const data = join(folder, "data");
  const [fresh, old] = [join(data, "fresh.json"), join(data, "old.json")];
  mkdirSync(data);
  writeFileSync(old, '{"n":1}');
  chmodSync(old, 0o640);
  const { mode } = statSync(old);
  const printed = run(
    `const [fresh, old] = ${JSON.stringify([fresh, old])};
    await files.save(fresh, { n: 5 });
    await files.update(old, undefined, (value) => { value.n++; });
    console.log((await files.load(fresh)).n, (await files.load(old)).n);`,
    process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission",
    `--allow-fs-read=${join(folder, "*")}`,
    `--allow-fs-write=${join(data, "*")}`,
  );
  expect([printed, statSync(old).mode, readdirSync(data).sort()]).toEqual(["5 2", mode, ["fresh.json", "old.json"]]);
});

it("does not keep the input alive through an error", () => {
  const printed = run(
    `const Throwing = k.converter({ type: String, write: String, read() { throw new Error("No."); } });
    const big = () => Buffer.alloc(4e6, "x").toString();
    const reads = [
      () => k.json.parse('["a long enough string to be a slice", "' + big() + '"]', [Number]),
      () => k.json.parse('["a", "' + big() + '"]', [Throwing]),
      () => k.json.parse('{"a long enough key to be a slice": ?' + big()),
      () => k.json.parse('{"a long enough key to be a slice": true, "b": "' + big() + '"}', k.recordOf(Number)),
      () => k.kfor.parse('?' + big()),
      () => k.xml.parse("<a_long_enough_tag_to_be_a_slice></b>" + big()),
      () => k.fromPlain([big(), 1], [String]),
    ];
    const errors = [];
    // Buffers that one collection finds are freed in the background, and the next waits for that.
    const used = () => { /x/.test("x"); gc(); gc(); const { heapUsed, external } = process.memoryUsage(); return heapUsed + external; };
    const held = [];
    for (const read of reads) {
      // The first reading may leave a buffer for the next.
      try { read(); } catch {}
      const before = used();
      for (let count = 0; count < 5; count++) try { read(); } catch (error) { errors.push(error); }
      held.push(used() - before > 12e6);
    }
    console.log(errors.length, held.join());`,
    "--expose-gc",
  );
  expect(printed).toBe(`35 ${Array(7).fill(false)}`);
});
