import { createHash, randomBytes } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { systemCode } from "./file-error.js";

/** A thread that claims a lock. What the system does not tell is empty; Linux tells all of it. */
export interface Holder {
  readonly pid: string;
  readonly thread: string;
  /** When the thread started, which tells it from a later one with the same id. */
  readonly start: string;
  readonly host: string;
  readonly boot: string;
  /** The namespaces in which its id and start time count: a container has its own. */
  readonly space: string;
  /** Where its claim lies, if that is a socket. */
  readonly socket?: SocketPlace | undefined;
}

interface SocketPlace {
  /** The number of the mounted file system. */
  readonly device: number;
  /** Whether that is a disk which no other system can have mounted. */
  readonly isLocal: boolean;
}

export type Liveness = "alive" | "dead" | "unknown";

const CLAIM = /^([1-9]\d*)-(\d*)-(\d*)-(\w+)-(\w*)-(\w*)-\w+?(?:_(\d+)_(local|other))?$/;

let self: Holder | undefined;

/** A file name that says who `holder` is, and that is never used twice. */
export function claimName({ pid, thread, start, host, boot, space, socket }: Holder): string {
  const place = socket ? `_${socket.device}_${socket.isLocal ? "local" : "other"}` : "";
  return [pid, thread, start, host, boot, space, randomBytes(8).toString("hex") + place].join("-");
}

/** The holder that `name` stands for, if it is a claim's. */
export function holderOf(name: string): Holder | undefined {
  const [, pid, thread = "", start = "", host = "", boot = "", space = "", device, disk] = CLAIM.exec(name) ?? [];
  const socket = device ? { device: Number(device), isLocal: disk === "local" } : undefined;
  return pid === undefined ? undefined : { pid, thread, start, host, boot, space, socket };
}

export function thisThread(): Holder {
  if (self) return self;
  const pid = String(process.pid);
  // Synchronous, or the answer would be about a thread of the pool.
  const [procPid, , task = ""] = linkText("/proc/thread-self").split("/");
  const thread = procPid === pid ? task : "";
  self = {
    pid,
    thread,
    start: (thread && threadStatus(pid, thread)?.start) || "",
    host: digest(`${process.platform} ${hostname()}`),
    boot: digest(fileText("/proc/sys/kernel/random/boot_id")),
    space: digest(linkText("/proc/self/ns/pid") + linkText("/proc/self/ns/time")),
  };
  return self;
}

/** `"unknown"` for a holder whose process cannot be seen from here. Only a certain death is `"dead"`. */
export function livenessOf(holder: Holder): Liveness {
  const { host, boot, space, start } = thisThread();
  if (holder.boot !== boot) return holder.host === host && holder.boot && boot ? "dead" : "unknown";
  if (holder.space !== space || (!boot && holder.host !== host)) return "unknown";
  try {
    process.kill(Number(holder.pid), 0);
  } catch (thrown) {
    if (systemCode(thrown) === "ESRCH") return "dead";
  }
  if (!holder.start || !start) return "alive";
  const status = threadStatus(holder.pid, holder.thread);
  if (status) return status.hasEnded || status.start !== holder.start ? "dead" : "alive";
  return isGone(holder) ? "dead" : "alive";
}

/** Whether the process can be seen without the thread: a worker that has ended. /proc may also just hide both. */
function isGone({ pid, thread }: Holder): boolean {
  try {
    readFileSync(`/proc/${pid}/task/${thread}/stat`);
    return false;
  } catch (thrown) {
    return systemCode(thrown) === "ENOENT" && threadStatus(pid, pid) !== undefined;
  }
}

function threadStatus(pid: string, thread: string): { hasEnded: boolean; start: string } | undefined {
  const text = fileText(`/proc/${pid}/task/${thread}/stat`);
  // After the command's name, which may hold anything, come field 3 (state) up to field 22 (start time) and more.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  const [state, start] = [fields[0], fields[19]];
  return start === undefined ? undefined : { hasEnded: state === "Z" || state === "X", start };
}

function digest(text: string): string {
  return text && createHash("sha256").update(text).digest("hex").slice(0, 12);
}

const fileText = (path: string): string => orEmpty(() => readFileSync(path, "latin1"));
const linkText = (path: string): string => orEmpty(() => readlinkSync(path));

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}
