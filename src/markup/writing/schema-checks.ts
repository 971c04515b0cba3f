// Refusals of values that would give a document which their schema does not allow.

import type { Field, Plan } from "../../binding/objects/plan.js";
import type { Writing } from "../../binding/writing.js";
import { type ClassModel, modelOfInstance } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import type { ResolvedClass } from "../../model/classes/resolved.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Form } from "../../model/types/traits.js";
import { cached } from "../../text/cached.js";
import { quote } from "../../text/error.js";
import { isMisspelling } from "../../text/nearest-name.js";
import { isBytes } from "../../text/platform.js";
import { writesElements } from "../kept.js";
import type { Slot } from "../markup-plan.js";
import { isNilField } from "../reading/prepare.js";

/** Refuses null for a `field` of a schema's class that takes none. */
export function checkNillable({ binding, name, isOptional }: Field, { out }: Writing): void {
  if (binding.forms & Form.Null) return;
  const reason = `Expected ${binding.label} to write, found null.`;
  throw out.failNext(name, "type-mismatch", [reason, isOptional ? "To leave it out, make it undefined." : ""]);
}

/** Refuses an element that lacks its `text`, where only a nil one may. */
export function checkText({ fields, resolved }: Plan, text: Field, source: object, { out }: Writing): void {
  const nil = text.get(source) === undefined && fields.find((field) => isNilField(field.resolved));
  if (!nil || nil.get(source) === true) return;
  throw out.fail("unserializable", `${resolved.owner}.${text.property} is undefined, and ${nil.property} is not true.`);
}

/** Whether the element for `value` would have no text, though it is not nil. */
function hasNoText(value: unknown): boolean {
  if (value === "") return true;
  if (typeof value !== "object" || value === null || isPlainObject(value)) return false;
  if (Array.isArray(value) || isBytes(value)) return value.length === 0;
  const model = modelOfInstance(value);
  const text = model && resolveClass(model, undefined, DEFAULT_SETTINGS).fields.find(({ xml }) => xml?.as === "text");
  return text !== undefined && hasNoText(Reflect.get(value, text.property));
}

/** Refuses an empty `value`, or an empty item of it, where an empty element stands for something else. */
export function checkDefault({ name, items }: Slot, value: unknown, { out }: Writing): void {
  if (!name.xml?.default || !(items && Array.isArray(value) ? value : [value]).some(hasNoText)) return;
  throw out.failNext(
    name,
    "unserializable",
    `An empty element would be read as its default, ${quote(name.xml.default)}.`,
  );
}

/** Refuses an instance of `model`, which follows a schema, where the document would by mistake not follow that. */
export function checkPlace(model: ClassModel, { ancestors, options, out, observer }: Writing): void {
  const isRoot = out.frame.depth === 0;
  const isInPlain = options.type === undefined && !out.isApi && isPlainObject(ancestors[0]);
  // Only XML has a style, and its writers alone put attributes first.
  if (!(isRoot || isInPlain) || observer || !out.writer.goesFirst) return;
  const { style } = options as { style?: string };
  const isOwn = !writesElements(out);
  const reason = `${model.name.text} follows a schema, and this document would not.`;
  if (isRoot) {
    if (isOwn && !style) throw out.fail("misuse", [reason, 'Give the option `type`, or `style: "elements"`.']);
    return;
  }
  // A whole document may go in an envelope. Only its class knows the tag of a part.
  const isMeant = isOwn ? style !== undefined : model.options.xml?.root !== undefined;
  if (isMeant || ancestors.slice(0, -1).some((each) => !isPlainObject(each) && !Array.isArray(each))) return;
  const hint =
    "The root is a plain object, as a spread makes. Build it with its class, as in `new Root({ ...root })`. " +
    'For kfor\'s own XML, pass `style: "own"`.';
  throw out.fail("misuse", [reason, hint]);
}

const isUnset = (value: unknown): boolean => value === undefined || (Array.isArray(value) && value.length === 0);

const propertiesOf = /* @__PURE__ */ cached(
  ({ members }: ResolvedClass) => new Set(members.map(({ property }) => property)),
);

/**
 * Refuses a property that misspells a field which has no value. The compiler lets one through in a spread, and the
 * document would be valid without it.
 */
export function checkSpelling({ resolved }: Plan, source: object, { out }: Writing): void {
  const properties = propertiesOf(resolved as ResolvedClass);
  const values = source as Record<string, unknown>;
  for (const key in values) {
    if (properties.has(key) || values[key] === undefined || key.startsWith("_")) continue;
    const meant = [...properties].find((each) => isMisspelling(key, each) && isUnset(values[each]));
    if (meant === undefined) continue;
    throw out.fail("unknown-field", `${resolved.owner} has no property ${quote(key)}. Did you mean ${quote(meant)}?`);
  }
}
