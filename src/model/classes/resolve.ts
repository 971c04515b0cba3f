import { cached } from "../../text/cached.js";
import { Name } from "../../tokens/name.js";
import type { ClassOptions } from "../options/types.js";
import { escapeKey } from "../own-fields.js";
import { type Described, type Description, type FieldTypes, NO_TYPES } from "../types/description.js";
import type { ClassModel } from "./class-model.js";
import { fieldFault, memberOf, membersOf, type OnFault } from "./members.js";
import { bareName } from "./naming.js";
import type { Member, ResolvedClass, ResolvedField, ResolvedObject } from "./resolved.js";
import type { Settings } from "./settings.js";

const NESTED: Description = { "~kfor": "record", inner: { "~kfor": "any" } };

/** A field that has no names yet. */
type Unnamed = Omit<ResolvedField, "name" | "names">;

const rethrow: OnFault = (fault) => {
  throw fault;
};

const resolved = /* @__PURE__ */ cached((model: ClassModel) =>
  // The declared fields of a class that streams itself are not used, so a mistake in them does no harm.
  cached((types: FieldTypes) =>
    cached((settings: Settings) => resolve(model, types, settings, model.streamsItself ? () => {} : rethrow)),
  ),
);

/** The fields and header of a class under `settings`, with the `types` that `generic` gives. It throws for a mistake in the class. */
export function resolveClass(model: ClassModel, types: FieldTypes | undefined, settings: Settings): ResolvedClass {
  return resolved(model)(types ?? NO_TYPES)(settings);
}

/** The same with no cache, and with each mistake given to `onFault`. */
export function resolve(
  model: ClassModel,
  types: FieldTypes | undefined,
  settings: Settings,
  onFault: OnFault,
): ResolvedClass {
  const { tag, options } = model;
  const { discriminator, tagAsKey, fallback } = options;
  const version = settings.versions === false ? undefined : model.version;
  // What a fallback reads is kept as it stands, whatever is around it.
  const envelope = fallback ? undefined : tagAsKey ? `${tag}` : options.content;
  const policy = policyOf(model.name.text, options, settings);
  const { members } = membersOf(model, types, settings, onFault);

  /** The fields of the object that `leaves` stand in, which is `depth` objects deep. */
  const gather = (leaves: readonly Unnamed[], depth: number, id: string): ResolvedField[] => {
    const isEnvelope = depth === 0 && envelope !== undefined;
    const entries = new Set(leaves.map((leaf) => leaf.prefix[depth] ?? leaf));
    const fields = [...(isEnvelope && tagAsKey ? new Set([envelope, ...entries]) : entries)].map((key): Unnamed => {
      if (typeof key !== "string") return key;
      const inside = leaves.filter(({ prefix }) => prefix[depth] === key);
      const aliases = (isEnvelope && tagAsKey && options.aliases) || [];
      const inner = gather(inside, depth + 1, `${id}/${key}`);
      return {
        ...memberOf({ property: key, type: NESTED, options: { name: key, aliases } }, settings),
        ...(settings.api &&
          !isEnvelope && {
            isRead: inner.some((field) => field.isRead),
            isWritten: inner.some((field) => field.isWritten),
          }),
        isOptional: inner.every((field) => field.isOptional || !field.isRead),
        mustBeRead: inner.some((field) => field.mustBeRead),
        mustBeWritten: inner.some((field) => field.mustBeWritten),
        route: [],
        nested: { ...policy, fields: inner, id: `${id}/${key}`, isEnvelope },
      };
    });
    return named(policy.owner, fields, settings, onFault);
  };

  // To the other side of an API, a field that is no part of it is an unknown one.
  const leaves = leavesOf(members, [])
    .filter((leaf) => !settings.api || leaf.isRead || leaf.isWritten)
    .map((leaf) => {
      const isInside = envelope !== undefined && (leaf.prefix.length > 0 || leaf.key !== discriminator);
      return isInside ? { ...leaf, prefix: [envelope, ...leaf.prefix] } : leaf;
    });
  const header = { version, discriminator, tag, envelope };
  // A class that says `keep` has its record for unknown fields, and a call may want those ignored or refused.
  const unread = options.unknownFields === "keep" &&
    policy.unknownFields !== "keep" && { isRead: false, mustBeRead: false };
  const records = leaves.filter((leaf) => leaf.takesOtherKeys).map((leaf) => ({ ...leaf, ...unread }));
  const [otherKeys] = named(policy.owner, records, settings, onFault);
  const fields = gather(
    leaves.filter((leaf) => !leaf.takesOtherKeys),
    0,
    "",
  );
  // With the spread first, V8 would give each class's result a shape of its own, and all who read them would be slower.
  return { model, members, fields, otherKeys, header, ...policy };
}

/** The fields of a schema's object. The schema itself reports a field that is missing. */
export function resolveObject(
  { fields, classOptions = {} }: Pick<Described<"object">, "fields" | "classOptions">,
  settings: Settings,
): ResolvedObject {
  const policy = policyOf("The schema", classOptions, settings);
  const members = fields.map((field) => ({
    ...memberOf(field, settings),
    mustBeRead: false,
    mustBeWritten: false,
  }));
  return { ...policy, fields: named(policy.owner, leavesOf(members, []), settings, rethrow) };
}

function policyOf(owner: string, own: ClassOptions, call: Settings): Omit<ResolvedObject, "fields"> {
  return {
    owner,
    unknownFields: own.fallback ? "keep" : (call.unknownFields ?? own.unknownFields ?? "ignore"),
    hasForm: !!own.xml?.form,
    // Unknown fields are in no group, and may be anything. But those of a fallback are all that it has.
    writesKept: !call.api && (!call.groups || own.fallback === true),
    ignoreCase: ignoresCase(own, call),
    nullAsAbsent: Boolean(call.nullAsAbsent ?? own.nullAsAbsent),
  };
}

/** For code that has to match a class's tag before it knows the class. */
export function ignoresCase(own: ClassOptions, call: Settings): boolean {
  return Boolean(call.ignoreCase ?? own.ignoreCase);
}

/** `members`, with those of each flattened class in its place. Those of an optional one may all be absent. */
function leavesOf(members: readonly Member[], outer: readonly Member[]): Unnamed[] {
  const mayBeAbsent = outer.some(({ isOptional }) => isOptional);
  return members.flatMap((member) => {
    const route = [...outer, member];
    if (member.flattened) return leavesOf(member.flattened.members, route);
    const presence = mayBeAbsent && { isOptional: true, mustBeRead: false, mustBeWritten: false };
    return { ...member, ...presence, route, nested: undefined };
  });
}

/** Gives the fields of one object their names, and refuses two with the same. */
function named(owner: string, fields: readonly Unnamed[], { references }: Settings, onFault: OnFault): ResolvedField[] {
  const keys = fields.map(({ key }) => key);
  const escaped = (name: string): string => (references ? escapeKey(name) : name);
  const holders = new Map<string, Unnamed>();
  return fields.map((field) => {
    const { key, xml, aliases, property } = field;
    // Only a format that heeds these options can tell apart two fields of one name; elsewhere this goes by its property.
    const isShared = xml !== undefined && keys.indexOf(key) !== keys.lastIndexOf(key);
    const name = new Name(escaped(isShared ? bareName(property) : key), xml, escaped(key));
    const names = [name.text, ...aliases.map(escaped)];
    for (const each of names) {
      const other = holders.get(each) ?? field;
      if (other !== field)
        onFault(fieldFault(owner, property, `the name ${each} is also that of ${other.property}. Change one.`));
      holders.set(each, field);
    }
    return { name, names, ...field };
  });
}
