import type { KforError } from "kfor";
import type { FormatName } from "./formats.js";

interface Switch {
  readonly label: string;
  readonly title: string;
  /** The inputs that it is shown for. Default: all. */
  readonly formats?: readonly FormatName[];
  /** Matches the library's hints that this switch follows. */
  readonly hint?: RegExp;
}

/** The page's check boxes. */
export const SWITCHES = {
  lenient: { label: "Lenient", title: "Accept comments and trailing commas", formats: ["JSON"], hint: /`lenient/ },
  lines: {
    label: "Records",
    title: "The input is one record after another",
    formats: ["KFOR", "JSON", "YAML"],
    hint: /`lines/,
  },
  foreign: {
    label: "Foreign",
    title: "Someone else's XML: _id, collection and the like are ordinary names",
    formats: ["XML"],
    hint: /`dialect/,
  },
  lossless: {
    label: "Lossless",
    title: "Convert XML to JsonML or back, which keeps its order and comments",
    formats: ["KFOR", "JSON", "XML", "YAML"],
  },
  compact: { label: "Compact", title: "Leave out the outputs' indentation" },
} satisfies Record<string, Switch>;

export type SwitchName = keyof typeof SWITCHES;
export type Settings = Readonly<Record<SwitchName, boolean>>;

export const SWITCH_NAMES = Object.keys(SWITCHES) as SwitchName[];

export function appliesTo(name: SwitchName, format: FormatName): boolean {
  return (SWITCHES[name] as Switch).formats?.includes(format) ?? true;
}

/** What is wrong with the data, without the advice to a programmer. */
export function reasonOf({ reason, hint }: KforError): string {
  return hint && /`/.test(hint) ? reason.slice(0, -hint.length).trimEnd() : reason;
}

/** The switch that does what the hint of `error` advises. */
export function switchFor({ hint = "" }: KforError): SwitchName | undefined {
  return SWITCH_NAMES.find((name) => (SWITCHES[name] as Switch).hint?.test(hint));
}
