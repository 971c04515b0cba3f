// A user's minifier cannot shorten the names of properties, so the build does it for those in internal-names.txt. That takes
// about 2 KB off each gzipped bundle. `npm run test:built` runs the suite on the result.
//
// A name may be listed if nothing outside this copy of the library sees it or has it too: no public type, no dependency, no
// string or generated code, and nothing that is stored on a class or a type. The first 52 become one letter, so they must
// not stand on a class that users extend, nor among options.
import { readFileSync } from "node:fs";
import { transform } from "esbuild";

const LETTERS = "etnsrioaculdfhpmgbvwkxyzjqABCDEFGHIJKLMNOPQRSTUVWXYZ";

export const INTERNAL_NAMES = readFileSync(new URL("internal-names.txt", import.meta.url), "utf8")
  .trim()
  .split(/\s+/);

/** A capital first keeps the two-letter names apart from real ones, such as `at` and `id`. */
const shortName = (index) => (index < 52 ? LETTERS[index] : LETTERS[25 + Math.floor(index / 52)] + LETTERS[index % 52]);

const mangling = {
  mangleProps: new RegExp(`^(?:${INTERNAL_NAMES.join("|")})$`),
  mangleCache: Object.fromEntries(INTERNAL_NAMES.map((name, index) => [name, shortName(index)])),
  sourcemap: true,
};

export const shortNames = { name: "short-names", renderChunk: (code) => transform(code, mangling) };
