import { KforError, memoize, type ReaderOptions, type Reason } from "../../../src/codec.js";
import { FORBIDDEN_CHAR, forbiddenReason, LOCAL_NAME } from "../chars.js";
import { asAttributeValue, asContent, isPlain } from "../escapes.js";
import { NodeReader } from "../reading/node-reader.js";

const isName = /* @__PURE__ */ memoize((name) => LOCAL_NAME.test(name.replaceAll(":", "_")));

/** Writes nodes as they come, and refuses what would not be well-formed. Outside the root, each gets a line. */
export class NodeWriter {
  out = "";
  readonly #options: ReaderOptions;
  readonly #refuse: (reason: Reason) => Error;
  readonly #open: string[] = [];
  /** The attributes of the start tag that has no `>` yet. */
  readonly #attributes = new Set<string>();
  #isInStartTag = false;
  #stage: "start" | "prolog" | "doctype" | "root" = "start";

  constructor(options: ReaderOptions, refuse: (reason: Reason) => Error) {
    this.#options = options;
    this.#refuse = refuse;
  }

  open(tag: string): void {
    if (this.#stage === "root" && this.#open.length === 0) throw this.#refuse("An XML document has one root element.");
    this.#write(`<${this.#name(tag)}`);
    this.#stage = "root";
    this.#open.push(tag);
    this.#isInStartTag = true;
    if (this.#attributes.size > 0) this.#attributes.clear();
  }

  attribute(name: string, value: string): void {
    if (this.#attributes.has(this.#name(name))) throw this.#refuse(`The attribute ${name} comes twice.`);
    this.#attributes.add(name);
    this.out += ` ${name}="${this.#escape(value, asAttributeValue)}"`;
  }

  text(value: string): void {
    if (this.#open.length > 0) this.#write(this.#escape(value, asContent));
    else if (/[^ \t\r\n]/.test(value)) throw this.#refuse("XML has no text outside its root element.");
  }

  misc(mark: string, text: string): void {
    const isDoctype = mark === "!DOCTYPE";
    const isMisplaced = isDoctype
      ? this.#stage === "doctype" || this.#stage === "root"
      : mark === "?xml" && this.#stage !== "start";
    if (isMisplaced) throw this.#refuse(`XML does not allow <${mark} here.`);
    const spelling = mark === "!" ? `<!--${text}-->` : `<${mark}${text && " "}${text}${isDoctype ? "" : "?"}>`;
    if (!this.#readsBack(spelling, mark, text))
      throw this.#refuse("This is no comment, instruction or DOCTYPE that XML allows.");
    this.#write(spelling);
    if (isDoctype) this.#stage = "doctype";
    else if (this.#stage === "start") this.#stage = "prolog";
  }

  close(): void {
    const tag = this.#open.pop();
    this.out += this.#isInStartTag ? "/>" : `</${tag}>`;
    this.#isInStartTag = false;
  }

  #write(text: string): void {
    const lead = this.#isInStartTag ? ">" : this.#open.length === 0 && this.#stage !== "start" ? "\n" : "";
    this.out += lead + text;
    this.#isInStartTag = false;
  }

  #name(name: string): string {
    if (isName(name)) return name;
    throw this.#refuse("This is not an XML name.");
  }

  #escape(value: string, escapeText: (text: string) => string): string {
    if (isPlain(value)) return value;
    if (FORBIDDEN_CHAR.test(value)) throw this.#refuse(forbiddenReason(value));
    return escapeText(value);
  }

  /** A comment or an instruction has no escapes, so its text could end it early. Reading it back shows that. */
  #readsBack(spelling: string, mark: string, text: string): boolean {
    let isSame = false;
    const pass = (): void => {};
    const misc = (foundMark: string, foundText: string): void => {
      isSame ||= foundMark === mark && foundText === text;
    };
    const handler = { open: pass, attribute: pass, text: pass, close: pass, misc };
    try {
      new NodeReader(`${spelling}<_/>`, this.#options, handler).cursor.next();
    } catch (thrown) {
      if (!(thrown instanceof KforError) || thrown.code === "limit") throw thrown;
    }
    return isSame;
  }
}
