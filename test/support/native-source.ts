// Vitest's own loader turns every import into a getter, which makes the library several times slower. So the suite
// compiles the source once, file by file, and lets Node load it. Watch mode does not see changes to the source.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { buildSync } from "esbuild";
import type { Plugin } from "vitest/config";

const FOLDERS = ["src", "codecs"];
const OUT = resolve("node_modules/.cache/kfor-source");

function compile(): void {
  const entryPoints = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(folder, name)),
  );
  rmSync(OUT, { recursive: true, force: true });
  buildSync({
    entryPoints,
    outdir: OUT,
    outbase: ".",
    format: "esm",
    target: "es2022",
    supported: { "import-attributes": true },
    sourcemap: "inline",
  });
  // Codecs import "kfor/codec", and the command reads its version.
  const manifest = {
    ...JSON.parse(readFileSync("package.json", "utf8")),
    exports: { "./codec": "./src/codec-entry.js" },
  };
  writeFileSync(join(OUT, "package.json"), JSON.stringify(manifest));
}

/** Leads every import of the library's source to its compiled copy. */
export function nativeSource(): Plugin {
  return {
    name: "native-source",
    enforce: "pre",
    configureServer: compile,
    async resolveId(source, importer, options) {
      const found = await this.resolve(source, importer, options);
      const path = found ? relative(".", found.id) : "";
      const isSource = path.endsWith(".ts") && FOLDERS.includes(path.split(/[\\/]/)[0] ?? "");
      return isSource ? join(OUT, path.replace(/\.ts$/, ".js")) : found;
    },
  };
}
