// Classes that a key's value tells apart.
import { groupBy } from "../../text/group-by.js";
import { type ClassDefinition, type Field, lineageOf, type Shape, unaliased } from "../model.js";
import type { Conjunction } from "./conjunction.js";
import type { Node } from "./node.js";

type Tag = string | number | boolean;

/** A field that holds one of `tags`. With just one, the constructor does not ask for it. */
export function tagField(key: string, tags: readonly Tag[], overrides?: Field): Field {
  const isFixed = tags.length === 1;
  return {
    key,
    shape: { kind: "enum", values: tags },
    initial: isFixed || overrides ? tags[0] : undefined,
    isFixed,
    overrides,
  };
}

/** The key that an OpenAPI `discriminator` names. Swagger 2 gives just that. */
export function keyOf(discriminator: Node | undefined): string | undefined {
  return typeof discriminator?.value === "string" ? discriminator.value : discriminator?.text("propertyName");
}

const familyDiscriminator = (schemas: Conjunction): Node | undefined =>
  schemas
    .all("discriminator")
    .find(({ parent }) => parent?.name !== undefined && !parent.child("oneOf") && !parent.child("anyOf"));

/** The key of a `discriminator` with no `oneOf`, whose family is every schema that builds on it. */
export function familyKeyOf(schemas: Conjunction): string | undefined {
  return keyOf(familyDiscriminator(schemas));
}

/** The values of `discriminator` that stand for the schema `node`. */
export function mappedTags(discriminator: Node, node: Node): string[] {
  const entries = discriminator.children("mapping");
  const mapped = entries.filter(({ target, value }) => (target ? target === node : value === node.name));
  return mapped.length > 0 ? mapped.map(({ key }) => key) : [node.name as string];
}

function fieldOf(definition: ClassDefinition, key: string): Field | undefined {
  return lineageOf(definition)
    .flatMap(({ fields }) => fields)
    .findLast((field) => field.key === key);
}

