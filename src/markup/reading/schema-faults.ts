// The errors for a document that a schema's class does not allow. The class is as the schema says, so none of them
// advises changing it.
import type { ResolvedObject } from "../../model/classes/resolved.js";
import type { KforError } from "../../text/error.js";
import { nearestName } from "../../text/nearest-name.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import type { XmlOptions } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { withoutPrefix } from "../fit.js";
import { alternativeTags } from "../groups.js";
import type { Slot } from "../markup-plan.js";
import { endOf } from "./class-name.js";
import { undeclaredPrefix } from "./undeclared-prefix.js";

/** The name of an element or an attribute. */
export interface Tag {
  readonly name: string;
  readonly namespace: string | undefined;
  readonly isElement: boolean;
  /** For one in a document: what is wrong with its prefix. */
  readonly prefixFault?: string | undefined;
}

const SKIP_HINT = 'To skip what the schema lacks, pass `unknownFields: "ignore"`.';
const MOST_SHOWN = 12;

/** Whether `object` follows a schema, and refuses what that lacks. */
export function isClosed(object: ResolvedObject): boolean {
  return object.hasForm && object.unknownFields === "error";
}

/** The tag of the token at `cursor`. */
export function tagAt(cursor: Cursor): Tag {
  const { name = "", markup } = cursor;
  return {
    name: markup?.localName ?? name,
    namespace: markup?.namespace ?? "",
    isElement: isElement(cursor),
    prefixFault: undeclaredPrefix(cursor),
  };
}

/** The tags that `slot` takes by name. */
function tagsOf({ field: { name }, group }: Slot): Tag[] {
  const tag = (text: string, { as = "element", namespace }: XmlOptions = {}): Tag[] =>
    as === "element" || as === "attribute"
      ? [{ name: withoutPrefix(text), namespace, isElement: as === "element" }]
      : [];
  if (name.xml?.as !== "children") return tag(name.xmlText, name.xml);
  return group ? alternativeTags(group).flatMap(([text, xml]) => tag(text, xml)) : [];
}

const kindOf = (tag: Tag): string => (tag.isElement ? "element" : "attribute");
const inNamespace = (quoted: string | undefined): string => (quoted ? `in the namespace ${quoted}` : "in no namespace");

/** How `found` differs from the one of `declared` that it seems meant for. */
function nearMiss(found: Tag, declared: readonly Tag[], cursor: Cursor): string | undefined {
  const namesakes = declared.filter(({ name }) => name === found.name);
  const meant = namesakes.find((tag) => tag.isElement === found.isElement) ?? namesakes[0];
  if (!meant) {
    const names = declared.filter((tag) => tag.isElement === found.isElement).map(({ name }) => name);
    const nearest = nearestName(found.name, names);
    return nearest && `Did you mean "${nearest}"?`;
  }
  if (meant.isElement !== found.isElement) return `It must be an ${kindOf(meant)}.`;
  if (meant.namespace === undefined || meant.namespace === found.namespace) return undefined;
  const wanted = inNamespace(meant.namespace && `"${meant.namespace}"`);
  if (found.prefixFault) return `${found.prefixFault} The ${kindOf(found)} must be ${wanted}.`;
  return `It is ${inNamespace(found.namespace && cursor.show(endOf(found.namespace)))}, and must be ${wanted}.`;
}

/** The error for the element, attribute or text at `cursor`, which none of the `slots` of the class `owner` takes. */
export function notInSchema(cursor: Cursor, owner: string, slots: readonly Slot[]): KforError {
  const found = tagAt(cursor);
  const isText = found.name === TEXT_FIELD;
  const reason = `${owner} does not take ${isText ? "text" : `the ${kindOf(found)} ${cursor.show(found.name)}`}.`;
  const miss = isText ? undefined : nearMiss(found, slots.flatMap(tagsOf), cursor);
  return cursor.failAt(cursor.start, "unknown-field", miss ? `${reason} ${miss}` : [reason, SKIP_HINT]);
}

/** The error at `place` for the required `slot` of `owner`, in an element where the tags `skipped` had no field. */
export function missingFromDocument(place: Cursor, owner: string, slot: Slot, skipped: readonly Tag[]): KforError {
  const tags = tagsOf(slot);
  const [first, second] = tags;
  const names = tags.slice(0, MOST_SHOWN).map(({ name }) => `"${name}"`);
  const list = names.join(", ") + (tags.length > MOST_SHOWN ? ", …" : "");
  const needed = second ? `one of the elements ${list}` : first ? `the ${kindOf(first)} ${list}` : "a further element";
  let reason = `${owner} needs ${needed}, which is missing.`;
  for (const found of skipped) {
    const miss = nearMiss(found, tags, place);
    if (!miss) continue;
    reason += ` The ${kindOf(found)} ${place.show(found.name)} was skipped. ${miss}`;
    break;
  }
  return place.fail("missing-field", reason);
}

/** The error for the attribute or the element at `cursor`, in an element that holds a simple value. */
export function notInSimpleValue(cursor: Cursor): KforError {
  const found = tagAt(cursor);
  const reason = `This element holds a single value, so it cannot have the ${kindOf(found)} ${cursor.show(found.name)}.`;
  return cursor.failAt(cursor.start, "unknown-field", reason);
}

/** Refuses any attribute or child of the element at `cursor`, which holds a simple value. Consumes nothing. */
export function refuseMarkup(cursor: Cursor): void {
  const hold = cursor.hold();
  while (cursor.next() === Kind.Text || cursor.markup?.role === "directive");
  const error = cursor.kind === Kind.EndObject ? undefined : notInSimpleValue(cursor);
  cursor.rewind(hold);
  if (error) throw error;
}
