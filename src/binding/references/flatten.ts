import { traitsOf } from "../../model/types/traits.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { DryRun, Mention } from "./dry-run.js";
import type { PieceTypes } from "./place.js";

/** An object that is mentioned once stays where it is mentioned, until that nests this deep. */
const TALLEST = 32;

interface Vertex {
  readonly first: Mention;
  isShared: boolean;
  children: Vertex[] | undefined;
  /** How many of `children` have been visited. */
  visited: number;
  /** How deep all that stays inside it nests. */
  height: number;
}

export function classNameOf({ value, place }: Mention): string | undefined {
  const name = traitsOf(place.binding.type).className ?? Reflect.get(value, TYPE_FIELD);
  return typeof name === "string" ? name : undefined;
}

/** The objects under `root` that have to stand alone, in the order in which recursion would finish them. It needs no stack. */
export function flatten(
  root: Mention,
  types: PieceTypes,
  written: ReadonlyMap<object, unknown>,
  dryRun: DryRun,
): Mention[] {
  const vertices = new Map<object, Vertex>();
  const meet = (first: Mention): Vertex => {
    const known = vertices.get(first.value);
    const vertex = known ?? { first, isShared: false, children: undefined, visited: 0, height: 0 };
    if (known) known.isShared = true;
    else vertices.set(first.value, vertex);
    return vertex;
  };
  const stack = [meet(root)];
  const finished: Vertex[] = [];
  for (let vertex = stack.at(-1); vertex; vertex = stack.at(-1)) {
    vertex.children ??= dryRun
      .heldBy(vertex.first)
      .filter(({ value }) => !written.has(value))
      .map(meet);
    const child = vertex.children[vertex.visited++];
    if (!child) finished.push(stack.pop() as Vertex);
    else if (!child.children) stack.push(child);
  }
  const alone: Mention[] = [];
  for (const vertex of finished) {
    const { first, isShared, children = [] } = vertex;
    const height = children.reduce((most, child) => Math.max(most, child.height + child.first.depth), 0);
    const reader = types(classNameOf(first));
    // One that a reader could not place by its name stays where it is first mentioned.
    const mayStandAlone = reader === first.place.binding || (first.isUndeclared && reader.type["~kfor"] === "any");
    if (first === root || (mayStandAlone && (isShared || height >= TALLEST))) alone.push(first);
    else vertex.height = height;
  }
  return alone;
}
