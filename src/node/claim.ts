/*
 * A claim is an entry in a lock's folder, whose name says who made it. On Linux it is a socket on which its holder
 * listens. The kernel answers for a holder that is busy or stopped, and refuses once it has died, whichever container
 * asks. Elsewhere, and where the file system has no sockets, it is an empty file.
 */
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { constants, lstat, open, readdir, rename, statfs, unlink, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { ignoring, systemCode } from "./file-error.js";
import { claimName, type Holder, type Liveness, livenessOf, thisThread } from "./lock-holder.js";

export interface Claim {
  readonly name: string;
  remove(): Promise<void>;
}

/** Linux's flag to open a name without opening the file, which Node does not export. */
const O_PATH = 0o10000000;
/** ext2 to ext4, XFS, Btrfs, ZFS and F2FS, which only one running system can have mounted. */
const LOCAL_DISKS = [0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010];
const DRAFT = ".draft";
const DRAFT_LIFE = 60_000;

export async function addClaim(folder: string): Promise<Claim> {
  // More than one try, so that a folder which others remove or share just then is not taken for one without sockets.
  for (let tries = process.platform === "linux" ? 3 : 0; tries > 0; tries--) {
    const socket = await addSocket(folder).catch(withoutSocket);
    if (socket) return socket;
  }
  const name = claimName(thisThread());
  await writeFile(join(folder, name), "", { flag: "wx" });
  return { name, remove: () => removeEntry(folder, name) };
}

/** Falls back from a socket to a file, unless the folder itself could not be opened. */
function withoutSocket(thrown: unknown): undefined {
  if ((thrown as NodeJS.ErrnoException).syscall === "open") throw thrown;
}

export function removeEntry(folder: string, name: string): Promise<void> {
  return unlink(join(folder, name)).catch(ignoring("ENOENT"));
}

/** Removes sockets whose makers died before they became claims. */
export async function removeDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (name.endsWith(DRAFT) && Date.now() - (await lstat(join(folder, name))).mtimeMs > DRAFT_LIFE) {
      await removeEntry(folder, name);
    }
  }
}

/** The socket gets a claim's name only once it listens, so a claim that refuses is certainly dead. */
async function addSocket(folder: string): Promise<Claim> {
  const handle = await open(folder, constants.O_DIRECTORY);
  const server = createServer((caller) => caller.destroy()).unref();
  try {
    // The path of a socket may have only 107 bytes.
    const draft = `/proc/self/fd/${handle.fd}/${randomBytes(8).toString("hex")}${DRAFT}`;
    // A failure to accept a caller must not end the program.
    server.on("error", () => {}).listen({ path: draft, exclusive: true, writableAll: true });
    await once(server, "listening");
    const [{ dev }, isLocal] = await Promise.all([lstat(draft), isOnLocalDisk(folder)]);
    const name = claimName({ ...thisThread(), socket: { device: dev, isLocal } });
    await rename(draft, join(folder, name));
    return { name, remove: () => removeEntry(folder, name).finally(() => server.close()) };
  } catch (thrown) {
    server.close();
    throw thrown;
  } finally {
    await handle.close();
  }
}

/** What has become of the holder of the claim `name`: by its process if that can be seen, else by its socket. */
export async function livenessOfClaim(folder: string, name: string, holder: Holder): Promise<Liveness> {
  const liveness = livenessOf(holder);
  const { socket, boot, start } = holder;
  if (!socket || liveness === "dead" || (liveness === "alive" && start)) return liveness;
  if (boot === thisThread().boot)
    return (await probe(join(folder, name), socket.device).catch(() => undefined)) ?? liveness;
  // Only one running system can mount this disk, so the holder's has stopped.
  return socket.isLocal && boot && thisThread().boot && (await isOnLocalDisk(folder)) ? "dead" : liveness;
}

async function probe(path: string, device: number): Promise<Liveness | undefined> {
  const handle = await open(path, O_PATH | constants.O_NOFOLLOW);
  try {
    const stats = await handle.stat();
    // Through a second mount of a network's folder, even a live socket refuses.
    if (!stats.isSocket() || stats.dev !== device) return undefined;
    const caller = connect(`/proc/self/fd/${handle.fd}`);
    await once(caller, "connect").finally(() => caller.destroy());
    return "alive";
  } catch (thrown) {
    const code = systemCode(thrown);
    // EAGAIN: so many callers wait that the kernel takes no more.
    return code === "ECONNREFUSED" ? "dead" : code === "EAGAIN" ? "alive" : undefined;
  } finally {
    await handle.close();
  }
}

function isOnLocalDisk(folder: string): Promise<boolean> {
  return statfs(folder).then(
    ({ type }) => LOCAL_DISKS.includes(type),
    () => false,
  );
}
