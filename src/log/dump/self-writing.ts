import { VERSION_FIELD } from "../../model/own-fields.js";
import { TEXT_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { CodecWriter } from "../../tokens/writing/codec-writer.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { ObjectSerializer, type SerializingStreamer } from "../../tokens/writing/object-serializer.js";
import { clip } from "../escapes.js";
import { catchRejection } from "../promises.js";
import type { ClassView } from "./class-view.js";
import { type Declared, declaredBy } from "./declared.js";
import { classNameOf, fieldNameOf } from "./names.js";
import type { Walker } from "./walker.js";

/** How many tokens past the limits are counted, in the hope of an end, before `serialize` is stopped. */
const MOST_DROPPED = 1000;
/** Thrown through a `serialize` to stop it. */
const ENOUGH = /* @__PURE__ */ new Error("The dump is full.");
/** The dump's own limits apply instead. */
const UNLIMITED = { depth: Infinity, stringLength: Infinity, nameLength: Infinity, numberLength: Infinity };

interface Container {
  shown: number;
  omitted: number;
}

/** Takes the tokens that a `serialize` writes, and passes on to the dump those that it has room for. */
class Relay extends CodecWriter {
  hasWritten = false;
  /** What the next null stands for: a value that `serialize` has passed whole. */
  pending: { readonly value: unknown; readonly declared: Declared | undefined } | undefined;
  readonly #walker: Walker;
  readonly #name: Name | undefined;
  readonly #view: ClassView;
  readonly #isKey: boolean;
  readonly #open: Container[] = [];
  /** How many containers are open that are not shown. */
  #hiddenDepth = 0;
  #dropped = 0;
  #isFinished = false;

  constructor(walker: Walker, name: Name | undefined, view: ClassView, isKey: boolean) {
    super({ limits: UNLIMITED });
    this.#walker = walker;
    this.#name = name;
    this.#view = view;
    this.#isKey = isKey;
  }

  openObject(name: Name | undefined, className: Name | undefined): void {
    const isOutermost = !this.hasWritten;
    if (!this.#enter(name)) return;
    const written = className ? classNameOf(className.text) : isOutermost ? this.#view.name : undefined;
    this.#walker.out.openObject(this.#place(name, isOutermost), written, true);
    const { version } = this.#view.header;
    if (isOutermost && version !== undefined) this.#walker.number(nameOf(VERSION_FIELD), version);
  }

  openCollection(name: Name | undefined): void {
    const isOutermost = !this.hasWritten;
    if (this.#enter(name)) this.#walker.out.openCollection(this.#place(name, isOutermost));
  }

  closeObject(): void {
    if (this.#hiddenDepth > 0) this.#hiddenDepth--;
    else this.#close(true);
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    this.#value(name, value);
  }

  number(name: Name | undefined, spelling: string): void {
    const isLarge = /^-?\d{16,}$/.test(spelling) && !Number.isSafeInteger(Number(spelling));
    this.#value(name, isLarge ? BigInt(spelling) : Number(spelling.replace("inf", "Infinity")));
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#value(name, value);
  }

  null(name: Name | undefined): void {
    const { pending } = this;
    this.pending = undefined;
    this.#value(name, pending ? pending.value : null, pending?.declared);
  }

  override text(value: string): void {
    if (!this.#admit(nameOf(TEXT_FIELD))) return;
    this.#walker.remaining--;
    this.#walker.out.text(clip(`${value}`, this.#walker.settings.stringLength));
  }

  /** Ends what `serialize` left open, having thrown `failure` or not. Whatever it writes later is dropped. */
  finish(failure: { readonly thrown: unknown } | undefined): void {
    const isStopped = this.#dropped > MOST_DROPPED;
    if (this.#open.length > 0 && !isStopped) {
      this.#walker.interrupted(failure ? failure.thrown : "serialize left this open");
    }
    // Being stopped, it may have had more for any of them.
    while (this.#open.length > 0) this.#close(!isStopped);
    this.#isFinished = true;
  }

  #value(name: Name | undefined, value: unknown, declared?: Declared): void {
    const walker = this.#walker;
    const isOutermost = !this.hasWritten;
    if (!this.#admit(name)) return;
    if (!isOutermost || !this.#isKey) walker.value(value, this.#place(name, isOutermost), declared);
    else {
      walker.out.openObject(this.#name, this.#view.name, true);
      walker.value(value, nameOf("value"), declared);
      walker.out.closeObject();
    }
  }

  #place(name: Name | undefined, isOutermost: boolean): Name | undefined {
    return isOutermost ? this.#name : name && fieldNameOf(name.text);
  }

  /** Whether the next token is to be shown. */
  #admit(name: Name | undefined): boolean {
    if (this.#isFinished) return false;
    const container = this.#open.at(-1);
    this.hasWritten = true;
    if (!container) return true;
    if (this.#hiddenDepth === 0 && this.#walker.hasRoom(container.shown)) {
      container.shown++;
      if (!name || !this.#walker.redacts(name.text)) return true;
      this.#walker.mask(fieldNameOf(name.text));
      return false;
    }
    if (this.#hiddenDepth === 0) container.omitted++;
    if (++this.#dropped > MOST_DROPPED) throw ENOUGH;
    return false;
  }

  #enter(name: Name | undefined): boolean {
    if (!this.#admit(name)) {
      this.#hiddenDepth++;
      return false;
    }
    // The walker has counted the outermost.
    if (this.#open.length > 0) {
      this.#walker.depth++;
      this.#walker.remaining--;
    }
    this.#open.push({ shown: 0, omitted: 0 });
    return true;
  }

  #close(isCounted: boolean): void {
    const container = this.#open.pop();
    if (!container) return;
    if (!isCounted || container.omitted > 0) this.#walker.more(isCounted ? container.omitted : undefined);
    this.#walker.close();
    if (this.#open.length > 0) this.#walker.depth--;
  }
}

/** Lets `instance` write itself. Returns false if it wrote nothing: its `serialize` is meant for someone else. */
export function writeSelf(
  walker: Walker,
  instance: object,
  name: Name | undefined,
  view: ClassView,
  isKey: boolean,
): boolean {
  const writeStub = (note: () => void): true => {
    walker.out.openObject(name, view.name, true);
    note();
    walker.out.closeObject();
    return true;
  };
  if (!walker.hasRoom(0)) return writeStub(() => walker.more(undefined));
  const relay = new Relay(walker, name, view, isKey);
  // An emitter of its own checks the order of its calls, so that no misuse reaches the dump's.
  const emitter = new Emitter(relay, {});
  const delegate = (value: unknown, member: Name | undefined, declared: Declared | undefined): void => {
    relay.pending = { value, declared };
    try {
      emitter.null(member);
    } finally {
      relay.pending = undefined;
    }
  };
  const serializer = new ObjectSerializer(emitter, {
    key: nameOf,
    value: (value, member, type) => delegate(value, member, declaredBy(type)),
    instance: (value, member) => delegate(value, member, undefined),
  });
  try {
    catchRejection((instance as SerializingStreamer).serialize(serializer));
    relay.finish(undefined);
  } catch (thrown) {
    relay.finish({ thrown });
    if (!relay.hasWritten) return writeStub(() => walker.interrupted(thrown));
  }
  return relay.hasWritten;
}
