import { namespaceOf, prefixOf } from "../../../codecs/xml/namespaces.js";
import { peekField } from "../../binding/look-ahead.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import { Kind, type Markup } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isElement, type TokenData } from "../../tokens/reading/token-data.js";
import { isAtHome, looseName, withoutPrefix } from "../fit.js";
import { concreteClasses, type Members } from "../types.js";

/** Whether two names differ at most in letter case. */
export function isAlike(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

function classCalled({ classes }: Members, name: string): ClassModel | undefined {
  for (const model of classes) {
    const found = model.findInFamily(name);
    if (found) return found;
  }
  return undefined;
}

/** The name, such as `o:a`, of the class that is `localName` in the element's namespace, whatever the prefix there. */
function prefixedClassOf(members: Members, localName: string, markup: Markup): string | undefined {
  for (const { name, options } of concreteClasses(members)) {
    for (const each of [name.text, ...(options.aliases ?? [])]) {
      const prefix = prefixOf(each);
      if (prefix === "" || withoutPrefix(each) !== localName) continue;
      if ((options.xml?.namespace ?? namespaceOf(markup.scope, prefix)) === markup.namespace) return each;
    }
  }
  return undefined;
}

/**
 * The name of the member class that the tag of `token` gives. An element from another namespace than its parent's
 * counts if that is the class's; and with `takesOtherNamespaces`, if the class has none.
 */
export function classNamedBy(
  members: Members,
  token: Readonly<TokenData>,
  parent: Markup | undefined,
  takesOtherNamespaces: boolean,
  ignoresCase = false,
): string | undefined {
  const { markup, name: tag } = token;
  if (markup?.role !== "element" || tag === undefined) return undefined;
  let name = markup.localName ?? tag;
  let model = classCalled(members, name);
  if (markup.namespace !== undefined && (!model || markup.localName !== undefined)) {
    const prefixed = prefixedClassOf(members, name, markup);
    if (prefixed !== undefined) return prefixed;
  }
  if (!model && ignoresCase) {
    model = concreteClasses(members).find((each) => isAlike(each.name.text, name));
    name = model?.name.text ?? name;
  }
  const { namespace, form } = model?.options.xml ?? {};
  if (!model || (isAtHome(markup, parent) && !form)) return model && name;
  return (namespace === undefined ? takesOtherNamespaces : namespace === markup.namespace) ? name : undefined;
}

/** Whether the element at `token` has an `xsi:type` that names one of `members`. */
export function hasMemberType(members: Members, { markup }: Readonly<TokenData>): boolean {
  return markup?.typeName !== undefined && classCalled(members, markup.typeName) !== undefined;
}

/** Makes the element at `cursor` say that it is of the class `name`, unless it says more. */
export function nameByTag(cursor: Cursor, name: string): void {
  const markup = cursor.markup as Markup;
  cursor.becomeMarked({ ...markup, typeName: markup.typeName ?? name, isNamedByTag: true });
}

/** Whether an instance of just `model`, which needs nothing to name its class, could have a child of this name. */
function mayHaveChild(model: ClassModel, name: string): boolean {
  const { discriminator, tagAsKey } = model.options;
  const candidates = discriminator !== undefined || tagAsKey ? model.family() : model.isConcrete ? [model] : [];
  const isCalled = (given: string): boolean => looseName(given) === looseName(name);
  return candidates.some(
    (each) =>
      (tagAsKey && each.answersTo(name, true)) ||
      resolveClass(each, undefined, DEFAULT_SETTINGS).members.some(({ prefix, key, aliases }) =>
        [prefix[0] ?? key, ...aliases].some(isCalled),
      ),
  );
}

/** Whether the element at `cursor`, which has the name of a list, stands around its items rather than is one. */
export function wrapsTags(cursor: Cursor, members: Members, ignoresCase: boolean): boolean {
  const { markup } = cursor;
  if (markup?.typeName !== undefined || markup?.nil) return false;
  let isEmpty = true;
  const found = peekField(cursor, (token) => {
    isEmpty &&= token.markup?.role === "directive" || (token.kind === Kind.Text && token.text.trim() === "");
    const name = classNamedBy(members, token, markup, true, ignoresCase);
    return name !== undefined && !members.classes.some((model) => mayHaveChild(model, name));
  });
  // With nothing to name its class, an empty element could not be an item.
  const [first, second] = members.classes;
  const needsName = second ? !members.areUntagged : !first?.isConcrete;
  return found !== undefined || (isEmpty && !members.takesText && needsName);
}

/** Whether the element at `cursor` has nothing but text. */
export function holdsOnlyText(cursor: Cursor): boolean {
  if (!isElement(cursor) || cursor.markup?.typeName !== undefined || cursor.markup?.nil) return false;
  return !peekField(cursor, ({ kind, markup }) => kind !== Kind.Text && markup?.role !== "directive");
}
