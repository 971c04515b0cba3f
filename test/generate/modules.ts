// Runs generated source, as a user's compiler would.
import { transformSync } from "esbuild";
import * as kfor from "kfor";
import * as zod from "zod";

/** The exports of `code`. */
export function evaluate(code: string, { legacy = false } = {}) {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: legacy, useDefineForClassFields: !legacy } };
  const compiled = transformSync(code, { loader: "ts", format: "cjs", target: "es2022", tsconfigRaw }).code;
  const module = { exports: {} };
  new Function("module", "require", compiled)(module, (name) => ({ kfor, zod })[name]);
  return module.exports;
}
