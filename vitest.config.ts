import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`./src/${path}`, import.meta.url));

export default defineConfig({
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
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
