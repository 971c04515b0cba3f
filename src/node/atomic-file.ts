import type { Stats } from "node:fs";
import { access, chmod, chown, constants, type FileHandle, open, rename, rm, stat } from "node:fs/promises";
import { dirname, sep } from "node:path";
import { Writable } from "node:stream";
import { finished, pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createGzip } from "node:zlib";
import { isGzipPath } from "../detect/file-names.js";
import { failing, fileError, ignoring, systemCode } from "./file-error.js";
import { isDescriptor, linkTarget } from "./link-target.js";
import { removingOnExit, temporaryNameBeside } from "./temporary-files.js";

type Write = (stream: Writable) => Promise<void>;

/** Node's permission model refuses every call that changes or flushes a file by its handle, with this code. */
const DENIED = "ERR_ACCESS_DENIED";
const HAS_PERMISSION_MODEL = "permission" in process;

/** Where a file cannot be flushed, each write goes to the disk at once. */
const CREATE = HAS_PERMISSION_MODEL
  ? constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL | constants.O_SYNC
  : "wx";

/** In milliseconds: about three seconds in all. */
const RENAME_PAUSES = [5, 10, 20, 50, 100, 200, 400, 800, 1400];

/**
 * Replaces the file at `path` with what `write` puts into the stream, wholly or not at all, gzipped if the name ends
 * in `.gz`. A target that is no regular file, such as a device or a FIFO, is written directly.
 *
 * What `write` throws passes unchanged. A failure of the file itself is a KforError with the code "file".
 */
export async function replaceFile(path: string, write: Write): Promise<void> {
  const fail = failing("write", path);
  const old = await stat(path).catch(ignoring("ENOENT")).catch(fail);
  const target = await linkTarget(path).catch(fail);
  const namesFolder = path === "" || path.endsWith("/") || path.endsWith(sep);
  if ((old && !old.isFile()) || isDescriptor(target) || namesFolder) {
    // Appending, so that /dev/stdout does not empty the file that a shell opened with `>>`.
    const handle = await open(path, "a").catch(fail);
    return fill(handle, path, write).finally(() => handle.close().catch(fail));
  }
  // A rename needs only write access to the folder, and so would replace a file that is read-only.
  if (old) await access(target, constants.W_OK).catch(fail);
  const temporary = temporaryNameBeside(target);
  await removingOnExit(temporary, async () => {
    const handle = await open(temporary, CREATE, old ? 0o600 : 0o666).catch(fail);
    try {
      await fill(handle, path, write);
      await seal(handle, temporary, old).catch(fail);
      await renameOnto(temporary, target).catch(fail);
    } catch (thrown) {
      await Promise.allSettled([handle.close()]);
      await Promise.allSettled([rm(temporary)]);
      throw thrown;
    }
  });
  await syncFolder(dirname(target)).catch(fail);
}

async function fill(handle: FileHandle, path: string, write: Write): Promise<void> {
  const file = new Writable({
    highWaterMark: 1 << 16,
    writev(chunks, done) {
      const bytes = chunks.length === 1 ? chunks[0]?.chunk : Buffer.concat(chunks.map(({ chunk }) => chunk));
      handle.writeFile(bytes).then(
        () => done(),
        (cause) => done(fileError("write", path, cause)),
      );
    },
  });
  const gzip = isGzipPath(path) ? createGzip() : undefined;
  const stream = gzip ?? file;
  const written = gzip ? pipeline(gzip, file) : finished(file);
  // It may fail while `write` is still at work, and is awaited only after that.
  written.catch(() => {});
  try {
    await write(stream);
    if (!stream.writableEnded) stream.end();
    await written;
  } finally {
    stream.destroy();
  }
}

/** Gives the new file the old one's owner and mode, puts it on the disk and closes it. */
async function seal(handle: FileHandle, path: string, old: Stats | undefined): Promise<void> {
  if (old) {
    const refused = ignoring("EPERM", "EINVAL", "ENOSYS", "ENOTSUP");
    const file = HAS_PERMISSION_MODEL ? { chown: chown.bind(null, path), chmod: chmod.bind(null, path) } : handle;
    // Only root may give a file away, but a member of its group may keep the group.
    await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(refused));
    await file.chmod(old.mode & 0o7777).catch(refused);
  }
  await handle.sync().catch(ignoring(DENIED));
  await handle.close();
}

/** Windows refuses while a reader, an indexer or a virus scanner has either file open, which is seldom for long. */
async function renameOnto(temporary: string, target: string): Promise<void> {
  for (const pause of process.platform === "win32" ? RENAME_PAUSES : []) {
    try {
      return await rename(temporary, target);
    } catch (thrown) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(systemCode(thrown) ?? "")) throw thrown;
      await sleep(pause);
    }
  }
  return rename(temporary, target);
}

/** Puts a rename on the disk, where the system lets a folder be flushed. */
async function syncFolder(folder: string): Promise<void> {
  const refused = ignoring("EACCES", "EPERM", "EISDIR", "EINVAL", "ENOTSUP", "EBADF", DENIED);
  const handle = await open(folder, "r").catch(refused);
  await handle
    ?.sync()
    .catch(refused)
    .finally(() => handle.close());
}
