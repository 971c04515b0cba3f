import { threshold } from "../../src/jit/code-cache.js";

// This file is loaded anew for each test file, but the source is not.
globalThis.realPrice ??= threshold.characters;

/** The threshold that users get. The set-up file that lowers it loads this first. */
export const REAL_PRICE: number = globalThis.realPrice;
