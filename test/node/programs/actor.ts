// The other process, or worker, in tests of crashes and locks.
import { once } from "node:events";
import { readSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { save, update } from "kfor/node";
import { replaceFile } from "../../../src/node/atomic-file.js";
import { Counter } from "./counter.js";

const [role = "", path = "", argument = ""] = process.argv.slice(2);
const say = (text: string): void => (parentPort ? parentPort.postMessage(text) : console.log(text));
const toldToGo = () => (parentPort ? once(parentPort, "message") : once(process.stdin.resume(), "end"));

const roles: Record<string, () => Promise<unknown>> = {
  async count() {
    say("ready");
    await toldToGo();
    for (let done = 0; done < Number(argument); done++) await update(path, Counter, (counter) => counter.count++);
  },
  hold: () =>
    update(path, Counter, async (counter) => {
      say("holding");
      await toldToGo();
      counter.count += 1000;
    }),
  block: () =>
    update(path, Counter, (counter) => {
      say("blocked");
      readSync(0, Buffer.alloc(1));
      counter.count += 1000;
    }),
  async rewrite() {
    say("ready");
    for (let round = Number(argument); ; round++) {
      await save(path, { round, filler: String(round % 10).repeat(300_000) });
    }
  },
  "write-half": () => {
    if (argument === "handle") process.on("SIGINT", () => say("handled"));
    if (argument === "exit") process.on("SIGINT", () => process.exit(7));
    return replaceFile(path, async (stream) => {
      stream.write("ne");
      say("half");
      await toldToGo();
      stream.end("w");
    });
  },
};

if (process.env.ACTOR_USER) {
  const [user = 0, ...groups] = process.env.ACTOR_USER.split(",").map(Number);
  process.setgroups?.(groups);
  process.setgid?.(user);
  process.setuid?.(user);
  process.umask(0o077);
}

await roles[role]?.();
