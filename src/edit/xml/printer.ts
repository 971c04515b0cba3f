import { prefixOf } from "../../../codecs/xml/namespaces.js";
import { openEmitter } from "../../format/open.js";
import { withoutPrefix } from "../../markup/fit.js";
import { KforError } from "../../text/error.js";
import { reasonOf, splitReason } from "../../text/reason.js";
import type { Codec } from "../../tokens/codec.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { Name, nameOf } from "../../tokens/name.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import type { Emitter } from "../../tokens/writing/emitter.js";
import type { Value } from "../recording/recording.js";
import type { Span, Spans } from "../source/spans.js";
import { cached } from "../table.js";
import { alternativeOf, isTagList, isTagMember, MIXED } from "./lists.js";
import { type Convention, Naming, withPrefix } from "./naming.js";
import { type Scope, scopeOf } from "./tags.js";

/** What a value adds to the element that holds it, with no layout. */
export interface Printed {
  /** Each with a space before it. */
  readonly attributes: string;
  readonly content: string;
}

const WRAPPER = "w";

/** Has the XML writers print a value as it would stand inside an element of a document. */
export class Printer {
  readonly #codec: Codec;
  readonly #options: WriterOptions;
  readonly #naming: Naming;
  readonly #scopes = new Map<number, Scope>();

  constructor(spans: Spans, codec: Codec, { limits }: WriterOptions) {
    this.#codec = codec;
    this.#options = { limits };
    this.#naming = new Naming(spans);
  }

