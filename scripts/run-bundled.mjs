// Runs a program bundled, on the built package: a loader's getters and wrappers would spoil a measurement.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { build } from "esbuild";

const [entry, ...rest] = process.argv.slice(2);
const outfile = `.bundle/${basename(entry, ".ts")}.js`;
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  packages: "external",
  external: ["kfor", "kfor/*"],
  platform: "node",
  format: "esm",
  target: "es2022",
  sourcemap: true,
});
process.exitCode = spawnSync(process.execPath, ["--expose-gc", outfile, ...rest], { stdio: "inherit" }).status ?? 1;
