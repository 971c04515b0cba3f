import { openEmitter } from "../../format/open.js";
import { cached } from "../../text/cached.js";
import { detach } from "../../text/strings.js";
import { Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Emitter } from "../../tokens/writing/emitter.js";
import { clip } from "../escapes.js";
import { parseStack, type StackFrame } from "../stack.js";
import { SpacedWriter, spacedKfor } from "./spaced-kfor.js";
import type { Walker } from "./walker.js";

const FUNCTION = /* @__PURE__ */ new Name("function");
const FILE = /* @__PURE__ */ new Name("file");
const LINE = /* @__PURE__ */ new Name("line");
const COLUMN = /* @__PURE__ */ new Name("column");
const FIRST = ["message", "code"];
const LAST = ["errors", "error", "suppressed", "cause"];
const PLACED = ["name", "stack", ...FIRST, ...LAST];

function has(error: object, key: string, unless?: unknown): boolean {
  try {
    const value: unknown = Reflect.get(error, key);
    return value !== undefined && value !== unless;
  } catch {
    // Writing it will show what its getter throws.
    return true;
  }
}

/** The properties to show of an error whose enumerable ones are `own`. */
export function errorKeysOf(error: object, own: readonly string[], className: string | undefined): string[] {
  const keys = has(error, "name", className) && has(error, "name", "Error") ? ["name"] : [];
  for (const key of FIRST) if (has(error, key)) keys.push(key);
  for (const key of own) if (!PLACED.includes(key)) keys.push(key);
  for (const key of LAST) if (has(error, key)) keys.push(key);
  return keys;
}

export function writeFrame(out: Emitter, frame: StackFrame, stringLength: number, name?: Name): void {
  out.openObject(name, undefined, false);
  if (frame.function !== undefined) out.string(FUNCTION, clip(frame.function, stringLength));
  out.string(FILE, clip(frame.file, stringLength));
  if (frame.line !== undefined) out.number(LINE, spellNumber(frame.line), false);
  if (frame.column !== undefined) out.number(COLUMN, spellNumber(frame.column), false);
  out.closeObject();
}

/** The same frames come again and again, and are most of an error's dump. */
const textOf = /* @__PURE__ */ cached((frame: StackFrame): string => {
  const out = openEmitter(spacedKfor, {});
  writeFrame(out, frame, Number.POSITIVE_INFINITY);
  return detach(out.take());
});

/** Writes the field `stack` of an error, as frames. */
export function writeStack(walker: Walker, error: { stack?: unknown; message?: unknown }): void {
  const name = nameOf("stack");
  if (walker.redacts(name.text)) {
    walker.mask(name);
    return;
  }
  const { stack, message } = error;
  if (typeof stack !== "string") return;
  const frames = parseStack(stack, typeof message === "string" ? message : "");
  const { writer } = walker.out;
  const { stringLength } = walker.settings;
  walker.out.openCollection(name);
  let count = 0;
  for (; count < frames.length && walker.hasRoom(count); count++) {
    walker.remaining--;
    const frame = frames[count] as StackFrame;
    const isWhole = frame.file.length + (frame.function?.length ?? 0) <= stringLength;
    if (isWhole && writer instanceof SpacedWriter) writer.verbatim(textOf(frame));
    else writeFrame(walker.out, frame, stringLength);
  }
  if (count < frames.length) walker.more(frames.length - count);
  walker.out.closeCollection();
}
