// From schemas to types. Unions are left as the schemas have them, and unions.ts makes them readable.
import { isLiteral } from "../../model/plain-objects.js";
import {
  type AliasDefinition,
  Code,
  type ConstantDefinition,
  type Definition,
  imported,
  type Literal,
  named,
  type Shape,
} from "../model.js";
import { singular } from "../names.js";
import { annotationsOf } from "./annotations.js";
import { branchNames, unionChoice } from "./choices.js";
import { Classes } from "./classes.js";
import { Conjunction, isOnlyReference, KINDS, type Kind, kindOf, UNCHECKED } from "./conjunction.js";
import { Layout } from "./layout.js";
import type { Node } from "./node.js";
import { recordOf } from "./other-keys.js";
import { type Place, Report } from "./report.js";
import { lengthsOf, numberOf, stringOf } from "./scalars.js";
import { ANY, hasFacets, NEVER, NULL, Unions } from "./unions.js";

const LONGEST_INLINE_ENUM = 60;

const ARE_DISTINCT: ConstantDefinition = {
  kind: "constant",
  name: "areDistinct",
  value: new Code(
    "(items: unknown[]): boolean => new Set(items.map((item) => ",
    imported("json"),
    ".stringify(item))).size === items.length",
  ),
};

/** Makes the type of each schema, and the definitions that those need. */
export class Types {
  readonly report = new Report();
  readonly unions = new Unions(this.report);
  readonly classes: Classes = new Classes(this);
  readonly #aliases = new Map<Node, AliasDefinition>();
  readonly #aliasNames = new Set<string>();
  readonly #enums = new Map<string, AliasDefinition>();
  /** The work that is put off, so that a schema may hold itself and a long chain needs no deep stack. */
  readonly #waiting: (() => void)[] = [];
  /** The signatures of the schemas whose types are being made. */
  readonly #open = new Set<string>();
  readonly #nonObject: AliasDefinition = {
    kind: "alias",
    name: "NonObject",
    doc: "A schema that has `properties` and no `type` also allows these.",
    shape: {
      kind: "union",
      members: [{ kind: "string" }, { kind: "number" }, { kind: "boolean" }, { kind: "list", inner: ANY }, NULL],
    },
  };

  later(work: () => void): void {
    this.#waiting.push(work);
  }

  /** Does the work that was put off, and gives every definition. Those that a schema names come first. */
  finish(): Definition[] {
    for (const work of this.#waiting) work();
    return [...this.classes.named, ...this.#aliases.values(), ...this.classes.unnamed, ...this.#enums.values()];
  }

  /** The definition for a schema that has a name. */
  definitionOf(node: Node): Definition {
    const schemas = new Conjunction([node]);
    return isClass(schemas) && !isOnlyReference(node) ? this.classes.of(schemas, placeOf(node)) : this.#aliasOf(node);
  }

  #aliasOf(node: Node): AliasDefinition {
    const known = this.#aliases.get(node);
    if (known) return known;
    const place = placeOf(node);
    const { doc, deprecated } = annotationsOf([node]);
    const alias: AliasDefinition = { kind: "alias", ...place, doc, deprecated, shape: ANY };
    this.#aliases.set(node, alias);
    this.#aliasNames.add(place.name);
    this.later(() => {
      const schemas = new Conjunction([node]);
      // Of two that refer to each other and say no more, neither may be the other's alias.
      const others = schemas.nodes.filter((other) => !new Conjunction([other]).nodes.includes(node));
      alias.shape = this.#reused(schemas, others) ?? this.#made(schemas, place);
    });
    return alias;
  }

  /** The type of the values that `schemas` allow. */
  of(schemas: Conjunction, place: Place): Shape {
    const reused = this.#reused(schemas, schemas.nodes);
    if (reused) return reused;
    const { signature } = schemas;
    if (this.#open.has(signature) && !schemas.isOpen) {
      this.report.warn(
        schemas.given[0] as Node,
        place,
        "This holds itself and has no name of its own, so only its first level is checked.",
      );
      return ANY;
    }
    this.#open.add(signature);
    const shape = this.#made(schemas, place);
    this.#open.delete(signature);
    return shape;
  }

  /** The alias of one of `nodes`, if the other schemas add nothing to it. */
  #reused(schemas: Conjunction, nodes: readonly Node[]): Shape | undefined {
    for (const node of nodes) {
      if (node.name === undefined) continue;
      const own = new Conjunction([node]);
      // A scalar that only stands at another property is not worth a name.
      if (node.parent?.key === "properties" && !own.kinds.includes("object") && !own.kinds.includes("array")) continue;
      if (own.signature !== schemas.signature || (own.allowsNull && !schemas.allowsNull) || isClass(own)) continue;
      const shape = named(this.#aliasOf(node));
      const addsNull = schemas.isNullable ? !own.isNullable : schemas.allowsNull && !own.allowsNull;
      return addsNull ? { kind: "union", members: [shape, NULL] } : shape;
    }
    return undefined;
  }

  #made(schemas: Conjunction, place: Place): Shape {
    if (schemas.isOpen && schemas.allowsNull) return ANY;
    const choice = unionChoice(schemas);
    if (choice) return this.#union(schemas, choice, place);
    const { values, kinds, allowsNull } = schemas;
    const layout = kinds.includes("object") && !values ? new Layout(schemas) : undefined;
    if (!layout?.needsClass) this.noteUnchecked(schemas, place, schemas.choices);
    const members = values
      ? this.#values(schemas, values, place)
      : kinds.map((kind) => this.#ofKind(kind, schemas, layout, place));
    const isBare = (shape: Shape): boolean =>
      !hasFacets(shape) && ("inner" in shape ? shape.inner === ANY : !["named", "code", "tuple"].includes(shape.kind));
    if (!values && kinds.length === KINDS.length) {
      const object = members[kinds.indexOf("object")] as Shape;
      if (members.every(isBare)) return ANY;
      if (members.every((each) => each === object || isBare(each))) {
        return { kind: "union", members: [object, named(this.#nonObject)] };
      }
    }
    return { kind: "union", members: allowsNull ? [...members, NULL] : members };
  }

  /** Warns of the keywords of `schemas` that are never checked, and of the `choices` that are not either. */
  noteUnchecked(schemas: Conjunction, place: Place, choices: readonly Node[], except: readonly Node[] = []): void {
    const unlinked = schemas.all("$ref").filter(({ parent }) => !parent?.target);
    for (const keyword of [...schemas.all(...UNCHECKED), ...unlinked, ...choices]) {
      if (!except.includes(keyword.parent as Node)) this.report.unchecked(keyword, place);
    }
  }

  #union(schemas: Conjunction, choice: Node, place: Place): Shape {
    const names = branchNames(choice, place.name);
    const branches = choice.children();
    let members = branches.map((branch, at) => this.of(schemas.with(branch), { ...place, name: names[at] as string }));
    // What two branches of a `oneOf` both allow is not valid.
    const isLoose = (shape: Shape): boolean =>
      shape.kind === "union" &&
      shape.members.some((each) => each.kind === "named" && each.definition === this.#nonObject);
    const isExact = (branch: Node): boolean =>
      new Conjunction([branch]).all(...UNCHECKED, "oneOf", "anyOf").length === 0;
    if (
      choice.key === "oneOf" &&
      members.filter((each, at) => isLoose(each) && isExact(branches[at] as Node)).length > 1
    ) {
      members = members.map((each) => (isLoose(each) && each.kind === "union" ? (each.members[0] as Shape) : each));
    }
    return this.unions.of(members, choice, place, schemas.isNullable);
  }

  #values(schemas: Conjunction, values: readonly unknown[], place: Place): Shape[] {
    const others = values.filter((value) => !isLiteral(value));
    if (others.length > 0) {
      for (const keyword of schemas.all("enum", "const"))
        this.report.unchecked(keyword, place, "only the kind of an object, an array or a long integer is");
    }
    const loosely = (value: unknown): Shape =>
      typeof value === "bigint"
        ? { kind: "bigint", isNumeric: true }
        : { kind: kindOf(value) === "array" ? "list" : "record", inner: ANY };
    return [this.#enum([...new Set(values.filter(isLiteral))], place), ...others.map(loosely)];
  }

  /** A long list of values would hide the field that it stands in, so it gets a name. */
  #enum(values: readonly Literal[], { name }: Place): Shape {
    const shape: Shape = { kind: "enum", values };
    const key = JSON.stringify(values);
    if (key.length <= LONGEST_INLINE_ENUM || this.#aliasNames.has(name)) return shape;
    const alias = this.#enums.get(key) ?? { kind: "alias", name, shape };
    this.#enums.set(key, alias);
    return named(alias);
  }

  #ofKind(kind: Kind, schemas: Conjunction, layout: Layout | undefined, place: Place): Shape {
    switch (kind) {
      case "string":
        return stringOf(schemas, place, this.report);
      case "integer":
        return numberOf(schemas);
      case "boolean":
        return { kind };
      case "array":
        return this.#array(schemas, place);
      case "object":
        return layout?.needsClass ? named(this.classes.of(schemas, place)) : recordOf(layout as Layout, place, this);
      default:
        // Where any number is allowed, so is an integer. Null is added apart.
        return NEVER;
    }
  }

  #array(schemas: Conjunction, place: Place): Shape {
    const isUnique = schemas.all("uniqueItems").some(({ value }) => value === true);
    const tests = isUnique ? [{ accepts: new Code(ARE_DISTINCT), message: "Expected no item twice" }] : [];
    const facets = { ...lengthsOf(schemas, "Items"), tests };
    const parts = schemas.parts.map((part) => {
      const items = part.child("items");
      if (Array.isArray(items?.value)) return { first: items, rest: part.child("additionalItems") };
      return { first: part.child("prefixItems"), rest: items };
    });
    const at = (index: number): Conjunction =>
      new Conjunction(parts.flatMap(({ first, rest }) => first?.child(`${index}`) ?? rest ?? []));
    const count = Math.max(0, ...parts.map(({ first }) => first?.keys.length ?? 0));
    const inside = { ...place, name: singular(place.name) };
    const positional = parts.find(({ first }) => first)?.first;
    if (count === 0 || !positional) return { kind: "list", inner: this.of(at(0), inside), facets };
    const members = Array.from({ length: count }, (_, index) => this.of(at(index), inside));
    const most = Math.min(
      facets.maxLength ?? Number.POSITIVE_INFINITY,
      at(count).isImpossible ? count : Number.POSITIVE_INFINITY,
    );
    if (most === count && facets.minLength === count) return { kind: "tuple", members, facets: { tests } };
    this.report.unchecked(positional, place, "its length may vary, so any item may have any of its types");
    if (most > count) members.push(this.of(at(count), inside));
    const maxLength = Number.isFinite(most) ? most : undefined;
    return { kind: "list", inner: { kind: "union", members }, facets: { ...facets, maxLength } };
  }
}

const placeOf = (node: Node): Place => ({ name: node.name as string, notes: [] });

/** Whether a class takes the name of these schemas. What else they allow is then said where they are used. */
export function isClass(schemas: Conjunction): boolean {
  const { kinds, values } = schemas;
  const isObject = kinds.length === KINDS.length || kinds.filter((kind) => kind !== "null").join() === "object";
  return isObject && !values && !unionChoice(schemas) && new Layout(schemas).needsClass;
}
