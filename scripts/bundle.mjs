import { readFileSync } from "node:fs";
import MagicString from "magic-string";
import { build } from "rolldown";
import { shortNames } from "./short-names.mjs";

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
      return `exports.${JSON.parse(name)} = ${local};`;
    });
    return { code: plain, map: null };
  },
};

/** Functions are hoisted, so their place is free. Apart from the classes, they compress better in a user's bundle. */
const functionsLast = {
  name: "functions-last",
  renderChunk(code) {
    const text = new MagicString(code);
    for (const { type, start, end } of this.parse(code).body) {
      // With the line break after it, which ends any comment too.
      if (type === "FunctionDeclaration" && end + 1 < code.length) text.move(start, end + 1, code.length);
    }
    return { code: text.toString(), map: text.generateMap({ hires: "boundary" }) };
  },
};

/** Modules that have a smaller stand-in for browsers and workers. `imports` in package.json picks between the two. */
const OPTIONAL = { jit: "src/jit", shortcuts: "src/text/shortcuts" };
const optionalEntries = Object.entries(OPTIONAL).flatMap(([name, folder]) => [
  [name, `${folder}/index.ts`],
  [`${name}-absent`, `${folder}/absent.ts`],
]);
const optionalModules = {
  name: "optional-modules",
  resolveId(specifier, importer) {
    const name = importer && Object.keys(OPTIONAL).find((each) => specifier.endsWith(`/${each}/index.js`));
    return name ? { id: `#${name}`, external: true } : null;
  },
};

/** Writes the library to `dir`, as ES modules or as CommonJS. The entry points share chunks, so there is one copy of the core. */
export function bundle(format, input, dir) {
  const extension = format === "cjs" ? "cjs" : "js";
  return build({
    input: { ...input, ...Object.fromEntries(optionalEntries) },
    plugins: [optionalModules, ...(format === "cjs" ? [plainExports] : []), shortNames, functionsLast],
    external: [/^node:/, ...packages.map((name) => new RegExp(`^${name}(?:/|$)`))],
    // A package that is no dependency is an error, not a silent passenger.
    resolve: { modules: [] },
    onLog: (level, log, handle) => handle(log.code === "UNRESOLVED_IMPORT" ? "error" : level, log),
    checks: { pluginTimings: false },
    platform: "neutral",
    transform: { target: "es2022" },
    output: {
      dir,
      format,
      strict: format === "cjs",
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `chunks/[name]-[hash].${extension}`,
      // It simplifies in ways that not every user's minifier does. Names and layout stay.
      minify: {
        compress: { target: "es2022", keepNames: { class: true, function: false } },
        mangle: false,
        codegen: { removeWhitespace: false },
      },
      minifyInternalExports: false,
      comments: { annotation: true, jsdoc: false },
      sourcemap: true,
    },
  });
}
