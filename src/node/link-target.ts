import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { ignoring } from "./file-error.js";

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** Whether a resolved path stands for a file that is already open, as the one behind /dev/stdout does. */
export function isDescriptor(path: string): boolean {
  return /^\/(dev|proc\/.+)\/fd\/\d+$/.test(path);
}

/** The real path that writing to `path` would reach. Unlike `realpath`, it does not need that file to exist. */
export async function linkTarget(path: string): Promise<string> {
  let next = path;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = await realpath(dirname(next));
    const target = join(folder, basename(next));
    const link = isDescriptor(target) ? undefined : await readlink(target).catch(ignoring("EINVAL", "ENOENT"));
    if (link === undefined) return target;
    // `join` would drop a `..` together with the name before it, which may itself be a link.
    next = isAbsolute(link) ? link : folder + sep + link;
  }
  // The links form a loop, and the system has its own error for that.
  return realpath(path);
}
