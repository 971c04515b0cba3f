import type { Binding } from "../binding.js";

/** Past this depth a graph is written flat. A reader has the stack for it, whatever its types. */
export const DEEPEST = 256;

/** Gives the binding that reads an object of a flat graph, by the class name that it has in the file. */
export type PieceTypes = (className: string | undefined) => Binding;

/** The type of an object that keeps its identity. */
export interface Place {
  readonly binding: Binding;
  /** For a flat graph that stands for such an object. By default, all its objects are read by `binding`. */
  pieceTypes?(): PieceTypes;
}

/** The piece types of `place`. They are worked out once for each document, since a subclass may be declared between two. */
export function pieceTypesOf(place: Place, known: Map<Place, PieceTypes>): PieceTypes {
  const types = known.get(place) ?? place.pieceTypes?.();
  if (types) known.set(place, types);
  return types ?? (() => place.binding);
}
