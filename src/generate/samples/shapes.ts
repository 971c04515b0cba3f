// From a summary of values to types and classes.
import { VERSION_FIELD } from "../../model/own-fields.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type ClassDefinition, type Field, named, partsOf, type Shape } from "../model.js";
import { pascalCase, singular } from "../names.js";
import type { Objects, Values } from "./values.js";

const ANY: Shape = { kind: "any" };

/** Where a value stands: its key, and the name of what holds it. */
interface Place {
  readonly name: string;
  readonly owner: string;
}

/** Makes the type of each place. Equal shapes share a class. */
export class Shapes {
  readonly #byObjects = new Map<Objects, ClassDefinition>();
  readonly #bySignature = new Map<string, ClassDefinition>();
  /** For each class with no name of its own, the places that it stands at. */
  readonly #places = new Map<ClassDefinition, Place[]>();
  readonly #ids = new Map<unknown, number>();

  of(values: Values, place: Place): Shape {
    const { items, objects, classes, hasNull, hasOthers } = values;
    const scalars = values.scalars.shapes();
    if (!scalars || hasOthers) return ANY;
    const inside = { ...place, name: singular(place.name) };
    const members = [...scalars, ...[...classes].map((each) => named(this.#classOf(each, place)))];
    if (objects?.entries) members.push({ kind: "record", inner: this.of(objects.entries, inside) });
    else if (objects) members.push(named(this.#classOf(objects, place)));
    if (items) members.push({ kind: "list", inner: this.of(items, inside) });
    const [first, second] = members;
    if (!first) return ANY;
    // A day could not be told from the other members.
    const told = members.map((each): Shape => (each.kind === "code" ? { kind: "string" } : each));
    const inner: Shape = second
      ? { kind: "union", members: told, by: objects && !(objects.entries && classes.size === 0) ? "anyOf" : undefined }
      : first;
    return hasNull ? { kind: "nullable", inner } : inner;
  }

  #classOf(objects: Objects, place: Place): ClassDefinition {
    const known = this.#byObjects.get(objects);
    if (known) return known;
    const { className, count } = objects;
    const definition: ClassDefinition = {
      kind: "class",
      name: className?.replace(/^.*\.(?=.)/, "") ?? place.name,
      nameInFiles: className,
      fields: [],
      options: { version: objects.version || undefined },
    };
    this.#byObjects.set(objects, definition);
    for (const [key, values] of objects.fields) {
      if (key === TYPE_FIELD || key === VERSION_FIELD) continue;
      const shape = this.of(values, { name: key, owner: definition.name });
      definition.fields.push({
        key,
        shape: values.count === 0 ? { kind: "string" } : shape,
        optional: values.count < count,
      });
    }
    if (className !== undefined) return definition;
    const signature = JSON.stringify(definition.fields.map((field) => this.#signatureOf(field)).sort());
    const shared = this.#bySignature.get(signature) ?? definition;
    this.#bySignature.set(signature, shared);
    this.#byObjects.set(objects, shared);
    this.#places.set(shared, [...(this.#places.get(shared) ?? []), place]);
    return shared;
  }

  #signatureOf({ key, optional, shape }: Field): string {
    const spell = (each: Shape): string => {
      if (each.kind !== "named") return `${each.kind}(${partsOf(each).map(spell)})`;
      if (!this.#ids.has(each.definition)) this.#ids.set(each.definition, this.#ids.size);
      return `${this.#ids.get(each.definition)}`;
    };
    return JSON.stringify([key, optional, spell(shape)]);
  }

  /** Every class. Those that would have one name get that of their owner before it, but for the outermost. */
  finish(): ClassDefinition[] {
    const all = [...new Set(this.#byObjects.values())];
    const claims = (definition: ClassDefinition): number =>
      this.#places.get(definition)?.length ?? Number.MAX_SAFE_INTEGER;
    const [root] = all;
    const ordered = all.toSorted((a, b) => Number(b === root) - Number(a === root) || claims(b) - claims(a));
    const taken = new Set<string>();
    for (const definition of ordered) {
      const [place] = this.#places.get(definition) ?? [];
      if (place && taken.has(pascalCase(place.name))) definition.name = `${place.owner} ${place.name}`;
      taken.add(pascalCase(definition.name));
    }
    return ordered;
  }
}
