import { KforError } from "../text/error.js";
import { viewOf } from "./dump/class-view.js";

/** The fields of a child logger. An instance stays whole under its class's name: a copy would lose its secrets' marks. */
export function mergeContext(inherited: object | undefined, added: object): object | undefined {
  if (typeof added !== "object" || added === null) {
    throw new KforError("misuse", "child() takes an object of fields, as in child({ request: 7 }).");
  }
  const prototype = Object.getPrototypeOf(added);
  const view = prototype === null ? undefined : viewOf(prototype);
  const isPlain = !view || (view.name === undefined && view.fields.length === 0);
  const merged = { ...inherited, ...(isPlain ? added : { [view.name?.text ?? "value"]: added }) };
  return Object.keys(merged).length > 0 ? merged : undefined;
}
