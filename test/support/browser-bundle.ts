import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";

/** Does for the source what `imports` in package.json does for the package. */
const forBrowsers: Plugin = {
  name: "for-browsers",
  setup: ({ onResolve }) => onResolve({ filter: /\/jit\/index\.js$/ }, () => ({ path: resolve("src/jit/absent.ts") })),
};

/** The program `contents`, bundled with the source that it imports. */
export async function bundleForBrowsers(contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, loader: "ts", resolveDir: "." },
    bundle: true,
    write: false,
    target: "es2022",
    tsconfigRaw: {},
    plugins: [forBrowsers],
  });
  return outputFiles[0]?.text ?? "";
}
