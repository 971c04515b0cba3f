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
    if (value instanceof Uint8Array) return `Bytes(${JSON.stringify(Array.from(value, byteAsText).join(""))})`;
    if (Array.isArray(value)) return `[${list(value)}]`;
    if (value instanceof Set) return `Set(${list(value)})`;
    if (value instanceof Map) return `Map(${list(value)})`;
    if (seen.has(value)) return `<object ${seen.get(value)}>`;
    seen.set(value, seen.size + 1);
    const prototype = Object.getPrototypeOf(value);
    const isPlain = prototype === Object.prototype;
    // The order of an instance's properties is its constructor's business.
    const keys = isPlain ? Object.keys(value) : Object.keys(value).sort();
    const fields = keys.map((key) => `${JSON.stringify(key)}: ${spell(Reflect.get(value, key))}`);
    return `${isPlain ? "" : prototype?.constructor?.name}{${fields.join(", ")}}`;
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
