import { spawnSync } from "node:child_process";
import { createSocket, type Socket } from "node:dgram";
import { lookup } from "node:dns";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { TextDecoder } from "node:util";
import { KforError } from "../../text/error.js";

/** The facilities that are on offer, with their numbers in RFC 5424. */
export const FACILITIES = {
  user: 1,
  daemon: 3,
  auth: 4,
  local0: 16,
  local1: 17,
  local2: 18,
  local3: 19,
  local4: 20,
  local5: 21,
  local6: 22,
  local7: 23,
};
const SEVERITIES = { err: 3, warning: 4, info: 6, debug: 7 };

/** A way to a system log. `send` throws or rejects if it fails. */
export interface Transport {
  send(line: string, facility: keyof typeof FACILITIES, severity: keyof typeof SEVERITIES): unknown;
  close?(): void;
}

/** What fits in a datagram, with room for the header. */
const LONGEST_MESSAGE = 60_000;
const COMMAND_TIMEOUT = 2000;
/** After a log that hangs has cost one timeout, it is left alone for this long. */
const PAUSE = 60_000;

function shorten(line: string): string {
  if (Buffer.byteLength(line) <= LONGEST_MESSAGE) return line;
  // Streaming, the decoder holds back a character that is cut in two.
  return `${new TextDecoder().decode(Buffer.from(line).subarray(0, LONGEST_MESSAGE - 3), { stream: true })}…`;
}

/** Through the `logger` command: the system's log listens on a Unix datagram socket, which Node cannot open. */
export function commandTransport(tag: string, socket: string | undefined): Transport {
  const target = socket === undefined ? [] : ["--socket", socket];
  // Without these, util-linux cuts lines at 1 KiB and keeps quiet about a log that is not there.
  let extras = process.platform === "linux" ? ["--size", `${LONGEST_MESSAGE + 1000}`, "--socket-errors=on"] : [];
  let pausedUntil = 0;
  return {
    send(line, facility, severity) {
      if (Date.now() < pausedUntil) return;
      const run = () =>
        spawnSync("logger", [...target, ...extras, "-t", tag, "-p", `${facility}.${severity}`], {
          // Not as an argument, which other users of the machine could see.
          input: `${shorten(line)}\n`,
          encoding: "utf8",
          timeout: COMMAND_TIMEOUT,
        });
      let result = run();
      if (result.status && extras.length > 0 && /busybox/i.test(result.stderr)) {
        extras = [];
        result = run();
      }
      if (result.status === 0) return;
      if (result.signal) pausedUntil = Date.now() + PAUSE;
      const reason = result.stderr?.trim() || result.error?.message;
      throw new KforError("file", [`The command logger failed: ${reason}.`, "The option `host` needs no command."]);
    },
  };
}

/** RFC 5424 over UDP. */
export function udpTransport(tag: string, host: string, port: number): Transport {
  const origin = `${hostname().replace(/[^!-~]/g, "_") || "-"} ${tag} ${process.pid} - -`;
  let socket: Socket | undefined;
  let lastSend: Promise<unknown> = Promise.resolve();
  const open = (): Socket => {
    const opened = createSocket({
      type: isIP(host) === 6 ? "udp6" : "udp4",
      // Node's lookup takes a tick even for an IP address, by when the process may have exited.
      lookup: (name, options, found) => (isIP(name) ? found(null, name, isIP(name)) : lookup(name, options, found)),
    });
    // Each `send` reports its own failure, through its callback.
    opened.on("error", () => {});
    return opened.bind({ port: 0, exclusive: true }).unref();
  };
  return {
    send(line, facility, severity) {
      socket ??= open();
      const sender = socket;
      const text = shorten(line);
      // Section 6.4: UTF-8 starts with a byte-order mark. ASCII needs none, and some servers would show it.
      const mark = /\P{ASCII}/u.test(text) ? "\ufeff" : "";
      const message = `<${FACILITIES[facility] * 8 + SEVERITIES[severity]}>1 ${new Date().toISOString()} ${origin} ${mark}${text}`;
      const sent = new Promise<void>((resolve, reject) => {
        sender.send(message, port, host, (error) => (error ? reject(error) : resolve()));
      });
      lastSend = Promise.allSettled([lastSend, sent]).then(() => {});
      return sent;
    },
    close() {
      const closing = socket;
      socket = undefined;
      void lastSend.then(() => closing?.close());
    },
  };
}
