/** Whether `body` may stand between `<?xml` and `?>`. */
export function isDeclarationBody(body: string): boolean {
  const tidy = body.replace(/[ \t\r\n]+/g, " ").replace(/ ?= ?/g, "=");
  return /^ version=(["'])1\.\d+\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)?(?: standalone=(["'])(?:yes|no)\3)? ?$/.test(
    tidy,
  );
}

/** The encoding that a document's first bytes declare; `undefined` until enough of them have come. */
export function sniffEncoding(head: string): string | undefined {
  const text = head.trimStart();
  if (!"<?xml".startsWith(text.slice(0, 5))) return "utf-8";
  const end = text.indexOf(">");
  if (end < 0) return undefined;
  if (!/^<\?xml\s/.test(text)) return "utf-8";
  const declared = /encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/.exec(text.slice(0, end))?.[1] ?? "utf-8";
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return /^utf-?16/i.test(declared) ? "utf-8" : declared;
}

/** The start of a document, with any declared encoding changed to UTF-8. With `isNeeded`, it has a declaration. */
export function restate(head: string, isNeeded: boolean): string {
  const declaration = /^\s*<\?xml\s[^>]*/;
  if (!declaration.test(head)) return isNeeded ? `<?xml version="1.0" encoding="UTF-8"?>\n${head}` : head;
  return head.replace(declaration, (found) =>
    found.trimStart().replace(/(encoding\s*=\s*["'])(?!utf-8["'])[\w.-]+/i, "$1UTF-8"),
  );
}
