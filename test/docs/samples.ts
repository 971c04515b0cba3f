import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { ENTRY_POINTS } from "../../scripts/entry-points.mjs";
import { type Program, programsOf } from "./markdown.js";
import { ROOT } from "./page-checks.js";

interface Sample extends Program {
  readonly page: string;
  /** Its path in the project. */
  readonly file: string;
}

/** The samples of some pages, in one project, so that the library is built and type-checked once for them all. */
export class Samples {
  readonly #samples: Sample[];
  readonly #root: string;
  readonly #project: string;
  readonly #typeErrors: string[];

  constructor(pages: string[]) {
    this.#samples = pages.flatMap((page, folder) =>
      programsOf(fs.readFileSync(page, "utf8")).map((program, index) => ({
        ...program,
        page,
        file: `${folder}/${basename(page)}.${index + 1}.mts`,
      })),
    );
    this.#root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "kfor-docs-")));
    this.#project = join(this.#root, "project");
    fs.symlinkSync(join(ROOT, "node_modules"), join(this.#root, "node_modules"), "junction");
    for (const { file, lines } of this.#samples) this.#write(file, lines.join("\n"));
    this.#typeErrors = this.#checkTypes();
    this.#installLibrary();
  }

  /** Runs the samples of `page`, and says what is wrong with them. Line numbers are the page's. */
  faultsOf(page: string): string[] {
    const others = this.#samples.filter((sample) => sample.page !== page);
    const typeErrors = this.#typeErrors.filter((error) => !others.some(({ file }) => error.startsWith(file)));
    const own = this.#samples.filter((sample) => sample.page === page);
    return [...typeErrors, ...own.flatMap((sample) => this.#run(sample))];
  }

  remove(): void {
    fs.rmSync(this.#root, { recursive: true, force: true });
  }

  #write(file: string, text: string): string {
    const path = join(this.#project, file);
    fs.mkdirSync(join(path, ".."), { recursive: true });
    fs.writeFileSync(path, text);
    return path;
  }

  #checkTypes(): string[] {
    const config = {
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions: { noUnusedLocals: false, noUncheckedIndexedAccess: false, noImplicitOverride: false },
      include: ["*/*.mts"],
      exclude: [],
    };
    this.#write("tsconfig.json", JSON.stringify(config));
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    const run = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: this.#project, encoding: "utf8" });
    return run.status === 0 ? [] : (run.stdout + run.stderr).split(/^(?=\S)/m);
  }

  #installLibrary(): void {
    const manifest = { type: "module", exports: { ".": "./index.js", "./*": "./*.js" } };
    buildSync({
      absWorkingDir: ROOT,
      entryPoints: ENTRY_POINTS,
      outdir: join(this.#write("node_modules/kfor/package.json", JSON.stringify(manifest)), ".."),
      bundle: true,
      splitting: true,
      packages: "external",
      platform: "node",
      format: "esm",
      target: "es2022",
    });
  }

  #run({ file, lines, outputs }: Sample): string[] {
    const { code } = transformSync(lines.join("\n"), {
      loader: "ts",
      target: "es2022",
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } },
      sourcefile: basename(file),
      sourcemap: "inline",
    });
    const program = this.#write(`${file}.mjs`, code);
    // One file for both streams keeps their order, as a terminal would.
    const log = fs.openSync(`${program}.log`, "w");
    const { status, error } = spawnSync(process.execPath, ["--enable-source-maps", program], {
      cwd: fs.mkdtempSync(join(this.#project, "run-")),
      env: { ...process.env, FORCE_COLOR: undefined },
      stdio: ["ignore", log, log],
      timeout: 60_000,
    });
    fs.closeSync(log);
    const printed = fs.readFileSync(`${program}.log`, "utf8");
    if (status !== 0) return [`${basename(file)} failed (${error?.message ?? `exit ${status}`}):\n${printed}`];
    return outputs
      .filter((output) => !`\n${printed}\n`.includes(`\n${output}\n`))
      .map((output) => `${basename(file)} did not print these lines:\n${output}\n\nIt printed:\n${printed}`);
  }
}
