import type { FormatName } from "./formats.js";
import type { Settings } from "./settings.js";

const KEY = "kfor-playground";

/** Where a document came from, if that says how to read it. */
export interface Origin {
  readonly format?: FormatName | undefined;
  readonly fileName?: string | undefined;
}

/** All that the user has put into the page. */
export interface Saved {
  readonly text: string;
  readonly origin: Origin;
  readonly readAs: string;
  readonly settings: Settings;
  readonly theme: string | undefined;
}

/** Keeps `state` for as long as the tab is open. Says whether the browser allows that, and has room. */
export function save(state: Saved): boolean {
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(state));
    return true;
  } catch {
    return false;
  }
}

export function restore(): Saved | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}
