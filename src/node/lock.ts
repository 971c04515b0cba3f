/*
 * A lock is a folder beside the file. Whoever wants it adds an empty file, a claim, and holds the lock if it then
 * sees no other live claim; of two that overlap, the later one must see the earlier. A claim's name is never used
 * twice, so any number of processes may remove a dead one at once and none can remove a live one by mistake. Nothing
 * expires, so a slow holder is never robbed.
 */
import { createHash } from "node:crypto";
import { mkdir, readdir, rmdir, unlink, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { KforError } from "../text/error.js";
import { fileError, ignoring, systemCode } from "./file-error.js";
import { linkTarget } from "./link-target.js";
import { claimName, fateOf, type Holder, holderOf, thisThread } from "./lock-holder.js";
import { Turns } from "./turns.js";

const LONGEST_PAUSE = 25;
/** `setTimeout` takes anything longer for 1 ms. */
const LONGEST_TIMER = 2 ** 31 - 1;
const LONGEST_STEM_BYTES = 240;

/** Calls in one thread wait in line, so that only the first of them polls. */
const turns = new Turns();

/** Runs `work` while holding the lock of the file at `path`, for which it waits `timeout` ms at most. */
export async function withLock<T>(path: string, timeout: number, work: () => Promise<T>): Promise<T> {
  const deadline = performance.now() + timeout;
  const fail = (cause: unknown): never => {
    throw fileError("lock", path, cause);
  };
  const folder = lockFolderOf(await linkTarget(path).catch(fail));
  const claim = claimName(thisThread());
  const turn = turns.join(folder);
  try {
    if (!(await settlesBy(turn.ready, deadline))) throw timedOut(path, timeout, folder, thisThread());
    for (let pause = 2; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      const rival = await tryToLock(folder, claim).catch(fail);
      if (!rival) break;
      if (performance.now() >= deadline) throw timedOut(path, timeout, folder, rival);
      // At random, so that two who stepped back for each other do not meet again.
      await sleep(Math.random() * pause);
    }
    return await work().finally(() => withdraw(folder, claim).catch(fail));
  } finally {
    turn.leave();
  }
}

function lockFolderOf(target: string): string {
  const name = basename(target);
  const stem = Buffer.byteLength(name) > LONGEST_STEM_BYTES ? createHash("sha256").update(name).digest("hex") : name;
  return join(dirname(target), `.${stem}.lock`);
}

/** Takes the lock, or gives whoever is in the way. */
async function tryToLock(folder: string, claim: string): Promise<Holder | undefined> {
  const holder = await findRival(folder, claim);
  if (holder) return holder;
  await addClaim(folder, claim);
  let isHeld = false;
  try {
    const rival = await findRival(folder, claim);
    isHeld = !rival;
    return rival;
  } finally {
    if (!isHeld) await withdraw(folder, claim);
  }
}

async function addClaim(folder: string, claim: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    await mkdir(folder).catch(ignoring("EEXIST"));
    try {
      return await writeFile(join(folder, claim), "", { flag: "wx" });
    } catch (thrown) {
      // Someone who left has just removed the folder; unless it goes on, as with a dangling link in its place.
      if (systemCode(thrown) !== "ENOENT" || attempt === 100) throw thrown;
    }
  }
}

/** The holder of another claim, if one may be alive. Dead claims are removed on the way. */
async function findRival(folder: string, claim: string): Promise<Holder | undefined> {
  for (const name of (await readdir(folder).catch(ignoring("ENOENT"))) ?? []) {
    const holder = name === claim ? undefined : holderOf(name);
    if (!holder) continue;
    if (fateOf(holder) !== "dead") return holder;
    await unlink(join(folder, name)).catch(ignoring("ENOENT"));
  }
  return undefined;
}

async function withdraw(folder: string, claim: string): Promise<void> {
  await unlink(join(folder, claim)).catch(ignoring("ENOENT"));
  // It stays if another claim is in it. An empty one locks nothing, so no failure here matters.
  await rmdir(folder).catch(() => {});
}

function settlesBy(promise: Promise<void>, deadline: number): Promise<boolean> {
  return new Promise((resolve) => {
    const wait = Math.max(0, deadline - performance.now());
    const timer = wait > LONGEST_TIMER ? undefined : setTimeout(resolve, wait, false);
    promise.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

function timedOut(file: string, timeout: number, folder: string, holder: Holder): KforError {
  const advice = "To wait longer, raise the option `lockTimeout`.";
  const why =
    fateOf(holder) === "unknown"
      ? `Process ${holder.pid} of another machine or container holds it. If that has ended, remove ${folder}.`
      : holder.pid === thisThread().pid
        ? `This process holds it: is one update of the file inside another? ${advice}`
        : `Process ${holder.pid} holds it, and is still running. ${advice}`;
  return new KforError("lock", `The file's lock did not come free in ${timeout} ms. ${why}`, { file });
}
