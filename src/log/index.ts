/** `kfor/log`: dumps of any value, and a logger that writes them. It loads in browsers too. */
export type { Channel, ChannelOptions, LogTarget } from "./channel.js";
export { consoleChannel } from "./console-channel.js";
export { dump } from "./dump/dump.js";
export type { DumpOptions } from "./dump/settings.js";
export { inspectAsDump } from "./inspect.js";
export type { Level } from "./levels.js";
export { Logger, type LoggerOptions, log } from "./logger.js";
export { pinoSerializer } from "./pino.js";
