import type { ClassModel } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import { cached } from "../../text/cached.js";
import { Name } from "../../tokens/name.js";
import type { ClassPlacement } from "../../tokens/placement.js";
import { looseName } from "../fit.js";
import type { MarkupKept } from "../kept.js";

const discriminated = /* @__PURE__ */ cached((model: ClassModel) =>
  placed(model.name, { discriminator: ownDiscriminator(model) }),
);

/** `name`, for a value that stood at `placement`. */
export function placed({ text, xml, xmlText }: Name, placement: ClassPlacement): Name {
  const name = new Name(text, xml, xmlText);
  name.placement = placement;
  return name;
}

/** The class's discriminator, unless that is a declared field, which a reader will need. */
function ownDiscriminator(model: ClassModel): string | undefined {
  const { members, header } = resolveClass(model, undefined, DEFAULT_SETTINGS);
  return members.some(({ key }) => looseName(key) === looseName(header.discriminator ?? ""))
    ? undefined
    : header.discriminator;
}

export function classNameFor(className: Name, model: ClassModel, kept: MarkupKept | undefined): Name {
  if (model.options.discriminator === undefined || className !== model.name) {
    return kept?.own ? placed(className, kept.own) : className;
  }
  const usual = discriminated(model);
  return kept?.own ? placed(usual, { ...kept.own, ...usual.placement }) : usual;
}
