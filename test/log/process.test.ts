import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { bundle, run } from "./programs.js";

const node = process.execPath;
const has = (command: string): boolean =>
  process.platform === "linux" && spawnSync(command, ["--version"]).status === 0;

describe("the ready logger", () => {
  const program = bundle(
    "checkout",
    `import { log } from "kfor/log";
    interface Unused {}
    function placeOrder(): void {
      log.warn("placed");
      log.debug("detail");
    }
    placeOrder();`,
    { sourcemap: true },
  );

  test("writes to standard error, with the TypeScript line", async () => {
    const { stdout, stderr } = await run(node, ["--enable-source-maps", program]);
    expect(stdout).toBe("");
    expect(stderr).toMatch(/^\d\d:\d\d:\d\d\.\d{3} WARN \[placeOrder@checkout\.ts:4\] placed\n$/);
  });

  test("follows KFOR_LOG, and says when that is wrong", async () => {
    expect((await run(node, [program], { KFOR_LOG: "debug" })).stderr).toContain("detail");
    expect((await run(node, [program], { KFOR_LOG: "silent" })).stderr).toBe("");
    expect((await run(node, [program], { KFOR_LOG: "loud" })).stderr).toMatch(
      /KFOR_LOG takes .*found loud.*\n.*placed/,
    );
  });

  test.runIf(has("script"))("has colour on a terminal, unless NO_COLOR is set", async () => {
    const onTerminal = ["-qc", `"${node}" "${program}"`, "terminal.txt"];
    expect((await run("script", onTerminal)).stdout).toContain("\x1b[33mWARN");
    expect((await run("script", onTerminal, { NO_COLOR: "1" })).stdout).toMatch(/^[\d:.]+ WARN \[/);
  });
});

describe.skipIf(process.platform === "win32")("with standard error a pipe", () => {
  const program = bundle(
    "flood",
    `import { isMainThread, Worker } from "node:worker_threads";
    import { Logger } from "kfor/log";
    const how = process.argv[2];
    if (how === "old") delete process.getBuiltinModule;
    if (how === "worker" && isMainThread) new Worker(new URL(import.meta.url)).on("exit", () => process.exit());
    else {
      const log = new Logger({ location: false });
      for (let count = 0; count < 2000; count++) log.info("x".repeat(500), count);
      if (how === "throw") throw new Error("uncaught");
      if (how === "closed") setTimeout(() => console.log("alive"), 50);
      else process.exit();
    }`,
  );

  test.concurrent.each(["exit", "throw", "worker", "old"])("a slow reader gets every line: %s", async (how) => {
    const { stdout } = await run("sh", ["-c", `"${node}" "${program}" ${how} 2>&1 | (sleep 0.7; cat)`]);
    expect(stdout.match(/^\S+ x{500} \d+$/gm)).toHaveLength(2000);
  });

  test("a reader that has gone does not stop the program", async () => {
    const { stdout } = await run("sh", ["-c", `("${node}" "${program}" closed 2>&1 >&3 | true) 3>&1`]);
    expect(stdout).toBe("alive\n");
  });
});

test.runIf(has("jq"))("jq reads a JSON channel", async () => {
  const program = bundle(
    "records",
    `import { json } from "kfor";
    import { Logger } from "kfor/log";
    const log = new Logger({ channels: [{ to: process.stdout, format: json }] });
    log.info("a\\n", { id: 7, ratio: NaN });
    log.error("b", { id: 8 }, new Error());`,
  );
  const { stdout } = await run("sh", [
    "-c",
    `"${node}" "${program}" | jq -c '[.level, .values[0].id, .location.line > 0]'`,
  ]);
  expect(stdout).toBe('["info",7,true]\n["error",8,true]\n');
});

describe("bundled for a browser", () => {
  const code = `import { log } from "kfor/log";
    log.setLevel("debug");
    DEBUG: log.debug("by label");
    if (process.env.NODE_ENV !== "production") log.debug("by condition");
    log.info("kept", new Map([[1, 2]]));`;

  test.each([
    ["development", [], ["debug", "debug", "info"]],
    ["production", ["DEBUG"], ["info"]],
  ])("for %s, it runs with no process and has debug calls only in development", (mode, dropLabels, expected) => {
    const define = { "process.env.NODE_ENV": `"${mode}"` };
    const text = readFileSync(
      bundle(mode, code, { platform: "browser", format: "iife", minify: true, dropLabels, define }),
      "utf8",
    );
    expect(text.match(/by label|by condition/g) ?? []).toHaveLength(expected.length - 1);
    const calls: [string, string][] = [];
    const console = new Proxy({}, { get: (_target, method: string) => (line: string) => calls.push([method, line]) });
    runInNewContext(text, { console, TextDecoder, TextEncoder });
    expect(calls.map(([method]) => method)).toEqual(expected);
    expect(calls.at(-1)?.[1]).toMatch(/ kept js\.Map\[value: \{\{1, 2\}\}\]$/);
  });
});
