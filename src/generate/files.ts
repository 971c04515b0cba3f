import type { Format } from "../format/format.js";

/** A file that is open for reading, once. */
export interface OpenFile {
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly format: Format;
  /** What the format needs to read it, such as `lines`. */
  readonly options?: { readonly lines?: boolean; readonly lenient?: boolean; readonly encoding?: string };
}

/** Opens a file for `use`. It is only ever given a path, and never a URL. */
export type Loader = <T>(path: string, use: (file: OpenFile) => Promise<T>) => Promise<T>;

/** What a front end, which makes a `Module` of one kind of input, works from. */
export interface Inputs {
  readonly paths: readonly string[];
  readonly load: Loader;
  /** The local file for a URL or a namespace that a schema refers to; or the folder, for all the URLs that start so. */
  readonly map: Readonly<Record<string, string>>;
  /** What to call the type of a whole document, where the input gives it no name. */
  readonly name?: string | undefined;
  /** The global elements of an XSD that a document may have for its root, if not the usual ones. */
  readonly roots?: readonly string[] | undefined;
}

/** The first chunks of a file, up to `most` bytes or a little more, and the file with those put back. */
export async function peek(
  file: OpenFile,
  most: number,
): Promise<{ head: Uint8Array; isWhole: boolean; file: OpenFile }> {
  const rest = file.chunks[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  let size = 0;
  let isWhole = false;
  while (size < most && !isWhole) {
    const next = await rest.next();
    if (next.done) isWhole = true;
    else size += taken[taken.push(next.value) - 1]?.length ?? 0;
  }
  const head = new Uint8Array(size);
  let at = 0;
  for (const chunk of taken) {
    head.set(chunk, at);
    at += chunk.length;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* taken.splice(0);
    if (!isWhole) yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { head, isWhole, file: { ...file, chunks: chunks() } };
}

/** All the bytes of a file. */
export async function bytesOf(file: OpenFile): Promise<Uint8Array> {
  return (await peek(file, Number.POSITIVE_INFINITY)).head;
}

/** Whether `reference` is a URL. A drive letter is no scheme. */
export function isUrl(reference: string): boolean {
  return /^(?:[a-z][a-z\d+.-]+:|\/\/)/i.test(reference);
}

/** The file that `reference` names in the file `from`; `undefined` for a URL that `map` does not cover. */
export function locate(reference: string, from: string, map: Inputs["map"]): string | undefined {
  if (Object.hasOwn(map, reference)) return map[reference];
  const prefixes = Object.keys(map).filter((each) => each.endsWith("/") && reference.startsWith(each));
  const prefix = prefixes.sort((a, b) => b.length - a.length)[0];
  if (prefix) return normalized(`${map[prefix]}/${unescaped(reference.slice(prefix.length))}`);
  if (isUrl(reference)) return undefined;
  const path = unescaped(reference);
  return normalized(/^(?:\/|[a-z]:)/i.test(path) ? path : from.replace(/[^/\\]*$/, "") + path);
}

/** `text` without its percent escapes, if they are sound. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** One spelling for each path, so that a file is read once. */
export function normalized(path: string): string {
  const steps: string[] = [];
  for (const [at, step] of path.split(/[/\\]/).entries()) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== ".." && steps.at(-1) !== "") steps.pop();
    else if (step !== "." && (step !== "" || at === 0)) steps.push(step);
  }
  return steps.join("/");
}

/** A file's name without its folder. */
export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/, "");
}
