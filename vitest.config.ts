import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`./src/${path}`, import.meta.url));

export default defineConfig(({ mode }) => ({
  // Vite's own transformer leaves standard decorators in, and Node cannot run them.
  oxc: false,
  plugins: [
    {
      name: "typescript",
      enforce: "pre",
      transform: (code, id) =>
        id.endsWith(".ts")
          ? transform(code, { loader: "ts", target: "es2022", sourcefile: id, sourcemap: true })
          : undefined,
    },
  ],
  resolve: {
    alias: [
      { find: /^kfor$/, replacement: source("index.ts") },
      { find: /^kfor\/(codec|loose-xml)$/, replacement: source("$1.ts") },
      { find: /^kfor\/(\w+)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    // The package's checks build it and install from the registry, so they run apart: npm run test:package
    include: [mode === "package" ? "test/package/*.check.ts" : "test/**/*.test.ts"],
    globalSetup: mode === "package" ? "test/package/pack.ts" : [],
    testTimeout: mode === "package" ? 600_000 : 120_000,
    hookTimeout: mode === "package" ? 600_000 : 120_000,
  },
}));
