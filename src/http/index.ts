export { type ReadBodyOptions, readBody } from "./read-body.js";
export { type RespondOptions, respond } from "./respond.js";
