import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { kfor } from "kfor";
import { describe, expect, it } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { describeShared, sharedBytes, sharedNames } from "./support/shared-data.js";

const PATH = "syntaxes/kfor.tmLanguage.json";
const wasm = readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm"));
const grammar = await new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(PATH, "utf8"), PATH),
}).loadGrammar("source.kfor");

/** Each piece of `text` with its innermost scope, and whether all that opened has closed. */
function tokenize(text: string): { pieces: [text: string, scope: string][]; isClosed: boolean } {
  if (!grammar) throw new Error("The grammar did not load.");
  const pieces: [string, string][] = [];
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    for (const token of tokens) pieces.push([line.slice(token.startIndex, token.endIndex), token.scopes.at(-1) ?? ""]);
    stack = ruleStack;
  }
  return { pieces, isClosed: stack.depth === 1 };
}

const textIn = (scope: string, text: string): string =>
  tokenize(text)
    .pieces.filter((piece) => piece[1].startsWith(scope))
    .map((piece) => piece[0])
    .join("");

function expectValid(text: string): void {
  expect(textIn("invalid", text)).toBe("");
  expect(tokenize(text).isClosed).toBe(true);
}

describe("the TextMate grammar", () => {
  it.each([
    ["entity.name.type", 'A[b: c::D [], e: {f.Größe[]}, g: "h i"[]]', 'Ac::Df.Größe"h i"'],
    ["support.type.property-name", '[a: 1, "b c" : "d", true\n: null, $é: x::Y[]]', 'a"b c"true$é'],
    ["string", '[a: "b // c", d: "e\nf]"]', '"b // c""ef]"'],
    ["string", "{'x', '\\'', '😀', '\"'}", "'x''\\'''😀''\"'"],
    ["constant.character.escape", '"a\\n\\u00e9\\"b"', '\\n\\u00e9\\"'],
    ["constant.numeric", "{0, -1.5e+3, +2, 3., inf, -inf, nan, info[]}", "0-1.5e+3+23.inf-infnan"],
    ["constant.language", "{true, false, null, nullable[]}", "truefalsenull"],
    ["comment", "[ // a ]\nb /* c */: /* d,\ne */ 1,]", "// a ]/* c *//* d,e */"],
  ])("finds each %s in %j", (scope, text, expected) => {
    kfor.parse(text);
    expect(textIn(scope, text)).toBe(expected);
    expectValid(text);
  });

  it.each([
    ['"a\\q"', "\\q"],
    ["[a: word]", "word"],
    ["{007}", "007"],
    ['{"a": 1}', ":"],
    ["Order\n[]", "Order"],
  ])("marks the fault in %j", (text, fault) => {
    expect(() => kfor.parse(text)).toThrow();
    expect(textIn("invalid", text)).toBe(fault);
  });

  it("accepts whatever the writer writes", () => {
    const values = fc.jsonValue({ stringUnit: "grapheme" });
    const property = fc.property(fc.string({ minLength: 1 }), values, fc.nat(2), ($type, value, indent) =>
      expectValid(kfor.stringify({ $type, value }, { indent })),
    );
    fc.assert(property, { seed: 8, numRuns: 300 });
  });
});

describeShared("the TextMate grammar on KFoundation's output", () => {
  it.each(sharedNames("kfoundation").filter((name) => name.endsWith(".kfor")))("accepts %s", (name) => {
    expectValid(sharedBytes("kfoundation", name).toString());
  });
});
