// Runs generated source, as a user's compiler would.
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import * as kfor from "kfor";
import { csv } from "kfor/csv";
import { yaml } from "kfor/yaml";
import * as zod from "zod";
import { generate } from "../../src/generate/index.js";

/** The exports of `code`. */
export function evaluate(code: string, { legacy = false } = {}) {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: legacy, useDefineForClassFields: !legacy } };
  const compiled = transformSync(code, { loader: "ts", format: "cjs", target: "es2022", tsconfigRaw }).code;
  const module = { exports: {} };
  compileFunction(compiled, ["module", "require"])(module, (name) => ({ kfor, zod })[name]);
  return module.exports;
}

const FORMATS = {
  json: kfor.json,
  jsonl: kfor.json,
  kfor: kfor.kfor,
  xml: kfor.xml,
  xsd: kfor.xml,
  yaml,
  yml: yaml,
  csv,
};

/** The format that a file's name shows. */
export const formatOf = (path: string) => FORMATS[path.replace(/.*\./, "")];

/** Generates from `files`, whose texts or JSON values are given by path. Only the first is named, unless `paths` says. */
export function generateFrom(
  files: Record<string, unknown>,
  { paths = Object.keys(files).slice(0, 1), ...options } = {},
) {
  const load = async (path: string, use) => {
    const content = files[path];
    if (content === undefined) throw new kfor.KforError("file", "Cannot read the file.", { file: path });
    const bytes = new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content, null, 2));
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += 61) yield bytes.subarray(at, at + 61);
    }
    return use({
      chunks: chunks(),
      format: formatOf(path),
      options: path.endsWith("l") && path.includes(".json") ? { lines: true } : {},
    });
  };
  return generate(paths, load, options);
}

/** `value` with each instant in one spelling, since a Date keeps no zone. */
export function withInstants(value: unknown) {
  const isInstant = (each) =>
    typeof each === "string" && /^\d{4}-\d\d-\d\d[T ]\d\d:/i.test(each) && !Number.isNaN(Date.parse(each));
  return JSON.parse(JSON.stringify(value), (_, each) => (isInstant(each) ? new Date(each).toISOString() : each));
}
