import { writeField } from "../../binding/objects/field-writer.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import type { Writing } from "../../binding/writing.js";
import { isSet } from "../../model/plain-objects.js";
import { type Name, nameOf } from "../../tokens/name.js";
import type { KeptNode, Placement } from "../../tokens/placement.js";
import { type MarkupKept, NO_TEXT, nodesOf, writeKept, writeNode } from "../kept.js";
import { markupPlanOf, type Slot } from "../markup-plan.js";
import { placed } from "./class-name.js";
import { placeAgain, ranksOf } from "./places.js";
import { checkDefault, checkNillable } from "./schema-checks.js";
import { checkElements, writeAttributes } from "./wildcards.js";

/** A field with the name to write it as, or a kept node. */
type Part = { readonly field: Field; readonly value: unknown; readonly name: Name } | KeptNode;

const rankOf = (part: Part): number =>
  ("field" in part ? part.name.placement?.rank : part.rank) ?? Number.MAX_SAFE_INTEGER;

/** Writes the fields of an object for other programs, as they stood in the document that it was read from. */
export function writePlaced(plan: Plan, source: object, kept: MarkupKept | undefined, writing: Writing): void {
  const children = writeStart(plan, source, kept, writing);
  for (let at = 0; at < children.length; at++) {
    const part = children[at] as Part;
    // This frame is on the stack once for each level of nesting, so all other work is in other functions.
    if ("field" in part && part.value !== undefined) part.field.binding.write(part.value, part.name, writing);
    else writePart(part, plan, writing);
  }
  if (kept && !isInOrder(kept, writing)) writeKept(kept, false, plan, writing);
}

/** Whoever edits a document in place keeps it as it stands, and wants only the values. */
function isEdit({ observer }: Writing): boolean {
  return observer?.kept !== undefined;
}

function isInOrder(kept: MarkupKept | undefined, writing: Writing): boolean {
  return kept?.isOrdered === true && kept.group !== undefined && !isEdit(writing);
}

/** Writes what goes in the start tag, and gives the rest. */
function writeStart(plan: Plan, source: object, kept: MarkupKept | undefined, writing: Writing): Part[] {
  const { out, observer } = writing;
  const { written, mixedList, textField, attributeMap, tagLists } = markupPlanOf(plan);
  if (tagLists.length > 1) checkLists(written, source, writing);
  const isOrdered = isInOrder(kept, writing);
  const nodes = isOrdered && plan.resolved.writesKept ? (nodesOf(kept) ?? []) : [];
  const parts = [...fieldsOf(written, source, kept, writing), ...nodes];
  if (plan.resolved.hasForm) {
    for (const part of parts) if ("field" in part && part.value === null) checkNillable(part.field, writing);
  }
  const isAttribute = (part: Part): boolean =>
    "field" in part ? out.writer.goesFirst?.(part.name, false) === true : part.as === "attribute";

  // A schema's object has no class to carry the root's namespace.
  const namespace = !plan.model && out.frame.depth === 1 && !isEdit(writing) ? kept?.own?.namespace : undefined;
  if (namespace && !nodesOf(kept)?.some(({ name }) => name === "xmlns")) out.string(nameOf("xmlns"), namespace);
  if (kept && !isOrdered) writeKept(kept, true, plan, writing);
  for (const part of parts.filter(isAttribute).sort((one, other) => rankOf(one) - rankOf(other))) {
    writePart(part, plan, writing);
  }
  const others = attributeMap?.field.isWritten ? attributeMap.field.get(source) : undefined;
  if (attributeMap && others !== undefined) writeAttributes(attributeMap, others, writing);
  const isMixed = mixedList && (mixedList.shape ?? kept?.shapes?.get(mixedList.field.name.text)) === "children";
  if (isMixed || (isOrdered && textField) || nodes.some(({ as }) => as === "text" || as === "space")) {
    observer?.kept?.(true);
    writeNode(NO_TEXT, out);
    observer?.kept?.(false);
  }
  return parts.filter((part) => !isAttribute(part));
}

function writePart(part: Part, plan: Plan, writing: Writing): void {
  if (!("field" in part)) writeNode(part, writing.out, part.rank);
  else if (part.value !== undefined) part.field.binding.write(part.value, part.name, writing);
  // It was empty, and so absent.
  else if (part.name.placement?.content) writing.out.string(part.name, "");
  else writeField(plan, part.field, undefined, writing);
}

function fieldsOf(slots: readonly Slot[], source: object, kept: MarkupKept | undefined, writing: Writing): Part[] {
  const places = isEdit(writing) ? undefined : kept?.places;
  const parts: Part[] = [];
  // A field that was not there follows the one declared before it, or else goes before the first that was.
  let rank = places && isInOrder(kept, writing) ? firstRank([...places.values()]) - 0.25 : undefined;
  for (const slot of slots) {
    const { field } = slot;
    if (!field.isWritten || slot.isAttributeMap) continue;
    const value = field.get(source);
    if (slot.group && !slot.group.choice) checkElements(slot, value, writing);
    if (writing.out.hasForm) checkDefault(slot, value, writing);
    const shape = slot.shape ?? kept?.shapes?.get(field.name.text);
    const name = shape ? slot.nameIn(shape) : slot.name;
    const place = places?.get(name.text);
    let placement: Placement | undefined = place;
    if (rank !== undefined) {
      // A list that was not there reads as an empty one.
      if (!place && !field.isOptional && isEmptyList(value)) continue;
      const isAttribute = (place?.as ?? name.xml?.as) === "attribute";
      placement = place ? placeAgain(place, value, slot, rank) : isAttribute ? undefined : { rank };
      if (place && !isAttribute) rank = ranksOf(place).at(-1) ?? rank;
    }
    parts.push({ field, value, name: placement ? placed(name, { ...name.placement, ...placement }) : name });
  }
  return parts;
}

/** Refuses an item that a reader would give to an earlier list of children, since nothing stands between the two. */
function checkLists(slots: readonly Slot[], source: object, { out }: Writing): void {
  // The lists that a reader would try first.
  let open: Slot[] = [];
  for (const slot of slots) {
    const { field, members, shape, name } = slot;
    const value = field.isWritten ? field.get(source) : undefined;
    const isList = shape === "children" && members !== undefined;
    const first =
      isList && (Array.isArray(value) || isSet(value))
        ? [...value].find((item) => typeof item === "object")
        : undefined;
    const rival = open.find((each) => each.members?.classes.some(({ type }) => first instanceof type));
    if (rival) {
      const reason = `The first element of this list would be read back into ${rival.field.property}.`;
      throw out.failNext(name, "unserializable", [reason, "Declare one list, or an element between the two."]);
    }
    const isElement = /^(?:element|children)$/.test(name.xml?.as ?? "element");
    if (isElement && value !== undefined && (!isEmptyList(value) || slot.item !== undefined)) open = [];
    if (isList) open.push(slot);
  }
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : isSet(value) && value.size === 0;
}

function firstRank(places: readonly Placement[]): number {
  const ranks = places.filter(({ as }) => as !== "attribute").flatMap((place) => ranksOf(place)[0] ?? []);
  return ranks.length > 0 ? Math.min(...ranks) : 0;
}
