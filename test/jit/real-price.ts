import { threshold } from "../../src/jit/code-cache.js";

/** The threshold that users get. The set-up file that lowers it loads this first. */
export const REAL_PRICE = threshold.characters;
