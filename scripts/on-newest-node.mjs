// Runs a command with the newest Node first on the PATH: node scripts/on-newest-node.mjs npm test
import { spawnSync } from "node:child_process";
import { delimiter, dirname } from "node:path";
import { runtime } from "./tools.mjs";

const [command, ...rest] = process.argv.slice(2);
const PATH = dirname(runtime("newest-node")) + delimiter + process.env.PATH;
process.exitCode = spawnSync(command, rest, { env: { ...process.env, PATH }, stdio: "inherit" }).status ?? 1;
