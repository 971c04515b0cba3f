import { KforError } from "../../text/error.js";
import { fits } from "../../text/option-table.js";
import type { Type } from "../../tokens/declared-type.js";
import { isOptions } from "../schemas/other-schemas.js";
import { TYPE } from "./table.js";

const NO_OPTIONS = {};

/** Where the type is left out of a call that reads, the options may take its place. */
export function typeAndOptions<O extends object>(
  first: Type | O | undefined,
  second: O | undefined,
): [Type | undefined, O] {
  const areOptions = second === undefined && isOptions(first);
  const type = areOptions ? undefined : (first as Type | undefined);
  const options = (areOptions ? first : (second ?? NO_OPTIONS)) as O;
  if (type === undefined) refuseTypeOption(options);
  return [type, options];
}

/** For a call that reads and was given no type. `type` is an option of writing, so it would be ignored. */
export function refuseTypeOption(options: object): void {
  const { type } = options as { readonly type?: unknown };
  if (type !== undefined && fits(TYPE, type)) {
    throw new KforError("misuse", "To read, give the type as the second argument, not as the option `type`.");
  }
}
