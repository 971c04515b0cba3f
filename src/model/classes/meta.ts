// `meta` is read here, apart from the resolved class, so that only a program that describes its classes carries the code.
import { BOOLEAN, LIST, optionCheck, STRING } from "../../text/option-table.js";
import type { Meta } from "../options/types.js";
import type { ClassModel } from "./class-model.js";
import { findDeclaration } from "./declaration.js";
import type { Member } from "./resolved.js";

const checkMeta = /* @__PURE__ */ optionCheck<Meta>(() => ({
  description: STRING,
  examples: LIST,
  deprecated: BOOLEAN,
}));

/** The `meta` that the class itself declares, or else that of the derived class that it extends. */
export function classMetaOf({ type, declaration }: ClassModel): Meta {
  const parent = findDeclaration(Object.getPrototypeOf(type));
  return given(declaration.options.meta ?? (parent?.isDerived ? parent.options.meta : undefined));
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
