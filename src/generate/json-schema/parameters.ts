// A class for the parameters that an operation has in one place: its path, query, headers or cookies.
import { type ClassDefinition, Code, type Field, type Shape, unaliased, type Value } from "../model.js";
import { annotationsOf } from "./annotations.js";
import { Conjunction } from "./conjunction.js";
import { Layout } from "./layout.js";
import type { Node } from "./node.js";
import { recordOf } from "./other-keys.js";
import type { Place } from "./report.js";
import type { Types } from "./types.js";
import { ANY } from "./unions.js";

/** The parameters of one operation that have the same `in`. */
export interface ParameterGroup {
  readonly name: string;
  readonly location: string;
  readonly parameters: readonly Node[];
}

/** What joins the items of a list, by `style` or by Swagger 2's `collectionFormat`. */
const SEPARATORS: Readonly<Record<string, string>> = {
  form: ",",
  simple: ",",
  spaceDelimited: " ",
  pipeDelimited: "|",
  csv: ",",
  ssv: " ",
  tsv: "\t",
  pipes: "|",
};

/** A header's list may have white space around its commas, and a repeated header is joined with some. */
const IN_HEADERS = new Code("/[ \\t]?,[ \\t]*/");

/** In Swagger 2, a parameter is its own schema. */
export const schemaOfParameter = (parameter: Node): Node | undefined =>
  parameter.child("schema") ?? (parameter.child("type") && parameter);

/** How a parameter is spelt, with OpenAPI's defaults. With `explode`, each item or key has a name of its own. */
function spellingOf(parameter: Node, location: string): { style: string; explode: boolean } {
  if (!parameter.child("schema")) {
    const style = parameter.text("collectionFormat") ?? "csv";
    return { style, explode: style === "multi" };
  }
  if (location === "path" || location === "header")
    return { style: parameter.text("style") ?? "simple", explode: false };
  const style = parameter.text("style") ?? "form";
  return { style, explode: (parameter.get("explode") ?? style === "form") === true };
}

/** `shape` without its aliases and its null. */
function bare(shape: Shape): Shape {
  const own = unaliased(shape);
  return own.kind === "nullable" ? bare(own.inner) : own;
}

/** `value` as the first value of a field, if it is of the field's type and can be a literal. */
function initialOf(value: unknown, declared: Shape): Value {
  const shape = bare(declared);
  if (shape.kind === "list" && Array.isArray(value)) {
    const items = value.map((item) => initialOf(item, shape.inner));
    return items.includes(undefined) ? undefined : items;
  }
  if (shape.kind === "union")
    return shape.members.map((member) => initialOf(value, member)).find((each) => each !== undefined);
  if (shape.kind === "bigint" && Number.isInteger(value)) return BigInt(value as number);
  const fits = shape.kind === "enum" ? shape.values.includes(value as never) : shape.kind === typeof value;
  return fits ? (value as Value) : undefined;
}

/** Makes the classes of parameters. */
export class Parameters {
  readonly #types: Types;
  /** What needs a field's final type. */
  readonly #waiting: (() => void)[] = [];

  constructor(types: Types) {
    this.#types = types;
  }

  classOf({ name, location, parameters }: ParameterGroup): ClassDefinition {
    const notes: string[] = [];
    const fields: Field[] = [];
    for (const parameter of parameters) {
      for (const field of this.#fieldsOf(parameter, location, name)) {
        if (!fields.some(({ key }) => key === field.key)) fields.push(field);
        else
          this.#types.report.warn(parameter, { name, notes }, "Two parameters take one key. Only the first is read.");
      }
    }
    return { kind: "class", name, notes, fields, options: { ignoreCase: location === "header" || undefined } };
  }

  /** Call it once the unions are simplified. */
  finish(): void {
    for (const work of this.#waiting) work();
  }

  #fieldsOf(parameter: Node, location: string, owner: string): Field[] {
    const key = parameter.text("name") as string;
    const schema = schemaOfParameter(parameter);
    const schemas = new Conjunction(schema ? [schema] : []);
    const { style, explode } = spellingOf(parameter, location);
    const isRequired = location === "path" || parameter.get("required") === true;
    const place = { name: `${owner} ${key}`, notes: [] };
    const isObject = schemas.kinds.filter((kind) => kind !== "null").join() === "object";
    if (isObject && explode && style === "form") return this.#spread(new Layout(schemas), isRequired, key, place);

    const { meta, ...docs } = annotationsOf([parameter, ...schemas.given]);
    const field: Field = { key, ...docs, notes: place.notes, shape: ANY, optional: !isRequired, options: { meta } };
    const undecoded = parameter.child("content")
      ? "`content`"
      : /^(?:label|matrix)$/.test(style) || (isObject && style !== "deepObject")
        ? `The style \`${style}\`${isObject ? " of an object" : ""}`
        : undefined;
    if (undecoded) {
      this.#types.report.warn(parameter, place, `${undecoded} is not decoded, so this parameter stays a string.`);
      field.shape = { kind: "string" };
    } else {
      field.shape = this.#types.of(schemas, place);
      const separator = explode
        ? undefined
        : location === "header" && /^(?:simple|csv)$/.test(style)
          ? IN_HEADERS
          : SEPARATORS[style];
      this.#waiting.push(() => this.#settle(field, schemas, separator));
    }
    return [field];
  }

  /** An exploded object is sent as its keys, with no name of its own. */
  #spread(layout: Layout, isRequired: boolean, name: string, owner: Place): Field[] {
    const fields = [...layout.properties].map(([key, property]): Field => {
      const { schemas } = property;
      const place = { name: `${owner.name} ${key}`, notes: [] };
      const { meta, ...docs } = annotationsOf(schemas.given);
      const optional = !(isRequired && property.isRequired);
      const field = {
        key,
        ...docs,
        notes: place.notes,
        shape: this.#types.of(schemas, place),
        optional,
        options: { meta },
      };
      this.#waiting.push(() => this.#settle(field, schemas, undefined));
      return field;
    });
    if (layout.others.isImpossible || (fields.length > 0 && layout.others.given.length === 0)) return fields;
    const shape = recordOf(layout, owner, this.#types);
    return [...fields, { key: undefined, name, shape, optional: true, notes: owner.notes, options: { flatten: true } }];
  }

  /** Gives a field its default, and a list its separator. */
  #settle(field: Field, schemas: Conjunction, separator: Value): void {
    if (field.optional) field.initial = initialOf(schemas.all("default").at(-1)?.value, field.shape);
    const shape = bare(field.shape);
    if (shape.kind === "list") {
      // A list that is not sent reads as an empty one.
      const minLength = shape.facets?.minLength ?? (field.optional ? undefined : 1);
      field.shape = { ...shape, separator, facets: { ...shape.facets, minLength } };
    } else if (
      separator &&
      (shape.kind === "tuple" || (shape.kind === "union" && shape.members.some((each) => bare(each).kind === "list")))
    ) {
      const place = { name: "", notes: field.notes as string[] };
      this.#types.report.warn(
        schemas.given[0] as Node,
        place,
        "A tuple, or a list in a union, is not split into its items.",
      );
    }
  }
}
