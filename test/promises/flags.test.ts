import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { command } from "../cli/run.js";
import { RELEASES } from "./releases.js";

/** Each flag that a help text lists, with whether it takes a value, and its choices if it has any. */
function flagsOf(help: string): Map<string, { takesValue: boolean; choices: string[] | undefined }> {
  const entries = help.matchAll(/^ {2}((?:-\w, )?--[\w-]+)( <)?(.*(?:\n {3,}.*)*)/gm);
  return new Map(
    [...entries].flatMap(([, names = "", value, text = ""]) => {
      const choices = /\(choices:\s((?:\s*"[^"]+",?)+)/.exec(text)?.[1]?.match(/"[^"]+"/g) ?? undefined;
      return names.split(", ").map((name) => [name, { takesValue: value !== undefined, choices }] as const);
    }),
  );
}

function losses(helpThen: string, helpNow: string): string[] {
  const flagsNow = flagsOf(helpNow);
  return [...flagsOf(helpThen)].flatMap(([name, then]) => {
    const now = flagsNow.get(name);
    if (!now) return `${name} is gone`;
    if (now.takesValue !== then.takesValue) return `${name} ${now.takesValue ? "needs a" : "takes no"} value`;
    if (!now.choices) return [];
    const refused = then.choices?.filter((choice) => !now.choices?.includes(choice)) ?? ["other values"];
    return refused.map((choice) => `${name} refuses ${choice}`);
  });
}

describe.each(RELEASES)("the flags of release %s", (_, folder) => {
  const pages = readFileSync(`${folder}/help.txt`, "utf8").split(/^(?=Usage: )/m);

  it.each(pages.map((page) => [/^Usage: ([^[]+) \[/.exec(page)?.[1] ?? "", page]))(
    "remain in %s",
    async (name, page) => {
      const { stdout } = await command([...name.split(" ").slice(1), "--help"]);
      expect(stdout).toContain(`Usage: ${name} [`);
      expect([...flagsOf(page).keys()]).toContain("--help");
      expect(losses(page, stdout)).toEqual([]);
    },
  );
});

describe("the comparison of flags", () => {
  const HELP = `Options:
  -t, --to <format>  the format (choices: "kfor",
                     "json")
  --width <n>        the columns
  --tab              indent with tabs
`;

  it.each([
    ["--tab ", "--tabs", ["--tab is gone"]],
    ["-t, ", "", ["-t is gone"]],
    ["--tab ", "--tab <n>", ["--tab needs a value"]],
    ["<n>", "", ["--width takes no value"]],
    ['"json"', '"xml"', ['-t refuses "json"', '--to refuses "json"']],
    ["the columns", '(choices: "80")', ["--width refuses other values"]],
    ['"json"', '"json", "xml"', []],
    ["--tab ", "--new  more\n  -T, --tab ", []],
  ])("judges %j changed to %j", (then, now, expected) => {
    expect(losses(HELP, HELP.replace(then, now))).toEqual(expected);
  });
});
