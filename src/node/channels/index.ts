export { fileChannel } from "./file-channel.js";
export { type SystemLogOptions, systemLogChannel } from "./system-log-channel.js";
