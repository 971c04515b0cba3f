export { fileChannel } from "./channels/file-channel.js";
export { type SystemLogOptions, systemLogChannel } from "./channels/system-log-channel.js";
export type { LoadOptions, SaveOptions, UpdateOptions } from "./file-options.js";
export { load, save, update } from "./files.js";
