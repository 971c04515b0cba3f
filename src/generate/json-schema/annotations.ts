// What a schema says for its readers: descriptions, defaults and access.
import { json } from "../../index.js";
import type { Documented, Options } from "../model.js";
import type { Node } from "./node.js";

/** `nodes` and their `allOf`, without what has a name and is documented there. */
function inline(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => [node, ...inline(node.children("allOf"))]);
}

/** A title that is no sentence is only another name. */
function descriptionOf(node: Node): string | undefined {
  const title = node.text("title");
  return node.text("description") || (title?.includes(" ") ? title : undefined);
}

/** The TSDoc and the option `meta` for what `nodes` describe. */
export function annotationsOf(nodes: readonly Node[]): Documented & { meta: Options | undefined } {
  const all = inline(nodes);
  const first = (keyword: string): unknown => all.map((node) => node.get(keyword)).find((each) => each !== undefined);
  const description = all.map(descriptionOf).find(Boolean)?.trim();
  const deprecated = first("deprecated") === true || undefined;
  const [format, initial] = [first("format"), first("default")];
  const facts = [
    typeof format === "string" && !/^(?:date|date-time|u?int\d*|float|double)$/.test(format) && `Format: ${format}.`,
    initial !== undefined && `Default: \`${json.stringify(initial)}\`.`,
  ].filter(Boolean);
  const doc = [description, facts.join(" ")].filter(Boolean).join("\n\n");
  return { doc, deprecated, meta: description || deprecated ? { description, deprecated } : undefined };
}

/** The option `access` for a property with these schemas. */
export function accessOf(nodes: readonly Node[]): "request" | "response" | undefined {
  const [isRead, isWritten] = ["readOnly", "writeOnly"].map((flag) => nodes.some((node) => node.get(flag) === true));
  return isRead === isWritten ? undefined : isRead ? "response" : "request";
}

/** The `title` of an inline schema, if it can be a class's name. */
export function titleOf(nodes: readonly Node[]): string | undefined {
  const title = nodes[0]?.text("title");
  return title && /^[\p{L}][\p{L}\d_-]*(?: [\p{L}\d_-]+){0,3}$/u.test(title) ? title : undefined;
}
