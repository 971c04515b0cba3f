import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig, type ViteUserConfig } from "vitest/config";
import { nativeSource } from "./test/support/native-source.js";

const source = (path: string): string => fileURLToPath(new URL(`./src/${path}`, import.meta.url));

const LOADING: ViteUserConfig = {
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
      { find: /^kfor\/codec$/, replacement: source("codec-entry.ts") },
      { find: /^kfor\/(loose-xml|yaml|csv)$/, replacement: source("$1.ts") },
      { find: /^kfor\/(\w+)$/, replacement: source("$1/index.ts") },
    ],
  },
};

const TESTS = readdirSync("test", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => `test/${name.replaceAll("\\", "/")}`);
const testsWith = (pattern: RegExp): string[] => TESTS.filter((file) => pattern.test(readFileSync(file, "utf8")));

/** These spend their time starting compilers and other programs, or go through every case of a kind. */
const SLOW =
  /^test\/(docs\/|examples\/|node\/(lock|process)|log\/process|model\/compilers|generate\/schema-store|generate\/xsd-real|promises\/api|edit\/yaml\/real-files|codecs\/(yaml\/laws|is-markup)|cli\/process|jit\/option-pairs|laws\/broken-codecs)/;

/** Whether `file` imports the source by its path, itself or through a helper. */
function importsSource(file: string): boolean {
  const paths = [...readFileSync(file, "utf8").matchAll(/^(?!import type).*from "(\.[^"]+)\.js";$/gm)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );
  return paths.some((path) => /^(?:src|codecs)\b/.test(path) || (existsSync(path) && importsSource(path)));
}

/** Loads the built package, whose internal names are shortened, in place of the source. */
const BUILT: ViteUserConfig["resolve"] = {
  alias: [
    { find: /^kfor$/, replacement: resolve("dist/esm/index.js") },
    { find: /^kfor\/([\w-]+)$/, replacement: resolve("dist/esm/$1.js") },
  ],
};

const NO_EVAL = "--disallow-code-generation-from-strings";

/**
 * The modes of the suite. The default one, `test`, leaves out the slow files, and `slow` has only those. Any other has
 * all. In `generated`, every type gets generated code at its first use. In `no-eval` none can, nor in a program that a
 * test starts. `built` runs the quick files that use only the public API, on the built package.
 */
function suite(mode: string): ViteUserConfig["test"] {
  // Ajv cannot work without generating code. The other modes run its tests.
  const exclude = mode === "no-eval" ? testsWith(/from "ajv\b/) : [];
  if (exclude.length > 0) console.warn(`Left out, as Ajv needs eval: ${exclude.join(", ")}`);
  if (mode === "test" || mode === "slow")
    exclude.push(...TESTS.filter((file) => SLOW.test(file) !== (mode === "slow")));
  // A mocked module or an added global would outlast its file.
  const apart = testsWith(/\bvi\.(?:mock|doMock)\(|^import "[^.]/m);
  const common = {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ["test/support/fresh-start.ts", ...(mode === "generated" ? ["test/jit/at-once.ts"] : [])],
    env: mode === "no-eval" ? { NODE_OPTIONS: NO_EVAL } : {},
    execArgv: mode === "no-eval" ? [NO_EVAL] : [],
    provide: { mode },
  };
  if (mode === "built") {
    const include = TESTS.filter((file) => !SLOW.test(file) && !apart.includes(file) && !importsSource(file));
    const server = { deps: { external: [/\/dist\/esm\//] } };
    return { projects: [{ ...LOADING, resolve: BUILT, test: { ...common, include, server, isolate: false } }] };
  }
  const shared = { name: "shared", include: TESTS, exclude: [...exclude, ...apart], isolate: false };
  return {
    projects: [
      { ...LOADING, plugins: [nativeSource(), LOADING.plugins], test: { ...common, ...shared } },
      { ...LOADING, test: { ...common, name: "apart", include: apart, exclude } },
    ],
  };
}

/** These install from the registry, drive a browser, or take long, so they run apart: npm run test:package */
const PACKAGE_CHECKS = {
  include: ["test/package/*.check.ts"],
  globalSetup: "test/package/pack.ts",
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

export default defineConfig(({ mode }) => ({
  ...LOADING,
  // By default Vitest leaves one core idle, which is half of a small machine.
  test: { maxWorkers: availableParallelism(), ...(mode === "package" ? PACKAGE_CHECKS : suite(mode)) },
}));
