import { isPlainObject } from "../../model/plain-objects.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { node, type Tree } from "../../tokens/tree.js";
import { type Kept, keptFields } from "../kept.js";
import type { InstanceKept } from "../objects/nested.js";

/** What an instance keeps, once the unknown fields of a patch are merged in: its `own`, and those of its `nested` objects. */
export function mergeKept(base: InstanceKept, own: Kept | undefined, nested: Record<string, Kept>): InstanceKept {
  const merged = Object.entries(nested).map(([key, patch]) => [key, mergeOne(base.nested?.[key], patch)]);
  return { ...mergeOne(base, own), nested: { ...base.nested, ...Object.fromEntries(merged) } };
}

function mergeOne(base: Kept | undefined, patch: Kept | undefined): Kept {
  const changes = keptFields(patch);
  return base && changes.length === 0
    ? base
    : { ...base, group: undefined, fields: mergeFields(keptFields(base), changes) };
}

function mergeFields(base: readonly Tree[], patch: readonly Tree[]): Tree[] {
  const fields = new Map(base.map((field) => [field.name, field]));
  for (const field of patch) {
    const { name } = field;
    const parts = fieldsOf(field);
    if ("value" in field ? field.value === null : field.kind === Kind.Null) fields.delete(name);
    else
      fields.set(
        name,
        parts ? node(Kind.Object, name, undefined, mergeFields(fieldsOf(fields.get(name)) ?? [], parts)) : field,
      );
  }
  return [...fields.values()];
}

/** The fields of a kept object. One that names a class may be a wrapper, so it counts as a single value. */
function fieldsOf(tree: Tree | undefined): readonly Tree[] | undefined {
  if (!tree || !("value" in tree))
    return tree?.kind === Kind.Object && tree.text === undefined ? tree.children : undefined;
  if (!isPlainObject(tree.value) || TYPE_FIELD in tree.value) return undefined;
  const read = new Map(tree.children?.map((child) => [child.name, child]));
  return Object.entries(tree.value).map(([name, value]) => ({ ...(read.get(name) ?? tree), name, value }));
}
