import { type ErrorCode, KforError, quote, type Reason } from "../text/error.js";
import type { Limits } from "../text/limits.js";
import { type Key, Path } from "../text/path.js";
import { limitReason } from "../text/reason.js";

/** One open object or collection; at depth 0, the stream of roots. Frames are reused. */
export class Frame {
  isObject = false;
  /** How many children have begun. */
  count = 0;
  /** The name of the latest child. */
  name: string | undefined = undefined;
  /** The name of an element that is being gathered into a list, and its index there. */
  repeated: string | undefined = undefined;
  repeatIndex = 0;
  /** Where the token that opened this frame lies on the tape. */
  tapeIndex = 0;
  child: Frame | undefined = undefined;
  readonly depth: number;

  constructor(readonly parent?: Frame) {
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

/** The option that readers, writers and the binding share. */
export interface ApiOptions {
  /**
   * The other side is not kfor, and is not trusted. A server reads requests and writes responses; a client does the
   * reverse. Only what is declared is read, built and written, as each field's `access` allows. Without it, input can
   * choose a subclass by `$type`, run migrations and give `"NaN"` for a number, and a `secret` field is written.
   */
  readonly api?: "server" | "client" | undefined;
}

const never = (): boolean => false;

/** The state machine under every reader and writer: what is open, what may come next, and the path. */
export abstract class Nesting {
  frame = new Frame();
  /** What the path starts with: the root's class, where that is known. */
  rootName: string | undefined = undefined;
  /** Where the root stands, if it is a part of another value. */
  protected origin: Path | undefined = undefined;
  /** Whether errors must show no value, because one may be a secret. Asked only when one is made. */
  hidesInput: () => boolean = never;
  /** The outermost secret that is being read or written. Only a source's first cursor has it. */
  secretPath: Path | undefined = undefined;
  /** Under the option `api`: none of our own markers is read or written, and every number is finite. */
  isApi = false;
  /** A class that follows a schema has been met, so errors do not advise changing a declaration. */
  hasForm = false;
  /** The last error made here, to tell it from one that a user's code got elsewhere and passed on. */
  lastError: KforError | undefined = undefined;

  constructor(readonly limits: Limits) {}

  /** An error at the current token, for the caller to throw. */
  abstract fail(code: ErrorCode, reason: Reason, path?: Path, cause?: unknown): KforError;

  /** The path of the current token; with `upTo`, of that open container. */
  path(upTo?: Frame): Path {
    const steps: Key[] = [];
    for (let frame = upTo ? upTo.parent : this.frame; frame?.parent; frame = frame.parent) {
      if (frame.count === 0) continue;
      if (frame.repeated !== undefined && frame.repeated === frame.name) steps.push(frame.repeatIndex);
      steps.push(frame.name ?? frame.count - 1);
    }
    return (this.origin ?? new Path(this.rootName)).to(...steps.reverse());
  }

  /** The path of the child that comes next, which has `name` if it is a field. */
  nextPath(name: string | undefined): Path {
    const { frame } = this;
    const step = frame.isObject ? name : frame.depth > 0 ? frame.count : undefined;
    return step === undefined ? this.path(frame) : this.path(frame).to(step);
  }

  /** What to throw for `thrown`, which came out of a user's code or a stack that overflowed. */
  explain(thrown: unknown, path?: Path): KforError {
    if (thrown instanceof KforError) return thrown;
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    if (/call stack|too much recursion/i.test(message)) {
      return this.fail("limit", ["The nesting is too deep for the call stack.", "Lower the option `limits.depth`."]);
    }
    if (/^invalid (string|array) length|maximum size exceeded/i.test(message)) {
      return this.fail("limit", "The result is larger than this runtime can hold. Stream it instead.");
    }
    const error = this.hidesInput()
      ? this.fail("callback", "The model's own code threw; its message may hold a secret.", path)
      : this.fail("callback", `The model's own code threw: ${message}`, path, thrown);
    // Issues are for whoever sent the data, and this is no fault of theirs.
    if (this.isApi) (error.issues as unknown[]).length = 0;
    return error;
  }

  protected addChild(name: string | undefined): void {
    const { frame } = this;
    if (frame.isObject === (name === undefined)) throw this.#misplaced(name);
    frame.count++;
    frame.name = name;
  }

  protected push(isObject: boolean): void {
    const parent = this.frame;
    if (parent.depth >= this.limits.depth) throw this.fail("limit", limitReason(this.limits, "depth"));
    parent.child ??= new Frame(parent);
    const frame = parent.child;
    frame.isObject = isObject;
    frame.count = 0;
    frame.repeated = undefined;
    this.frame = frame;
  }

  protected pop(isObject: boolean): void {
    const { parent } = this.frame;
    if (parent === undefined || this.frame.isObject !== isObject) {
      const open = parent === undefined ? "nothing" : isObject ? "a collection" : "an object";
      throw this.fail("misuse", `Cannot end ${isObject ? "an object" : "a collection"}: ${open} is open.`);
    }
    this.frame = parent;
  }

  #misplaced(name: string | undefined): KforError {
    return this.fail(
      "misuse",
      name === undefined
        ? "A value inside an object needs a name: call member(name) first."
        : `The name ${quote(name)} has no place outside an object.`,
    );
  }
}
