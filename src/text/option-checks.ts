import { KforError } from "./error.js";

/** Refuses a misspelt option value, which would otherwise act as the default. */
export function checkChoice(option: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new KforError("misuse", `The option \`${option}\` takes ${choices.join(", ")}; found ${String(value)}.`);
}

/** Refuses anything but a number of 0 or more, `Infinity` included. */
export function checkAmount(option: string, value: unknown): void {
  if (value === undefined || (typeof value === "number" && value >= 0)) return;
  throw new KforError("misuse", `The option \`${option}\` must be a number, 0 or more.`);
}

/** Refuses anything but a list of strings. A lone string has `includes` too, and would match any part of itself. */
export function checkNames(option: string, value: unknown): void {
  if (value === undefined || (Array.isArray(value) && value.every((name) => typeof name === "string"))) return;
  throw new KforError("misuse", `The option \`${option}\` takes a list of names.`);
}
