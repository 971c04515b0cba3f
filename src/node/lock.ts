/*
 * A lock is a folder beside the file. Whoever wants it adds a claim to it, and holds the lock if it then
 * sees no other live claim; of two that overlap, the later one must see the earlier. A claim's name is never used
 * twice, so any number of processes may remove a dead one at once and none can remove a live one by mistake. Nothing
 * expires, so a slow holder never loses the lock.
 */

import { createHash } from "node:crypto";
import { constants, mkdir, open, readdir, rmdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { KforError, type Reason } from "../text/error.js";
import { joinReasons } from "../text/reason.js";
import { addClaim, type Claim, livenessOfClaim, removeDrafts, removeEntry } from "./claim.js";
import { failing, ignoring, systemCode } from "./file-error.js";
import { linkTarget } from "./link-target.js";
import { holderOf, type Liveness, thisThread } from "./lock-holder.js";
import { Turns } from "./turns.js";

const LONGEST_PAUSE = 25;
/** `setTimeout` takes anything longer for 1 ms. */
const LONGEST_TIMER = 2 ** 31 - 1;
const LONGEST_STEM_BYTES = 240;

/** Calls in one thread wait in line, so that only the first of them polls. */
const turns = new Turns();

/** What keeps us from the lock: a claim, or a folder that another user has not opened to us. */
type Obstacle = { readonly pid: string; readonly liveness: Liveness; readonly isOurs: boolean } | "denied";

/**
 * Runs `work` while holding the lock of the file at `path`, for which it waits `timeout` ms at most.
 * With `makeFolder`, the file's folder is made if it is missing.
 */
export async function withLock<T>(
  path: string,
  timeout: number,
  work: () => Promise<T>,
  { makeFolder = false } = {},
): Promise<T> {
  const deadline = performance.now() + timeout;
  const fail = failing("lock", path);
  if (makeFolder) await mkdir(dirname(path), { recursive: true }).catch(fail);
  const folder = lockFolderOf(await linkTarget(path).catch(fail));
  const turn = turns.join(folder);
  try {
    if (!(await settlesBy(turn.ready, deadline))) {
      throw timedOut(path, timeout, folder, { pid: thisThread().pid, liveness: "alive", isOurs: true });
    }
    for (let pause = 2; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      const outcome = await tryToLock(folder).catch(deniedByFolder).catch(fail);
      if (outcome !== "denied" && "remove" in outcome) {
        return await work().finally(() => withdraw(folder, outcome).catch(fail));
      }
      if (performance.now() >= deadline) throw timedOut(path, timeout, folder, outcome);
      // The folder's maker may have died before it gave others access. `rmdir` removes only an empty folder.
      if (outcome === "denied") await rmdir(folder).catch(() => {});
      // A random backoff, so that two processes whose claims collided do not collide again.
      await sleep(Math.random() * pause);
    }
  } finally {
    turn.leave();
  }
}

function lockFolderOf(target: string): string {
  const name = basename(target);
  const stem = Buffer.byteLength(name) > LONGEST_STEM_BYTES ? createHash("sha256").update(name).digest("hex") : name;
  return join(dirname(target), `.${stem}.lock`);
}

/** Takes the lock, or gives what is in the way. */
async function tryToLock(folder: string): Promise<Claim | Obstacle> {
  const holder = await findOtherClaim(folder);
  if (holder) return holder;
  const claim = await enter(folder);
  let isHeld = false;
  try {
    const other = await findOtherClaim(folder, claim);
    isHeld = !other;
    return other ?? claim;
  } finally {
    if (!isHeld) await withdraw(folder, claim);
  }
}

/** Access denied inside the lock's folder may pass, so wait. If the folder cannot be made, give up. */
function deniedByFolder(thrown: unknown): "denied" {
  if (systemCode(thrown) !== "EACCES" || (thrown as NodeJS.ErrnoException).syscall === "mkdir") throw thrown;
  return "denied";
}

async function enter(folder: string): Promise<Claim> {
  for (let attempt = 1; ; attempt++) {
    // Some file systems have no owners or modes, and there nobody is kept out.
    await mkdir(folder).then(() => share(folder).catch(() => {}), ignoring("EEXIST"));
    try {
      return await addClaim(folder);
    } catch (thrown) {
      // The last holder has just removed the folder, so retry. If that keeps happening, it may be a dangling link.
      if (systemCode(thrown) !== "ENOENT" || attempt === 100) throw thrown;
    }
  }
}

/** Opens the lock's folder to those who may write the folder around it, whatever our umask. */
async function share(folder: string): Promise<void> {
  const { uid, gid, mode } = await stat(dirname(folder));
  // By its handle, so that a link put in its place is not followed.
  const handle = await open(folder, constants.O_DIRECTORY | constants.O_NOFOLLOW);
  try {
    await handle.chown(uid, gid).catch(() => handle.chown(-1, gid).catch(() => {}));
    await handle.chmod((mode & 0o777) | 0o700);
  } finally {
    await handle.close();
  }
}

/** Another claim, if one may be alive. Dead claims are removed on the way. */
async function findOtherClaim(folder: string, ours?: Claim): Promise<Obstacle | undefined> {
  for (const name of (await readdir(folder).catch(ignoring("ENOENT"))) ?? []) {
    const holder = name === ours?.name ? undefined : holderOf(name);
    if (!holder) continue;
    const liveness = await livenessOfClaim(folder, name, holder);
    const { pid, space } = thisThread();
    if (liveness !== "dead") return { pid: holder.pid, liveness, isOurs: holder.pid === pid && holder.space === space };
    await removeEntry(folder, name);
  }
  return undefined;
}

async function withdraw(folder: string, claim: Claim): Promise<void> {
  await claim.remove();
  // It stays if another claim is in it. One with no claim locks nothing, so no failure here matters.
  await rmdir(folder).catch(() => removeDrafts(folder).catch(() => {}));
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

function timedOut(file: string, timeout: number, folder: string, obstacle: Obstacle): KforError {
  const reason = joinReasons(`The file's lock did not come free in ${timeout} ms.`, explain(obstacle, folder));
  return new KforError("lock", reason, { file });
}

function explain(obstacle: Obstacle, folder: string): Reason {
  const ifEnded = `If that has ended, remove ${folder}.`;
  if (obstacle === "denied") return `A process of another user holds it. ${ifEnded}`;
  const { pid, liveness, isOurs } = obstacle;
  if (liveness === "unknown") return `Process ${pid} of another machine or container holds it. ${ifEnded}`;
  const who = isOurs
    ? "This process holds it: is one update of the file inside another?"
    : `Process ${pid} holds it, and is still running.`;
  return [who, "To wait longer, raise the option `lockTimeout`."];
}
