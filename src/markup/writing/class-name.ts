import type { ClassModel } from "../../model/classes/class-model.js";
import { Name } from "../../tokens/name.js";
import type { ClassPlacement } from "../../tokens/placement.js";
import { looseName } from "../fit.js";
import type { MarkupKept } from "../kept.js";

const discriminated = /* @__PURE__ */ new WeakMap<ClassModel, Name>();

/** `name`, for a value that stood at `placement`. */
export function placed({ text, xml, xmlText }: Name, placement: ClassPlacement): Name {
  const name = new Name(text, xml, xmlText);
  name.placement = placement;
  return name;
}

/** The class's discriminator, unless that is a declared field, which a reader will need. */
function ownDiscriminator({ options: { discriminator = "" }, fields }: ClassModel): string | undefined {
  const isField = fields.some(
    ({ property, options }) => looseName(options.name ?? property) === looseName(discriminator),
  );
  return isField ? undefined : discriminator;
}

export function classNameFor(className: Name, model: ClassModel, kept: MarkupKept | undefined): Name {
  if (model.options.discriminator === undefined || className !== model.name) {
    return kept?.own ? placed(className, kept.own) : className;
  }
  const usual = discriminated.get(model) ?? placed(className, { discriminator: ownDiscriminator(model) });
  discriminated.set(model, usual);
  return kept?.own ? placed(usual, { ...kept.own, ...usual.placement }) : usual;
}
