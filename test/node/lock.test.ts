import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  mkdirSync,
  readdirSync,
  renameSync,
  statfsSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { load, save, update } from "kfor/node";
import { describe, expect, it } from "vitest";
import { withLock } from "../../src/node/lock.js";
import { claimName, type Holder, thisThread } from "../../src/node/lock-holder.js";
import { bundle, canRunUnder, rejection, scratchFolder, start, startUnder } from "./processes.js";
import { Counter } from "./programs/counter.js";

const actor = bundle("test/node/programs/actor.ts");
const isLinux = process.platform === "linux";
const countIn = async (path: string): Promise<number> => (await load(path, Counter)).count;
const increment = (path: string, lockTimeout?: number) => update(path, Counter, (c) => c.count++, { lockTimeout });

async function counterFile(): Promise<{ folder: string; path: string; link: string }> {
  const folder = scratchFolder();
  const [path, link] = [join(folder, "counter.json"), join(folder, "link.json")];
  await save(path, new Counter());
  symlinkSync("counter.json", link);
  return { folder, path, link };
}

/** Lets a process for each path go at the same moment. */
async function race(paths: string[], times: number): Promise<void> {
  const counters = paths.map((path) => start(actor, "count", path, String(times)));
  await Promise.all(counters.map(({ line }) => line()));
  for (const { child } of counters) child.stdin.end();
  expect(await Promise.all(counters.map(({ ended }) => ended))).toEqual(paths.map(() => 0));
}

function plantClaim(folder: string, changes: Partial<Holder>): void {
  mkdirSync(join(folder, ".counter.json.lock"));
  writeFileSync(join(folder, ".counter.json.lock", claimName({ ...thisThread(), ...changes })), "");
}

describe("no update is lost", () => {
  it("of four processes with 50 each, two of them through a link", async () => {
    const { folder, path, link } = await counterFile();
    await race([path, link, path, link], 50);
    expect([await countIn(path), readdirSync(folder)]).toEqual([200, ["counter.json", "link.json"]]);
  });

  it("of calls and workers in one process", async () => {
    const { path, link } = await counterFile();
    const workers = [path, link].map((name) => new Worker(actor, { argv: ["count", name, "25"] }));
    await Promise.all(workers.map((worker) => once(worker, "message")));
    for (const worker of workers) worker.postMessage("go");
    const calls = Array.from({ length: 50 }, (_, index) => increment(index % 2 ? path : link));
    await Promise.all([...calls, ...workers.map((worker) => once(worker, "exit"))]);
    expect(await countIn(path)).toBe(100);
  });

  it("of calls that all find the file missing", async () => {
    const path = join(scratchFolder(), `${"n".repeat(250)}.xml`);
    const calls = [1, 2, 3].map(() => update(path, Counter, (c) => c.count++, { ifMissing: () => new Counter() }));
    await Promise.all(calls);
    expect(await countIn(path)).toBe(3);
  });
});

describe("a dead holder", () => {
  it("is replaced by one at a time, of many that wait", async () => {
    const { folder, path } = await counterFile();
    const holder = start(actor, "hold", path);
    await holder.line();
    holder.child.kill("SIGKILL");
    await holder.ended;
    expect(readdirSync(folder)).toContain(".counter.json.lock");
    await race(Array(6).fill(path), 3);
    expect([await countIn(path), readdirSync(folder)]).toEqual([18, ["counter.json", "link.json"]]);
  });

  it.runIf(isLinux)("may be a worker of a process that lives on", async () => {
    const { path } = await counterFile();
    const worker = new Worker(actor, { argv: ["hold", path] });
    await once(worker, "message");
    expect((await rejection(increment(path, 20))).code).toBe("lock");
    await worker.terminate();
    expect((await increment(path)).count).toBe(1);
  });

  it.runIf(isLinux).each([
    ["has an id that is in use again", { start: "1" }],
    ["ran before the machine restarted", { boot: "earlier" }],
  ])("is known if it %s", async (_, changes) => {
    const { folder, path } = await counterFile();
    plantClaim(folder, changes);
    expect((await increment(path, 0)).count).toBe(1);
  });
});

describe("the lock is not taken", () => {
  it("from a holder that is alive but stopped", async () => {
    const { path, link } = await counterFile();
    const holder = start(actor, "hold", path);
    await holder.line();
    holder.child.kill("SIGSTOP");
    const patient = increment(path, Number.POSITIVE_INFINITY);
    const impatient = start(actor, "count", link, "1");
    impatient.child.stdin.end();
    expect(await rejection(increment(link, 300))).toMatchObject({ code: "lock", file: link });
    holder.child.kill("SIGCONT");
    holder.child.stdin.end();
    await Promise.all([patient, impatient.ended]);
    expect(await countIn(path)).toBe(1002);
  });

  it("before the timeout, whose error names the holder", async () => {
    const { path } = await counterFile();
    const holder = start(actor, "hold", path);
    await holder.line();
    expect((await rejection(increment(path, 0))).message).toMatch(RegExp(`Process ${holder.child.pid} .*lockTimeout`));
  });

  it.each([
    ["machine", { host: "other", boot: "other", start: "1" }],
    ["container", { space: "other", start: "1" }],
  ])("from another %s, and the error says what to remove", async (_, changes) => {
    const { folder, path } = await counterFile();
    plantClaim(folder, changes);
    expect((await rejection(increment(path, 20))).message).toContain(`remove ${join(folder, ".counter.json.lock")}`);
  });

  it("by an update inside another, which then lets go", async () => {
    const { path } = await counterFile();
    const error = await rejection(update(path, Counter, () => increment(path, 20)));
    expect(error.message).toContain("inside another");
    expect((await increment(path, 0)).count).toBe(1);
  });
});

