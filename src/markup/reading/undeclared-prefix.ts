import type { Markup } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";

/** The sentence for a name whose prefix nothing declares. The reader gives such a name the namespace `prefix:`. */
export function undeclaredPrefix(cursor: Cursor, markup: Markup | undefined = cursor.markup): string | undefined {
  const namespace = markup?.namespace;
  if (!namespace?.endsWith(":")) return undefined;
  // A real namespace may look the same, as WebDAV's `DAV:` does.
  for (let scope = markup?.scope; scope; scope = scope.outer) {
    if ([...scope.prefixes.values()].includes(namespace)) return undefined;
  }
  return `The prefix ${cursor.show(namespace.slice(0, -1))} is not declared.`;
}
