import { KforError, quote } from "../../text/error.js";
import { Kind } from "../kind.js";
import { type Cursor, readsMarkup } from "./cursor.js";
import { isElement } from "./token-data.js";

/** Which values of a document are its records. */
export interface RecordOptions {
  /** Field names with dots between them, counted from inside the root; or a list of the names. */
  readonly path?: string | readonly string[] | undefined;
  /** Each root is one record, even if it is a collection. */
  readonly lines?: boolean | undefined;
}

/** In place of a count of matched steps: a container whose children are records, or are off the path. */
const RECORDS = -1;
const OFF_PATH = -2;

/**
 * Moves a cursor from record to record, and builds nothing of what lies between them. It keeps
 * its place between calls, so it can be interrupted whenever the reader runs out of input.
 */
export class RecordFinder {
  readonly #cursor: Cursor;
  readonly #steps: readonly string[];
  /** For each open container, how many steps of the path lead to it. */
  readonly #matched: number[] = [];
  readonly #mustFind: boolean;
  #hasFoundPath = false;
  /** An element had the tag of a step, but its `_id` gave it another name. */
  #hasMissedById = false;
  /** The root's tag without its prefix, if it has one. */
  #localRootName: string | undefined;

  /** With `mustFind`, a path that matches nothing is an error even in XML. */
  constructor(cursor: Cursor, { path = [], lines }: RecordOptions, mustFind = false) {
    this.#mustFind = mustFind;
    this.#cursor = cursor;
    this.#steps = typeof path === "string" ? (path === "" ? [] : path.split(".")) : path;
    if (lines) cursor.reader.allowsManyRoots = true;
  }

  /** Moves to the first token of the next record, or says that there is none. The caller consumes it. */
  next(): boolean {
    const cursor = this.#cursor;
    for (let kind = cursor.next(); kind !== Kind.EndStream; kind = cursor.next()) {
      if (kind >= Kind.EndObject) {
        this.#matched.pop();
        continue;
      }
      const outer = this.#matched.at(-1);
      if (outer === RECORDS) return true;
      if (outer === undefined) this.#localRootName = cursor.markup?.localName;
      if (outer === undefined && kind !== Kind.Collection) cursor.reader.allowsManyRoots = true;
      let matched = outer === undefined ? 0 : this.#follow(outer);
      if (matched === this.#steps.length) {
        this.#hasFoundPath = true;
        if (kind !== Kind.Collection || (outer === undefined && cursor.reader.allowsManyRoots)) return true;
        matched = RECORDS;
      }
      if (kind >= Kind.Object) this.#matched.push(matched);
    }
    this.#checkPathFound();
    return false;
  }

  /** A path goes through every item of a collection, as it goes through every element of a name. */
  #follow(matched: number): number {
    const { kind, name, className, markup } = this.#cursor;
    const isMarkup = readsMarkup(this.#cursor);
    if (matched === OFF_PATH || name === undefined) return matched;
    const step = this.#steps[matched];
    if (isMarkup && kind === Kind.Object && className === step && name !== step) this.#hasMissedById = true;
    return name === step || (isElement(this.#cursor) && markup?.localName === step) ? matched + 1 : OFF_PATH;
  }

  #checkPathFound(): void {
    const cursor = this.#cursor;
    const [first] = this.#steps;
    if (first === undefined || this.#hasFoundPath || cursor.frame.count === 0) return;
    const namesRoot = first === cursor.rootName || first === this.#localRootName;
    const hasSlash = this.#steps.some((step) => step.includes("/"));
    // In XML, a list of no elements leaves no trace.
    if (readsMarkup(cursor) && !this.#mustFind && !namesRoot && !hasSlash && !this.#hasMissedById) return;
    let advice = hasSlash ? " Its names have dots between them." : "";
    if (namesRoot) advice = " It counts from inside the root: leave the root's name out.";
    const hint = 'An element with _id goes by that name, except with the option `dialect: "foreign"`.';
    const reason = `Found nothing at ${quote(this.#steps.join("."))}, which the option \`path\` names.`;
    throw new KforError("path-not-found", this.#hasMissedById ? [reason, hint] : reason + advice);
  }
}
