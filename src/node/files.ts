import { settle, withoutAsyncRules } from "../binding/schemas/settle.js";
import { syntaxOfPath } from "../detect/file-names.js";
import { watchChange } from "../edit/change.js";
import { checkArguments, Editing, newDocumentText } from "../edit/editing.js";
import { mapperOf, recordType } from "../edit/mapper.js";
import { typeAndOptions } from "../model/options/type-argument.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import { loadableText } from "./deep-text.js";
import { pathOf, withFile } from "./document-file.js";
import {
  checkFileOptions,
  LOCK_TIMEOUT,
  type LoadOptions,
  type SaveOptions,
  type UpdateOptions,
} from "./file-options.js";
import { lateText, standInFor } from "./late-text.js";
import { withLock } from "./lock.js";

/**
 * Writes `value` to a file, indented, in the format that the extension names. The file is replaced atomically and
 * flushed: a crash leaves the old one or the new one.
 */
export function save<W = object>(
  path: string | URL,
  value: unknown,
  options?: SaveOptions<W> & NoInfer<W>,
): Promise<void>;
export async function save(path: string | URL, value: unknown, options: SaveOptions = {}): Promise<void> {
  const known = options.format ? undefined : syntaxOfPath(pathOf(path))?.format;
  // The value may change while a format is imported, so its tokens are taken first.
  const late = known?.isLate ? known : undefined;
  return withFile(path, late ? { ...options, format: standInFor(late) } : options, (file) => {
    checkFileOptions("save", file.format, options);
    const complete = file.complete(options);
    const text = settle(() => (late ? lateText(late, value, complete) : loadableText(file.format, value, complete)));
    // With no asynchronous rule, the file's turn is taken at once, so that the later of two saves wins.
    return text instanceof Promise ? text.then((checked) => file.write(checked)) : file.write(text);
  });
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
export async function load(path: string | URL, first?: Type | LoadOptions, second?: LoadOptions): Promise<unknown> {
  const [type, options] = typeAndOptions(first, second);
  return withFile(path, options, async (file) => {
    checkFileOptions("load", file.format, options);
    const content = await file.content(options);
    if (!content) return options.ifMissing?.();
    const complete = file.complete(options);
    if (!complete.lines) return settle(() => file.format.parse(content, type, complete));
    const records: unknown[] = [];
    for await (const record of file.format.readEach(content, recordType(type), complete)) records.push(record);
    return records;
  });
}

/**
 * Loads a file, lets `change` alter the value or return a new one, and saves only what has changed, under a lock
 * that holds across processes. Comments, layout and unknown fields stay. Gives the value that was saved.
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
  const { lockTimeout = LOCK_TIMEOUT, ifMissing } = options;
  const name = pathOf(path);
  const mapper = mapperOf(type);
  await withFile(name, options, (file) => {
    checkArguments("update", type, change, options);
    checkFileOptions("update", file.format, options);
  });
  const underLock = async (): Promise<unknown> => {
    const { content, editing, loaded } = await withFile(name, options, async (file) => {
      const content = await file.content(options);
      const editing =
        content && (await settle(() => new Editing(content, mapper, file.format, file.complete(options))));
      return { content, editing, loaded: editing ? editing.value : await ifMissing?.() };
    });
    const outcomeOf = watchChange(loaded);
    // What `change` throws is not about this file, and passes as it is.
    const result = await change(loaded as never);
    return withFile(name, options, async (file) => {
      const value = outcomeOf(result);
      const complete = file.complete(options);
      // An edit is read back several times. The asynchronous rules are left for one more reading.
      const [output, isUnchecked] = withoutAsyncRules(() =>
        editing ? editing.finish(value) : newDocumentText(value, mapper, file.format, complete),
      );
      if (isUnchecked) await settle(() => mapper.read(file.format, output, complete));
      if (output !== content) await file.write(output);
      return value;
    });
  };
  return withLock(name, lockTimeout, underLock, { makeFolder: ifMissing !== undefined });
}
