import { detach } from "../../text/strings.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import type { KeptNode } from "../../tokens/placement.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isElement } from "../../tokens/reading/token-data.js";

export function textNode(as: "text" | "space", text: string, rank?: number): KeptNode {
  return { kind: Kind.String, as, name: TEXT_FIELD, namespace: "", text: detach(text), children: undefined, rank };
}

/** The white space before the tag at `cursor`, which the reader has dropped as layout. */
export function spaceBefore({ kind, text, from, to }: Cursor): string {
  return from === to || (kind !== Kind.Object && kind !== Kind.EndObject)
    ? ""
    : text.slice(from, to).replace(/\r\n?/g, "\n");
}

/** `nodes`, the children of one element, without the space between them if it is only indentation. */
export function withoutLayout(nodes: KeptNode[]): KeptNode[] {
  const isLayout =
    !nodes.some(({ as }) => as === "text") && nodes.some(({ as, text }) => as === "space" && text?.includes("\n"));
  return isLayout ? nodes.filter(({ as }) => as !== "space") : nodes;
}

/** The field at `cursor`, unless it holds our own markup. Consumes nothing. */
export function peekNode(cursor: Cursor): KeptNode | undefined {
  if (!isElement(cursor)) return readNode(cursor);
  const hold = cursor.capture();
  const node = readNode(cursor);
  cursor.rewind(hold);
  return node;
}

/** The attributes of the element at `cursor`. Consumes nothing. */
export function peekAttributes(cursor: Cursor): KeptNode[] {
  const attributes: KeptNode[] = [];
  if (cursor.markup?.isBare) return attributes;
  const hold = cursor.hold();
  while (cursor.next() === Kind.String) attributes.push(readNode(cursor) as KeptNode);
  cursor.rewind(hold);
  return attributes;
}

function readNode(cursor: Cursor): KeptNode | undefined {
  const name = cursor.name as string;
  const { markup } = cursor;
  const namespace = detach(markup?.namespace ?? "");
  if (cursor.kind === Kind.String || cursor.kind === Kind.Text) {
    const node = textNode("text", cursor.text);
    const isDirective = markup?.role === "directive";
    return name === TEXT_FIELD ? node : { ...node, as: "attribute", name, namespace, isDirective };
  }
  if (!isElement(cursor)) return undefined;
  const content: KeptNode[] = [];
  for (;;) {
    const kind = cursor.next();
    const space = spaceBefore(cursor);
    if (space !== "") content.push(textNode("space", space));
    if (kind === Kind.EndObject) break;
    const child = readNode(cursor);
    if (!child) return undefined;
    content.push(child);
  }
  const children = withoutLayout(content);
  return { kind: Kind.Object, as: "element", name, namespace, text: undefined, children, isNil: markup?.nil === true };
}
