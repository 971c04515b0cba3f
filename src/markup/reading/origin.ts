import type { Field, Plan } from "../../binding/objects/plan.js";
import { detach } from "../../text/strings.js";
import { groupNodes } from "../../tokens/grouping.js";
import type { Markup } from "../../tokens/kind.js";
import type { ClassPlacement, KeptNode, Placement } from "../../tokens/placement.js";
import { withoutPrefix } from "../fit.js";
import type { MarkupKept } from "../kept.js";
import type { ListShape } from "../markup-plan.js";
import { ranksOf } from "../writing/places.js";
import { withoutLayout } from "./nodes.js";
import type { Place } from "./values.js";

/**
 * Notes how an object stood in someone else's XML, where its declaration would write it another way: namespaces, and
 * what named its class. Where unknown fields are kept, so are the place and the spelling of every field.
 */
export class Origin {
  /** By the name of the field. */
  readonly places = new Map<string, Place>();
  /** The runs of text that no field takes, and the space between elements. */
  runs: KeptNode[] = [];
  #shapes: Map<string, ListShape> | undefined = undefined;
  discriminator: Placement | undefined = undefined;
  /** The reader gave space as text, as it does under `xml:space="preserve"`. */
  hasSpaceAsText = false;
  #hasText = false;
  readonly #plan: Plan;
  readonly #markup: Markup;
  readonly #tag: string;

  /** `markup` and `tag` are the object's own. */
  constructor(plan: Plan, markup: Markup, tag: string) {
    this.#plan = plan;
    this.#markup = markup;
    this.#tag = tag;
  }

  note({ name }: Field, place: Place): void {
    this.places.set(name.text, { ...this.places.get(name.text), ...place });
  }

  noteShape({ name }: Field, shape: ListShape): void {
    this.#shapes ??= new Map();
    this.#shapes.set(name.text, shape);
  }

  /** Gives the runs of text to `field`, and returns their place. */
  placeText({ name }: Field): Place {
    const content = this.runs.filter(({ as }) => as === "text");
    const place = { rank: content[0]?.rank, content };
    if (content.length > 0) {
      this.runs = this.runs.filter(({ as }) => as !== "text");
      this.places.set(name.text, place);
      this.#hasText = true;
    }
    return place;
  }

  /** Adds what it has noted to `kept`. `read` are the fields that were there; `hasElements`, that any child was one. */
  finish(
    kept: MarkupKept | undefined,
    read: readonly Field[],
    hasElements: boolean,
    keepsAll: boolean,
  ): MarkupKept | undefined {
    const { places, runs } = this;
    const shapes = this.#shapes;
    const { namespace } = this.#markup;
    // Unknown fields that hold our own markup are kept only as fields, and have no place.
    const isOrdered = keepsAll && (kept === undefined || kept.group !== undefined);
    if (!isOrdered) for (const [name, place] of places) if (ranksOf(place).length > 0) places.delete(name);
    const isUnqualified = namespace !== undefined && read.some((field) => this.#isUnqualified(field));
    for (const field of isUnqualified && !isOrdered ? read : []) {
      const { as = "element", namespace: declared } = field.name.xml ?? {};
      const isNoted =
        places.get(field.name.text)?.namespace !== undefined || shapes?.get(field.name.text) === "children";
      if (as === "element" && declared === undefined && !isNoted)
        this.note(field, { namespace: detach(`${namespace}`) });
    }
    const own = this.#own(isUnqualified, hasElements, isOrdered);
    if (!own && !shapes && !isOrdered && places.size === 0) return kept;
    if (!isOrdered) return { fields: [], ...kept, own, shapes, places };
    const others = kept?.fields.filter(({ as }) => as !== "text") ?? [];
    const fields = [...others, ...(this.#hasText || (this.hasSpaceAsText && hasElements) ? runs : withoutLayout(runs))];
    return { fields, group: groupNodes, own, shapes, places, isOrdered };
  }

  #isUnqualified({ name }: Field): boolean {
    const place = this.places.get(name.text);
    const isBare = (each: Placement): boolean => each.namespace === "" && each.as !== "attribute";
    return place !== undefined && (place.namespace === undefined ? place.items?.some(isBare) === true : isBare(place));
  }

  #own(isUnqualified: boolean, hasElements: boolean, keepsAll: boolean): ClassPlacement | undefined {
    const { role, type, isNamedByTag, localName, namespace = "" } = this.#markup;
    const { model } = this.#plan;
    // Under a default namespace, each unqualified child would have to undo it.
    const keepsPrefix = localName !== undefined && (keepsAll || isUnqualified);
    const tag = keepsPrefix || model?.answersTo(this.#tag) ? this.#tag : withoutPrefix(this.#tag);
    const own: ClassPlacement = {};
    if (type) own.type = { name: detach(type.name), namespace: detach(type.namespace) };
    if (isUnqualified || keepsPrefix) own.home = isUnqualified ? "" : detach(namespace);
    if (isNamedByTag) {
      own.name = tag;
      own.namespace = detach(namespace);
      own.isNamedByTag = !type || model?.answersTo(this.#tag) || model?.answersTo(withoutPrefix(tag));
    } else if (role !== "element" && (hasElements || namespace !== "" || role === "foreignRoot")) {
      // Any other root may be of our own writing, which has no namespace and may have an old name.
      if (tag !== model?.name.text) own.root = tag;
      if (namespace !== (model?.options.xml?.namespace ?? "")) own.namespace = detach(namespace);
    }
    const isNoted = Object.keys(own).length > 0;
    if (this.discriminator && (isNoted || keepsAll)) own.discriminatorStood = this.discriminator;
    return isNoted || own.discriminatorStood ? own : undefined;
  }
}
