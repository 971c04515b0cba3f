import { resolveObject } from "../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../model/classes/settings.js";
import type { Described } from "../model/types/description.js";
import { membersOf } from "../model/types/traits.js";
import { cached } from "../text/cached.js";
import { groupBy } from "../text/group-by.js";
import type { Class, Type } from "../tokens/declared-type.js";
import type { Markup } from "../tokens/kind.js";
import type { XmlOptions } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { isAtHome, withoutPrefix } from "./fit.js";
import { storedType } from "./types.js";

/** What a field takes from among its owner's children, where that is a `choiceOf` or `AnyElement`. */
export interface Group {
  /** Absent for a wildcard. */
  readonly choice: Described<"object"> | undefined;
  readonly takesText: boolean;
  readonly xml: XmlOptions;
}

/** The markup of an element that stands for a whole choice. */
export interface ChosenMarkup extends Markup {
  /** The element's own markup, and the property of the alternative that it is. */
  readonly chosen?: readonly [Markup, string];
}

/** Whether `type` is `AnyElement`, of any copy of the package. */
export function isAnyElement(type: Class | undefined): boolean {
  return type !== undefined && "~anyElement" in type;
}

/** The group of a field, or of the items of a list, that has `type`. */
export function groupOf(type: Type, xml: XmlOptions): Group | undefined {
  const stored = storedType(type);
  const members = stored["~kfor"] === "oneOf" ? membersOf(stored.members).map((each) => each.description) : [stored];
  const [only, other] = members.map(storedType).filter((member) => member["~kfor"] !== "string");
  if (!only || other) return undefined;
  const takesText = members.length > 1;
  if ("isChoice" in only) return { choice: only as Described<"object">, takesText, xml };
  return "class" in only && isAnyElement(only.class) ? { choice: undefined, takesText, xml } : undefined;
}

/** Whether a wildcard with these options takes a name in `namespace`. */
export function allows({ only, except }: XmlOptions, namespace = ""): boolean {
  return only?.includes(namespace) !== false && except?.includes(namespace) !== true;
}

const alternativesOf = /* @__PURE__ */ cached((choice: Described<"object">) => {
  const { fields } = resolveObject(choice, DEFAULT_SETTINGS);
  const named = fields.flatMap((field) =>
    field.xml?.as === "children" ? [] : [field.key, ...field.aliases].map((tag) => ({ tag, field })),
  );
  const nested = fields.flatMap(({ property, type, xml }) => {
    const group = xml?.as === "children" && groupOf(type, xml);
    return group ? [{ property, group }] : [];
  });
  return { byTag: groupBy(named, ({ tag }) => withoutPrefix(tag)), nested };
});

/** The tag and the options of each alternative of `group`. A wildcard has none. */
export function alternativeTags({ choice }: Group): (readonly [string, XmlOptions | undefined])[] {
  if (!choice) return [];
  const { byTag, nested } = alternativesOf(choice);
  const own = [...byTag.values()].flat().map(({ tag, field }) => [tag, field.xml] as const);
  return [...own, ...nested.flatMap(({ group }) => alternativeTags(group))];
}

/** The property of the alternative that takes the element; for a wildcard that does, an empty string. */
function takerOf({ choice, xml }: Group, tag: string, markup: Markup, parent: Markup | undefined): string | undefined {
  if (!choice) return allows(xml, markup.namespace) ? "" : undefined;
  const { byTag, nested } = alternativesOf(choice);
  const named = byTag.get(tag)?.find(({ field }) => {
    const namespace = field.xml?.namespace;
    return namespace === undefined ? isAtHome(markup, parent) : namespace === (markup.namespace ?? "");
  });
  return (named?.field ?? nested.find(({ group }) => takerOf(group, tag, markup, parent) !== undefined))?.property;
}

/** Whether `group` takes the element at `cursor`. */
export function takes(group: Group, { name, markup }: Cursor, parent: Markup | undefined): boolean {
  return markup !== undefined && takerOf(group, markup.localName ?? `${name}`, markup, parent) !== undefined;
}

/** Makes the element at `cursor`, which `group` takes, stand for the group's value. */
export function enterGroup(group: Group, cursor: Cursor, parent: Markup | undefined): void {
  const markup = cursor.markup as Markup;
  const property = takerOf(group, markup.localName ?? `${cursor.name}`, markup, parent) as string;
  const mark = group.choice ? { chosen: [markup, property] as const } : { isNamedByTag: true };
  cursor.becomeMarked({ ...markup, nil: false, typeName: undefined, ...mark });
}
