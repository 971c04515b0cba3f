import type { ClassModel } from "../model/class-model.js";
import { Name } from "../tokens/name.js";
import type { ClassPlacement } from "../tokens/placement.js";
import type { MarkupKept } from "./kept.js";

const discriminated = /* @__PURE__ */ new WeakMap<ClassModel, Name>();

/** `name`, for a value that stood at `placement`. */
export function placed({ text, xml, xmlText }: Name, placement: ClassPlacement): Name {
  const name = new Name(text, xml, xmlText);
  name.placement = placement;
  return name;
}

export function classNameFor(model: ClassModel, kept: MarkupKept | undefined): Name | undefined {
  const { discriminator } = model.options;
  if (discriminator === undefined) return kept?.own && placed(model.name, kept.own);
  if (kept?.own) return placed(model.name, { ...kept.own, discriminator });
  if (!discriminated.has(model)) discriminated.set(model, placed(model.name, { discriminator }));
  return discriminated.get(model);
}
