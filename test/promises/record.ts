// Writes every sample into the folder that it is given. `scripts/record-release.mjs` runs it on a release's source.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { save } from "kfor/node";
import { SAMPLES, SAVED, STYLES, write } from "./samples.js";

const [folder = ""] = process.argv.slice(2);

for (const [name, sample] of Object.entries(SAMPLES)) {
  for (const style of sample.styles ?? (Object.keys(STYLES) as (keyof typeof STYLES)[])) {
    writeFileSync(join(folder, `${name}.${style}`), write(sample, style));
  }
}
for (const name of SAVED.names) await save(join(folder, name), SAVED.value, { type: SAVED.type });
