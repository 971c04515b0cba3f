import { existsSync, mkdirSync, mkdtempSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { inject } from "vitest";
import { runtime } from "../../scripts/tools.mjs";
import { ENVIRONMENT, runIn } from "./run.js";

/** The package as `npm pack` made it, once for all the checks. */
export const TARBALL: string = inject("tarball");

/** A new folder, which lasts as long as the checks. */
export const newFolder = (): string => mkdtempSync(join(dirname(TARBALL), "project-"));

/** A new npm project that has nothing but what is installed into it. */
export class Project {
  readonly folder = newFolder();
  /** For a program that `run` cannot start, such as a server. */
  readonly env = { ...ENVIRONMENT };

  /** `runtimes` are names in scripts/tools.mjs. They come first on the PATH, so npm and npx run on that Node. */
  constructor(...runtimes: string[]) {
    this.env.PATH = [...runtimes.map((name) => dirname(runtime(name))), this.env.PATH].join(delimiter);
    this.write("package.json", '{ "private": true }');
  }

  install(...args: string[]): this {
    this.run("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);
    return this;
  }

  /** Installs the package, and links beside it all that `modules` has, which `install` of scripts/tools.mjs gave. */
  link(modules: string): this {
    this.install(TARBALL);
    for (const name of readdirSync(modules)) {
      if (!existsSync(this.module(name))) symlinkSync(join(modules, name), this.module(name));
    }
    return this;
  }

  /** Compiles its TypeScript, strictly, with our own compiler. */
  compile(options: object = {}): void {
    const usual = { strict: true, module: "nodenext", target: "es2022", types: ["node"], skipLibCheck: true };
    this.write("tsconfig.json", JSON.stringify({ compilerOptions: { ...usual, ...options } }));
    this.run("node", join(process.cwd(), "node_modules/typescript/bin/tsc"));
  }

  /** The path of something installed. */
  module(path: string): string {
    return join(this.folder, "node_modules", path);
  }

  write(name: string, text: string): void {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }

  /** What the program prints. Throws, with all its output, if it fails. */
  run(program: string, ...args: string[]): string {
    return runIn(this.folder, this.env, program, args);
  }
}
