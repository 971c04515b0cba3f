// `meta` is read here, apart from the resolved class, so that only a program that describes its classes carries the code.
import { BOOLEAN, LIST, optionCheck, STRING } from "../../text/option-table.js";
import type { Meta } from "../options/types.js";
import type { ClassModel } from "./class-model.js";
import type { Member } from "./resolved.js";

const checkMeta = /* @__PURE__ */ optionCheck<Meta>(() => ({
  description: STRING,
  examples: LIST,
  deprecated: BOOLEAN,
}));

/** The `meta` that the class itself declares. */
export function classMetaOf(model: ClassModel): Meta {
  return given(model.declaration.options.meta);
}

/** The `meta` of the field that `route` leads to from an instance of `model`. */
export function fieldMetaOf(model: ClassModel, route: readonly Member[]): Meta {
  const owner = route.at(-2)?.flattened?.model ?? model;
  return given(owner.fields.findLast(({ property }) => property === route.at(-1)?.property)?.options.meta);
}

function given(meta: Meta = {}): Meta {
  checkMeta(meta);
  const { description, examples, deprecated } = meta;
  return { ...(description && { description }), ...(examples && { examples }), ...(deprecated && { deprecated }) };
}
