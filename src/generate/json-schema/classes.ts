// The class for an object's schemas: its base, and its fields.

import { VERSION_FIELD } from "../../model/own-fields.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type ClassDefinition, type Field, lineageOf } from "../model.js";
import { accessOf, annotationsOf, titleOf } from "./annotations.js";
import { unionChoice } from "./choices.js";
import { classTests } from "./class-tests.js";
import { Conjunction, isOnlyReference } from "./conjunction.js";
import { Layout, type Property, signatureOf, tagsOf } from "./layout.js";
import type { Node } from "./node.js";
import { recordOf } from "./other-keys.js";
import type { Place } from "./report.js";
import { familyKeyOf, joinFamily, tagField } from "./tags.js";
import type { Types } from "./types.js";

/** A class, and what it is made of. */
interface Entry {
  readonly definition: ClassDefinition;
  readonly layout: Layout;
  readonly place: Place;
  /** The schema that names it. */
  readonly node: Node | undefined;
  isFilled: boolean;
  /** The schemas whose rules it has, or inherits. */
  ruled?: readonly Node[];
}

/** Makes each class once. */
export class Classes {
  readonly #types: Types;
  readonly #entries = new Map<Node | string, Entry>();
  readonly #nodes = new Map<ClassDefinition, Node>();
  readonly #layouts = new Map<Node, Layout>();

  constructor(types: Types) {
    this.#types = types;
  }

  /** The classes that a schema names. */
  get named(): ClassDefinition[] {
    return [...this.#entries.values()].flatMap(({ node, definition }) => (node ? definition : []));
  }

  get unnamed(): ClassDefinition[] {
    return [...this.#entries.values()].flatMap(({ node, definition }) => (node ? [] : definition));
  }

  /** The schema that names `definition`. */
  nodeOf(definition: ClassDefinition): Node | undefined {
    return this.#nodes.get(definition);
  }

  /** The class for `schemas`: that of one with a name, if the others add nothing to it. */
  of(schemas: Conjunction, place: Place): ClassDefinition {
    const layout = new Layout(schemas);
    const { signature } = layout;
    const node = schemas.nodes.find(
      (each) => each.name !== undefined && !isOnlyReference(each) && this.#layoutOf(each).signature === signature,
    );
    if (!node) {
      const sources = schemas.all("properties").map(({ id }) => id);
      const name = titleOf(schemas.given) ?? place.name;
      return this.#entryOf(`${sources.sort()} ${signature}`, layout, name, undefined).definition;
    }
    const entry = this.#entryOf(node, this.#layoutOf(node), node.name as string, node);
    this.#types.noteUnchecked(schemas, place, [], entry.layout.schemas.parts);
    return entry.definition;
  }

  #layoutOf(node: Node): Layout {
    const layout = this.#layouts.get(node) ?? new Layout(new Conjunction([node]));
    this.#layouts.set(node, layout);
    return layout;
  }

  #entryOf(key: Node | string, layout: Layout, name: string, node: Node | undefined, isAbstract = false): Entry {
    const known = this.#entries.get(key);
    if (known) return known;
    const place = { name, notes: [] };
    // An inline schema's description is on its field.
    const isDescribed = !isAbstract && (node ?? layout.schemas.given[0]?.parent?.key !== "properties");
    const { meta, ...docs } = annotationsOf(isDescribed ? layout.schemas.given.slice(0, 1) : []);
    const definition: ClassDefinition = {
      kind: "class",
      ...docs,
      notes: place.notes,
      name: isAbstract ? `${name} base` : name,
      isAbstract,
      fields: [],
      options: { meta },
    };
    const entry: Entry = { definition, layout, place, node, isFilled: false };
    this.#entries.set(key, entry);
    if (node) this.#nodes.set(definition, node);
    this.#types.later(() => this.#fill(entry));
    return entry;
  }

