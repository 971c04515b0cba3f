import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { command } from "./run.js";

const page = readFileSync(new URL("../../docs/reference/command.md", import.meta.url), "utf8");

it("prints what the manual's sessions show", async () => {
  const sessions = [...page.matchAll(/^\$ (?:echo|printf) '(.*)' \| kfor (.*)\n((?:(?!\$ |```).*\n)+)/gm)];
  expect(sessions).toHaveLength(page.split("\n$ ").length - 1);
  for (const [, input = "", line = "", shown] of sessions) {
    const { stdout, stderr } = await command(line.split(" "), { input: input.replaceAll("\\n", "\n") });
    expect(stdout + stderr).toBe(shown);
  }
});

it("has the flags that the manual has", async () => {
  const flagsIn = (text: string): string[] => [...new Set(text.match(/--[a-z][a-z-]+/g))].sort();
  const helps = await Promise.all(
    ["convert", "check", "fmt", "get", "set", "unset"].map((name) => command([name, "--help"])),
  );
  expect(flagsIn(helps.map(({ stdout }) => stdout).join(""))).toEqual(flagsIn(`${page} --help`));
});
