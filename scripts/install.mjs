// Installs the locked dependencies if any is missing or of another version, so that every npm script works on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const { dependencies, devDependencies } = readJson("package.json");
const locked = existsSync("package-lock.json") ? readJson("package-lock.json").packages : {};

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  if (!existsSync(`${folder}/package.json`)) return false;
  return !locked[folder] || locked[folder].version === readJson(`${folder}/package.json`).version;
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing dependencies…");
  // The last two flags undo what an outer `npm install --global` or `npm pack --dry-run` hands down.
  const command = "npm install --no-save --include=dev --ignore-scripts --no-global --no-dry-run";
  process.exitCode = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
