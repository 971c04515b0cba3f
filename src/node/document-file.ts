import { readFile } from "node:fs/promises";
import { isAbsolute, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import type { Format } from "../format/format.js";
import { openCursor } from "../format/open.js";
import { describeType } from "../model/description.js";
import { Any } from "../model/types.js";
import { KforError } from "../text/error.js";
import type { Type } from "../tokens/declared-type.js";
import { Kind } from "../tokens/kind.js";
import { replaceFile } from "./atomic-file.js";
import { fileError, systemCode } from "./file-error.js";
import { formatOfPath, isGzipPath } from "./file-format.js";
import type { LoadOptions, SaveOptions } from "./file-options.js";
import { Turns } from "./turns.js";

/** So that of two saves which overlap, the later call has the last word. */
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
export class DocumentFile {
  readonly #path: string;
  readonly #format: Format;
  readonly #lines: boolean;

  constructor(path: string, { format, lines }: Pick<SaveOptions, "format" | "lines">) {
    const named = formatOfPath(path);
    const chosen = format ?? named?.format;
    if (chosen === undefined) {
      const reason =
        "Expected a name that ends in .kfor, .json, .jsonl or .xml. For another, give the option `format`.";
      throw new KforError("unsupported", reason);
    }
    if (typeof chosen?.parse !== "function") {
      throw new KforError("misuse", 'The option `format` takes a format object, such as `json` from "kfor".');
    }
    this.#path = path;
    this.#format = chosen;
    this.#lines = lines ?? (named?.lines === true && !chosen.codec.singleRoot);
  }

  /** `inspect` sees the file's content once that has been read without a fault. */
  async read(type: Type | undefined, options: LoadOptions, inspect?: (content: Uint8Array) => void): Promise<unknown> {
    const { ifMissing } = options;
    if (ifMissing !== undefined && typeof ifMissing !== "function") {
      throw new KforError("misuse", "The option `ifMissing` takes a function that makes the value.");
    }
    let bytes: Uint8Array;
    try {
      bytes = await readFile(this.#path);
    } catch (cause) {
      if (ifMissing && systemCode(cause) === "ENOENT") return ifMissing();
      throw fileError("read", this.#path, cause);
    }
    const content = isGzipPath(this.#path) ? await unzip(bytes) : bytes;
    const value = await this.parse(content, type, options);
    inspect?.(content);
    return value;
  }

  /** Whether `content` is XML in another program's style: it has namespaces, or elements named after fields. */
  isForeignXml(content: Uint8Array, options: LoadOptions): boolean {
    const cursor = openCursor(this.#format.codec, content, options);
    while (cursor.untyped && cursor.next() !== Kind.EndStream) {
      if (cursor.markup !== undefined && cursor.markup.role !== "root") return true;
    }
    return false;
  }

  async parse(input: string | Uint8Array, type: Type | undefined, options: LoadOptions): Promise<unknown> {
    if (!this.#lines) return this.#format.parse(input, type, options);
    const records: unknown[] = [];
    for await (const record of this.#format.readEach(input, recordType(type), { ...options, lines: true })) {
      records.push(record);
    }
    return records;
  }

  /** The file's text for `value`. It is made at once, so that later changes to the value cannot tear it. */
  stringify(value: unknown, options: SaveOptions): string {
    if (!this.#lines) return `${this.#format.stringify(value, { ...options, indent: options.indent ?? 2 })}\n`;
    if (!Array.isArray(value)) throw new KforError("misuse", "Expected an array: the file holds a record a line.");
    let text = "";
    const output = { write: (piece: string) => (text += piece) };
    const serializer = this.#format.serializer(output, { ...options, type: recordType(options.type), lines: true });
    for (const record of value) serializer.value(record);
    return text;
  }

  async write(text: string): Promise<void> {
    const turn = writes.join(isAbsolute(this.#path) ? this.#path : process.cwd() + sep + this.#path);
    try {
      await turn.ready;
      await replaceFile(this.#path, async (stream) => void stream.end(text));
    } finally {
      turn.leave();
    }
  }
}

/** `type` declares the whole value in every file, so that a call's result has the type that it shows. */
function recordType(type: Type | undefined): Type | undefined {
  if (type === undefined || type === Any) return type;
  const description = describeType(type);
  if (description["~kfor"] === "list") return description.inner;
  throw new KforError("misuse", "The file holds a record a line, so its type is an array: write [Order], not Order.");
}

async function unzip(bytes: Uint8Array): Promise<Uint8Array> {
  try {
    return await promisify(gunzip)(bytes);
  } catch (cause) {
    const code = systemCode(cause) === "Z_BUF_ERROR" ? "unexpected-end" : "file";
    throw new KforError(code, `Cannot unpack the file as gzip: ${(cause as Error).message}.`, { cause });
  }
}
