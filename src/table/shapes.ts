import { type Notation, type Shape, UNDECLARED } from "../../codecs/csv/shape.js";
import type { ResolvedField } from "../model/classes/resolved.js";
import type { Settings } from "../model/classes/settings.js";
import { VERSION_FIELD } from "../model/own-fields.js";
import { describeType } from "../model/types/description.js";
import { cached } from "../text/cached.js";
import type { Reason } from "../text/error.js";
import { groupBy } from "../text/group-by.js";
import type { Type } from "../tokens/declared-type.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { Alternatives, Cell, type ObjectType } from "./alternatives.js";
import { keepUnlessMisread, type Respelt, respellBoolean, respellDate, respellNumber } from "./notation.js";

/** How a place stands in what holds it. An entry of a record is there only if it has a value. */
type Presence = "required" | "optional" | "entry";

const OPTIONAL_ANY: Shape = { ...UNDECLARED, isNullable: false, isOptional: true };

/** A column that a migration reads. */
const MIGRATED: Shape = { ...OPTIONAL_ANY, respell: keepUnlessMisread };

/** A name without what people vary in a header: letter case, and what stands between its words. */
const fold = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\u200b-]+/g, "");

/** Makes the shapes of one direction under one `Settings`. A type gets one shape, so one that holds itself is seen to. */
class Shapes {
  readonly #known = cached((_: Type) => new Map<Presence, Shape>());

  constructor(
    readonly settings: Settings,
    readonly isWriting: boolean,
  ) {}

  of(type: Type, presence: Presence): Shape {
    const known = this.#known(describeType(type));
    const shape = known.get(presence) ?? this.ofAny([type], [], presence);
    known.set(presence, shape);
    return shape;
  }

  /** The shape of a place that may hold any of `types` and `objects`. */
  ofAny(types: readonly Type[], objects: readonly ObjectType[], presence: Presence): Shape {
    const alternatives = new Alternatives(this.settings);
    for (const type of types) alternatives.add(type);
    alternatives.objects.push(...objects);
    if (alternatives.takesAny) return presence === "required" ? UNDECLARED : OPTIONAL_ANY;
    return new DeclaredShape(this, alternatives, presence, types.length > 1);
  }
}

/** Gives what the codec needs to know of a record of a type. It serves one call, since a class may gain subclasses later. */
export function recordShapes(settings: Settings, direction: "read" | "write"): (type: Type | undefined) => Shape {
  const shapes = new Shapes(settings, direction === "write");
  return (type) => (type === undefined ? UNDECLARED : shapes.of(type, "required"));
}

/** The fields of an object, and the names that lead to them. */
interface Fields {
  readonly shapes: ReadonlyMap<string, Shape>;
  readonly exact: ReadonlyMap<string, string>;
  /** Without a folded name that two fields share. */
  readonly folded: ReadonlyMap<string, string | undefined>;
}

/** The shape of declared types. Its parts are worked out when they are asked for, since a type may hold itself. */
class DeclaredShape implements Shape {
  readonly isDeclared = true;
  readonly isNullable: boolean;
  readonly isOptional: boolean;
  readonly isScalar: boolean;
  readonly isText: boolean;
  readonly tag: string | undefined;
  readonly version: number | undefined;
  readonly fixedLength: number | undefined;
  readonly #shapes: Shapes;
  readonly #alternatives: Alternatives;
  readonly #variant = cached((object: ObjectType) => this.#shapes.ofAny([], [object], "required"));
  /** It stands for the fields of several objects, and the binding will choose one of those. */
  readonly #isMerged: boolean;
  readonly #hasFields: boolean;
  /** From this index on, all items have one shape. */
  readonly #restIndex: number;
  readonly #items: Shape[] = [];
  #knownFields: Fields | undefined;
  #rest: { readonly shape: Shape | undefined } | undefined;

  constructor(shapes: Shapes, alternatives: Alternatives, presence: Presence, isMerged: boolean) {
    const { cells, objects, lists } = alternatives;
    this.#shapes = shapes;
    this.#hasFields = objects.some(({ resolved }) => resolved);
    this.#restIndex = Math.max(0, ...lists.map(({ members }) => members.length));
    this.#isMerged = isMerged;
    this.#alternatives = alternatives;
    this.isNullable = alternatives.takesNull && presence !== "entry";
    this.isOptional = presence !== "required";
    this.isScalar = cells !== 0 || objects.length + lists.length === 0;
    this.isText = (cells & Cell.Text) !== 0;
    this.fixedLength = lists.length === 0 ? undefined : Math.min(...lists.map(({ members }) => members.length));
    this.version = Math.max(0, ...objects.map(({ model }) => model?.version ?? 0)) || undefined;
    const discriminator = objects.find(({ header }) => header?.discriminator)?.header?.discriminator;
    const isNamed = !shapes.settings.api && objects.filter(({ model }) => model && !model.options.tagAsKey).length > 1;
    this.tag = alternatives.tag ?? discriminator ?? (isNamed ? TYPE_FIELD : undefined);
  }

  get fields(): ReadonlyMap<string, Shape> | undefined {
    return this.#hasFields ? this.#fields.shapes : undefined;
  }

  get rest(): Shape | undefined {
    this.#rest ??= { shape: this.#restShape() };
    return this.#rest.shape;
  }

