import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { generateFromDisk } from "../generate/xsd-support.js";
import { bundle } from "../node/processes.js";
import { describeWithTool } from "../support/tools.js";

const SCHEMA = "examples/xsd-order/order.xsd";

it("has the classes that its schema gives today", async () => {
  expect(readFileSync("examples/xsd-order/order.ts", "utf8")).toBe((await generateFromDisk(SCHEMA)).code);
});

describeWithTool("xmllint", "the order that is built in code", (xmllint) => {
  it("is valid", () => {
    const input = spawnSync(process.execPath, [bundle("examples/xsd-order/main.ts")], { encoding: "utf8" }).stdout;
    expect(input).toContain('<Price currency="EUR">0.10</Price>');
    expect(spawnSync(xmllint, ["--noout", "--schema", SCHEMA, "-"], { input }).status).toBe(0);
  });
});
