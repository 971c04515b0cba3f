import { TextData } from "../../../binding/versions/text-data.js";
import { Kind, TYPE_FIELD } from "../../../tokens/kind.js";
import { spellNumber } from "../../../tokens/numbers.js";
import type { Tree } from "../../../tokens/tree.js";

/** The data of a migration is built at once as far as this depth, so looking at it changes nothing. */
const SHALLOW = 5;

/** Whether `tree` is shallow, and has no wrapper, and no number whose spelling would have to be traced. */
function isSimple({ kind, text = "", children, doubt }: Tree, room: number): boolean {
  if (children) return room > 0 && !text.startsWith("js.") && children.every((child) => isSimple(child, room - 1));
  return kind !== Kind.Number || (!doubt && text.length <= 15 && spellNumber(Number(text)) === text);
}

/** A migration leaves most of its data alone. This hands on the trees of those parts, and does not make them again. */
export class ReusedData extends TextData {
  #isSimple = false;

  override finish(source: Tree, result: unknown): Tree {
    this.#isSimple = !this.reading.references && !this.reading.options.converters && isSimple(source, SHALLOW);
    return this.#isSimple ? this.treeOf(result, undefined, source) : super.finish(source, result);
  }

  override treeOf(value: unknown, name: string | undefined, old?: Tree): Tree {
    const origin = this.#isSimple ? this.origins.get(value) : undefined;
    return origin && this.#isUnchanged(value, origin) ? { ...origin, name } : super.treeOf(value, name, old);
  }

  #isUnchanged(value: unknown, tree: Tree): boolean {
    const { kind, text, children } = tree;
    if (!Object.is(value, this.values.get(tree))) return false;
    if (!children) return true;
    if (kind === Kind.Collection) {
      const items = value as unknown[];
      return items.length === children.length && children.every((child, at) => this.#isUnchanged(items[at], child));
    }
    const fields = value as Record<string, unknown>;
    const keys = Object.keys(fields);
    if (text !== undefined && (keys.shift() !== TYPE_FIELD || fields[TYPE_FIELD] !== text)) return false;
    return (
      Object.getPrototypeOf(value) === Object.prototype &&
      keys.length === children.length &&
      children.every((child, at) => keys[at] === child.name && this.#isUnchanged(fields[keys[at] as string], child))
    );
  }
}
