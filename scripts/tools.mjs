// Runtimes and tools that only the checks need. They are large, so they are installed on first use, outside the clone.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "kfor-checks");

/** A node_modules folder with these packages, each given as `name@version`. No install script is run. */
export function install(...specs) {
  const folder = join(CACHE, createHash("sha256").update(specs.join(" ")).digest("hex").slice(0, 16));
  if (!existsSync(folder)) {
    mkdirSync(CACHE, { recursive: true });
    const partial = mkdtempSync(`${folder}-`);
    try {
      writeFileSync(join(partial, "package.json"), '{ "private": true }');
      const flags = ["--prefix", partial, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
      execFileSync("npm", ["install", ...flags, ...specs], { cwd: partial, stdio: ["ignore", "ignore", "inherit"] });
      renameSync(partial, folder);
    } catch (error) {
      // A check that runs beside this one may have got there first.
      if (!existsSync(folder)) throw error;
    } finally {
      rmSync(partial, { recursive: true, force: true });
    }
  }
  return join(folder, "node_modules");
}

const { arch } = process;

// The Linux binaries, from the packages that `node`, `bun` and `deno` would fetch in an install script.
const RUNTIMES = {
  "oldest-node": [`node-linux-${arch}`, "20.0.0", "bin/node"],
  "newest-node": [`node-linux-${arch}`, "26.15.1", "bin/node"],
  bun: [`@oven/bun-linux-${arch === "arm64" ? "aarch64" : arch}`, "1.5.0", "bin/bun"],
  deno: [`@deno/linux-${arch}-glibc`, "2.9.6", "deno"],
};

/** The path of a runtime's program. */
export function runtime(name) {
  const [packageName, version, program] = RUNTIMES[name];
  return join(install(`${packageName}@${version}`), packageName, program);
}
