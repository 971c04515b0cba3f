import { detach } from "../text/strings.js";
import { Kind } from "../tokens/kind.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { isElement } from "../tokens/reading/token-data.js";

/** An object with more names than this is given up on, so that memory stays flat. */
const MOST_NAMES = 100_000;

/** What is known of a large object that has elements in it. */
export interface Finding {
  /** The names that repeat. `undefined` if some do with other content between them, so that it must be held. */
  readonly lists: ReadonlySet<string> | undefined;
  /** What it would take to hold it. */
  readonly bytes: number;
  /** The offset after it. */
  readonly end: number;
}

/** About how much memory the token at `cursor` takes in a tree. */
export function bytesOf({ kind, name = "", text }: Cursor): number {
  if (kind >= Kind.EndObject) return 0;
  if (kind === Kind.Text) return 2 * text.length;
  // The fixed sizes allow for a usual name.
  return 2 * Math.max(0, name.length - 16) + (kind === Kind.String ? 100 + 2 * text.length : 120);
}

/** An open container. */
class ContainerStats {
  /** Each name so far, and whether it is an element's. */
  names: Map<string, boolean> | undefined = undefined;
  lists: Set<string> | undefined = undefined;
  /** The name of the latest child, if that is an element. */
  latest: string | undefined = undefined;
  hasElement = false;
  hasText = false;
  isScattered = false;

  constructor(
    readonly start: number,
    readonly bytesBefore: number,
  ) {}

  add(name: string, isElement: boolean): void {
    if (isElement && name === this.latest) {
      this.lists ??= new Set();
      this.lists.add(name);
      return;
    }
    this.latest = isElement ? name : undefined;
    this.hasElement ||= isElement;
    if (this.isScattered) return;
    this.names ??= new Map();
    const wasElement = this.names.get(name);
    this.isScattered = (wasElement !== undefined && (wasElement || isElement)) || this.names.size === MOST_NAMES;
    this.names.set(detach(name), isElement);
  }

  addText(): void {
    this.isScattered ||= this.hasText;
    this.hasText = true;
    this.latest = undefined;
  }
}

/** Reads a document to learn the lists in its large objects, so that they can be written without being held. */
export class Survey {
  /** By the offset at which the object starts. */
  readonly findings: Map<number, Finding> = new Map();
  readonly #cursor: Cursor;
  readonly #leastBytes: number;
  readonly #open: ContainerStats[] = [];
  #bytes = 0;

  /** Objects that take less than `leastBytes` are left out. */
  constructor(cursor: Cursor, leastBytes: number) {
    this.#cursor = cursor;
    this.#leastBytes = leastBytes;
  }

  /** Takes the token at the cursor. */
  note(): void {
    const cursor = this.#cursor;
    const { kind, name } = cursor;
    if (kind >= Kind.EndObject) {
      this.#close(this.#open.pop() as ContainerStats);
      return;
    }
    if (kind === Kind.Text) this.#open.at(-1)?.addText();
    else if (name !== undefined) this.#open.at(-1)?.add(name, isElement(cursor));
    if (kind >= Kind.Object) this.#open.push(new ContainerStats(cursor.start, this.#bytes));
    this.#bytes += bytesOf(cursor);
  }

  #close({ start, bytesBefore, hasElement, isScattered, lists }: ContainerStats): void {
    const bytes = this.#bytes - bytesBefore;
    const { start: endStart, end } = this.#cursor;
    // All that comes out of one entity has one offset, by which it cannot be told apart.
    if (!hasElement || bytes < this.#leastBytes || endStart === start) return;
    this.findings.set(start, { lists: isScattered ? undefined : (lists ?? new Set()), bytes, end });
  }
}
