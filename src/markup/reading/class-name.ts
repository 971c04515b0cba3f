import type { ClassModel } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import { traitsOf } from "../../model/types/traits.js";
import { quote } from "../../text/error.js";
import { Kind, type Markup } from "../../tokens/kind.js";
import type { ClassForm, SpeltName } from "../../tokens/placement.js";
import type { Cursor, TokenSource } from "../../tokens/reading/cursor.js";
import { formOf, isSameName, markupClassOf, withSubclasses } from "../class-forms.js";
import { withoutPrefix } from "../fit.js";
import { expandedName } from "../schema/q-name.js";
import { isScalar } from "../types.js";
import { isAlike } from "./tags.js";
import { undeclaredPrefix } from "./undeclared-prefix.js";

/** For each document whose root is known: the namespace of the root's class, and the one that the root is in. */
const roots = /* @__PURE__ */ new WeakMap<TokenSource, readonly [declared: string | undefined, found: string]>();

/** The name of the class that the start of the object at `cursor` gives, where one of `models` is declared. */
export function classNameOf(cursor: Cursor, models: readonly ClassModel[]): string | undefined {
  const { className, markup } = cursor;
  if (markup === undefined) return className;
  const [first] = models;
  if (first && markupClassOf(first).isAnyElement) return first.name.text;
  if (className === undefined) return markup.type ? nameOfType(cursor, markup, models) : markup.typeName;
  if (markup.role !== "element" && models.some(statesRoot)) {
    const root = rootAmong(cursor, className, markup, models);
    if (root) return markup.type ? nameOfType(cursor, markup, [root]) : root.name.text;
  }
  const find = (name: string): ClassModel | undefined => models.map((each) => each.findInFamily(name)).find(Boolean);
  const known = [className, markup.localName ?? className].find(find);
  roots.set(cursor.source, [((known && find(known)) || first)?.options.xml?.namespace, markup.namespace ?? ""]);
  if (markup.type) return nameOfType(cursor, markup, models);
  // The tag of someone else's root counts only if it is known.
  const saysNothing = markup.role === "foreignRoot" || models.some((model) => namesFamily(model, className));
  return markup.typeName ?? known ?? (saysNothing ? undefined : className);
}

/** Whether `tag` is the name of an abstract class, `model` or one above it, whose discriminator says the rest. */
function namesFamily(model: ClassModel, tag: string): boolean {
  const isCalled = (each: ClassModel): boolean => isAlike(each.name.text, tag) || each.answersTo(tag);
  return model.relatives().some((each) => each.options.abstract && each.sharesTagWith(model) && isCalled(each));
}

function statesRoot({ options: { xml } }: ClassModel): boolean {
  return (xml?.form ?? xml?.root) !== undefined;
}

/** The class whose root element this is. Gives nothing for a root that may be of our own writing, or of another class. */
function rootAmong(cursor: Cursor, tag: string, markup: Markup, models: readonly ClassModel[]): ClassModel | undefined {
  const candidates = withSubclasses(models).filter(statesRoot);
  const rootOf = (model: ClassModel): SpeltName => (formOf(model) as ClassForm).root;
  const matching = candidates.filter((model) => isSameName(rootOf(model), tag, markup.namespace));
  // Subclasses inherit a root, and come after the class that states it.
  const found = matching.find((model) => !matching.some((other) => model.type.prototype instanceof other.type));
  const mayBeOwn = markup.role === "root" && !markup.namespace && models.some((model) => model.findInFamily(tag));
  if (found && mayBeOwn && !found.answersTo(tag) && isOwnRoot(cursor)) return undefined;
  if (found || mayBeOwn || !models.every(statesRoot)) return found;
  throw wrongRoot(cursor, tag, markup, candidates.map(rootOf));
}

/** Whether the root at `cursor` has a member of our own XML. Consumes nothing. */
function isOwnRoot(cursor: Cursor): boolean {
  const hold = cursor.hold();
  while (cursor.next() <= Kind.Text);
  const isOwn = cursor.kind <= Kind.Collection && cursor.markup === undefined;
  cursor.rewind(hold);
  return isOwn;
}

/** Messages cut long text short, and it is the ends of namespaces that differ. */
export const endOf = (namespace: string): string => (namespace.length > 40 ? `…${namespace.slice(-39)}` : namespace);

/** The error for a root called `tag` that is none of the `expected`. */
export function wrongRoot(cursor: Cursor, tag: string, markup: Markup, expected: readonly SpeltName[]): Error {
  const { namespace } = markup;
  const alike = expected.filter(({ name }) => withoutPrefix(name) === withoutPrefix(tag));
  const spell = (root: SpeltName): string => `<${root.name}>${alike[0] ? ` in ${quote(endOf(root.namespace))}` : ""}`;
  const names = [...new Set((alike[0] ? alike : expected).map(spell))];
  const fault = undeclaredPrefix(cursor, markup);
  const place = fault ? `. ${fault}` : ` in ${namespace ? cursor.show(endOf(namespace)) : "no namespace"}.`;
  const reason = `Expected the root ${names.slice(0, 8).join(" or ")}${names.length > 8 ? " or …" : ""}, found ${cursor.show(tag)}${place}`;
  return cursor.fail("class-mismatch", reason);
}

/** The class that `xsi:type` names. A type of another namespace than the class's gets a name that no class has. */
function nameOfType(cursor: Cursor, markup: Markup, models: readonly ClassModel[]): string | undefined {
  const { namespace } = markup.type as SpeltName;
  const name = markup.typeName as string;
  const [first, second] = models;
  if (first && formOf(first)) {
    const isIt = (model: ClassModel): boolean => isSameName((formOf(model) as ClassForm).type, name, namespace);
    const found = withSubclasses(models).find((model) => formOf(model) && isIt(model));
    if (found) return found.name.text;
    // As for a scalar, a narrower type of the same value changes nothing.
    if (!second && isValue(first)) return first.name.text;
  }
  const named = models.map((model) => model.findInFamily(name)).find(Boolean);
  const declared = named?.options.xml?.namespace;
  if (named && formOf(named)) return expandedName(`${namespace ? "" : "{}"}${name}`, namespace);
  if (declared === undefined || declared === namespace) return name;
  // Classes go with a root that is in another namespace than its own class's, such as that of another version.
  const [ofRoot, foundRoot] = roots.get(cursor.source) ?? [declared, markup.namespace];
  return namespace === "" || (namespace === foundRoot && (ofRoot ?? declared) === declared)
    ? name
    : expandedName(name, namespace);
}

/** Whether `model` is one text with attributes, and has no subclasses. */
function isValue(model: ClassModel): boolean {
  const { members } = resolveClass(model, undefined, DEFAULT_SETTINGS);
  const hasText = members.some(({ xml, type }) => xml?.as === "text" && isScalar(traitsOf(type).forms));
  return hasText && model.declaration.subclasses.length === 0;
}
