import { MigrationData } from "../binding/versions/migration-data.js";
import { Kind } from "../tokens/kind.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { Tree } from "../tokens/tree.js";
import { ValueCursor } from "./value-cursor.js";

/** The tree of each object that `plainOf` made, and that object by the tree's children. */
const trees = /* @__PURE__ */ new WeakMap<object, Tree>();
const plains = /* @__PURE__ */ new WeakMap<object, object>();

/** The data of a migration that is read from values in memory. What is native stays so. */
export class ValueData extends MigrationData {
  takeTree(): Tree {
    const { cursor } = this;
    // Inside data that has been migrated, the tree exists already.
    const known = trees.get((cursor as ValueCursor).value as object);
    if (known) cursor.skip();
    return known ?? this.treeOf(this.readRaw(cursor.becomePlainObject()), undefined);
  }

  cursorAt(tree: Tree): Cursor {
    return ValueCursor.at(plainOf(tree), this.cursor);
  }
}

function plainOf(tree: Tree): unknown {
  const { kind, children, value } = tree;
  if (!children) return value;
  const plain =
    plains.get(children) ??
    (kind === Kind.Object
      ? Object.fromEntries(children.map((child) => [child.name, plainOf(child)]))
      : children.map(plainOf));
  plains.set(children, plain);
  trees.set(plain, tree);
  return plain;
}
