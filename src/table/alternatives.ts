import { type ClassModel, modelOf } from "../model/classes/class-model.js";
import { resolveClass, resolveObject } from "../model/classes/resolve.js";
import type { Header, ResolvedObject } from "../model/classes/resolved.js";
import type { Settings } from "../model/classes/settings.js";
import { isDate } from "../model/plain-objects.js";
import { type Description, describeType, partsOf } from "../model/types/description.js";
import { isObjectMap, membersOf } from "../model/types/traits.js";
import type { Type } from "../tokens/declared-type.js";

/** What a cell may hold, as bits. */
export enum Cell {
  Text = 1,
  Number = 2,
  Boolean = 4,
  Date = 8,
  /** A string of one form, such as a member of an enum. */
  Word = 16,
}

/** One kind of object that a place may hold. */
export interface ObjectType {
  readonly resolved?: ResolvedObject;
  readonly model?: ClassModel;
  readonly header?: Header;
  /** The type of its other keys' values. */
  readonly rest?: Type | undefined;
  /** The tags and class names that stand for it. */
  readonly tags: readonly string[];
}

/** One kind of list: its first items, and the type of any others. */
export interface ListType {
  readonly members: readonly Type[];
  readonly rest?: Type | undefined;
}

/** All that some types allow at one place, without the unions, schemas and converters around it. */
export class Alternatives {
  cells = 0;
  takesNull = false;
  takesAny = false;
  /** A union has members that only a wrapper tells apart. */
  needsWrapper = false;
  /** The strings of its enums. */
  readonly words = new Set<string>();
  readonly objects: ObjectType[] = [];
  readonly lists: ListType[] = [];
  /** The discriminator of a schema's union. */
  tag: string | undefined = undefined;
  readonly #settings: Settings;
  readonly #seen = new Set<Description>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** `tags` are those of an option of a schema's union. */
  add(declared: Type, tags: readonly string[] = []): void {
    const type = describeType(declared);
    if (this.#seen.has(type)) return;
    this.#seen.add(type);
    switch (type["~kfor"]) {
      case "string":
        this.cells |= Cell.Text;
        break;
      case "number":
      case "bigint":
      case "numberText":
        this.cells |= Cell.Number;
        break;
      case "boolean":
        this.cells |= Cell.Boolean;
        break;
      case "date":
        this.cells |= Cell.Date;
        break;
      case "bytes":
        this.cells |= Cell.Text;
        break;
      case "enum":
        for (const value of type.values) this.#addLiteral(value);
        break;
      case "converter":
        if (isDateForm(type)) this.cells |= Cell.Date;
        else this.add(type.converter.type);
        break;
      case "nullable":
        this.takesNull = true;
        this.add(type.inner, tags);
        break;
      case "lenient":
      case "lazy":
        this.add(type.inner, tags);
        break;
      case "schema":
        this.add(type.input, tags);
        break;
      case "oneOf":
        this.needsWrapper ||= membersOf(type.members).some(({ isWrapped }) => isWrapped);
        for (const member of type.members) this.add(member);
        break;
      case "tagged":
      case "union":
        if ("tag" in type) this.tag = type.tag;
        for (const option of type.options) this.add(option.type, option.tags.map(String));
        break;
      case "list":
      case "set":
        this.lists.push({ members: [], rest: type.inner });
        break;
      case "tuple":
        this.lists.push(type);
        break;
      case "map":
        if (isObjectMap(type)) this.objects.push({ rest: type.inner, tags });
        else
          this.lists.push({ members: [], rest: { "~kfor": "tuple", members: [type.key, type.inner] } as Description });
        break;
      case "record":
        this.objects.push({ rest: type.inner, tags });
        break;
      case "object":
        this.objects.push({ resolved: resolveObject(type, this.#settings), rest: type.rest, tags });
        break;
      case "class":
        for (const model of modelOf(type.class).family()) {
          // Under `api`, only a tag leads to a subclass.
          if (this.#settings.api && model.type !== type.class && !model.sharesTagWith(modelOf(type.class))) continue;
          const resolved = resolveClass(model, type.fields, this.#settings);
          const names = [`${model.tag}`, model.name.text, ...(model.options.aliases ?? [])];
          if (model.streamsItself) this.takesAny = true;
          else
            this.objects.push({
              resolved,
              model,
              header: resolved.header,
              tags: names,
              rest: resolved.otherKeys && partsOf(describeType(resolved.otherKeys.type))[0],
            });
        }
        break;
      default:
        this.takesAny = true;
    }
  }

  #addLiteral(value: unknown): void {
    if (value === null) this.takesNull = true;
    else if (typeof value === "number") this.cells |= Cell.Number;
    else if (typeof value === "boolean") this.cells |= Cell.Boolean;
    else {
      this.cells |= value === "" ? Cell.Text : Cell.Word;
      this.words.add(value as string);
    }
  }
}

/** Whether a converter is one of our own that stores a date as text. */
function isDateForm({ converter, label, wrapper }: Extract<Description, { converter: unknown }>): boolean {
  if (label === undefined || describeType(converter.type)["~kfor"] !== "string") return false;
  return converter.is === isDate || wrapper?.startsWith("js.Temporal.PlainDate") === true;
}
