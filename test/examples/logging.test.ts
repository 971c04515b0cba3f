import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

it("logs text to standard error and warnings as JSON, with no secret in either", () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", "tsx", "examples/logging.ts"], {
    encoding: "utf8",
    env: { ...process.env, KFOR_LOG: "debug" },
  });
  expect(status).toBe(0);
  expect(
    stderr
      .trimEnd()
      .split("\n")
      .map((line) => line.slice("20:56:20.150 ".length)),
  ).toEqual([
    '[placeOrder@logging.ts:29] Order placed: Order[id: 7, customer: Customer[name: "Mira"], card: "***"]',
    'DEBUG [placeOrder@logging.ts:30] Headers: [accept: "application/json", authorization: "***"]',
    expect.stringContaining("WARN [placeOrder@logging.ts:34] [order: 7] Payment failed: Error[message:"),
  ]);
  const record = JSON.parse(stdout);
  expect(record).toMatchObject({ level: "warn", context: { order: 7 }, values: [{ cause: { card: "***" } }] });
  expect(record.values[0].stack[0]).toMatchObject({ function: "charge", line: 25 });
  expect(stdout + stderr).not.toContain("4111 ");
});
