import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { type Channel, Logger } from "kfor/log";
import { fileChannel, systemLogChannel } from "kfor/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bundle, folder, run } from "../log/programs.js";
import { errorOf } from "../support/formats.js";

function loggerOn(channel: Channel, errors: unknown[] = []): Logger {
  const logger = new Logger({
    level: "trace",
    location: false,
    channels: [channel],
    onError: (error) => errors.push(error),
  });
  onTestFinished(() => logger.close());
  return logger;
}

describe("fileChannel", () => {
  test("creates its folder, appends dated lines, and opens the path anew after close", () => {
    const path = join(folder, "new", "app.log");
    const log = loggerOn(fileChannel(path));
    log.info("a");
    loggerOn(fileChannel(path, { time: false })).warn("b");
    expect(readFileSync(path, "utf8")).toMatch(/^\d{4}-\d\d-\d\dT\S+Z a\nWARN b\n$/);
    renameSync(path, `${path}.1`);
    log.close();
    log.info("c");
    expect(readFileSync(path, "utf8")).toMatch(/^\S+ c\n$/);
  });

  test("reports a path that cannot be opened, and recovers", () => {
    const obstacle = join(folder, "obstacle");
    writeFileSync(obstacle, "");
    const errors: unknown[] = [];
    const log = loggerOn(fileChannel(join(obstacle, "app.log"), { time: false }), errors);
    log.info("lost");
    expect(errors).toHaveLength(1);
    rmSync(obstacle);
    log.info("kept");
    expect(readFileSync(join(obstacle, "app.log"), "utf8")).toBe("kept\n");
  });

  test("keeps lines whole and in order from processes and workers that exit or crash", async () => {
    const program = bundle(
      "writers",
      `import { isMainThread, threadId, Worker } from "node:worker_threads";
      import { json } from "kfor";
      import { Logger } from "kfor/log";
      import { fileChannel } from "kfor/node";
      const worker = isMainThread && new Worker(new URL(import.meta.url));
      const log = new Logger({ stringLength: Infinity, channels: [fileChannel("shared.log", { format: json })] });
      for (let count = 0; count < 200; count++) log.info(process.pid + "/" + threadId, count, "é".repeat(count * 50));
      if (!worker) process.exit();
      worker.on("exit", () => {
        log.info("last", 0);
        if (process.argv[2] === "throw") throw new Error("uncaught");
        process.exit();
      });`,
    );
    await Promise.all(["exit", "throw"].map((how) => run(process.execPath, [program, how])));
    const records = readFileSync(join(folder, "shared.log"), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const counts: Record<string, number[]> = {};
    for (const { message, values } of records) counts[message] = [...(counts[message] ?? []), values[0]];
    const { last, ...writers } = counts;
    expect(last).toHaveLength(2);
    expect(Object.values(writers)).toEqual(Array(4).fill([...Array(200).keys()]));
  });
});

// Every channel here is given the address of a listener that the test starts. None may use the default.
describe("systemLogChannel", () => {
  async function listenOnUdp(): Promise<[number, string[]]> {
    const messages: string[] = [];
    const listener = createSocket("udp4", (message) => messages.push(`${message}`));
    await once(listener.bind(0, "127.0.0.1"), "listening");
    onTestFinished(() => void listener.close());
    return [listener.address().port, messages];
  }

  test("sends RFC 5424, a datagram a line", async () => {
    const [port, messages] = await listenOnUdp();
    const log = loggerOn(systemLogChannel({ host: "127.0.0.1", port, tag: "my shop", facility: "local0" }));
    log.error("a\nb");
    log.info(...Array(100).fill("é".repeat(1000)));
    await vi.waitFor(() => expect(messages).toHaveLength(2));
    expect(messages[0]).toMatch(new RegExp(`^<131>1 \\d{4}-\\S+Z \\S+ my_shop ${process.pid} - - ERROR a\\\\nb$`));
    expect(messages[1]).toMatch(/^<134>1 .* - - \ufeff[é ]+…$/);
  });

  test("sends before process.exit, and does not keep a process alive", async () => {
    const [port, messages] = await listenOnUdp();
    const program = bundle(
      "udp",
      `import { Logger } from "kfor/log";
      import { systemLogChannel } from "kfor/node";
      const log = new Logger({ channels: [systemLogChannel({ host: "127.0.0.1", port: ${port} })] });
      for (let count = 0; count < 10; count++) log.info(count);
      if (process.argv[2]) process.exit();`,
    );
    await run(process.execPath, [program, "exit"]);
    await run(process.execPath, [program]);
    await vi.waitFor(() => expect(messages).toHaveLength(20));
  });

  const hasCommand = spawnSync("logger", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

  test.runIf(hasCommand)("writes to a Unix socket, and reports one that has gone", async () => {
    const socket = join(folder, "log.sock");
    const messages: string[] = [];
    const listener = createServer(async (connection) => messages.push((await connection.toArray()).join("")));
    await once(listener.listen(socket), "listening");
    const errors: unknown[] = [];
    const log = loggerOn(systemLogChannel({ socket, tag: "shop" }), errors);
    log.warn("a".repeat(1000), "b".repeat(1000));
    log.info("--help");
    await vi.waitFor(() => expect(messages).toHaveLength(2));
    expect(messages.sort()).toEqual([
      expect.stringMatching(/^<12>[^<]* shop: WARN a{1000} b{1000}\W?$/),
      expect.stringMatching(/^<14>.* shop: --help\W?$/),
    ]);
    expect(errors).toEqual([]);
    await once(listener.close(), "close");
    log.info("lost");
    expect(`${errors}`).toContain("The command logger failed");
  });

  test.each<[object, string]>([
    [{ facility: "kern" }, "`facility` takes user"],
    [{ port: 1 }, "needs the option `host`"],
    [{ host: "127.0.0.1" }, "not both"],
  ])("refuses %j", (options, message) => {
    expect(errorOf(() => systemLogChannel({ socket: join(folder, "unused.sock"), ...options })).message).toContain(
      message,
    );
  });
});
