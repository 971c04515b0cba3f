import { stripVTControlCharacters } from "node:util";
import { afterEach, describe, expect, it, vi } from "vitest";
import { command, outputOf, scratch } from "./run.js";

const { file } = scratch();
afterEach(() => vi.useRealTimers());

describe("colour", () => {
  const input = 'a::B[n: -1.5, "a b": "x\\": //<y>", c: {true, null}]';

  it.each(["convert --to kfor", "convert --to json", "convert --to xml", "fmt"])("of %s only adds", async (line) => {
    const { stdout } = await command(line.split(" "), { input, terminal: ["stdout"] });
    expect(stdout).toContain("\x1b[32m");
    expect(stripVTControlCharacters(stdout)).toBe(await outputOf(line, input));
  });

  it("marks a fault", async () => {
    const { stderr } = await command(["check"], { input: "[1 2]", terminal: ["stderr"] });
    expect(stderr).toContain("\x1b[1;31m^");
  });

  it.each([{ NO_COLOR: "1" }, { TERM: "dumb" }])("is off with %j", async (env) => {
    for (const input of ["[1]", "[1 2]"]) {
      const result = await command(["convert", "--to", "kfor"], { input, terminal: ["stdout", "stderr"], env });
      expect(result.stdout + result.stderr).toMatch(/^(\{1\}|<stdin>:1:4: Expected)/);
    }
  });
});

describe("progress", () => {
  async function* slowly(): AsyncGenerator<Uint8Array> {
    vi.useFakeTimers({ toFake: ["Date"] });
    for (const piece of ["[1,", "2,", "3]"]) {
      await new Promise((resolve) => setImmediate(resolve));
      vi.setSystemTime(Date.now() + 1000);
      yield Buffer.from(piece);
    }
  }

  it("shows on a terminal when the work is slow, and is erased", async () => {
    const { stderr } = await command(["convert", "-o", file("a.kfor")], { input: slowly(), terminal: ["stderr"] });
    expect(stderr).toContain("0.0 MB  <stdin>");
    expect(stderr.endsWith("\r\x1b[K")).toBe(true);
  });

  it("does not show for quick work, off a terminal, or among the output", async () => {
    expect((await command(["check"], { input: "[1]", terminal: ["stderr"] })).stderr).toBe("");
    expect((await command(["check"], { input: slowly() })).stderr).toBe("");
    const args = ["convert", "--to", "kfor"];
    expect((await command(args, { input: slowly(), terminal: ["stdout", "stderr"] })).stderr).toBe("");
  });
});

it.each(["convert --to json", "check", "fmt"])("%s waits for the keyboard only if told to", async (line) => {
  const setup = { input: "1", terminal: ["stdin"] } as const;
  expect(await command(line.split(" "), setup)).toMatchObject({ status: 2, stderr: expect.stringContaining("a file") });
  expect(await command([...line.split(" "), "-"], setup)).toMatchObject({ status: 0 });
});

it("set tells someone at a terminal, and no script, that it added a key", async () => {
  const said = async (args: string[], terminal: "stderr"[] = ["stderr"]) =>
    (await command(["set", "-", ...args], { input: '{"server":{"port":80}}', terminal })).stderr;
  expect(await said(["server.prot", "81"])).toBe(
    "Added server.prot, as a string. For another kind of value, use --literal.\n",
  );
  expect(await said(["timeout", "--literal", "60"])).toBe("Added timeout.\n");
  expect(await said(["server.port", "81"])).toBe("");
  expect(await said(["server.prot", "81"], [])).toBe("");
});
