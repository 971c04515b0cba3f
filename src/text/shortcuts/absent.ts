// Takes the place of index.ts where size counts for more than speed. Each caller then takes its general way.
import { detach } from "../strings.js";
import type * as shortcuts from "./index.js";

export const formatDate: typeof shortcuts.formatDate = (time) => new Date(time).toISOString();
export const usualTime: typeof shortcuts.usualTime = () => undefined;
export const shortDecimal: typeof shortcuts.shortDecimal = () => Number.NaN;
export const shortSpelling: typeof shortcuts.shortSpelling = () => undefined;
export const plainNumberEnd: typeof shortcuts.plainNumberEnd = () => -1;
export const corrected: typeof shortcuts.corrected = (decode) => decode;

export class NameCache implements Pick<shortcuts.NameCache, "guess" | "learn"> {
  guess(): string {
    return "";
  }

  learn(name: string): string {
    return detach(name);
  }
}
