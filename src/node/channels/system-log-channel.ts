import { basename } from "node:path";
import type { Channel, ChannelOptions } from "../../log/index.js";
import { CHANNEL, DUMP_STYLE, LOG_LINES } from "../../model/options/table.js";
import { KforError } from "../../text/error.js";
import { checkChoice } from "../../text/option-checks.js";
import { NUMBER, optionCheck, STRING } from "../../text/option-table.js";
import { commandTransport, FACILITIES, type Transport, udpTransport } from "./syslog-transports.js";

/** The options of `systemLogChannel`. */
export interface SystemLogOptions extends Omit<ChannelOptions, "color" | "indent"> {
  /** The program's name in the log. Default: that of the script. */
  readonly tag?: string | undefined;
  /** Default `"user"`. */
  readonly facility?: "user" | "daemon" | "auth" | `local${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}` | undefined;
  /** On Linux: the path of a Unix socket to write to, in place of the system's own. */
  readonly socket?: string | undefined;
  /** A syslog server to send to over UDP, in place of the system's own log. */
  readonly host?: string | undefined;
  /** With `host`. Default 514. */
  readonly port?: number | undefined;
}

const checkOptions = /* @__PURE__ */ optionCheck<SystemLogOptions>(() => ({
  ...LOG_LINES,
  ...DUMP_STYLE,
  ...CHANNEL,
  tag: STRING,
  facility: { takes: Object.keys(FACILITIES), check: checkChoice },
  socket: STRING,
  host: STRING,
  port: NUMBER,
}));

const SEVERITIES = { error: "err", warn: "warning", info: "info", debug: "debug", trace: "debug" } as const;

function transportFor({ socket, host, port }: SystemLogOptions, tag: string): Transport {
  const misuse = (reason: string): KforError => new KforError("misuse", reason);
  if (socket === "" || host === "") throw misuse("The options `socket` and `host` cannot be empty.");
  if (host === undefined) {
    if (port !== undefined) throw misuse("The option `port` needs the option `host`.");
    return commandTransport(tag, socket);
  }
  if (socket !== undefined) throw misuse("Give the option `socket` or the option `host`, not both.");
  if (port !== undefined && !(Number.isInteger(port) && port > 0 && port < 65_536)) {
    throw misuse("The option `port` takes a whole number from 1 to 65535.");
  }
  return udpTransport(tag, host, port ?? 514);
}

/** The operating system's log (syslog or the journal), or with `host` a syslog server. */
export function systemLogChannel(options: SystemLogOptions = {}): Channel {
  checkOptions(options);
  const { level, format, location, date, facility = "user" } = options;
  // RFC 5424 allows 48 printable characters of ASCII.
  const tag = (options.tag ?? basename(process.argv[1] ?? "")).replace(/[^!-~]/g, "_").slice(0, 48) || "node";
  const transport = transportFor(options, tag);
  return {
    level,
    format,
    location,
    date,
    // The log adds the time itself, but a record should be whole.
    time: options.time ?? (format ? undefined : false),
    to: (line, lineLevel) => transport.send(line, facility, SEVERITIES[lineLevel]),
    close: () => transport.close?.(),
  };
}
