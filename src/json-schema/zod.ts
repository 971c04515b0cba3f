import { isMap, isSet } from "../model/plain-objects.js";
import { acceptsAbsence, type Zod } from "../model/schemas/zod.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { anyOf, date, exactNumber, type JsonSchema, wrap } from "./parts.js";
import type { TypeSchemas } from "./types.js";

/** What zod hands to its option `override`. */
export interface ZodNode {
  readonly zodSchema: Zod;
  readonly jsonSchema: JsonSchema;
}

/** Whether a value under this node may have to describe itself, and so be wrapped. */
export function wrapsValues({ zodSchema }: ZodNode): boolean {
  const { type, discriminator } = zodSchema._zod.def;
  return /union|intersection/.test(type) && discriminator === undefined;
}

/** Completes zod's description of one node, for the values that JSON lacks and we write. */
export function amend({ zodSchema, jsonSchema: node }: ZodNode, mayWrap: boolean, context: TypeSchemas): void {
  const { options } = context;
  const { def, values = [] } = zodSchema._zod;
  const fill = (wrapper: string, bare: JsonSchema, isWrappable = mayWrap): unknown =>
    Object.assign(node, isWrappable ? anyOf([bare, wrap(wrapper, bare, options)]) : bare);
  const itemOf = (item: Zod | undefined, part: unknown): unknown =>
    item && acceptsAbsence(item) ? { anyOf: [part, absentItem(context)] } : part;
  switch (def.type) {
    case "date":
      fill("js.Date", date(context));
      break;
    case "bigint":
      fill("js.BigInt", exactNumber("integer", context));
      break;
    case "set":
      fill("js.Set", { type: "array" });
      break;
    case "map":
      fill("js.Map", anyOf([{ type: "object", additionalProperties: true }, { type: "array" }]));
      break;
    case "literal": {
      const all = [...values];
      if (!all.some((value) => typeof value === "bigint")) break;
      for (const keyword of ["type", "const", "enum"]) delete node[keyword];
      const spellings = new Set(all.flatMap((value) => spellingsOf(value, context)));
      fill("js.BigInt", { enum: [...spellings] }, mayWrap || all.length > 1);
      break;
    }
    case "array":
      node.items &&= itemOf(def.element, node.items);
      break;
    case "tuple":
      node.prefixItems &&= (node.prefixItems as unknown[]).map((part, at) => itemOf(def.items[at], part));
      break;
    default:
      // zod spells a Set or a Map as {}, which a validator that fills in defaults would hand on.
      if ("default" in node && holdsCollection(def.defaultValue)) delete node.default;
  }
}

/** In memory, a bigint is a string. */
function spellingsOf(value: unknown, { subject }: TypeSchemas): unknown[] {
  if (typeof value !== "bigint") return value === undefined ? [] : [value];
  return subject === "json" ? [Number(value)] : subject === "toPlain" ? [`${value}`] : [`${value}`, Number(value)];
}

/** How `undefined` stands in an array. */
function absentItem({ options, subject }: TypeSchemas): JsonSchema {
  const named = { type: "object", properties: { [TYPE_FIELD]: { const: "js.Undefined" } }, required: [TYPE_FIELD] };
  if (options.classNames === "never") return { type: "null" };
  return subject === "json" ? named : anyOf([named, { type: "null" }]);
}

function holdsCollection(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return isMap(value) || isSet(value) || Object.values(value).some(holdsCollection);
}
