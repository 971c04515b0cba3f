import { type Format, KforError } from "../index.js";
import type { Random } from "./random.js";
import { render } from "./render.js";

/** The format under test. */
export interface Subject {
  readonly format: Format;
  readonly canWrite: boolean;
  readonly samples: readonly (string | Uint8Array)[];
  readonly readOptions: readonly object[];
}

/** Whether a case was tried, or the writer refused it. */
export type CaseResult = "held" | "refused";

/** A part of a law. */
export interface Property {
  readonly law: 1 | 2 | 3 | 4 | 5;
  readonly name: string;
  readonly writes: boolean;
  /** For a property whose cases are few and large. */
  readonly mostRuns?: number;
  /** Tries one random case, and throws if it breaks the law. */
  test(subject: Subject, random: Random): CaseResult | Promise<CaseResult>;
}

/** What reproduces a case, by name. */
export type Details = Record<string, unknown>;

export function violation(problem: string, details: Details, cause?: unknown): Error {
  const lines = Object.entries(details).map(([name, detail]) => {
    const shown = render(detail);
    return `  ${name}: ${shown.length > 2000 ? `${shown.slice(0, 2000)}…` : shown}`;
  });
  return new Error([problem, ...lines].join("\n"), { cause });
}

/** What `action` gives; if it throws, that is a violation. */
export function succeed<T>(step: string, details: Details, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw violation(`${step} failed: ${String(thrown)}`, details, thrown);
  }
}

/** The text that `write` gives, or `undefined` if it refuses as law 1 allows. */
export function writeOrRefuse(details: Details, write: () => string): string | undefined {
  return succeed("Writing", details, () => {
    try {
      return write();
    } catch (thrown) {
      if (thrown instanceof KforError && (thrown.code === "unserializable" || thrown.code === "model")) return;
      throw thrown;
    }
  });
}

/** Text as it comes back from a file, where a lone surrogate does not survive. */
export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
