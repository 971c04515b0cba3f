import { type ErrorCode, type KforError, type Limits, limitReason, type Reason } from "../../../src/codec.js";
import { predefinedEntity, referencedChar } from "../chars.js";
import { xmlName } from "./names.js";
import type { StartTag } from "./start-tag.js";
import { TRY_LOOSE } from "./syntax-reader.js";

/** Entities nest through the call stack, so their depth has a bound of its own. */
const DEEPEST_ENTITY = 100;

const ENTITY_REFERENCE = /&([^&;\s]+);/g;

type Fail = (reason: Reason, code?: ErrorCode) => KforError;

export interface AttributeRule {
  readonly isTokenized: boolean;
  readonly fallback: string | undefined;
  /** How many characters entities added to `fallback`. They count against the limit at each use. */
  readonly expansion: number;
}

/** What a document's internal subset declares. */
export class Dtd {
  /** Each general entity's replacement text; `null` if it is external. */
  readonly entities = new Map<string, string | null>();
  /** The rules for attributes that have a default or a type, by element and then by name. */
  readonly attributes = new Map<string, Map<string, AttributeRule>>();
  /** Some declarations lie where we do not read: in an external subset or a parameter entity. */
  isIncomplete = false;
  readonly #limits: Limits;
  readonly #inContent = new Map<string, string>();
  readonly #inAttributes = new Map<string, string>();
  readonly #holdsMarkup = new Map<string, boolean>();

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  get hasDeclarations(): boolean {
    return this.entities.size > 0 || this.attributes.size > 0;
  }

  /** The text that `&name;` stands for. `outer` are the entities being expanded around it. */
  expand(name: string, inAttribute: boolean, fail: Fail, outer: readonly string[] = []): string {
    const expansions = inAttribute ? this.#inAttributes : this.#inContent;
    let text = predefinedEntity(name) ?? expansions.get(name);
    if (text !== undefined) return text;
    const replacement = this.replacementOf(name, fail, outer);
    if (replacement.includes("<")) {
      if (inAttribute) throw fail(`The entity &${name}; puts a "<" in an attribute.`);
      throw fail(`The entity &${name}; holds markup, which is read only in a well-formed document.`, "unsupported");
    }
    if (!inAttribute && replacement.includes("]]>")) throw fail(`The entity &${name}; puts "]]>" in text.`);
    text = "";
    for (const [piece, reference] of replacement.matchAll(/&([^&;\s]+);|[^&]+|&/g)) {
      if (reference === undefined && piece !== "&") text += inAttribute ? piece.replace(/[\t\n\r]/g, " ") : piece;
      else if (reference?.startsWith("#") === false) {
        text += this.expand(reference, inAttribute, fail, [...outer, name]);
      } else {
        const char = referencedChar(reference?.slice(1) ?? "");
        if (char === undefined) throw fail(`The entity &${name}; holds a malformed reference.`);
        text += char;
      }
      if (text.length > this.#limits.entityExpansion) throw fail(limitReason(this.#limits, "entityExpansion"), "limit");
    }
    expansions.set(name, text);
    return text;
  }

  /** Whether `&name;` stands for more than text. One that cannot be expanded does not, and `expand` says why. */
  holdsMarkup(name: string, depth = 0): boolean {
    const replacement = this.entities.get(name);
    if (!replacement || predefinedEntity(name) !== undefined || depth > DEEPEST_ENTITY) return false;
    let holds = this.#holdsMarkup.get(name);
    if (holds !== undefined) return holds;
    // A provisional answer, so that an entity that refers to itself ends the recursion.
    this.#holdsMarkup.set(name, false);
    holds =
      replacement.includes("<") ||
      [...replacement.matchAll(ENTITY_REFERENCE)].some(([, inner = ""]) => this.holdsMarkup(inner, depth + 1));
    this.#holdsMarkup.set(name, holds);
    return holds;
  }

  /** Gives `tag` its default attributes, and normalizes those whose type is not CDATA. Returns their `expansion`. */
  complete(tag: StartTag): number {
    const rules = this.attributes.get(tag.name.text);
    if (!rules) return 0;
    let expanded = 0;
    const given = new Map<string, number>();
    for (let at = 0; at < tag.count; at++) given.set(tag.at(at).name.text, at);
    for (const [name, { isTokenized, fallback, expansion }] of rules) {
      if (!given.has(name)) {
        if (fallback === undefined) continue;
        tag.add(xmlName(name), fallback, tag.start, tag.start, tag.end);
        expanded += expansion;
      }
      const attribute = tag.at(given.get(name) ?? tag.count - 1);
      if (isTokenized) attribute.value = attribute.value.split(" ").filter(Boolean).join(" ");
    }
    return expanded;
  }

  /** The replacement text of `&name;`, if that may be expanded inside the entities `outer`. */
  replacementOf(name: string, fail: Fail, outer: readonly string[]): string {
    if (outer.includes(name)) throw fail(`The entity &${name}; refers to itself.`);
    if (outer.length >= DEEPEST_ENTITY) throw fail(`Entities nest more than ${DEEPEST_ENTITY} deep.`, "limit");
    const replacement = this.entities.get(name);
    if (typeof replacement === "string") return replacement;
    if (replacement === null) {
      throw fail(`The entity &${name}; is external, and nothing external is opened.`, "unsupported");
    }
    if (!this.isIncomplete) throw fail([`The entity &${name}; is not declared. Is it one of HTML's?`, TRY_LOOSE]);
    const reason = `The entity &${name}; may be declared in an external DTD or a parameter entity, and those are not read.`;
    throw fail([reason, TRY_LOOSE], "unsupported");
  }
}
