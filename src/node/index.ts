export * from "./channels/index.js";
export type { LoadOptions, SaveOptions, UpdateOptions } from "./file-options.js";
export { load, save, update } from "./files.js";
