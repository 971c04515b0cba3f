import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Plugin } from "esbuild";
import { expect, it } from "vitest";

/** Does for the source what `imports` in package.json does for the package. */
const forBrowsers: Plugin = {
  name: "for-browsers",
  setup: ({ onResolve }) => onResolve({ filter: /\/jit\/index\.js$/ }, () => ({ path: resolve("src/jit/absent.ts") })),
};

it.each([
  ["fromPlain, toPlain", 50],
  ["json", 57],
])("a browser's bundle of the decorators and %s is at most %d KB, minified and gzipped", async (names, most) => {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names}, field, serializable } from "./src/index.ts";`, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    plugins: [forBrowsers],
  });
  const code = outputFiles[0]?.contents as Uint8Array;
  expect(gzipSync(code, { level: 9 }).length / 1024).toBeLessThanOrEqual(most);
});
