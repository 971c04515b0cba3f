import { execFileSync } from "node:child_process";
import { lawChecks } from "kfor/testing";
import { describe, expect, it } from "vitest";
import { sExpression } from "../../examples/s-expression/codec.js";
import { bundle } from "../node/processes.js";
import { collect, errorOf } from "../support/formats.js";

const program = bundle("examples/s-expression/main.ts");
const samples = ['; note\n( "a b" :"k" "\\u00e9\\n" :c #( 1.5e3 -inf #t #f nil () ) ) ; end', '(:$type "A" :b 1)\n2'];

describe("the laws", () => {
  for (const check of lawChecks(sExpression, { samples, runs: 60 })) it(check.name, check.run);
});

it("runs", () => {
  const output = execFileSync(process.execPath, [program], { encoding: "utf8" });
  expect(output).toContain('(Order :id 7 :tags #("new") :paid #t)\n');
  expect(output).toContain('{"$type":"Order","id":7,"tags":["new"],"paid":true}\n');
});

it("indents", () => {
  expect(sExpression.stringify({ $type: "A", b: [1, null] }, { indent: 2 })).toBe("(A\n  :b #(\n    1\n    nil))");
});

it("reads one record after another", async () => {
  expect(await collect(sExpression.readEach("(:a 1) ; first\n(:a 2)"))).toEqual([{ a: 1 }, { a: 2 }]);
});

it.each([
  ["(A :b 1 c)", "syntax", 9],
  ["(A :b maybe)", "syntax", 7],
  ["(A :b 12", "unexpected-end", 9],
  ['"\\q"', "syntax", 3],
])("locates the fault in %s", (text, code, column) => {
  expect(errorOf(() => sExpression.parse(text))).toMatchObject({ code, location: { line: 1, column } });
});
