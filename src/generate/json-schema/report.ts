// Errors and warnings, located in a schema's file.
import { type CodeLocation, type ErrorCode, KforError, type Reason } from "../../text/error.js";
import { groupBy } from "../../text/group-by.js";
import type { Token } from "../../tokens/reading/token.js";
import { escapedStep, type Node, type SchemaFile } from "./node.js";

const nameOf = (token: Token): string =>
  (token.is("attribute")
    ? token.asAttribute().getName()
    : (token.is("object") ? token.asObject() : token.asCollection()).getIdentifier()) ?? "";

/** Where each of `pointers` is. Values have no places, so this reads the file again. */
function locationsIn({ format, bytes, options }: SchemaFile, pointers: ReadonlySet<string>): Map<string, CodeLocation> {
  const found = new Map<string, CodeLocation>();
  const reader = format.reader(bytes, options);
  const open: { pointer: string; index: number | undefined }[] = [];
  for (let token = reader.next(); !token.is("endStream") && found.size < pointers.size; token = reader.next()) {
    if (token.is("endObject") || token.is("endCollection")) open.pop();
    else {
      const parent = open.at(-1);
      const step = parent?.index === undefined ? escapedStep(nameOf(token)) : parent.index++;
      const pointer = parent ? `${parent.pointer}/${step}` : "#";
      if (pointers.has(pointer)) found.set(pointer, token.codeRange.start);
      if (token.is("object") || token.is("collection"))
        open.push({ pointer, index: token.is("object") ? undefined : 0 });
    }
  }
  return found;
}

/** An error at `node`. */
export function faultAt({ file, pointer }: Node, code: ErrorCode, reason: Reason): KforError {
  const location = locationsIn(file, new Set([pointer])).get(pointer);
  return new KforError(code, reason, { file: file.path, location, path: pointer });
}

/** A field or a definition, which takes a comment for each keyword that is not checked there. */
export interface Place {
  /** What to call a class that is made for it. */
  readonly name: string;
  readonly notes: string[];
}

/** Collects warnings, one for each node. */
export class Report {
  readonly #reasons = new Map<Node, string>();
  readonly #formats = new Set<string>();

  /** Says in a warning and in a comment that `keyword` is not checked, or that only `what` of it is not. */
  unchecked(keyword: Node, place: Place, what = ""): void {
    this.warn(keyword, place, `\`${keyword.key}\` is not checked${what && `: ${what}`}.`);
  }

  warn(node: Node, { notes }: Place, reason: string): void {
    if (!notes.includes(reason)) notes.push(reason);
    this.#reasons.set(node, reason);
  }

  /** A format only describes its value, and is in its TSDoc. One warning stands for all its uses. */
  format(keyword: Node): void {
    const name = `${keyword.value}`;
    if (this.#formats.has(name)) return;
    this.#formats.add(name);
    this.#reasons.set(keyword, `The \`format\` ${JSON.stringify(name)} is not checked, here or elsewhere.`);
  }

  /** The warnings, in the order of their files. */
  finish(): KforError[] {
    return [...groupBy(this.#reasons.keys(), (node) => node.file)].flatMap(([file, nodes]) => {
      const locations = locationsIn(file, new Set(nodes.map(({ pointer }) => pointer)));
      const warnings = nodes.map((node) => {
        const details = { file: file.path, location: locations.get(node.pointer), path: node.pointer };
        return new KforError("unsupported", this.#reasons.get(node) as string, details);
      });
      return warnings.sort((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0));
    });
  }
}
