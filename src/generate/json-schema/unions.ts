// A schema's unions may nest and overlap. A reader's must differ in their first token, or else be classes.
import { groupBy } from "../../text/group-by.js";
import {
  type AliasDefinition,
  type ClassDefinition,
  Code,
  type Definition,
  type Facets,
  named,
  partsOf,
  type Shape,
} from "../model.js";
import { regExpLiteral } from "../printer/layout.js";
import type { Node } from "./node.js";
import type { Place, Report } from "./report.js";
import { keyOf, mappedTags, Tagger } from "./tags.js";

export const ANY: Shape = { kind: "any" };
export const NULL: Shape = { kind: "enum", values: [null] };
export const NEVER: Shape = { kind: "enum", values: [] };

/** Merging the lists of recursive types could go on for ever. */
const DEEPEST = 12;

/** How each type starts in JSON. A reader cannot tell apart two that start alike. */
const FORMS: Partial<Record<Shape["kind"], string>> = {
  string: "string",
  code: "string",
  number: "number",
  bigint: "number",
  boolean: "boolean",
  list: "list",
  tuple: "list",
  record: "record",
};

const classOf = (shape: Shape): ClassDefinition | undefined =>
  shape.kind === "named" && shape.definition.kind === "class" ? shape.definition : undefined;

const facetsIn = ({ facets = {} }: Shape): [string, unknown][] =>
  Object.entries(facets).filter(([, value]) =>
    Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false,
  );

/** Whether `shape` has a rule of its own. */
export const hasFacets = (shape: Shape): boolean => facetsIn(shape).length > 0;

/** The facets that hold for every one of `shapes`. */
function loosest(shapes: readonly Shape[]): Facets {
  const all = shapes.map(
    (shape) =>
      (shape.kind === "tuple"
        ? { minLength: shape.members.length, maxLength: shape.members.length }
        : (shape.facets ?? {})) as Facets,
  );
  const pick = <K extends "minLength" | "maxLength" | "minimum" | "maximum">(facet: K, isLeast: boolean): Facets[K] =>
    all
      .map((each) => each[facet])
      .reduce((a, b) => (a === undefined || b === undefined ? undefined : a < b === isLeast ? a : b));
  const sources = all.map(({ patterns = [] }) =>
    patterns.map((each) => `${regExpLiteral(each)}.test(value)`).join(" && "),
  );
  const tests = sources.every(Boolean)
    ? [
        {
          accepts: new Code(`(value) => ${[...new Set(sources)].join(" || ")}`),
          message: "Expected a string that matches one of its patterns",
        },
      ]
    : [];
  const integer = all.every((each) => each.integer);
  return {
    minLength: pick("minLength", true),
    maxLength: pick("maxLength", false),
    minimum: pick("minimum", true),
    maximum: pick("maximum", false),
    integer,
    tests,
  };
}

/** Makes every union one that kfor can read. */
export class Unions {
  readonly #report: Report;
  /** The `oneOf` or `anyOf` that each union comes from. */
  readonly #sources = new Map<Shape, { choice: Node; place: Place }>();
  readonly #names = new Map<Node | undefined, string>();
  readonly #tagged = new Map<Shape, readonly Shape[]>();
  readonly #settled = new Map<AliasDefinition, Shape>();
  #tagger = new Tagger([]);
  #nodeOf: (definition: ClassDefinition) => Node | undefined = () => undefined;

  constructor(report: Report) {
    this.#report = report;
  }

