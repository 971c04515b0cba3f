import { typeAndOptions } from "../format/format.js";
import { KforError } from "../text/error.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import { applyChange } from "./change.js";
import { DocumentFile, pathOf } from "./document-file.js";
import { namingFile } from "./file-error.js";
import type { LoadOptions, SaveOptions, UpdateOptions } from "./file-options.js";
import { withLock } from "./lock.js";

const LOCK_TIMEOUT = 30_000;

/** Options with which a file would not be written back as it was read. */
const ONE_WAY_OPTIONS = ["encoding", "rawStrings", "groups"] as const;

/**
 * Writes `value` to a file, indented, in the format that the extension names. The file is replaced atomically and
 * flushed: a crash leaves the old one or the new one.
 */
export function save<W = object>(
  path: string | URL,
  value: unknown,
  options?: SaveOptions<W> & NoInfer<W>,
): Promise<void>;
export function save(path: string | URL, value: unknown, options: SaveOptions = {}): Promise<void> {
  return withFile(path, options, (file) => file.write(file.stringify(value, options)));
}

/** Reads a file as `type`, in the format that the extension names. A file of lines is an array, such as `[Order]`. */
export function load<const T extends Type, R = object>(
  path: string | URL,
  type: T,
  options?: LoadOptions<NoInfer<Infer<T>>, R> & NoInfer<R>,
): Promise<Infer<T>>;
/** Reads a file as plain values, in the format that the extension names. */
export function load<R = object>(path: string | URL, options?: LoadOptions<unknown, R> & NoInfer<R>): Promise<unknown>;
/** Reads a file as plain values, in the format that the extension names. */
export function load<R = object>(
  path: string | URL,
  type: undefined,
  options?: LoadOptions<unknown, R> & NoInfer<R>,
): Promise<unknown>;
export function load(path: string | URL, first?: Type | LoadOptions, second?: LoadOptions): Promise<unknown> {
  const [type, options] = typeAndOptions(first, second);
  return withFile(path, options, (file) => file.read(type, options));
}

/**
 * Loads a file, lets `change` alter the value or return a new one, and saves it, under a lock that holds across
 * processes. Fields that `type` does not declare are kept. Gives the value that was saved.
 */
export function update<const T extends Type, R = object, W = object>(
  path: string | URL,
  type: T,
  change: (value: Infer<T>) => unknown,
  options?: UpdateOptions<NoInfer<Infer<T>>, R, W> & NoInfer<R & W>,
): Promise<Infer<T>>;
export async function update(
  path: string | URL,
  type: Type,
  change: (value: never) => unknown,
  options: UpdateOptions = {},
): Promise<unknown> {
  const { lockTimeout = LOCK_TIMEOUT, unknownFields = "keep" } = options;
  const reading = { ...options, unknownFields };
  const name = pathOf(path);
  await withFile(name, options, () => checkUpdate(change, options));
  return withLock(name, lockTimeout, async () => {
    const loaded = await withFile(name, options, (file) =>
      file.read(type, reading, (content) => {
        if (Reflect.get(options, "style") !== undefined || !file.isForeignXml(content, reading)) return;
        const reason = `This is another program's XML, which could not read our own style. Give the option \`style\`: "elements", or "own".`;
        throw new KforError("misuse", reason);
      }),
    );
    // What `change` throws is not about this file, and passes as it is.
    const value = await applyChange(loaded, change, name);
    await withFile(name, options, async (file) => {
      const text = file.stringify(value, { ...options, type });
      // A value that fails `validate` or an `afterRead` hook would stop every later update.
      await file.parse(text, type, reading);
      await file.write(text);
    });
    return value;
  });
}

function checkUpdate(change: unknown, options: UpdateOptions): void {
  const { lockTimeout } = options;
  if (typeof change !== "function") {
    throw new KforError("misuse", "Expected update(path, type, change), where change is a function.");
  }
  if (lockTimeout !== undefined && !(typeof lockTimeout === "number" && lockTimeout >= 0)) {
    throw new KforError("misuse", "The option `lockTimeout` must be a number of milliseconds, 0 or more.");
  }
  const oneWay = ONE_WAY_OPTIONS.find((name) => (options as LoadOptions)[name]);
  if (oneWay) {
    const reason = `With the option \`${oneWay}\`, update could not write back what it read. Use load and save.`;
    throw new KforError("misuse", reason);
  }
}

/** Runs `work` on the file at `path`, whose name its errors then carry. */
async function withFile<T>(
  path: string | URL,
  options: Pick<SaveOptions, "format" | "lines">,
  work: (file: DocumentFile) => T | Promise<T>,
): Promise<T> {
  const name = pathOf(path);
  try {
    return await work(new DocumentFile(name, options));
  } catch (thrown) {
    throw namingFile(name, thrown);
  }
}
