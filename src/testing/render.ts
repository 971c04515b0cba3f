import type { AttributeToken, CollectionToken, ObjectToken, TextToken, Token } from "../index.js";

/** Text that stands for itself in a rendering. */
export class Verbatim {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/**
 * Spells a value so that two spellings are equal only if the values are: in classes, in order, in
 * the sign of zero, and in which objects are shared.
 */
export function render(root: unknown): string {
  const seen = new Map<object, number>();
  const list = (items: Iterable<unknown>): string => Array.from(items, spell).join(", ");
  const spell = (value: unknown): string => {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "function") return value.name;
    if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
    if (value instanceof Verbatim) return value.text;
    if (value instanceof Date) return `Date(${value.getTime()})`;
    const { name } = Object.getPrototypeOf(value)?.constructor ?? {};
    if (value instanceof Uint8Array) {
      return `${name === "Buffer" ? name : "Bytes"}(${JSON.stringify(Array.from(value, byteAsText).join(""))})`;
    }
    if (ArrayBuffer.isView(value)) return `${name}(${list(value as Int8Array)})`;
    if (value instanceof Error) {
      const { stack: _, name: kind = value.name, ...own } = { ...value };
      return `${name}(${list([kind, value.message, Object.entries(own), ...("cause" in value ? [value.cause] : [])])})`;
    }
    const tag = Object.prototype.toString.call(value).slice(8, -1);
    if (/^(?:URL$|RegExp$|Temporal\.)/.test(tag)) return `${tag}(${JSON.stringify(`${value}`)})`;
    if (Array.isArray(value)) return `[${list(value)}]`;
    if (value instanceof Set) return `Set(${list(value)})`;
    if (value instanceof Map) return `Map(${list(value)})`;
    if (seen.has(value)) return `<object ${seen.get(value)}>`;
    seen.set(value, seen.size + 1);
    const isPlain = Object.getPrototypeOf(value) === Object.prototype;
    // The order of an instance's properties is its constructor's business.
    const keys = isPlain ? Object.keys(value) : Object.keys(value).sort();
    const fields = keys.map((key) => `${JSON.stringify(key)}: ${spell(Reflect.get(value, key))}`);
    return `${isPlain ? "" : name}{${fields.join(", ")}}`;
  };
  return spell(root);
}

function byteAsText(byte: number): string {
  return byte < 128 ? String.fromCharCode(byte) : `‹${byte.toString(16)}›`;
}

/** All that a token carries, less its place. */
export function renderToken(token: Token): string {
  switch (token.type) {
    case "object":
      return `object${render([(token as ObjectToken).getIdentifier(), (token as ObjectToken).getClassName()])}`;
    case "collection":
      return `collection${render([(token as CollectionToken).getIdentifier()])}`;
    case "attribute":
      return `attribute${render([(token as AttributeToken).getName(), (token as AttributeToken).getText()])}`;
    case "text":
      return `text${render([(token as TextToken).getText()])}`;
    default:
      return token.type;
  }
}
