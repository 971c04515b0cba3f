import { readFile } from "node:fs/promises";
import { isAbsolute, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { extensionOf, isGzipPath, type Syntax, syntaxOfPath } from "../detect/file-names.js";
import { FORMATS, listed } from "../detect/formats.js";
import type { Format } from "../format/format.js";
import { KforError } from "../text/error.js";
import { replaceFile } from "./atomic-file.js";
import { failing, ignoring, namingFile, systemCode } from "./file-error.js";
import type { LoadOptions, SaveOptions } from "./file-options.js";
import { Turns } from "./turns.js";

/** Writes to one path are queued, so that of two saves that overlap, the later one wins. */
const writes = new Turns();

/** The path that `path` stands for. */
export function pathOf(path: string | URL): string {
  if (typeof path === "string" && !path.startsWith("file://")) return path;
  try {
    return fileURLToPath(path);
  } catch (cause) {
    throw new KforError("misuse", `Expected a path or a file URL, found ${String(path)}.`, { cause });
  }
}

/** A file that holds one value, in the format that its name or the options give. */
class DocumentFile {
  readonly format: Format;
  readonly #path: string;
  readonly #isLenient: boolean;
  readonly #lines: boolean;

  constructor(path: string, format: Format, lines: boolean | undefined, named: Syntax | undefined) {
    if (typeof format?.parse !== "function") {
      throw new KforError("misuse", 'The option `format` takes a format object, such as `json` from "kfor".');
    }
    this.#path = path;
    this.format = format;
    this.#isLenient = named?.lenient === true;
    const { recordExtensions = [], singleRoot } = format.codec;
    this.#lines = lines ?? (!singleRoot && (named?.lines || recordExtensions.includes(extensionOf(path))));
  }

  /** `options`, with what the file's name adds to them. */
  complete<O extends object>(options: O): O & { lines: boolean } {
    const lenience = this.#isLenient && { lenient: Reflect.get(options, "lenient") ?? true };
    return { ...options, lines: this.#lines, ...lenience };
  }

  /** The file's bytes, unpacked; `undefined` if there is no file and `ifMissing` can make its value. */
  async content({ ifMissing }: Pick<LoadOptions, "ifMissing">): Promise<Uint8Array | undefined> {
    const bytes = await readFile(this.#path)
      .catch(ifMissing && ignoring("ENOENT"))
      .catch(failing("read", this.#path));
    return bytes && isGzipPath(this.#path) ? unzip(bytes) : bytes;
  }

  /** A function is called for the text once the earlier writes are done. */
  async write(content: string | Uint8Array | (() => Promise<string>)): Promise<void> {
    const turn = writes.join(isAbsolute(this.#path) ? this.#path : process.cwd() + sep + this.#path);
    try {
      await turn.ready;
      const text = typeof content === "function" ? await content() : content;
      await replaceFile(this.#path, async (stream) => void stream.end(text));
    } finally {
      turn.leave();
    }
  }
}

async function unzip(bytes: Uint8Array): Promise<Uint8Array> {
  try {
    return await promisify(gunzip)(bytes);
  } catch (cause) {
    const code = systemCode(cause) === "Z_BUF_ERROR" ? "unexpected-end" : "file";
    throw new KforError(code, `Cannot unpack the file as gzip: ${(cause as Error).message}.`, { cause });
  }
}

function unknownExtension(): KforError {
  const usual = FORMATS.flatMap(({ extensions, recordExtensions }) => [extensions?.[0], recordExtensions?.[0]]);
  const endings = usual.filter(Boolean).map((extension) => `.${extension}`);
  const reason = `Expected a name that ends in ${listed(endings, "or")}.`;
  return new KforError("unsupported", [reason, "For another, give the option `format`."]);
}

/** Runs `work` on the file at `path`, whose name its errors then carry. */
export async function withFile<T>(
  path: string | URL,
  options: Pick<SaveOptions, "format" | "lines">,
  work: (file: DocumentFile) => T | Promise<T>,
): Promise<T> {
  const name = pathOf(path);
  try {
    const named = syntaxOfPath(name);
    const format = options.format ?? named?.format.load();
    if (format === undefined) throw unknownExtension();
    // Only an import is awaited: `save` must make its text before the caller can change the value.
    return await work(new DocumentFile(name, format instanceof Promise ? await format : format, options.lines, named));
  } catch (thrown) {
    throw namingFile(name, thrown);
  }
}