/** The values of a type that has only such as can be tags. Its unions may not be simplified yet. */
function valuesOf(shape: Shape): Tag[] | undefined {
  const own = unaliased(shape);
  if (own.kind === "enum") return own.values.includes(null) ? undefined : (own.values as Tag[]);
  const lists = own.kind === "union" ? own.members.map(valuesOf) : [undefined];
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

function ownTags(definition: ClassDefinition, key: string): Tag[] | undefined {
  const field = fieldOf(definition, key);
  const values = field && valuesOf(field.shape);
  // Only a string can be an alias.
  return values?.length && values.slice(1).every((tag) => typeof tag === "string") ? values : undefined;
}

/** The classes whose tags come from a `discriminator`, and not from their own schemas. */
const narrowed = new WeakSet<ClassDefinition>();

/** Makes `tags` the only values of the class's field `key`. */
function narrow(
  definition: ClassDefinition,
  key: string,
  tags: readonly Tag[],
  optional: Field["optional"] = false,
): void {
  const field = fieldOf(definition, key);
  narrowed.add(definition);
  if (field && definition.fields.includes(field))
    Object.assign(field, tagField(key, tags, field.overrides), { optional });
  else definition.fields.unshift({ ...tagField(key, tags, field), optional });
}

function setTags(
  definition: ClassDefinition,
  key: string | undefined,
  [tag, ...aliases]: readonly Tag[],
  isDefault: Field["optional"] = false,
): void {
  const options = {
    discriminator: key,
    tag,
    aliases: aliases.length > 0 ? aliases : undefined,
    default: isDefault ? true : undefined,
  };
  definition.options = { ...options, ...definition.options };
}

const discriminatorOf = (definition: ClassDefinition): unknown =>
  lineageOf(definition).findLast(({ options }) => options?.discriminator)?.options?.discriminator;

/** Tags the class for `node`, if a `discriminator` among its schemas starts a family. The base takes any other tag. */
export function joinFamily(definition: ClassDefinition, node: Node, schemas: Conjunction): void {
  const discriminator = familyDiscriminator(schemas);
  const key = keyOf(discriminator);
  if (!discriminator || key === undefined) return;
  if (!definition.base || discriminatorOf(definition.base) !== key) {
    if (discriminator.parent !== node && !definition.base && schemas.nodes.some((each) => each !== node && each.name))
      return;
    const isOptional = fieldOf(definition, key)?.optional !== false;
    definition.options = {
      discriminator: key,
      fallback: true,
      default: isOptional || undefined,
      ...definition.options,
    };
    return;
  }
  const isOwn = definition.fields.some((field) => field.key === key);
  const stated = isOwn ? ownTags(definition, key) : undefined;
  const tags = stated ?? mappedTags(discriminator, node);
  const isOptional = fieldOf(definition, key)?.optional === true;
  if (!stated) narrow(definition, key, tags, isOptional);
  setTags(definition, undefined, tags, isOptional);
}

/** Tags the classes of unions. */
export class Tagger {
  readonly #subclasses: Map<ClassDefinition | undefined, ClassDefinition[]>;

  constructor(classes: readonly ClassDefinition[]) {
    this.#subclasses = groupBy(classes, ({ base }) => base);
  }

  /** Gives `member` the `tags` that a union's `discriminator` has for it. Gives the class that takes its place there. */
  discriminate(member: ClassDefinition, key: string, tags: readonly Tag[], unionName: string): ClassDefinition {
    const field = fieldOf(member, key);
    const own = ownTags(member, key);
    if (own && narrowed.has(member) && !this.#subclasses.has(member)) {
      // Another discriminator may call the class something else.
      const all = [...new Set([...own, ...tags])];
      narrow(member, key, all, field?.optional);
      if (member.options?.tag !== undefined && all.length > 1)
        member.options = { ...member.options, aliases: all.slice(1) };
      return member;
    }
    if (discriminatorOf(member) !== undefined) return member;
    if (field && own && (own.length === 1 || tags.some((tag) => !own.includes(tag)))) return member;
    if (field && !field.optional && !this.#subclasses.has(member)) {
      narrow(member, key, tags);
      return member;
    }
    // Where the class stands alone, it needs no tag.
    const tagged: ClassDefinition = {
      kind: "class",
      name: `${unionName} ${member.name}`,
      base: member,
      fields: [tagField(key, tags, field)],
    };
    this.#subclasses.set(member, [...(this.#subclasses.get(member) ?? []), tagged]);
    return tagged;
  }

  /** Tags `members` by a key whose values differ in them all, and says whether there is one. */
  tag(members: readonly ClassDefinition[]): boolean {
    const keys = lineageOf(members[0] as ClassDefinition).flatMap(({ fields }) =>
      fields.flatMap(({ key }) => key ?? []),
    );
    const key = keys.find((each) => this.#tellsApart(members, each));
    if (key === undefined) return false;
    for (const member of members) {
      if (discriminatorOf(member) === undefined)
        setTags(member, key, ownTags(member, key) as Tag[], fieldOf(member, key)?.optional);
    }
    return true;
  }

  #tellsApart(members: readonly ClassDefinition[], key: string): boolean {
    const canTag = (member: ClassDefinition): boolean => {
      const known = discriminatorOf(member);
      return known === undefined ? !this.#subclasses.has(member) : known === key && !member.options?.fallback;
    };
    const lists = members.map((member) => (canTag(member) ? ownTags(member, key) : undefined));
    // Where all is text, as in XML, 1 and "1" are one tag.
    const tags = lists.flatMap((list) => list?.map(String) ?? []);
    const optional = members.filter((member) => fieldOf(member, key)?.optional);
    return lists.every(Boolean) && new Set(tags).size === tags.length && optional.length <= 1;
  }

  /** Moves a discriminator that all the subclasses of an abstract class have to that class. */
  hoist(): void {
    for (const [base, subclasses] of this.#subclasses) {
      const key = subclasses[0]?.options?.discriminator;
      if (!base?.isAbstract || typeof key !== "string" || discriminatorOf(base) !== undefined) continue;
      if (!subclasses.every(({ options }) => options?.discriminator === key) || !this.#tellsApart(subclasses, key))
        continue;
      base.options = { discriminator: key, ...base.options };
      for (const each of subclasses) each.options = { ...each.options, discriminator: undefined };
    }
  }
}
