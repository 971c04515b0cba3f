// npm run playground [-- --port 8080], or with `-- --out FOLDER` to write the page for any static host.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { type BuildOptions, build, context } from "esbuild";

const { port, out } = parseArgs({ options: { port: { type: "string" }, out: { type: "string" } } }).values;
const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const page: BuildOptions = {
  entryPoints: ["index.html", "page.ts", "page.css"].map(here),
  outdir: out ?? here("served"),
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  target: "es2022",
};

if (out) {
  await build(page);
  console.log(`Wrote the playground to ${out}`);
} else {
  const builder = await context({ ...page, write: false });
  try {
    const server = await builder.serve({ host: "127.0.0.1", ...(port && { port: Number(port) }) });
    console.log(`The playground is at http://127.0.0.1:${server.port}/ (Ctrl+C stops it)`);
  } catch (error) {
    console.error(`Cannot start the playground: ${(error as Error).message}`);
    process.exitCode = 1;
    await builder.dispose();
  }
}
