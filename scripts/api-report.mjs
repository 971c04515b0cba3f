// Compares the built types with api/kfor.api.md, or with --update rewrites that report.
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { ENTRY_POINTS } from "./entry-points.mjs";

// One module with a namespace for each entry point, so that a type they share is reported once.
const all = resolve(".bundle/api/all.d.ts");
const lines = Object.entries(ENTRY_POINTS).map(([name, source]) => {
  const namespace = `kfor_${name.replace("-", "_")}`;
  return `import * as ${namespace} from "../../dist/esm/types/${source.replace(/\.ts$/, ".js")}";\nexport { ${namespace} };\n`;
});
for (const folder of ["api", ".bundle/api"]) mkdirSync(folder, { recursive: true });
writeFileSync(all, lines.join(""));

const config = ExtractorConfig.prepare({
  packageJsonFullPath: resolve("package.json"),
  configObject: {
    projectFolder: resolve("."),
    mainEntryPointFilePath: all,
    newlineKind: "lf",
    compiler: {
      overrideTsconfig: { files: [all], compilerOptions: { module: "nodenext", lib: ["es2023"], types: ["node"] } },
    },
    apiReport: {
      enabled: true,
      reportFileName: "kfor",
      reportFolder: resolve("api"),
      reportTempFolder: resolve(".bundle/api"),
      includeForgottenExports: true,
    },
    messages: {
      compilerMessageReporting: { default: { logLevel: "error" } },
      extractorMessageReporting: { default: { logLevel: "none" } },
      tsdocMessageReporting: { default: { logLevel: "none" } },
    },
  },
});

const updates = process.argv.includes("--update");
const { errorCount, apiReportChanged } = Extractor.invoke(config, {
  localBuild: updates,
  printApiReportDiff: !updates,
});
const isStale = apiReportChanged && !updates;
if (isStale) console.error("The API report is out of date. If the change is meant, run `npm run api` and commit api/.");
if (isStale || errorCount > 0) process.exitCode = 1;
