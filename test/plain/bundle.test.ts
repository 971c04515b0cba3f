import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { bundleForBrowsers } from "../support/browser-bundle.js";

it("a browser's bundle of the decorators, fromPlain and toPlain holds no parser, and works", async () => {
  const contents = `
    import { field, fromPlain, serializable, toPlain } from "./src/index.ts";
    @serializable("A") class A { @field(Date) at = new Date(); }
    report(JSON.stringify(toPlain(fromPlain({ at: "2026-03-04" }, A))));`;
  const code = await bundleForBrowsers(contents);
  // Each file's part starts with its name. A stray constant is no parser, so only parts with code count.
  const parts = code.split(/^ {2}\/\/ (?=\S+\.ts$)/m).filter((part) => /\b(?:function|class)\b|=>/.test(part));
  const files = parts.map((part) => part.slice(0, part.indexOf("\n")));
  expect(files).toEqual(expect.arrayContaining(["src/plain/from-plain.ts", "src/tokens/reading/cursor.ts"]));
  const unwanted =
    /^codecs\/|^src\/(?:format|markup|edit|convert|jit(?!\/absent))\/|codec-reader|stream-parser|feed|window|json-schema|transformer|trees/;
  expect(files.filter((file) => unwanted.test(file))).toEqual([]);

  const reports: string[] = [];
  runInNewContext(code, { report: (text: string) => reports.push(text) });
  expect(reports).toEqual(['{"at":"2026-03-04T00:00:00.000Z"}']);
});
