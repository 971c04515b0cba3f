import { readdirSync } from "node:fs";

const FOLDER = "test/promises/releases";

/** The name and the folder of each release that `scripts/record-release.mjs` has recorded. */
export const RELEASES = readdirSync(FOLDER).map((name) => [name, `${FOLDER}/${name}`] as const);
