// Which fields a content model becomes. An element is a field, and a choice of elements is one. What repeats as a group
// is one list, since fields of their own would lose its order.
import {
  distinct,
  type GroupParticle,
  isLeaf,
  keyOf,
  type Leaf,
  leavesOf,
  mayBeEmpty,
  overlap,
  type Particle,
} from "./particles.js";

/** What one field takes. */
export interface Place {
  readonly particle: Particle;
  readonly leaves: readonly Leaf[];
  readonly isList: boolean;
  /** The optional groups around it, the outermost first. */
  readonly context: readonly object[];
  /** It is there whenever those groups are. */
  readonly isNeeded: boolean;
}

/** Which places may be filled together. */
export type Presence =
  | { readonly place: Place; readonly isOptional: boolean }
  | { readonly kind: GroupParticle["kind"]; readonly parts: readonly Presence[]; readonly isOptional: boolean };

export interface Layout {
  readonly places: readonly Place[];
  readonly presence: Presence | undefined;
}

/** Whether `particle` matches one element at most. */
export function isSingle(particle: Particle): boolean {
  return particle.max === 1 && (isLeaf(particle) || (particle.kind === "choice" && particle.parts.every(isSingle)));
}

/** One place for all of `particle`. */
export function placeOf(particle: Particle, context: readonly object[] = []): Place {
  const leaves = distinct(leavesOf(particle));
  return { particle, leaves, isList: !isSingle(particle), context, isNeeded: !mayBeEmpty(particle) };
}

function whole(place: Place): Layout {
  return { places: [place], presence: { place, isOptional: !place.isNeeded } };
}

function spread(particle: Particle, outer: readonly object[]): Layout {
  if (isLeaf(particle) || particle.max > 1 || isSingle(particle)) return whole(placeOf(particle, outer));
  const { kind, parts, min } = particle;
  const context = min === 0 ? [...outer, particle] : outer;
  const layouts = parts.map((part) => spread(part, kind === "choice" ? [...context, {}] : context));
  const presences = layouts.flatMap(({ presence }) => presence ?? []);
  if (kind === "sequence") {
    return {
      places: layouts.flatMap(({ places }) => places),
      presence: { kind, parts: presences, isOptional: min === 0 },
    };
  }
  const merged = merge(layouts.map(({ places }) => places));
  if (!merged) return whole(placeOf(particle, outer));
  const renamed = (presence: Presence): Presence =>
    "place" in presence
      ? { ...presence, place: merged.get(signatureOf(presence.place)) as Place }
      : { ...presence, parts: presence.parts.map(renamed) };
  return { places: [...merged.values()], presence: { kind, parts: presences.map(renamed), isOptional: min === 0 } };
}

function signatureOf({ leaves, isList, particle }: Place): string {
  return `${leaves.map(keyOf).join(" ")} ${isList && (isLeaf(particle) ? particle.max : particle.node.offset)}`;
}

/** The places of a choice's branches, each once, in an order that suits every branch; nothing if there is no such order. */
function merge(branches: readonly (readonly Place[])[]): Map<string, Place> | undefined {
  const queues = branches.map((places) => places.map((place) => [signatureOf(place), place] as const));
  const merged = new Map<string, Place>();
  while (queues.some((queue) => queue.length > 0)) {
    const isAwaited = (signature: string): boolean =>
      queues.some((queue) => queue.findLastIndex(([each]) => each === signature) > 0);
    const next = queues.map(([first]) => first).find((first) => first && !isAwaited(first[0]));
    if (!next) return undefined;
    const [signature, place] = next;
    const taken = queues.filter(([first]) => first?.[0] === signature).map((queue) => queue.shift());
    merged.set(signature, taken.length > 1 ? { ...place, context: [{}], isNeeded: false } : place);
  }
  return merged;
}

/** The first place whose elements a reader could give to an earlier one, as it takes the next that fits. */
export function firstAmbiguous(places: readonly Place[]): Place | undefined {
  return places.find((later, end) => {
    const comesWith = ({ isNeeded, context }: Place): boolean =>
      isNeeded && context.every((each, at) => later.context[at] === each);
    for (let at = end - 1; at >= 0; at--) {
      const earlier = places[at] as Place;
      const isRival = earlier.leaves.some((leaf) => later.leaves.some((other) => overlap(leaf, other)));
      if (isRival && (earlier.isList || !comesWith(earlier))) return true;
      if (comesWith(earlier)) return false;
    }
    return false;
  });
}

/** The fields of a content model. Where those could not tell which element is whose, all is one list. */
export function layoutOf(particle: Particle | undefined): Layout {
  if (!particle) return { places: [], presence: undefined };
  const layout = spread(particle, []);
  return firstAmbiguous(layout.places) ? whole(placeOf(particle)) : layout;
}

/** `presence` for `xs.content`. */
export function spellPresence(presence: Presence, nameOf: (place: Place) => string, isWhole = true): string {
  const mark = presence.isOptional ? "?" : "";
  if ("place" in presence) return nameOf(presence.place) + mark;
  const parts = presence.parts
    .map((part) => spellPresence(part, nameOf, false))
    .join(presence.kind === "choice" ? " | " : ", ");
  return isWhole && !mark ? parts : `(${parts})${mark}`;
}

/** What `presence` says beyond which fields are required. */
export function dependenciesIn(presence: Presence | undefined): Presence | undefined {
  if (!presence || "place" in presence) return undefined;
  const isFree = (part: Presence): boolean =>
    "place" in part ? part.isOptional : part.kind === "sequence" && part.parts.every(isFree);
  if (presence.kind === "choice" || presence.isOptional) return isFree(presence) ? undefined : presence;
  const parts = presence.parts.flatMap((part) => dependenciesIn(part) ?? []);
  return parts.length > 1 ? { ...presence, parts } : parts[0];
}

/** `particle` for `xs.content`. */
export function spellParticle(particle: Particle, nameOf: (leaf: Leaf) => string, isWhole = true): string {
  const { min, max } = particle;
  const bounds = `{${min}${min === max ? "" : `,${Number.isFinite(max) ? max : ""}`}}`;
  const mark = { "{1}": "", "{0,1}": "?", "{0,}": "*", "{1,}": "+" }[bounds] ?? bounds;
  if (isLeaf(particle)) return nameOf(particle) + mark;
  const parts = particle.parts
    .map((part) => spellParticle(part, nameOf, false))
    .join(particle.kind === "choice" ? " | " : ", ");
  return isWhole && !mark ? parts : `(${parts})${mark}`;
}

/** How many elements `particle` takes, if it takes its elements in any order. */
export function countsOf(particle: Particle): readonly [min: number, max: number] | undefined {
  const { min, max } = particle;
  if (isLeaf(particle) || isSingle({ ...particle, max: 1 })) return [mayBeEmpty(particle) ? 0 : min, max];
  // Whether one round can be any one of its elements, alone.
  const takesEachAlone = (each: Particle): boolean =>
    each.min <= 1 &&
    (isLeaf(each) || (each.parts.every(takesEachAlone) && (each.kind === "choice" || each.parts.every(mayBeEmpty))));
  if (max === Number.POSITIVE_INFINITY && takesEachAlone(particle)) return [mayBeEmpty(particle) ? 0 : 1, max];
  return undefined;
}
