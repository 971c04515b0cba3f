import { stepsIn } from "./layout.js";
import { columnName, type Step } from "./names.js";
import { type Shape, TYPE_FIELD, UNDECLARED } from "./shape.js";

/** A type may reach very many others. Past this many places, a container gets columns only when a record has it. */
const MOST_DECLARED = 1000;

/** A place in the records that are written: a column, or what holds several. */
export class Place {
  readonly children = new Map<Step, Place>();
  /** A cell has been written here. */
  hasValue = false;
  isList = false;
  /** A declared scalar, whose name the reader does not split. */
  isWhole = false;
  /** Its column, once the header is fixed; -1 if it has none. */
  column = -1;
  readonly declaredBy = new Set<Shape>();

  constructor(
    readonly id: number,
    readonly steps: readonly Step[],
  ) {}
}

/** Gathers the columns of a table, from what is declared and from the records. */
export class Columns {
  readonly root = new Place(0, []);
  /** A declared list, record or recursive class may need more columns than the type shows. */
  isOpenEnded = false;
  #count = 1;
  readonly #given = new Map<Place, string>();

  /** Adds the columns that the header starts with. */
  give(names: readonly string[], shape: Shape): void {
    for (const name of names) {
      const place = stepsIn(shape, name).reduce((parent, step) => this.add(parent, step), this.root);
      this.#given.set(place, name);
    }
  }

  add(parent: Place, step: Step): Place {
    let place = parent.children.get(step);
    if (!place) {
      place = new Place(this.#count++, [...parent.steps, step]);
      parent.children.set(step, place);
    }
    return place;
  }

  /** Adds the columns that `shape` declares at `place`. */
  declare(place: Place, shape: Shape, outer: readonly unknown[] = []): void {
    if (!shape.isDeclared || place.declaredBy.has(shape)) return;
    const { fields, fixedLength, isScalar } = shape;
    const isCut = outer.length > 0 && (outer.includes(shape) || this.#count > MOST_DECLARED);
    if (fixedLength === 0 || shape.rest || (isCut && !isScalar)) this.isOpenEnded = true;
    if (isScalar) place.hasValue = true;
    place.isWhole ||= isScalar;
    if (isCut) return;
    place.declaredBy.add(shape);
    const inner = [...outer, shape];
    for (const [name, field] of fields ?? []) {
      // A class that holds itself gets those columns only when a record needs them.
      if (!field.isScalar && field.isOptional && inner.includes(field)) this.isOpenEnded = true;
      else this.declare(this.add(place, name), field, inner);
    }
    if (fixedLength === undefined) return;
    for (let at = 0; at < Math.max(1, fixedLength); at++) this.declare(this.add(place, at), shape.item(at), inner);
  }

  /** Gives each column its number, and returns the places with their names. */
  fix(): [Place, string][] {
    const columns = new Map(this.#given);
    const visit = (place: Place): void => {
      if (place.isList && place.children.size === 0 && !place.hasValue) this.add(place, 0);
      const isColumn = place !== this.root && (place.hasValue || place.children.size === 0);
      if (isColumn && !columns.has(place)) columns.set(place, columnName(place.steps, place.isWhole));
      const type = place.children.get(TYPE_FIELD);
      if (type) visit(type);
      for (const child of place.children.values()) if (child !== type) visit(child);
    };
    visit(this.root);
    return [...columns].map((entry, column) => {
      entry[0].column = column;
      return entry;
    });
  }
}

/** What the layer above tells a writer. */
export interface WriteGuide {
  /** The shape of the record that is being opened; before the first, of any record. */
  shape(): Shape;
  /** All the records are held until the last has shown its columns. */
  readonly holdsAll?: boolean;
  /** The columns, where they are shared between two passes over the records. */
  readonly columns?: Columns;
  /** This is the first of those passes, which writes nothing. */
  readonly isSurvey?: boolean;
}

export const UNGUIDED: WriteGuide = { shape: () => UNDECLARED };

/** The key of a `WriteGuide` among a writer's options. */
export const GUIDE: unique symbol = Symbol("guide");