  /** The class that `entry` can extend: a part of its schemas with a name, or what the branches of a choice share. */
  #baseOf({ layout, node: own, place }: Entry): Entry | undefined {
    const { nodes } = layout.schemas;
    const candidates = nodes.flatMap((node) => {
      const isShared = node.child("oneOf") ?? node.child("anyOf");
      if (node === own || isOnlyReference(node) || !(node.name !== undefined || isShared)) return [];
      const base = this.#layoutOf(node);
      const isPart = base.schemas.nodes.length < nodes.length && base.properties.size > 0 && !base.schemas.values;
      // A member of a family needs a tag, which only a name gives it.
      const isFamily = familyKeyOf(base.schemas) !== undefined;
      return isPart && (isFamily ? own : fits(base, layout)) ? { node, base, rank: Number(isFamily) } : [];
    });
    const [best] = candidates.sort(
      (a, b) => b.rank - a.rank || b.base.schemas.nodes.length - a.base.schemas.nodes.length,
    );
    if (!best) return undefined;
    const { node, base } = best;
    const name = node.name ?? this.#types.unions.nameOf(node) ?? place.name;
    if (unionChoice(base.schemas)) return this.#entryOf(`base ${node.id}`, base, name, undefined, true);
    return this.#entryOf(node, base, name, node.name === undefined ? undefined : node);
  }

  #fill(entry: Entry): void {
    if (entry.isFilled) return;
    entry.isFilled = true;
    const { definition, layout, place, node } = entry;
    const { schemas, properties, others } = layout;
    const types = this.#types;
    const base = this.#baseOf(entry);
    if (base) this.#fill(base);
    definition.base = base?.definition;
    const inherited = base ? lineageOf(base.definition).flatMap(({ fields }) => fields) : [];
    for (const [key, property] of properties) {
      const above = base?.layout.properties.get(key);
      const overrides = inherited.findLast((field) => field.key === key);
      const tags = tagsOf(property.schemas);
      const at = property.schemas.given[0] ?? (schemas.given[0] as Node);
      if (above && signatureOf(above) === signatureOf(property)) continue;
      if (above && overrides && tags && property.isRequired) definition.fields.push(tagField(key, tags, overrides));
      else if (above) types.report.warn(at, place, `What this class adds to its base's \`${key}\` is not checked.`);
      else if (key === TYPE_FIELD || key === VERSION_FIELD)
        types.report.warn(
          at,
          place,
          `\`${key}\` is kfor's own key, so it has no field, and is read only with the option \`api\`.`,
        );
      else if (!property.schemas.isImpossible) definition.fields.push(this.#fieldOf(key, property, place));
      else if (property.isRequired)
        types.report.warn(at, place, `\`${key}\` is required and can have no value. That is not checked.`);
    }
    if (base && base.layout.restSignature !== layout.restSignature) {
      types.report.warn(schemas.given[0] as Node, place, "Other keys are checked as in the base class.");
    }
    if (!base && others.isImpossible) definition.options = { unknownFields: "error", ...definition.options };
    else if (!inherited.some(({ key }) => key === undefined) && !others.isImpossible) {
      const inside = { name: `${place.name} other`, notes: [] };
      const shape = recordOf(layout, inside, types);
      definition.fields.push({
        key: undefined,
        name: "additionalProperties",
        shape,
        optional: true,
        notes: inside.notes,
        options: { flatten: true },
      });
      // Keys that a schema only fails to forbid are unknown ones, so a call's `unknownFields` decides on them.
      if (schemas.all("additionalProperties", "patternProperties", "unevaluatedProperties").length === 0) {
        definition.options = { unknownFields: "keep", ...definition.options };
      }
    }
    const except = base?.layout.schemas.parts ?? [];
    types.noteUnchecked(schemas, place, [], except);
    // An abstract class leaves its rules to its subclasses.
    entry.ruled = base?.ruled ?? [];
    if (!definition.isAbstract) {
      definition.tests = classTests(layout, [...inherited, ...definition.fields], entry.ruled, place, types.report);
      entry.ruled = schemas.parts;
    }
    if (node) joinFamily(definition, node, schemas);
  }

  #fieldOf(key: string, { schemas, isRequired }: Property, owner: Place): Field {
    const place = { name: `${owner.name} ${key}`, notes: [] };
    const { meta, ...docs } = annotationsOf(schemas.given);
    const access = accessOf(schemas.nodes);
    // In OpenAPI, such a property is required in only one direction.
    const optional = !isRequired || (access !== undefined && schemas.nodes[0]?.file.dialect.isOpenApi && "without-api");
    const isPassword = schemas.all("format").some(({ value }) => value === "password");
    const secret = (isPassword && access === "request") || undefined;
    const [tag, other] = tagsOf(schemas) ?? [];
    const common = { key, ...docs, notes: place.notes, options: { access, secret, meta } };
    if (!optional && tag !== undefined && other === undefined) return { ...tagField(key, [tag]), ...common };
    return { ...common, shape: this.#types.of(schemas, place), optional };
  }
}

/** Whether a subclass can add what `layout` says to `base`, and leave all that it inherits as it is, but for a tag. */
function fits(base: Layout, layout: Layout): boolean {
  const isKept = ([key, above]: [string, Property]): boolean => {
    const own = layout.properties.get(key) as Property;
    if (signatureOf(own) === signatureOf(above)) return true;
    const isPlain = above.schemas.all("format").length === 0 && (tagsOf(above.schemas)?.length ?? 2) > 1;
    return own.isRequired && isPlain && tagsOf(own.schemas) !== undefined;
  };
  const forbids = ([key, { schemas }]: [string, Property]): boolean =>
    schemas.isImpossible && !base.properties.has(key);
  const names = (each: Layout): number => each.schemas.all("propertyNames").length;
  return (
    base.restSignature === layout.restSignature &&
    names(base) === names(layout) &&
    [...base.properties].every(isKept) &&
    ![...layout.properties].some(forbids)
  );
}