  /** In our own style, as the member `name` or as an item. A scalar member is an attribute unless `asElement`. */
  own(value: Value, name: Name | undefined, asElement: boolean): Printed {
    return this.#print(value, "own", (out) => {
      if (name) out.openObject(undefined, nameOf(WRAPPER), false);
      else out.openCollection(undefined);
      // No attribute can follow a child.
      if (asElement || !name) out.null(name);
      out.take();
      value.write(out, name);
    });
  }

  /** As a new member of `parent`, which is to hold `owner`. */
  member(value: Value, parent: Span, owner: Value): Printed {
    const scope = this.#scopeIn(parent, owner);
    const convention = this.#naming.conventionOf(parent, owner);
    const name = this.#naming.nameOf(value, convention, scope);
    // The writer leaves out a declaration that it has already made.
    return this.#inScope(value, /^xmlns(?::|$)/.test(value.key) ? new Map() : scope, (out) =>
      this.#writeMember(out, value, name, convention, scope),
    );
  }

  /** An empty element or attribute with the name that `member` would have in the place of `span`. */
  nameAt(span: Span, member: Value): Printed {
    const owner = member.parent as Value;
    const scope = this.#scopeIn(span.parent, owner);
    const name = this.#naming.nameOf(member, this.#naming.conventionOf(span.parent, owner), scope, span.isAttribute);
    const { as = span.isAttribute ? "attribute" : "element", namespace } = name.xml ?? {};
    const bare = new Name(name.xmlText, { as, ...(namespace !== undefined && { namespace }) });
    return this.#inScope(member, scope, (out) => out.string(bare, ""));
  }

  /** As the element `name` of `parent`, in the style of `model`. */
  element(value: Value, name: Name, parent: Span, model: Span | undefined): string {
    const scope = scopeOf(parent);
    return this.#inScope(value, scope, (out) => this.#write(out, value, name, model, scope, parent.index === 0))
      .content;
  }

  /** As a child of `parent` that is named by its class, or as text. */
  tagged(item: Value, parent: Span): string {
    const scope = scopeOf(parent);
    const list = item.parent as Value;
    const convention = this.#naming.conventionOf(parent, list);
    return this.#inScope(item, scope, (out) => this.#writeTagged(out, item, list, convention, scope)).content;
  }

  /** The name of the items of `list`, in the element `wrapper` that has none yet. */
  itemName(list: Value, wrapper: Span): Name {
    const { item = "item", namespace } = list.name?.xml ?? {};
    const { prefix } = this.#naming.conventionOf(wrapper, list);
    return new Name(item.includes(":") ? item : withPrefix(prefix, item), namespace === undefined ? {} : { namespace });
  }

  /** The prefixes inside `parent`, with those that `owner` adds as its fields. */
  #scopeIn(parent: Span, owner: Value): Scope {
    return cached(this.#scopes, parent.index, () => {
      const scope = scopeOf(parent);
      for (const { key, text } of owner.children()) if (key.startsWith("xmlns:")) scope.set(withoutPrefix(key), text);
      return scope;
    });
  }

  #inScope(value: Value, scope: Scope, write: (out: Emitter) => void): Printed {
    return this.#print(value, "elements", (out) => {
      out.openObject(undefined, nameOf(WRAPPER), false);
      for (const [prefix, uri] of scope) out.string(nameOf(prefix === "" ? "xmlns" : `xmlns:${prefix}`), uri);
      out.take();
      write(out);
    });
  }

  #print(value: Value, style: string, write: (out: Emitter) => void): Printed {
    const out = openEmitter(this.#codec, { ...this.#options, style } as WriterOptions);
    let hasChild: boolean;
    try {
      write(out);
      hasChild = style === "own" && out.frame.count > 1;
      if (out.frame.isObject) out.closeObject();
      else out.closeCollection();
    } catch (thrown) {
      if (!(thrown instanceof KforError) || thrown.code !== "unserializable") throw thrown;
      const [reason, hint] = splitReason(reasonOf(thrown));
      // The writer's path would start at the wrapper, and an edit keeps the document's style.
      throw value.error(hint?.includes("`style:") ? reason : [reason, hint]);
    }
    const text = out.take();
    const contentStart = hasChild ? 0 : text.indexOf(">") + 1;
    if (!hasChild && contentStart === text.length) return { attributes: text.slice(0, -"/>".length), content: "" };
    const attributes = text.slice(0, Math.max(0, contentStart - 1));
    return { attributes, content: text.slice(contentStart, text.lastIndexOf("<")) };
  }

  #write(
    out: Emitter,
    value: Value,
    name: Name | undefined,
    model: Span | undefined,
    scope: Scope,
    isRoot = false,
    tag = name?.xmlText ?? "",
    className = value.className,
  ): void {
    if (value.isScalar || value.isKept || value.isPlaceholder) value.write(out, name);
    else if (name && isTagList(value)) {
      const convention = { tag, prefix: prefixOf(tag), prefersAttributes: false };
      out.openObject(name, undefined, false);
      markIfMixed(out, value);
      for (const item of value.children()) this.#writeTagged(out, item, value, convention, scope);
      out.closeObject();
    } else if (value.kind === Kind.Collection) {
      const item = name ? name.xml?.item : "item";
      const peer =
        item === undefined ? model : this.#naming.example(item, this.#naming.conventionFor(tag, value, undefined));
      out.openCollection(name);
      for (const child of value.children()) this.#write(out, child, undefined, peer, scope, false, item ?? tag);
      out.closeCollection();
    } else {
      const convention = this.#naming.conventionFor(tag, value, model);
      const members = value
        .children(true)
        .map((member) => ({ member, name: this.#naming.nameOf(member, convention, scope) }));
      const isAttribute = (each: Name): boolean => out.writer.goesFirst?.(each, true) === true;
      out.openObject(name, className, value.isTyped && !isRoot);
      for (const goesFirst of [true, false]) {
        for (const { member, name: written } of members) {
          if (isAttribute(written) !== goesFirst) continue;
          if (written.xml?.as === "children") markIfMixed(out, member);
          this.#writeMember(out, member, written, convention, scope);
        }
      }
      out.closeObject();
    }
  }

  #writeMember(out: Emitter, member: Value, name: Name, convention: Convention, scope: Scope): void {
    if (isTagMember(member)) this.#writeTagged(out, member, member, convention, scope);
    else if (name.xml?.as !== "children" || !isTagList(member)) {
      this.#write(out, member, name, this.#naming.example(member.key, convention), scope);
    } else for (const item of member.children()) this.#writeTagged(out, item, member, convention, scope);
  }

  #writeTagged(out: Emitter, item: Value, list: Value, convention: Convention, scope: Scope): void {
    const alternative = alternativeOf(item);
    if (alternative) {
      // No other element is an example for it: those that share its key are other alternatives.
      const name = this.#naming.nameOf(alternative, { ...convention, tag: "" }, scope);
      if (item.isPlaceholder)
        item.write(out, new Name(isTagMember(alternative) ? withoutPrefix(tagOfChoice(alternative)) : name.xmlText));
      else this.#writeMember(out, alternative, name, convention, scope);
      return;
    }
    const className = item.className && this.#naming.classNameOf(item, convention, scope);
    const tag = className?.placement?.name ?? className?.text;
    // A placeholder's class name holds its index, so the tag is passed as its name.
    if (item.isPlaceholder) item.write(out, new Name(withoutPrefix(tag ?? "")));
    else {
      out.openCollection(new Name(list.key, { as: "children", cdata: list.name?.xml?.cdata === true }));
      this.#write(out, item, undefined, undefined, scope, false, tag, className);
      out.closeCollection();
    }
  }
}

/** The tag of the element that `alternative` is, however deep in choices. */
function tagOfChoice(alternative: Value): string {
  const inner = alternativeOf(alternative);
  if (inner) return tagOfChoice(inner);
  return (isTagMember(alternative) ? alternative.className?.placement?.name : alternative.name?.xmlText) ?? "";
}

function markIfMixed(out: Emitter, list: Value): void {
  if (list.isMixed && list.next > list.index + 1) out.string(nameOf(TEXT_FIELD), MIXED);
}
