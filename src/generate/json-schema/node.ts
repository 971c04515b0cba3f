import type { Format } from "../../format/format.js";
import { isPlainObject } from "../../model/plain-objects.js";
import type { OpenFile } from "../files.js";

/** What the versions of JSON Schema and OpenAPI disagree on. */
export interface Dialect {
  /** The keywords beside a `$ref` do not count, as before 2019. */
  readonly ignoresSiblings: boolean;
  readonly isOpenApi: boolean;
}

/** A file that holds schemas. */
export interface SchemaFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly format: Format;
  readonly options: OpenFile["options"];
  readonly dialect: Dialect;
}

let count = 0;

/** A value in a file: a schema, or a part of one. Each place has one node, so nodes can be compared. */
export class Node {
  readonly id = count++;
  readonly value: unknown;
  readonly file: SchemaFile;
  readonly parent: Node | undefined;
  /** Its key or index in its parent. */
  readonly key: string;
  /** What its `$ref` refers to. */
  target: Node | undefined;
  /** What a reference or a list of definitions calls it. */
  name: string | undefined;
  readonly #children = new Map<string, Node>();

  constructor(value: unknown, file: SchemaFile, parent?: Node, key = "") {
    this.value = value;
    this.file = file;
    this.parent = parent;
    this.key = key;
  }

  /** The value at `key`. */
  get(key: string): unknown {
    const { value } = this;
    return typeof value === "object" && value && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
  }

  /** The same, if it is a string. */
  text(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === "string" ? value : undefined;
  }

  child(key: string): Node | undefined {
    const value = this.get(key);
    if (value !== undefined && !this.#children.has(key)) this.#children.set(key, new Node(value, this.file, this, key));
    return this.#children.get(key);
  }

  get keys(): string[] {
    return isPlainObject(this.value) || Array.isArray(this.value) ? Object.keys(this.value) : [];
  }

  /** Its items or its entries; with `key`, those of that child. */
  children(key?: string): Node[] {
    if (key !== undefined) return this.child(key)?.children() ?? [];
    return this.keys.flatMap((each) => this.child(each) ?? []);
  }

  /** Its JSON Pointer in its file. */
  get pointer(): string {
    return this.parent ? `${this.parent.pointer}/${escapedStep(this.key)}` : "#";
  }
}

/** `key` as one step of a JSON Pointer. */
export function escapedStep(key: string): string {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}
