// Records what a release promises, with that release's own code: node scripts/record-release.mjs COMMIT
// test/promises then holds every later version to it.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { buildSync } from "esbuild";

const [commit] = process.argv.slice(2);
if (!commit) throw new Error("Name the release's commit or tag.");
const source = resolve(".bundle/release");
const record = `test/promises/releases/${commit}`;

const archive = execFileSync("git", ["archive", commit], { maxBuffer: Number.POSITIVE_INFINITY });
for (const folder of [source, record]) rmSync(folder, { recursive: true, force: true });
for (const folder of [source, `${record}/files`]) mkdirSync(folder, { recursive: true });
execFileSync("tar", ["-x", "-C", source], { input: archive });

/** A function that runs `entry`, bundled with the release as `kfor`, and gives what it prints. */
function program(entry) {
  const outfile = `${source}/program.mjs`;
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "es2022",
    external: ["commander"],
    tsconfig: `${source}/tsconfig.json`,
  });
  return (...args) => execFileSync(process.execPath, [outfile, ...args], { encoding: "utf8" });
}

program("test/promises/record.ts")(`${record}/files`);

const kfor = program(`${source}/src/cli/main.ts`);
const [, commands] = /^Commands:\n((?:.+\n)+)/m.exec(kfor("--help"));
const names = commands.match(/(?<=^ {2})(?!help )\w+/gm);
writeFileSync(`${record}/help.txt`, [kfor("--help"), ...names.map((name) => kfor(name, "--help"))].join("\n"));

copyFileSync(`${source}/api/kfor.api.md`, `${record}/kfor.api.md`);