  get required(): string[] {
    const { objects } = this.#alternatives;
    // A migration may make a field out of other columns.
    if (objects.some(({ model }) => model?.options.migrations)) return [];
    const isNeeded = (field: ResolvedField, { model }: ObjectType): boolean =>
      field.isRead && (model ? field.mustBeRead : !field.isOptional);
    return [...(this.fields ?? [])].flatMap(([name, { isDeclared, isScalar }]) => {
      const isInAll = objects.every((object) =>
        object.resolved?.fields.some((field) => field.name.text === name && isNeeded(field, object)),
      );
      return isInAll && (isScalar || !isDeclared) ? name : [];
    });
  }

  fieldNamed(name: string): string | undefined {
    const { exact, folded } = this.#fields;
    return exact.get(name) ?? (this.#shapes.isWriting ? undefined : folded.get(fold(name)));
  }

  variant(tag: string): Shape | undefined {
    const { objects } = this.#alternatives;
    const object = objects.length > 1 && objects.find(({ tags }) => tags.includes(tag));
    return object ? this.#variant(object) : undefined;
  }

  item(index: number): Shape {
    const { lists } = this.#alternatives;
    const at = Math.min(index, this.#restIndex);
    if (!this.#items[at]) {
      const types = lists.flatMap(({ members, rest }) => [members[at] ?? rest].filter((type) => type !== undefined));
      this.#items[at] = types.length === 0 ? UNDECLARED : this.#of(types, [], "required");
    }
    return this.#items[at];
  }

  respell(text: string, notation: Notation): Respelt {
    const { cells, words } = this.#alternatives;
    if (cells & Cell.Text) return cells & Cell.Number && this.#isMerged ? keepUnlessMisread(text, notation) : text;
    if (cells & Cell.Word && words.has(text.trim())) return text;
    let respelt: Respelt = text;
    if (cells & Cell.Number && !/^\d+$/.test(text)) respelt = respellNumber(text, notation);
    if (cells & Cell.Date && respelt === text) respelt = respellDate(text, notation);
    return cells & Cell.Boolean && respelt === text ? respellBoolean(text) : respelt;
  }

  refusal(isString: boolean, notation: Notation, spelling?: string): Reason | undefined {
    const { cells, words, needsWrapper } = this.#alternatives;
    if (needsWrapper) return "A cell cannot say which member of this union it holds.";
    if (isString) return undefined;
    const isWord = words.size > 0 && (words.has(spelling ?? "true") || words.has(spelling ?? "false"));
    if (cells & Cell.Text || isWord) {
      return "A cell has no type of its own, so this value would be read as a string.";
    }
    if (spelling === undefined || notation.decimal !== undefined || notation.delimiter !== ";") return undefined;
    if (typeof respellNumber(spelling, notation) === "string") return undefined;
    return ["Between semicolons, this number's point could be taken to group thousands.", "Give the option `decimal`."];
  }

  #of(types: readonly Type[], objects: readonly ObjectType[], presence: Presence): Shape {
    const [only, other] = new Set(types);
    const isOne = only !== undefined && other === undefined && objects.length === 0;
    return isOne ? this.#shapes.of(only, presence) : this.#shapes.ofAny(types, objects, presence);
  }

  #restShape(): Shape | undefined {
    const { objects } = this.#alternatives;
    const types = objects.flatMap(({ rest }) => (rest === undefined ? [] : [rest]));
    if (types.length > 0) return this.#of(types, [], "entry");
    if (this.#shapes.isWriting) return undefined;
    if (objects.some(({ resolved }) => resolved?.unknownFields === "keep")) return UNDECLARED;
    if (objects.some(({ model }) => model?.options.migrations)) return MIGRATED;
    return objects.some(({ resolved }) => resolved?.unknownFields === "error") ? OPTIONAL_ANY : undefined;
  }

  get #fields(): Fields {
    this.#knownFields ??= this.#gatherFields();
    return this.#knownFields;
  }

  #gatherFields(): Fields {
    const { objects } = this.#alternatives;
    const { isWriting } = this.#shapes;
    const declared = objects.flatMap(({ resolved }) => resolved?.fields ?? []);
    const shapes = new Map<string, Shape>();
    const own = [this.tag, objects.some(({ header }) => header?.version) ? VERSION_FIELD : undefined];
    for (const name of own.reverse()) {
      if (name !== undefined && !declared.some((field) => field.name.text === name)) shapes.set(name, OPTIONAL_ANY);
    }
    for (const [name, group] of groupBy(declared, (field) => field.name.text)) {
      const used = group.filter((field) => (isWriting ? field.isWritten : field.isRead));
      if (used.length > 0) shapes.set(name, this.#fieldShape(used, used.length < objects.length));
      else if (!isWriting) shapes.set(name, OPTIONAL_ANY);
    }
    const exact = new Map([...shapes.keys()].map((name) => [name, name]));
    for (const { name, names } of declared) for (const each of names) if (!exact.has(each)) exact.set(each, name.text);
    const folded = new Map<string, string | undefined>();
    for (const [name, field] of exact) {
      const key = fold(name);
      folded.set(key, key === "" || (folded.has(key) && folded.get(key) !== field) ? undefined : field);
    }
    return { shapes, exact, folded };
  }

  /** The shape of the fields of one name. Only some of a union's objects have one that `isPartial`. */
  #fieldShape(fields: readonly ResolvedField[], isPartial: boolean): Shape {
    const types = fields.flatMap(({ nested, type }) => (nested ? [] : [type]));
    const objects = fields.flatMap(({ nested }) => (nested ? [{ resolved: nested, tags: [] }] : []));
    const isOptional = isPartial || fields.some((field) => field.isOptional && !field.nested);
    return this.#of(types, objects, isOptional ? "optional" : "required");
  }
}
