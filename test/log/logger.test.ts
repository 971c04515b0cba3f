import { PassThrough, Writable } from "node:stream";
import { format as consoleFormat, inspect } from "node:util";
import { type Format, field, json, kfor, serializable, xml } from "kfor";
import { dump, inspectAsDump, type Level, Logger, type LoggerOptions, pinoSerializer } from "kfor/log";
import { pino } from "pino";
import { afterEach, describe, expect, test, vi } from "vitest";
import { collect, errorOf } from "../support/formats.js";

@serializable("Order")
class Order {
  @field(Number) id = 7;
  @field(String, { secret: true }) card = "4111";
}

const LINE_LEVELS = ["error", "warn", "info", "debug", "trace"] as const;

/** A logger with no time or location, whose lines are kept. */
function capture(options: LoggerOptions = {}, channel: object = {}): [Logger, string[]] {
  const lines: string[] = [];
  const channels = [...(options.channels ?? []), { ...channel, to: (line: string) => lines.push(line) }];
  return [new Logger({ level: "info", time: false, location: false, ...options, channels }), lines];
}

function fail(): never {
  throw new Error("broken");
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe("a line", () => {
  test("has the local time, the caller, and each value", () => {
    vi.useFakeTimers({ now: new Date(2026, 0, 2, 20, 56, 20, 150) });
    const [log, lines] = capture({ time: true, location: true });
    function placeOrder(): void {
      log.info("Order placed:", new Order(), 1);
    }
    placeOrder();
    expect(lines[0]).toMatch(
      /^20:56:20\.150 \[placeOrder@logger\.test\.ts:\d+\] Order placed: Order\[id: 7, card: "\*\*\*"\] 1$/,
    );
  });

  test("takes its channel's options over the logger's", () => {
    vi.useFakeTimers({ now: 0 });
    const [log, lines] = capture({}, { time: true, date: true, color: true });
    log.warn("a");
    expect(lines).toEqual(["\x1b[90m1970-01-01T00:00:00.000Z\x1b[39m \x1b[33mWARN\x1b[39m a"]);
  });

  test("is within the logger's limits", () => {
    const [log, lines] = capture({ stringLength: 2, items: 1, redact: ["key"] });
    log.info("abc", [1, 2], { key: 1 });
    expect(lines).toEqual(['ab… (1 more) {1, js.More[count: 1]} [key: "***"]']);
  });

  test.each<Format | undefined>([undefined, kfor, json])("cannot be forged", (format) => {
    const [log, lines] = capture({ location: true }, { format });
    const text = "a\nERROR b\r\x1b[2J\x9b\x85\u2028\u202e\x7f\0";
    const named = {
      [text]: () => log.child({ [text]: text }).info(text, { $type: text, [text]: Symbol(text) }, new Error(text)),
    };
    named[text]?.();
    expect(lines).toHaveLength(1);
    expect(lines[0]).toMatch(/^[ -~]+$/);
    if (format) expect(format.parse(lines[0] as string)).toHaveProperty("message", text);
  });

  test.each<Format>([kfor, json])("is a record that readEach reads", async (format) => {
    vi.useFakeTimers({ now: 0, toFake: ["Date"] });
    const [log, lines] = capture({ time: true }, { format });
    log.child({ level: "mine" }).warn("Placed", new Order(), "more");
    log.info([1]);
    const time = "1970-01-01T00:00:00.000Z";
    expect(await collect(format.readEach([lines.join("\n")], { lines: true }))).toEqual([
      {
        time,
        level: "warn",
        context: { level: "mine" },
        message: "Placed",
        values: [{ $type: "Order", id: 7, card: "***" }, "more"],
      },
      { time, level: "info", values: [[1]] },
    ]);
  });
});

describe("levels", () => {
  test.each(["silent", ...LINE_LEVELS].map((level, count) => [level as Level, count] as const))(
    "%s",
    (level, count) => {
      const [log, lines] = capture();
      log.setLevel(level);
      for (const each of LINE_LEVELS) log[each](each);
      expect(lines).toEqual(["ERROR error", "WARN warn", "info", "DEBUG debug", "TRACE trace"].slice(0, count));
      expect(LINE_LEVELS.filter((each) => log.isEnabled(each))).toHaveLength(count);
      expect(log.level).toBe(level);
    },
  );

  test("KFOR_LOG is the default", () => {
    vi.stubEnv("KFOR_LOG", "DEBUG");
    expect(new Logger().level).toBe("debug");
    expect(new Logger({ level: "warn" }).level).toBe("warn");
  });

  test("a channel's own level holds, except when the logger is silent", () => {
    const all: string[] = [];
    const [log, lines] = capture({ channels: [{ to: (line) => all.push(line), level: "debug" }] });
    log.debug("a");
    log.info("b");
    log.setLevel("silent");
    log.error("c");
    expect([all, lines]).toEqual([["DEBUG a", "b"], ["b"]]);
  });

  test("a child adds context, and follows its parent until it has its own level", () => {
    const [log, lines] = capture();
    const child = log.child({ a: 1, b: 1 });
    const { debug } = child.child({ b: 2 });
    log.setLevel("debug");
    debug("shown");
    child.setLevel("info");
    debug("not shown");
    log.debug("parent");
    expect(lines).toEqual(["DEBUG [a: 1, b: 2] shown", "DEBUG parent"]);
  });

  test("a filtered call touches no argument and takes no stack trace", () => {
    const [log] = capture({ location: true });
    const trace = vi.spyOn(Error, "captureStackTrace");
    const touch = vi.fn();
    const values = [touch, new Proxy({}, new Proxy({}, { get: touch }))];
    log.debug(...values);
    expect([touch.mock.calls.length, trace.mock.calls.length]).toEqual([0, 0]);
    log.info();
    expect(trace).toHaveBeenCalledOnce();
  });

  test("a function is called once for all channels, a class never, and either may throw", () => {
    const [log, lines] = capture({ channels: [() => {}] });
    let calls = 0;
    log.info(
      () => `call ${++calls}`,
      Order,
      async () => fail(),
      fail,
    );
    expect(lines[0]).toMatch(
      /^call 1 js.Function\[name: "_?Order"\] Promise\[\] js.Thrown\[error: Error\[message: "broken"/,
    );
    expect(calls).toBe(1);
  });
});

describe("channels", () => {
  test("streams get a line break", async () => {
    const node = new PassThrough({ encoding: "utf8" });
    const chunks: string[] = [];
    const web = new WritableStream<string>({ write: (chunk) => void chunks.push(chunk) });
    capture({ channels: [node, web] })[0].info("a");
    capture({ channels: [{ to: web, format: json }] })[0].info("b");
    expect(node.read()).toBe("a\n");
    await vi.waitFor(() => expect(chunks).toEqual(["a\n", '{"level":"info","message":"b"}\n']));
  });

  test.each([
    ["throws", fail],
    ["rejects", async () => fail()],
    ["emits an error", new Writable({ write: (_chunk, _encoding, done) => done(new Error("broken")) })],
    ["is a failing web stream", new WritableStream({ write: fail })],
  ])("one that %s is reported once, and the others go on", async (_name, channel) => {
    const onError = vi.fn(fail);
    const [log, lines] = capture({ channels: [channel], onError });
    log.info("a");
    log.info("b");
    await new Promise((resolve) => setTimeout(resolve, 10));
    expect(lines).toEqual(["a", "b"]);
    expect(onError.mock.calls).toEqual([[new Error("broken")]]);
  });

  test("one that logs, or a getter that does, comes to an end", () => {
    const [log, lines] = capture({ channels: [() => log.info("inner")] });
    log.info("outer");
    expect(lines).toEqual(["inner", "outer"]);
    const [other, more] = capture();
    other.info({
      get a() {
        other.info(this);
        return 1;
      },
    });
    expect(more).toEqual(["[$more: 1]", "[a: 1]", "[a: 1]"]);
  });

  test.each<[object, string]>([
    [{ level: "loud" }, "`level` takes silent, error"],
    [{ channels: [{ to: fail, level: "loud" }] }, "`level` takes"],
    [{ channels: [{ to: fail, format: xml }] }, "pass `kfor` or `json`"],
    [{ channels: [{ to: fail, format: "json" }] }, "pass `kfor` or `json`"],
    [{ channels: ["app.log"] }, "A channel is a function"],
    [{ channels: fail }, "`channels` takes a list"],
    [{ redact: "token" }, "`redact` takes a list"],
  ])("wrong options are refused at once: %j", (options, message) => {
    expect(errorOf(() => new Logger(options)).message).toContain(message);
  });
});

describe("other loggers", () => {
  test("pino", () => {
    const lines: string[] = [];
    const safe = pinoSerializer({ redact: ["token"] });
    const logger = pino({ serializers: { order: safe, data: safe, err: safe } }, { write: (line) => lines.push(line) });
    logger
      .child({ order: new Order() })
      .info({ data: { token: 1, id: 2n ** 64n, ratio: 1 / 3, text: '"12345678901234567890' } });
    logger.error(new TypeError("a", { cause: new Order() }));
    const [first, second] = lines.map((line) => JSON.parse(line));
    const order = { $type: "Order", id: 7, card: "***" };
    expect(first.order).toEqual(order);
    expect(first.data).toEqual({
      token: "***",
      id: "18446744073709551616",
      ratio: 1 / 3,
      text: '"12345678901234567890',
    });
    expect(second.err).toMatchObject({ $type: "TypeError", message: "a", cause: order, stack: expect.any(Array) });
  });

  test("console.log", () => {
    class Shown extends Order {}
    inspectAsDump(Shown);
    expect(inspect({ a: new Shown() })).toBe(`{ a: ${dump(new Shown())} }`);
    expect(inspect(new Shown())).toBe('Shown[id: 7, card: "***"]');
  });
});

describe("the message", () => {
  test.each([
    ["%s in", "Mira"],
    ["%s %s %s %s", 1.5, null, undefined, true],
    ["%d %d %i %f %d", "42", 1.5, 4.7, "2.5 kg", "x"],
    ["%s and %s", "one"],
    ["%s", "%s", "left"],
    ["100%% of %s, 5% %z", "$&"],
    ["100%% %s"],
    ["%cred", "color: red"],
    ["%j", { a: [1, "b"] }],
  ])("%j is filled in as by the console", (...values) => {
    const [log, lines] = capture();
    log.info(...values);
    expect(lines).toEqual([consoleFormat(...values)]);
  });

  test.each([..."sdifoOj"])("hides secrets in %%%s", (letter) => {
    const [log, lines] = capture({ redact: ["token"] });
    const tell = () => "4111";
    const order = Object.defineProperties(new Order(), {
      toString: { value: tell },
      valueOf: { value: tell },
      toJSON: { value: tell },
    });
    log.info(`%${letter} %${letter}`, order, { token: "4111" });
    expect(lines[0]).toMatch(/Order.*card.*\*\*\*.*token.*\*\*\*/);
    expect(lines[0]).not.toContain("4111");
  });

  test("escapes and limits each part, and keeps a value that is no CSS", () => {
    const [log, lines] = capture({ stringLength: 8 });
    log.info("%s %s", "a\nb", "123456789");
    log.info("/%c3%a9", [1]);
    expect(lines).toEqual(["a\\nb 12345678… (1 more)", "/%c3%a9 {1}"]);
  });

  test("may follow an object, as with pino", () => {
    const [log, lines] = capture({}, { format: json });
    log.info({ id: 7 }, "done");
    log.info(new Order(), "%s in", "Mira", 5);
    log.info(3, "items");
    expect(lines.map((line) => JSON.parse(line))).toEqual([
      { level: "info", message: "done", values: [{ id: 7 }] },
      { level: "info", message: "Mira in", values: [{ $type: "Order", id: 7, card: "***" }, 5] },
      { level: "info", values: [3, "items"] },
    ]);
  });
});
