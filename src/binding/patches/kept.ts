import { isPlainObject } from "../../model/plain-objects.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Kept, KeptField } from "../kept.js";
import type { InstanceKept } from "../objects/nested.js";

/** What an instance keeps, once the unknown fields of a patch are merged in: its `own`, and those of its `nested` objects. */
export function mergeKept(base: InstanceKept, own: Kept | undefined, nested: Record<string, Kept>): InstanceKept {
  const merged = Object.entries(nested).map(([key, patch]) => [key, mergeOne(base.nested?.[key], patch)]);
  return { ...mergeOne(base, own), nested: { ...base.nested, ...Object.fromEntries(merged) } };
}

function mergeOne(base: Kept | undefined, patch: Kept | undefined): Kept {
  if (base && !patch?.fields.length) return base;
  // How the old fields stood in someone else's XML no longer describes them.
  const stale = { markup: undefined, isOrdered: false };
  return { ...base, ...stale, fields: mergeFields(base?.fields ?? [], patch?.fields ?? []) };
}

function mergeFields(base: readonly KeptField[], patch: readonly KeptField[]): KeptField[] {
  const fields = new Map(base.map((field) => [field.name, field]));
  for (const field of patch) {
    const { name, tree, value } = field;
    const parts = partsOf(field);
    if (tree ? tree.kind === Kind.Null : value === null) fields.delete(name);
    else fields.set(name, parts ? { name, parts: mergeFields(partsOf(fields.get(name)) ?? [], parts) } : field);
  }
  return [...fields.values()];
}

/** The fields of a kept object. One that names a class may be a wrapper, so it counts as a single value. */
function partsOf({ tree, value, parts }: Partial<KeptField> = {}): readonly KeptField[] | undefined {
  if (tree?.kind === Kind.Object && tree.text === undefined) {
    return tree.children?.map((child) => ({ name: child.name as string, tree: child }));
  }
  if (!isPlainObject(value) || TYPE_FIELD in value) return parts;
  return Object.entries(value).map(([name, part]) => ({ name, value: part }));
}
