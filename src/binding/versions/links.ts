import { ID_FIELD, REF_FIELD } from "../../model/own-fields.js";
import { Kind } from "../../tokens/kind.js";
import { node, type Tree } from "../../tokens/tree.js";

const fieldOf = (tree: Tree | undefined, name: string): Tree | undefined =>
  tree?.kind === Kind.Object ? tree.children?.find((child) => child.name === name) : undefined;

/** The `$id` of an object. A flat graph stands for the last of its objects. */
const idFieldOf = (tree: Tree): Tree | undefined =>
  fieldOf(fieldOf(tree, REF_FIELD)?.children?.at(-1) ?? tree, ID_FIELD);

const keyOf = (field: Tree | undefined): string | undefined => field && (field.text ?? `${field.value}`);

/** A flat graph is whole in itself, so nothing in it is looked at. */
const partsOf = (tree: Tree): readonly Tree[] => (fieldOf(tree, REF_FIELD) ? [] : (tree.children ?? []));

/** `migrated`, with each object in the place that first mentions it. A migration may move or drop what holds an `$id`. */
export function mendLinks(original: Tree, migrated: Tree): Tree {
  const objects = new Map<string | undefined, Tree>();
  const placed = new Map<string | undefined, unknown>();
  // A `$ref` to the root finds the instance that is being read.
  const note = (holder: Tree): void => {
    for (const tree of partsOf(holder)) {
      const id = idFieldOf(tree);
      if (id) objects.set(keyOf(id), tree);
      note(tree);
    }
  };
  note(original);
  note(migrated);
  const place = (given: Tree): Tree => {
    const { name } = given;
    const ref = keyOf(idFieldOf(given) ? undefined : fieldOf(given, REF_FIELD));
    const tree = (!placed.has(ref) && objects.get(ref)) || given;
    const id = idFieldOf(tree);
    const first = placed.get(keyOf(id));
    if (id && first && (first === tree.children || partsOf(tree).length === 0)) {
      return node(Kind.Object, name, undefined, [{ ...id, name: REF_FIELD }]);
    }
    if (id && !first) placed.set(keyOf(id), tree.children);
    // A copy of an object that has its place is another object.
    const parts = partsOf(tree).filter((part) => !first || part !== id);
    return { ...tree, name, children: partsOf(tree).length > 0 ? parts.map(place) : tree.children };
  };
  return place(migrated);
}
