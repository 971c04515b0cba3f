// Builds dist/esm and dist/cjs. In each, the entry points share chunks, so there is one copy of the core.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "rolldown";
import { ENTRY_POINTS } from "./entry-points.mjs";

const DECLARATIONS = ".bundle/types";
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

/**
 * Rolldown exports from a CommonJS chunk through getters, which every call into that chunk would pay for.
 * They come after all the code, so the source map holds without them.
 */
const plainExports = {
  name: "plain-exports",
  renderChunk(code) {
    const getter =
      /^Object\.defineProperty\(exports, ("[^"]+"), \{\s+enumerable: true,\s+get: [^}]+return ([\w$]+);\s+\}\s+\}\);/gm;
    const plain = code.replace(getter, (_, name, local) => {
      if (code.includes(`\nlet ${local} `))
        throw new Error(`${local} can change, so it cannot be shared between chunks.`);
      return `exports[${name}] = ${local};`;
    });
    return { code: plain, map: null };
  },
};

/** Which of these a program gets is left to `imports` in package.json, so that no browser's bundle has the generator. */
const GENERATORS = { jit: "src/jit/index.ts", "jit-absent": "src/jit/absent.ts" };
const conditionalGenerator = {
  name: "conditional-generator",
  resolveId: (specifier) => (specifier.endsWith("/jit/index.js") ? { id: "#jit", external: true } : null),
};

function bundle(format, input, plugins) {
  const extension = format === "cjs" ? "cjs" : "js";
  return build({
    input: { ...input, ...GENERATORS },
    plugins: [conditionalGenerator, ...plugins],
    external: [/^node:/, ...packages.map((name) => new RegExp(`^${name}(?:/|$)`))],
    // A package that is no dependency is an error, not a silent passenger.
    resolve: { modules: [] },
    onLog: (level, log, handle) => handle(log.code === "UNRESOLVED_IMPORT" ? "error" : level, log),
    platform: "neutral",
    transform: { target: "es2022" },
    output: {
      dir: `dist/${format}`,
      format,
      strict: format === "cjs",
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `chunks/[name]-[hash].${extension}`,
      minifyInternalExports: false,
      comments: { annotation: true, jsdoc: false },
      sourcemap: true,
    },
  });
}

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
await bundle("esm", { ...ENTRY_POINTS, cli: "src/cli/main.ts" }, []);
await bundle("cjs", ENTRY_POINTS, [plainExports]);
chmodSync("dist/esm/cli.js", 0o755);
shipTypes();
writeFileSync("dist/cjs/types/package.json", '{ "type": "commonjs" }\n');
