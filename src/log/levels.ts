import { checkChoice } from "../text/option-checks.js";

/** How severe a line is. As a setting, the least severe that is written; `"silent"` writes none. */
export type Level = "silent" | "error" | "warn" | "info" | "debug" | "trace";

/** The level of a line. */
export type LineLevel = Exclude<Level, "silent">;

/** By rank: a setting lets through the lines whose rank is no higher than its own. */
export const LEVELS: readonly Level[] = ["silent", "error", "warn", "info", "debug", "trace"];

export function rankOf(level: Level): number {
  checkChoice("level", level ?? null, LEVELS);
  return LEVELS.indexOf(level);
}
