import { nameOf } from "../../tokens/name.js";
import { parseStack, type StackFrame } from "../stack.js";
import type { Walker } from "./walker.js";

const FIRST = ["name", "message", "code"];
const LAST = ["errors", "error", "suppressed", "cause"];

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
  const hasName = has(error, "name", className) && has(error, "name", "Error");
  return [
    ...FIRST.filter((key) => (key === "name" ? hasName : has(error, key))),
    ...own.filter((key) => key !== "stack" && !FIRST.includes(key) && !LAST.includes(key)),
    ...LAST.filter((key) => has(error, key)),
  ];
}

export function writeFrame(walker: Walker, frame: StackFrame, name?: string): void {
  walker.out.openObject(name === undefined ? undefined : nameOf(name), undefined, false);
  if (frame.function !== undefined) walker.string(nameOf("function"), frame.function);
  walker.string(nameOf("file"), frame.file);
  if (frame.line !== undefined) walker.number(nameOf("line"), frame.line);
  if (frame.column !== undefined) walker.number(nameOf("column"), frame.column);
  walker.out.closeObject();
}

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
  walker.out.openCollection(name);
  let count = 0;
  for (; count < frames.length && walker.hasRoom(count); count++) {
    walker.remaining--;
    writeFrame(walker, frames[count] as StackFrame);
  }
  if (count < frames.length) walker.more(frames.length - count);
  walker.out.closeCollection();
}
