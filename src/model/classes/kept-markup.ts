import { detach } from "../../text/strings.js";
import type { Cursor } from "../../tokens/cursor.js";
import type { Emitter } from "../../tokens/emitter.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import { isElement } from "../../tokens/token-data.js";

/** An attribute, an element or a run of text of someone else's XML. */
export interface KeptMarkup {
  readonly as: "attribute" | "element" | "text";
  readonly name: string;
  /** Empty for none. It travels with the name, since the declaration may be on an element that keeps nothing. */
  readonly namespace: string;
  readonly content: string | readonly KeptMarkup[];
}

const SOME_ATTRIBUTE = /* @__PURE__ */ new Name("attribute", { as: "attribute" });
const NO_TEXT: KeptMarkup = { as: "text", name: TEXT_FIELD, namespace: "", content: "" };

/** The field at `cursor`, unless it holds our own markup. Consumes nothing. */
export function peekMarkup(cursor: Cursor): KeptMarkup | undefined {
  if (!isElement(cursor)) return readMarkup(cursor);
  const hold = cursor.capture();
  const markup = readMarkup(cursor);
  cursor.rewind(hold);
  return markup;
}

function readMarkup(cursor: Cursor): KeptMarkup | undefined {
  const name = cursor.name as string;
  const namespace = detach(cursor.markup?.namespace ?? "");
  if (cursor.kind === Kind.String || cursor.kind === Kind.Text) {
    return { as: name === TEXT_FIELD ? "text" : "attribute", name, namespace, content: detach(cursor.text) };
  }
  if (!isElement(cursor)) return undefined;
  const content: KeptMarkup[] = [];
  while (cursor.next() !== Kind.EndObject) {
    const child = readMarkup(cursor);
    if (!child) return undefined;
    content.push(child);
  }
  return { as: "element", name, namespace, content };
}

/** Whether the writer puts a field where its `xml` options say, whatever its value. */
export function takesMarkup(out: Emitter): boolean {
  return out.writer.goesFirst?.(SOME_ATTRIBUTE, false) === true;
}

export function writeMarkup({ as, name: text, namespace, content }: KeptMarkup, out: Emitter): void {
  const name = new Name(text, { as, namespace });
  if (typeof content === "string") {
    out.string(name, content);
    return;
  }
  out.openObject(name, undefined, false);
  // Empty text tells the writer in time that indenting the children would change the content.
  if (content.some((child) => child.as === "text")) writeMarkup(NO_TEXT, out);
  for (const child of content) writeMarkup(child, out);
  out.closeObject();
}
