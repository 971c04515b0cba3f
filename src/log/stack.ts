import { memoize } from "../text/strings.js";

/** One call in a stack trace. A frame of native code has no line. */
export interface StackFrame {
  readonly function: string | undefined;
  readonly file: string;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

/** Keeps the cost of reading a frame in bounds. */
const LONGEST_FRAME = 4096;

function frameAt(name: string, place: string): StackFrame {
  const position = /:(\d+):(\d+)$/.exec(place);
  return {
    function: name || undefined,
    file: position ? place.slice(0, position.index) : place,
    line: position ? Number(position[1]) : undefined,
    column: position ? Number(position[2]) : undefined,
  };
}

/** Reads V8's `at name (place)` and `at place`, and the `name@place` of Firefox and Safari. */
function parseFrame(line: string): StackFrame | null {
  if (line.length > LONGEST_FRAME) return null;
  const lead = /^\s+at (?:async )?/.exec(line)?.[0];
  if (lead === undefined) {
    const sign = /@.*(?::\d+:\d+|\[native code\])$/.exec(line)?.index;
    return sign === undefined ? null : frameAt(line.slice(0, sign), line.slice(sign + 1));
  }
  const open = line.endsWith(")") ? line.indexOf(" (", lead.length) : -1;
  if (open < 0) return frameAt("", line.slice(lead.length));
  return frameAt(line.slice(lead.length, open), line.slice(open + 2, -1));
}

/** Cached, since a program's stack traces repeat the same few lines. */
const frameOf = /* @__PURE__ */ memoize(parseFrame);

/** The frames of an error's `stack`. Lines of its `message` are never taken for frames. */
export function parseStack(stack: string, message = ""): StackFrame[] {
  const start = message.includes("\n") ? stack.indexOf(message) : -1;
  const lines = (start < 0 ? stack : stack.slice(start + message.length)).split("\n");
  // V8 starts with the message, which may look like a frame of Firefox's.
  if (message !== "" && lines[0]?.endsWith(`: ${message}`)) lines.shift();
  const frames: StackFrame[] = [];
  for (const line of lines) {
    const frame = frameOf(line);
    if (frame) frames.push(frame);
  }
  return frames;
}

/** Where `callee`, which is running, was called. It reads the stack as text, to which source maps apply. */
export function callerOf(callee: () => void): StackFrame | undefined {
  const limit = Error.stackTraceLimit;
  try {
    const holder: { stack?: string } = {};
    Reflect.set(Error, "stackTraceLimit", 1);
    Error.captureStackTrace(holder, callee);
    return parseStack(holder.stack as string)[0];
  } catch {
    // The runtime has no captureStackTrace, or the program has made stacks something other than text.
    return undefined;
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit);
  }
}
