import { type Channel, type ChannelOptions, checkChannel } from "./channel.js";
import type { LineLevel } from "./levels.js";
import { environmentVariable, host } from "./standard-streams.js";

function toBrowserConsole(line: string, level: LineLevel): void {
  // `console.trace` would add a stack.
  console[level === "trace" ? "debug" : level](line);
}

/** Standard error, in colour on a terminal unless NO_COLOR is set. In a browser, the console. */
export function consoleChannel(options: ChannelOptions = {}): Channel {
  checkChannel(options);
  const stderr = host()?.stderr;
  const showsColor =
    stderr?.isTTY === true && !environmentVariable("NO_COLOR") && environmentVariable("TERM") !== "dumb";
  return { ...options, color: options.color ?? showsColor, to: stderr ?? toBrowserConsole };
}
