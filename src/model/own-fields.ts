export const VERSION_FIELD = "$version";
export const ID_FIELD = "$id";
export const REF_FIELD = "$ref";

/** With references, a data key that looks like `$id` or `$ref` gains a `$`. */
export function escapeKey(key: string): string {
  return /^\$+(?:id|ref)$/.test(key) ? `$${key}` : key;
}

export function unescapeKey(key: string): string {
  return /^\$\$+(?:id|ref)$/.test(key) ? key.slice(1) : key;
}
