export { type NestApplication, type NestOptions, useKfor } from "./application.js";
export type { RouteOptions } from "./options.js";
export { readAs } from "./parameters.js";
export { Returns } from "./responses.js";
