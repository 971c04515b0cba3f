import { type Format, json, kfor, xml } from "./index.js";

/** The formats of the main entry point. `src/detect/formats.ts` adds those that have entry points of their own. */
export const BUILT_IN_FORMATS: readonly Format[] = [kfor, json, xml];
