// What an attribute or an element needs done before a binding can read it: a binding knows no prefixes and no defaults.
import { LOCAL_NAME } from "../../../codecs/xml/chars.js";
import { lookUp, prefixOf, XSI } from "../../../codecs/xml/namespaces.js";
import { modelOf } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import { isPlainObject, setKey } from "../../model/plain-objects.js";
import { detach } from "../../text/strings.js";
import type { Type } from "../../tokens/declared-type.js";
import { Kind, type Markup, type Scope, TEXT_FIELD } from "../../tokens/kind.js";
import type { XmlOptions } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { withoutPrefix } from "../fit.js";
import { isAnyElement } from "../groups.js";
import { expandedName } from "../schema/q-name.js";
import { storedItem } from "../types.js";
import { recordOf } from "./collections.js";

/** Whether a field is the attribute `xsi:nil`. */
export function isNilField({ key, xml }: { readonly key: string; readonly xml?: XmlOptions | undefined }): boolean {
  return xml?.namespace === XSI && withoutPrefix(key) === "nil";
}

/** Lets a nil element be read as an object, if the class of `type` has a place for `xsi:nil`. */
export function admitNil(cursor: Cursor, type: Type): void {
  const stored = storedItem(type);
  if (!("class" in stored)) return;
  const { members } = resolveClass(modelOf(stored.class), undefined, DEFAULT_SETTINGS);
  const hasPlace = members.some(isNilField);
  if (hasPlace || isAnyElement(stored.class)) cursor.becomeMarked({ ...(cursor.markup as Markup), nil: false });
}

/** The element at `cursor`; with `text` in it, if it has no content. */
export function withDefault(cursor: Cursor, text: string): Cursor {
  const hold = cursor.hold();
  while (cursor.next() === Kind.String);
  const isEmpty = cursor.kind === Kind.EndObject;
  cursor.rewind(hold);
  if (!isEmpty) return cursor;
  const tokens = cursor.takeTokens();
  tokens.splice(-1, 0, Object.assign(recordOf(Kind.Text, tokens[0]?.valueStart ?? 0, text), { name: TEXT_FIELD }));
  return cursor.fork(tokens);
}

/** The QName `text`, with its namespace in place of its prefix; nothing if it is none, or its prefix is not declared. */
export function expand(text: string, scope: Scope | undefined): string | undefined {
  const prefix = prefixOf(text);
  const namespace = lookUp(scope, prefix);
  const name = prefix ? withoutPrefix(text) : text;
  return LOCAL_NAME.test(name) && (namespace || !prefix) ? expandedName(name, namespace) : undefined;
}

/** The value at `cursor`, with the QNames in its text expanded. `scope` is that of the element around it. */
export function withQNames(cursor: Cursor, scope: Scope | undefined): Cursor {
  const tokens = cursor.takeTokens();
  const scopes = [scope];
  for (const token of tokens) {
    if (token.kind === Kind.Object) scopes.push(token.markup?.scope);
    else if (token.kind === Kind.EndObject) scopes.pop();
    else if (token.kind === Kind.Text || tokens.length === 1) {
      token.text = token.text.replace(/[^ \t\r\n]+/g, (word) => {
        const name = expand(word, scopes.at(-1));
        if (name !== undefined) return name;
        const reason = `Expected a QName whose prefix is declared, found ${cursor.show(word)}.`;
        throw cursor.failAt(token.valueStart, "invalid-value", reason);
      });
    }
  }
  return cursor.fork(tokens);
}

/** Adds to `attributes` a declaration for each prefix that one of `texts` seems to use, as a QName or an XPath does. */
export function declareUsed(attributes: Record<string, string>, texts: readonly unknown[], scope?: Scope): void {
  for (const text of scope ? texts : []) {
    if (typeof text !== "string" || !text.includes(":")) continue;
    for (const [, prefix = ""] of text.matchAll(/(?<![\p{L}\d_.:-])([\p{L}_][\p{L}\d_.-]*):[\p{L}_*]/gu)) {
      const namespace = prefix !== "xml" && lookUp(scope, prefix);
      if (namespace) attributes[`xmlns:${prefix}`] = detach(namespace);
    }
  }
}

/** Gives the plain objects in `value` the declarations that their keys need from `scope`, so that they can be written. */
export function declareInherited(value: unknown, scope: Scope, declared: readonly string[] = []): void {
  if (Array.isArray(value)) for (const item of value) declareInherited(item, scope, declared);
  if (!isPlainObject(value)) return;
  const entries = Object.entries(value);
  const known = [...declared, ...entries.flatMap(([key]) => (prefixOf(key) === "xmlns" ? withoutPrefix(key) : []))];
  const isNeeded = (prefix: string): boolean =>
    !["", "xml", "xmlns", ...known].includes(prefix) && lookUp(scope, prefix) !== undefined;
  const needed = [...new Set(entries.map(([key]) => prefixOf(key)))].filter(isNeeded);
  if (needed.length > 0) {
    // Attributes must come before the other keys.
    for (const [key] of entries) delete value[key];
    for (const prefix of needed) value[`xmlns:${prefix}`] = detach(lookUp(scope, prefix) as string);
    for (const [key, entry] of entries) setKey(value, key, entry);
  }
  for (const [, entry] of entries) declareInherited(entry, scope, [...known, ...needed]);
}
