// Builds dist/esm and dist/cjs.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundle } from "./bundle.mjs";
import { ENTRY_POINTS } from "./entry-points.mjs";

const DECLARATIONS = ".bundle/types";

/** Ships the declarations that the entry points lead to, for both module systems. */
function shipTypes() {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
  const files = new Set(Object.values(ENTRY_POINTS).map((source) => join(source.replace(/\.ts$/, ".d.ts"))));
  for (const file of files) {
    let text = readFileSync(join(DECLARATIONS, file), "utf8");
    for (const [, path] of text.matchAll(/(?:from |import\(|import )"(\.[^"]+)\.js"/g)) {
      files.add(join(dirname(file), `${path}.d.ts`));
    }
    // Merges with the real one, and stands in for it in a project that has neither DOM's types nor Node's.
    if (/: AbortSignal\b/.test(text)) text += "declare global {\n    interface AbortSignal {}\n}\n";
    for (const format of ["esm", "cjs"]) {
      const target = join("dist", format, "types", file);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text);
    }
  }
}

for (const folder of ["dist", DECLARATIONS]) rmSync(folder, { recursive: true, force: true });
await bundle("esm", { ...ENTRY_POINTS, cli: "src/cli/main.ts" }, "dist/esm");
await bundle("cjs", ENTRY_POINTS, "dist/cjs");
chmodSync("dist/esm/cli.js", 0o755);
shipTypes();
writeFileSync("dist/cjs/types/package.json", '{ "type": "commonjs" }\n');