const CONTAINER = ["unshare", "--map-root-user", "--pid", "--net", "--kill-child", "--mount-proc"];

describe.runIf(canRunUnder(CONTAINER))("a holder in another container", () => {
  async function killedIn(wrapper: string[], path: string): Promise<void> {
    const holder = startUnder(wrapper, actor, "hold", path);
    await holder.line();
    holder.child.kill("SIGKILL");
    await holder.ended;
  }

  it.each([
    ["its own", CONTAINER],
    ["the host's", CONTAINER.slice(0, -1)],
  ])("with %s /proc is replaced when it restarts, however long the path", async (_, wrapper) => {
    const folder = join(scratchFolder(), "f".repeat(200));
    const path = join(folder, "counter.json");
    mkdirSync(folder);
    await save(path, new Counter());
    await killedIn(wrapper, path);
    const restarted = startUnder(wrapper, actor, "count", path, "1");
    restarted.child.stdin.end();
    expect([await restarted.ended, await countIn(path), readdirSync(folder)]).toEqual([0, 1, ["counter.json"]]);
  });

  it("keeps the lock while its event loop is blocked", async () => {
    const { path } = await counterFile();
    const holder = startUnder(CONTAINER, actor, "block", path);
    await holder.line();
    // More callers than the kernel queues for a socket.
    for (let call = 0; call < 530; call++) {
      expect((await rejection(increment(path, 0))).message).toContain("still running");
    }
    holder.child.stdin.end();
    expect((await increment(path)).count).toBe(1001);
  });

  it("is not judged by a socket that is seen through another mount", async () => {
    const { folder, path } = await counterFile();
    await killedIn(CONTAINER, path);
    const lock = join(folder, ".counter.json.lock");
    const [claim = ""] = readdirSync(lock);
    renameSync(join(lock, claim), join(lock, claim.replace("_", "_9")));
    expect((await rejection(increment(path, 0))).message).toContain(`remove ${lock}`);
  });
});

describe.runIf(isLinux)("a claim from another system", () => {
  const from = (isLocal: boolean) => ({ host: "other", boot: "other", socket: { device: 1, isLocal } });

  it("is dead if that system had the disk that is now ours", async ({ skip }) => {
    const { folder, path } = await counterFile();
    skip(statfsSync(folder).type !== 0xef53, "The scratch folder is not on ext4.");
    plantClaim(folder, from(true));
    expect((await increment(path, 0)).count).toBe(1);
  });

  it("stands if that system came over the network", async () => {
    const { folder, path } = await counterFile();
    plantClaim(folder, from(false));
    expect((await rejection(increment(path, 0))).code).toBe("lock");
  });
});

describe.runIf(process.getuid?.() === 0)("users who share a file through a group", () => {
  const as = (user: number, ...args: string[]) => startUnder(["env", `ACTOR_USER=${user},5000`], actor, ...args);
  async function sharedFile() {
    const file = await counterFile();
    for (const path of [file.folder, file.path]) {
      chownSync(path, 0, 5000);
      chmodSync(path, 0o770);
    }
    return file;
  }

  it("take turns, and take over from one who has died", async () => {
    const { folder, path } = await sharedFile();
    const holder = as(5001, "hold", path);
    await holder.line();
    const counters = [5002, 5003].map((user) => as(user, "count", path, "20"));
    for (const { child } of counters) child.stdin.end();
    await Promise.all(counters.map(({ line }) => line()));
    holder.child.kill("SIGKILL");
    expect(await Promise.all(counters.map(({ ended }) => ended))).toEqual([0, 0]);
    expect([await countIn(path), readdirSync(folder)]).toEqual([40, ["counter.json", "link.json"]]);
  });

  it("are not kept out by an empty lock that was never shared", async () => {
    const { folder, path } = await sharedFile();
    mkdirSync(join(folder, ".counter.json.lock"), 0o700);
    const counter = as(5001, "count", path, "1");
    counter.child.stdin.end();
    expect([await counter.ended, await countIn(path)]).toEqual([0, 1]);
  });
});

it("clears away what a holder left that died while it made its claim", async () => {
  const { folder, path } = await counterFile();
  const draft = join(folder, ".counter.json.lock", "1.draft");
  mkdirSync(join(draft, ".."));
  writeFileSync(draft, "");
  utimesSync(draft, 0, 0);
  await increment(path, 0);
  await increment(path, 0);
  expect(readdirSync(folder)).toEqual(["counter.json", "link.json"]);
});

it("makes a missing folder only when asked", async () => {
  const path = join(scratchFolder(), "a", "b", "counter.json");
  expect((await rejection(withLock(path, 0, async () => 1))).message).toContain("its folder does not exist");
  await withLock(path, 0, () => save(path, new Counter()), { makeFolder: true });
  expect(await countIn(path)).toBe(0);
});
