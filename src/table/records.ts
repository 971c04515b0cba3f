import { DEFAULT_SETTINGS } from "../model/classes/settings.js";
import type { BindingOptions } from "../model/options/types.js";
import { KforError } from "../text/error.js";
import type { Codec } from "../tokens/codec.js";
import type { Type } from "../tokens/declared-type.js";
import { Alternatives } from "./alternatives.js";

/** The type of the items that `type` declares, if it is one kind of list. */
export function itemTypeOf(type: Type): Type | undefined {
  const alternatives = new Alternatives(DEFAULT_SETTINGS);
  alternatives.add(type);
  const [list, other] = alternatives.lists;
  return alternatives.takesAny ? type : other || list?.members.length ? undefined : list?.rest;
}

/** The type of a row. `type` declares the whole table. */
export function recordTypeOf(type: Type | undefined): Type | undefined {
  const record = type === undefined ? undefined : itemTypeOf(type);
  if (record !== undefined || type === undefined) return record;
  throw new KforError("misuse", "A table holds many records, so its type is an array: write [Order], not Order.");
}

export function refuseReferences({ name }: Codec, { references }: BindingOptions): void {
  if (!references) return;
  throw new KforError(
    "unsupported",
    `Each row of ${name} stands alone, so it does not take the option \`references\`.`,
  );
}
