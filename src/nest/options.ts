import { BINDING, LIMITED, READING } from "../model/options/table.js";
import type { FromPlainOptions } from "../plain/index.js";
import type { OptionTable } from "../text/option-table.js";

/** The options of `fromPlain` and `toPlain` that an application or one of its routes may set. */
export interface RouteOptions
  extends Pick<FromPlainOptions, "naming" | "groups" | "unknownFields" | "ignoreCase" | "nullAsAbsent" | "limits"> {}

/** The table of those options. */
export function routeTable(): OptionTable<RouteOptions> {
  const { naming, groups } = BINDING;
  const { unknownFields, ignoreCase, nullAsAbsent } = READING;
  return { naming, groups, unknownFields, ignoreCase, nullAsAbsent, ...LIMITED };
}
