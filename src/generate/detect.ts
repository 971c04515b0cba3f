import { Any, KforError } from "../index.js";
import { isPlainObject } from "../model/plain-objects.js";
import { type OpenFile, peek } from "./files.js";
import { META_SCHEMA } from "./json-schema/documents.js";

/** What classes can be generated from. */
export type InputKind = "xsd" | "json-schema" | "openapi" | "samples";

/** A larger file is judged by its start, since samples are streamed. */
const MOST_HELD_BYTES = 1 << 20;

const KEYWORD =
  /^(?:\$.*|x-.*|id|type|title|description|default|examples|definitions|required|not|if|then|else|dependen.*|(?:all|any|one)Of|.*(?:[pP]ropert|[iI]tems).*)$/;
const JSON_TYPES = ["object", "array", "string", "number", "integer", "boolean", "null"];

/** What kind of input a file is, and the file again, to be read from its start. */
export async function detect(opened: OpenFile): Promise<{ kind: InputKind; file: OpenFile }> {
  if (opened.options?.lines) return { kind: "samples", file: opened };
  const { head, isWhole, file } = await peek(opened, MOST_HELD_BYTES);
  // Without its zero bytes, ASCII in UTF-16 reads too.
  const start = new TextDecoder().decode(head.filter(Boolean));
  if (file.format.codec.isMarkup) return { kind: isXsd(start) ? "xsd" : "samples", file };
  if (!isWhole) return { kind: kindOfStart(start), file };
  try {
    return { kind: kindOfValue(file.format.parse(head, Any, file.options)), file };
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return { kind: kindOfStart(start), file };
  }
}

function isXsd(text: string): boolean {
  const root = /<(?![?!])[^>]*/.exec(text.replace(/<!--.*?-->/gs, ""))?.[0] ?? "";
  return /^<(?:[^\s:]+:)?schema\s/.test(root) && text.includes("http://www.w3.org/2001/XMLSchema");
}

function kindOfStart(text: string): InputKind {
  if (/^\W*\[/.test(text)) return "samples";
  if (/(?:^|[{,]\s*)["']?(?:openapi|swagger)["']?\s*:\s*["']?\d/m.test(text)) return "openapi";
  return /\$schema["']?\s*:\s*["']?https?:\/\/json-schema\.org\/|"\$ref"\s*:\s*"#\/(?:definitions|\$defs)\//.test(text)
    ? "json-schema"
    : /\$ref["']?\s*:\s*["']?#\/components\//.test(text)
      ? "openapi"
      : "samples";
}

function kindOfValue(value: unknown): InputKind {
  if (!isPlainObject(value)) return "samples";
  const { openapi, swagger, info, $schema, $ref, type, properties, items, $defs, definitions, ...others } = value;
  if ((openapi ?? swagger) !== undefined && (info ?? others.paths ?? others.components)) return "openapi";
  // A document may name its own schema in `$schema`.
  if (typeof $schema === "string" && META_SCHEMA.test($schema)) return "json-schema";
  const areSchemas = (each: unknown): boolean =>
    typeof each === "object" &&
    each !== null &&
    Object.values(each).length > 0 &&
    Object.values(each).every((schema) => isPlainObject(schema) || typeof schema === "boolean");
  const isTyped = type !== undefined && [type].flat().every((each) => JSON_TYPES.includes(each as string));
  const hasParts =
    [properties, $defs, definitions].some((each) => isPlainObject(each) && areSchemas(each)) ||
    [others.oneOf, others.anyOf, others.allOf].some(areSchemas);
  const isSchema = isTyped
    ? hasParts || [items, others.additionalProperties, others.patternProperties].some(isPlainObject)
    : type === undefined && (hasParts || (typeof $ref === "string" && Object.keys(others).length === 0));
  const keys = Object.keys(value);
  return isSchema && keys.filter((key) => KEYWORD.test(key)).length > keys.length * 0.7 ? "json-schema" : "samples";
}
