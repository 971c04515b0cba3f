import type { Writing } from "../../binding/writing.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import { cached } from "../../text/cached.js";
import { Name } from "../../tokens/name.js";
import type { ClassForm, ClassPlacement } from "../../tokens/placement.js";
import { formOf, markupClassOf } from "../class-forms.js";
import { looseName } from "../fit.js";
import { type MarkupKept, writesElements } from "../kept.js";
import type { AnyElement } from "../schema/any-element.js";
import { expandedName, holdsBareQName } from "../schema/q-name.js";
import { checkPlace } from "./schema-checks.js";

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

const formed = /* @__PURE__ */ cached((model: ClassModel) => placed(model.name, { form: formOf(model) }));

export function classNameFor(
  className: Name,
  model: ClassModel,
  kept: MarkupKept | undefined,
  instance: object,
  writing: Writing,
): Name {
  if (markupClassOf(model).isAnyElement)
    return writesElements(writing.out) ? nameOfElement(instance as AnyElement) : className;
  const name = nameAsRead(className, model, kept);
  const form = className === model.name ? formOf(model) : undefined;
  if (!form) return name;
  if (model.options.xml?.form) checkPlace(model, writing);
  const isRoot = writing.out.frame.depth === 0 && !writing.observer;
  if (!isRoot && name === className) return formed(model);
  // What was kept has the document's own declarations.
  const prefixes = isRoot && !kept?.group ? prefixesFor(form, instance) : undefined;
  return placed(className, { ...name.placement, form: { ...form, prefixes } });
}

/** The prefixes that a root declares: for a namespace that is both the default and has a prefix, just one of the two. */
function prefixesFor({ prefixes = {} }: ClassForm, root: object): ClassForm["prefixes"] {
  const entries = Object.entries(prefixes);
  const [spare] = entries.find(([prefix, namespace]) => prefix !== "" && namespace === prefixes[""]) ?? [];
  const dropped = spare !== undefined && holdsBareQName(root) ? "" : spare;
  return Object.fromEntries(entries.filter(([prefix]) => prefix !== dropped));
}

/** The class of an `AnyElement` is its tag. */
function nameOfElement({ name = "", namespace = "", prefix }: AnyElement): Name {
  const tag = prefix && namespace ? `${prefix}:${name}` : name;
  const placement = { isAnyElement: true, name: tag, namespace, isNamedByTag: true };
  return placed(new Name(expandedName(tag, namespace) || "AnyElement"), placement);
}

function nameAsRead(className: Name, model: ClassModel, kept: MarkupKept | undefined): Name {
  if (model.options.discriminator === undefined || className !== model.name) {
    return kept?.own ? placed(className, kept.own) : className;
  }
  const usual = discriminated(model);
  return kept?.own ? placed(usual, { ...kept.own, ...usual.placement }) : usual;
}