  /** The union of the branches of `choice`. */
  of(members: readonly Shape[], choice: Node, place: Place, isNullable: boolean): Shape {
    const union: Shape = { kind: "union", members: isNullable ? [...members, NULL] : members };
    this.#sources.set(union, { choice, place });
    if (!this.#names.has(choice.parent)) this.#names.set(choice.parent, place.name);
    return union;
  }

  /** What the union of the schema `node` is called where it stands. */
  nameOf(node: Node): string | undefined {
    return this.#names.get(node);
  }

  /** Simplifies the types in `definitions`, and tags their classes. `nodeOf` gives the schema that names a class. */
  finish(definitions: readonly Definition[], nodeOf: (definition: ClassDefinition) => Node | undefined): void {
    const classes = definitions.filter((each) => each.kind === "class");
    this.#tagger = new Tagger(classes);
    this.#nodeOf = nodeOf;
    const aliases = definitions.filter((each) => each.kind === "alias");
    const tops = aliases.map((alias) => this.#settle(alias));
    for (const [at, alias] of aliases.entries()) alias.shape = this.#inside(tops[at] as Shape, 0);
    for (const field of classes.flatMap(({ fields }) => fields)) field.shape = this.simplified(field.shape);
    this.#tagger.hoist();
  }

  simplified(shape: Shape, depth = 0): Shape {
    return depth > DEEPEST ? ANY : this.#inside(this.#top(shape), depth);
  }

  /** `shape`, whose own union is simple already, with its parts simplified. */
  #inside(shape: Shape, depth: number): Shape {
    if (shape.kind === "union") return { ...shape, members: shape.members.map((each) => this.#inside(each, depth)) };
    if (shape.kind === "nullable") return { ...shape, inner: this.#inside(shape.inner, depth) };
    if ("inner" in shape) return { ...shape, inner: this.simplified(shape.inner, depth + 1) };
    return "members" in shape
      ? { ...shape, members: shape.members.map((each) => this.simplified(each, depth + 1)) }
      : shape;
  }

  #settle(alias: AliasDefinition): Shape {
    if (!this.#settled.has(alias)) {
      this.#settled.set(alias, NEVER);
      this.#settled.set(alias, this.#top(alias.shape));
    }
    return this.#settled.get(alias) as Shape;
  }

  /** The types that `shape` is a union of. With `opensAliases`, no alias is among them. */
  #leaves(shape: Shape, opensAliases: boolean): Shape[] {
    if (shape.kind === "nullable") return [...this.#leaves(shape.inner, opensAliases), NULL];
    if (shape.kind === "enum" && shape.values.length === 0) return [];
    if (shape.kind === "named" && shape.definition.kind === "alias" && opensAliases) {
      return this.#leaves(this.#settle(shape.definition), true);
    }
    if (shape.kind !== "union") return [shape];
    return this.#discriminated(shape).flatMap((member) => this.#leaves(member, opensAliases));
  }

  /** The members of `union`, with the tags that its `discriminator` gives them. */
  #discriminated(union: Shape): readonly Shape[] {
    const source = this.#sources.get(union);
    const discriminator = source?.choice.parent?.child("discriminator");
    const key = keyOf(discriminator);
    if (!source || !discriminator || key === undefined) return partsOf(union);
    const tagged = (member: Shape, branch: Node | undefined): Shape => {
      if (member.kind === "union" && !this.#sources.has(member))
        return { ...member, members: member.members.map((each) => tagged(each, branch)) };
      const definition = classOf(member);
      const node = definition && (branch?.target ?? this.#nodeOf(definition));
      if (!definition || !node) return member;
      return named(this.#tagger.discriminate(definition, key, mappedTags(discriminator, node), source.place.name));
    };
    const members =
      this.#tagged.get(union) ?? partsOf(union).map((member, at) => tagged(member, source.choice.child(`${at}`)));
    this.#tagged.set(union, members);
    return members;
  }

  /** `shape` with no union in its union, and no two members that start alike. */
  #top(shape: Shape): Shape {
    if (shape.kind !== "union") return shape;
    const written = this.#leaves(shape, false);
    if (written.length === 1) return written[0] as Shape;
    const leaves = this.#leaves(shape, true);
    if (leaves.some(({ kind }) => kind === "any")) return ANY;
    const classes = [...new Set(leaves.flatMap((leaf) => classOf(leaf) ?? []))];
    const hasText = leaves.some(
      (leaf) => leaf.kind === "enum" && leaf.values.some((value) => typeof value === "string"),
    );
    const hasNumber = leaves.some(
      (leaf) => leaf.kind === "enum" && leaf.values.some((value) => typeof value === "number"),
    );
    const merged = [
      ...groupBy(
        leaves.filter(({ kind }) => FORMS[kind]),
        ({ kind }) => FORMS[kind],
      ),
    ].map(([form, alike]) => {
      const [first] = alike as [Shape];
      // Beside its like, a date could not be told apart, and a bigint would be written in a wrapper.
      const isClear =
        alike.every((each) => each === first) &&
        !(first.kind === "code" && hasText) &&
        !(first.kind === "bigint" && hasNumber);
      return isClear ? first : this.#merged(form as string, alike, this.#sources.get(shape));
    });
    const isAsWritten =
      merged.every((each) => leaves.includes(each)) &&
      merged.length + classes.length === leaves.filter(({ kind }) => kind !== "enum").length;
    const members = isAsWritten
      ? written
      : [...classes.map(named), ...merged, ...leaves.filter(({ kind }) => kind === "enum")];
    const hasRecord = merged.some(({ kind }) => kind === "record");
    const needsTrial = classes.length > 1 ? hasRecord || !this.#tagger.tag(classes) : classes.length === 1 && hasRecord;
    const source = this.#sources.get(shape);
    if (needsTrial && source?.choice.key === "oneOf") {
      this.#report.unchecked(source.choice, source.place, "an object may fit more than one branch");
    }
    // In a `oneOf`, a class with no tag is written with its name.
    const isUntagged = classes.length === 1;
    return assembled(members, needsTrial || isUntagged ? "anyOf" : undefined);
  }

  /** One type that reads all of `alike`. */
  #merged(form: string, alike: readonly Shape[], source: { choice: Node; place: Place } | undefined): Shape {
    const facets = loosest(alike);
    const isWide = (shape: Shape): boolean => !hasFacets(shape) && ["string", "number", "boolean"].includes(shape.kind);
    const isOnlyPatterns = alike.every(
      (shape) =>
        facetsIn(shape)
          .map(([facet]) => facet)
          .join() === "patterns",
    );
    if (source && !alike.some(isWide) && !isOnlyPatterns) {
      this.#report.unchecked(source.choice, source.place, `its ${form}s are merged into one type, which allows more`);
    }
    if (form === "list" || form === "record")
      return { kind: form, inner: { kind: "union", members: alike.flatMap(partsOf) }, facets };
    if (form !== "number") return { kind: form as "string" | "boolean", facets };
    const { minimum, maximum, integer } = facets;
    const kind = integer && alike.every((shape) => shape.kind === "bigint") && alike.length > 1 ? "bigint" : "number";
    const bound = (value: Facets["minimum"]): Facets["minimum"] =>
      kind === "number" && value !== undefined ? Number(value) : value;
    return { kind, isNumeric: true, facets: { integer, minimum: bound(minimum), maximum: bound(maximum) } };
  }
}

/** The union of `members`, with one enum for all their values, and null outside. */
function assembled(members: readonly Shape[], by: string | undefined): Shape {
  const types = members.filter(({ kind }) => kind !== "enum");
  const all = [...new Set(members.flatMap((member) => (member.kind === "enum" ? member.values : [])))];
  const values = all.filter(
    (value) => value !== null && !types.some((type) => type.kind === typeof value && !hasFacets(type)),
  );
  const [only, ...others] = values.length > 0 ? [{ kind: "enum", values } as const, ...types] : types;
  if (!only) return { kind: "enum", values: all };
  const inner: Shape = others.length > 0 ? { kind: "union", members: [only, ...others], by } : only;
  return all.includes(null) ? { kind: "nullable", inner } : inner;
}
