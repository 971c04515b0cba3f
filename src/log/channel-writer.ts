import { openEmitter } from "../format/open.js";
import { cached } from "../text/cached.js";
import { KforError } from "../text/error.js";
import { punctuationOf } from "../tokens/punctuation.js";
import { type Channel, type ChannelOptions, checkChannel, type LogTarget } from "./channel.js";
import { dumpWith } from "./dump/dump.js";
import type { Settings } from "./dump/settings.js";
import { type LineLevel, rankOf } from "./levels.js";
import { type Entry, recordLine, textLine } from "./lines.js";
import { type MessageLine, messageLine } from "./message-line.js";
import { catchRejection } from "./promises.js";
import { host, type TextStream, writerTo } from "./standard-streams.js";

type Send = (line: string, level: LineLevel) => unknown;
type Report = (error: unknown) => void;

/** What is kept for a stream, however many loggers share it: a web stream has one writer, and listeners would pile up. */
interface Connection {
  readonly write: (text: string) => unknown;
  /** Hears of the stream's errors: the channel that wrote last. */
  report?: Report;
}

const connectionTo = /* @__PURE__ */ cached((stream: Exclude<LogTarget, Send>): Connection => {
  const writer = "getWriter" in stream ? stream.getWriter() : undefined;
  const connection: Connection = { write: writer ? (text) => writer.write(text) : writerTo(stream as TextStream) };
  (stream as TextStream).on?.("error", (error) => connection.report?.(error));
  return connection;
});

function senderTo(target: LogTarget, report: Report): Send {
  if (typeof target === "function") return target;
  if (typeof target !== "object" || target === null || !("write" in target || "getWriter" in target)) {
    throw new KforError("misuse", "A channel is a function, a stream, or an object that has one as `to`.");
  }
  // A stream can fail before its first line. But a mere import, which makes `log`, must leave standard error as it is.
  let connection = target === host()?.stderr ? undefined : connectionTo(target);
  if (connection) connection.report ??= report;
  return (line) => {
    connection ??= connectionTo(target);
    connection.report = report;
    return connection.write(`${line}\n`);
  };
}

/** A channel in use by a logger. Nothing that goes wrong in it reaches the caller. */
export class ChannelWriter {
  /** The rank of its own level, if it has one. */
  readonly rank: number | undefined;
  readonly style: ChannelOptions;
  readonly #channel: Channel;
  readonly #settings: Settings;
  readonly #messageLine: MessageLine | undefined;
  readonly #send: Send;
  readonly #report: Report;
  /** Set while the target runs, so that a target that logs does not feed itself for ever. */
  #isSending = false;

  constructor(given: Channel | LogTarget, defaults: ChannelOptions, settings: Settings, report: Report) {
    const channel = typeof given === "object" && given !== null && "to" in given ? given : { to: given };
    checkChannel(channel);
    const { level, format, time = defaults.time, location = defaults.location, date, color, indent }: Channel = channel;
    // A wrong option is refused now, not at the first line.
    if (format === undefined) dumpWith(null, settings, indent);
    else if (format?.codec && !format.codec.singleRoot) openEmitter(format.codec, {});
    else throw new KforError("misuse", "A channel's `format` must have records, one a line: pass `kfor` or `json`.");
    this.rank = level === undefined ? undefined : rankOf(level);
    this.style = { format, time, location, date, color, indent };
    this.#channel = channel;
    this.#settings = settings;
    const punctuation = format && punctuationOf(format.codec);
    this.#messageLine = punctuation && messageLine(punctuation, Boolean(time), settings);
    this.#report = report;
    this.#send = senderTo(channel.to, report);
  }

  write(entry: Entry): void {
    if (this.#isSending) return;
    const { style } = this;
    try {
      const codec = style.format?.codec;
      const line = codec
        ? (this.#messageLine?.(entry) ?? recordLine(entry, style, this.#settings, codec))
        : textLine(entry, style, this.#settings);
      const send = this.#send;
      this.#isSending = true;
      catchRejection(send(line, entry.level), this.#report);
    } catch (thrown) {
      this.#report(thrown);
    } finally {
      this.#isSending = false;
    }
  }

  close(): void {
    try {
      this.#channel.close?.();
    } catch (thrown) {
      this.#report(thrown);
    }
  }
}
