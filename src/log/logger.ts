import { DUMP_CONTENT, LOG_LINES, LOGGER } from "../model/options/table.js";
import { KforError } from "../text/error.js";
import { optionCheck } from "../text/option-table.js";
import type { Channel, LogTarget } from "./channel.js";
import { ChannelWriter } from "./channel-writer.js";
import { consoleChannel } from "./console-channel.js";
import { mergeContext } from "./context.js";
import { type DumpOptions, settingsOf } from "./dump/settings.js";
import { LEVELS, type Level, type LineLevel, rankOf } from "./levels.js";
import { catchRejection } from "./promises.js";
import { callerOf } from "./stack.js";
import { environmentVariable } from "./standard-streams.js";

/** The options of `new Logger`. The limits and `redact` apply to every value that is logged. */
export interface LoggerOptions extends Omit<DumpOptions, "format" | "indent"> {
  /** Default: the environment variable KFOR_LOG, else `"info"`. */
  readonly level?: Level | undefined;
  /** Default: the console. */
  readonly channels?: readonly (Channel | LogTarget)[] | undefined;
  /** Whether lines have the time. Default true. */
  readonly time?: boolean | undefined;
  /** Whether lines have the caller's function, file and line, which costs a stack trace each. Default true. */
  readonly location?: boolean | undefined;
  /** Hears of a channel's first failure. Default: a line on the console. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** A logger's level. */
interface Threshold {
  readonly rank: number;
  /** The highest rank that any channel takes. */
  readonly reach: number;
}

const checkOptions = /* @__PURE__ */ optionCheck<LoggerOptions>(() => ({ ...DUMP_CONTENT, ...LOG_LINES, ...LOGGER }));

/** The options that `child` passes to the constructor, in place of building channels. */
const FOR_CHILD: LoggerOptions = {};
const NO_WRITERS: readonly ChannelWriter[] = [];

/** Reports a failure of the logger itself. */
function warnOfFailure(...values: unknown[]): void {
  new Logger({ level: "warn", location: false, onError: () => {} }).warn(...values);
}

function levelFromEnvironment(): Level {
  const given = environmentVariable("KFOR_LOG") ?? "info";
  const level = LEVELS.find((each) => each === given.trim().toLowerCase());
  if (!level) warnOfFailure(`KFOR_LOG takes ${LEVELS.join(", ")}; found ${given}. Using info.`);
  return level ?? "info";
}

/** Calls `onError` for the first failure only: a full disk would otherwise double every line. */
function reporter(onError: LoggerOptions["onError"]): (error: unknown) => void {
  let hasFailed = false;
  return (error) => {
    if (hasFailed) return;
    hasFailed = true;
    try {
      if (onError) catchRejection(onError(error));
      else warnOfFailure("A log channel failed:", error);
    } catch {
      // There is nobody left to tell.
    }
  };
}

/** What a function among the arguments gives. A class is a value like any other. */
function evaluate(value: unknown): unknown {
  if (typeof value !== "function") return value;
  try {
    if (/^class[\s{]/.test(Function.prototype.toString.call(value))) return value;
    const result: unknown = value();
    catchRejection(result);
    return result;
  } catch (thrown) {
    return { $type: "js.Thrown", error: thrown };
  }
}

/**
 * Writes lines to channels. Each level's method takes any values: a string stands as text, a
 * function is called if the line is written, and all else is dumped. The message may have
 * placeholders such as `%s`, and may follow an object, as with pino. The methods are bound.
 */
export class Logger {
  #writers = NO_WRITERS;
  #parent: Logger | undefined;
  #context: object | undefined;
  /** A child has none until its `setLevel`. */
  #threshold: Threshold | undefined;

  constructor(options: LoggerOptions = {}) {
    if (options === FOR_CHILD) return;
    const { channels = [consoleChannel()], time = true, location = true } = options;
    if (!Array.isArray(channels)) throw new KforError("misuse", "The option `channels` takes a list.");
    const settings = settingsOf(options, checkOptions);
    this.#writers = channels.map(
      (each) => new ChannelWriter(each, { time, location }, settings, reporter(options.onError)),
    );
    this.setLevel(options.level ?? levelFromEnvironment());
  }

  /** Logs a failure. */
  readonly error = (...values: unknown[]): void => {
    if (this.#current().reach >= 1) this.#write(1, values, this.error);
  };

  /** Logs something that may need attention. */
  readonly warn = (...values: unknown[]): void => {
    if (this.#current().reach >= 2) this.#write(2, values, this.warn);
  };

  /** Logs an ordinary event. */
  readonly info = (...values: unknown[]): void => {
    if (this.#current().reach >= 3) this.#write(3, values, this.info);
  };

  /** Logs a detail for developers. It is filtered out by default. */
  readonly debug = (...values: unknown[]): void => {
    if (this.#current().reach >= 4) this.#write(4, values, this.debug);
  };

  /** Logs the finest detail. It is filtered out by default. */
  readonly trace = (...values: unknown[]): void => {
    if (this.#current().reach >= 5) this.#write(5, values, this.trace);
  };

  /** The level in force. */
  get level(): Level {
    return LEVELS[this.#current().rank] as Level;
  }

  /** Sets the level, also for the children that have set none. A channel that has its own keeps it. */
  setLevel(level: Level): void {
    const rank = rankOf(level);
    const reach = rank === 0 ? 0 : Math.max(0, ...this.#writers.map((writer) => writer.rank ?? rank));
    this.#threshold = { rank, reach };
  }

  /** Whether any channel would write a line of `level`. */
  isEnabled(level: Exclude<Level, "silent">): boolean {
    return this.#current().reach >= rankOf(level);
  }

  /** A logger with the same channels, whose lines also have the fields of `context`. */
  child(context: object): Logger {
    const child = new Logger(FOR_CHILD);
    child.#writers = this.#writers;
    child.#parent = this;
    child.#context = mergeContext(this.#context, context);
    return child;
  }

  /** Releases the files and sockets of the channels; a later line opens them again. Streams are left open. */
  close(): void {
    for (const writer of this.#writers) writer.close();
  }

  #current(): Threshold {
    return this.#threshold ?? (this.#parent as Logger).#current();
  }

  #write(rank: number, values: unknown[], method: () => void): void {
    const own = this.#current().rank;
    const writers = this.#writers;
    let needsCaller = false;
    for (const writer of writers) needsCaller ||= (writer.rank ?? own) >= rank && Boolean(writer.style.location);
    const entry = {
      level: LEVELS[rank] as LineLevel,
      time: Date.now(),
      caller: needsCaller ? callerOf(method) : undefined,
      context: this.#context,
      values,
    };
    for (let at = 0; at < values.length; at++) values[at] = evaluate(values[at]);
    for (const writer of writers) if ((writer.rank ?? own) >= rank) writer.write(entry);
  }
}

/** A logger that is ready: the console, at the level of KFOR_LOG or else `"info"`. */
export const log: Logger = /* @__PURE__ */ new Logger();
