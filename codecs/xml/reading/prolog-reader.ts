import { isSpace, referencedChar } from "../chars.js";
import { isDeclarationBody } from "../declaration.js";
import { type AttributeRule, Dtd } from "./dtd.js";
import { SyntaxReader } from "./syntax-reader.js";

const DECLARATION_KEYWORD = /^(?:ELEMENT|ATTLIST|ENTITY|NOTATION)$/;
const ATTRIBUTE_TYPE = /^(?:CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?|NOTATION)$/;
const ATTRIBUTE_MODE = /^(?:REQUIRED|IMPLIED|FIXED)$/;

/** Reads what lies outside the root element: the XML declaration, the DOCTYPE, comments. */
export abstract class PrologReader extends SyntaxReader {
  protected dtd: Dtd | undefined = undefined;
  #stage: "start" | "prolog" | "subset" = "start";
  #isStandalone = false;
  /** A parameter entity was passed over. It may override what follows, so XML has that ignored, unless standalone. */
  #ignoresDeclarations = false;

  /** Whether the DOCTYPE's `[` has been read, and its `]>` has not. */
  protected get isInSubset(): boolean {
    return this.#stage === "subset";
  }

  /** Reads an attribute's value, from its opening quote. */
  protected abstract scanAttributeValue(): string;

  /** Each piece is committed as it is read, so a long prolog is read once and held in no window. */
  protected readOutside(isAfterRoot: boolean): void {
    for (; ; this.commit()) {
      while (isSpace(this.peek())) {
        this.pos++;
        this.commit();
      }
      if (this.#stage === "subset") this.#readInSubset(this.dtd as Dtd);
      else if (this.#stage === "start" && this.testSequence("<?xml") && isSpace(this.peek(5))) this.#readDeclaration();
      else if (this.skipCommentOrInstruction()) this.#stage = "prolog";
      else if (!isAfterRoot && !this.dtd && this.testSequence("<!D")) this.#readDoctype();
      else break;
    }
    if (this.testEndOfStream()) {
      if (isAfterRoot || this.#stage === "start") return;
    } else if (isAfterRoot) {
      if (this.testSequence("<!") || (this.testChar("<") && this.peek(1) < 0)) this.expect("<!--");
      throw this.unexpected("the end of the document", "An XML document has one root element.");
    }
    if (!this.testChar("<")) {
      throw this.unexpected("the root element", /[[{]/.test(this.text.charAt(this.pos)) ? "This looks like JSON." : "");
    }
    if (this.testSequence("<!")) this.expect("<!--", "Only a comment, a DOCTYPE or the root element may come here.");
    this.#stage = "prolog";
  }

  #readDeclaration(): void {
    const { offset } = this;
    this.pos += "<?xml".length;
    const body = this.scanUntil("?>", "the XML declaration");
    if (!isDeclarationBody(body)) {
      throw this.errorAt(
        offset,
        'Expected an XML declaration like <?xml version="1.0" encoding="UTF-8"?>, in straight quotes.',
      );
    }
    this.#isStandalone = /standalone\s*=\s*.yes/.test(body);
    this.#stage = "prolog";
  }

  #readDoctype(): void {
    this.expect("<!DOCTYPE");
    this.expectSpace();
    this.scanName("the name of the root element");
    const dtd = new Dtd(this.limits);
    this.skipSpace();
    dtd.isIncomplete = this.#skipExternalId();
    const hasSubset = this.readChar("[") !== undefined;
    if (!hasSubset) this.expect(">");
    this.dtd = dtd;
    this.#stage = hasSubset ? "subset" : "prolog";
  }

  #skipExternalId(): boolean {
    const isPublic = this.testChar("P");
    if (!isPublic && !this.testChar("S")) return false;
    this.expect(isPublic ? "PUBLIC" : "SYSTEM");
    for (let literals = isPublic ? 2 : 1; literals > 0; literals--) {
      this.expectSpace();
      this.scanLiteral();
    }
    this.skipSpace();
    return true;
  }

  #readInSubset(dtd: Dtd): void {
    if (this.skipCommentOrInstruction()) return;
    if (this.readChar("]") !== undefined) {
      this.skipSpace();
      this.expect(">");
      this.#stage = "prolog";
    } else if (this.readChar("%") !== undefined) {
      this.scanName("the name of a parameter entity");
      this.expect(";");
      dtd.isIncomplete = true;
      this.#ignoresDeclarations = !this.#isStandalone;
    } else {
      this.expect("<!", "The DOCTYPE holds declarations, and ends with ]>.");
      const keyword = this.#scanKeyword("ELEMENT, ATTLIST, ENTITY or NOTATION", DECLARATION_KEYWORD);
      this.expectSpace();
      if (keyword === "ENTITY") this.#readEntity(dtd);
      else if (keyword === "ATTLIST") this.#readAttributeList(dtd);
      else this.#skipDeclaration();
    }
  }

  #skipDeclaration(): void {
    while (this.readChar(">") === undefined) {
      if (this.testChar('"') || this.testChar("'")) this.scanLiteral();
      else if (this.testChar("<") || this.readAny() === undefined) throw this.unexpected('">"');
    }
  }

  #readEntity(dtd: Dtd): void {
    const isParameter = this.readChar("%") !== undefined;
    if (isParameter) this.expectSpace();
    const name = this.scanName("the name of an entity");
    this.expectSpace();
    let replacement: string | null = null;
    if (this.#skipExternalId()) this.#skipDeclaration();
    else {
      const { offset } = this;
      replacement = this.scanLiteral().replace(/&#([^;]*);?|%|&(?![^&;\s]+;)/g, (whole, digits = "") => {
        const char = whole.endsWith(";") ? referencedChar(digits) : undefined;
        if (char !== undefined) return char;
        throw this.errorAt(
          offset,
          `The value of the entity ${name} holds a "${whole.charAt(0)}" that XML does not allow there.`,
        );
      });
      this.skipSpace();
      this.expect(">");
    }
    if (!isParameter && !this.#ignoresDeclarations && !dtd.entities.has(name)) dtd.entities.set(name, replacement);
  }

  #readAttributeList(dtd: Dtd): void {
    const element = this.scanName("the name of an element");
    const rules: [string, AttributeRule][] = [];
    while (this.skipSpace() !== 62) {
      const name = this.scanName('the name of an attribute, or ">"');
      this.expectSpace();
      const type = this.testChar("(") ? "NOTATION" : this.#scanKeyword("an attribute type", ATTRIBUTE_TYPE);
      this.skipSpace();
      if (type === "NOTATION") this.#skipChoices();
      const mode =
        this.readChar("#") === undefined ? "FIXED" : this.#scanKeyword("REQUIRED, IMPLIED or FIXED", ATTRIBUTE_MODE);
      this.skipSpace();
      const start = this.pos;
      const fallback = mode === "FIXED" ? this.scanAttributeValue() : undefined;
      const expansion = Math.max(0, (fallback?.length ?? 0) - (this.pos - start));
      rules.push([name, { isTokenized: type !== "CDATA", fallback, expansion }]);
    }
    this.pos++;
    if (this.#ignoresDeclarations) return;
    const known = dtd.attributes.get(element) ?? new Map<string, AttributeRule>();
    for (const [name, rule] of rules) if (!known.has(name)) known.set(name, rule);
    dtd.attributes.set(element, known);
  }

  #scanKeyword(expected: string, keywords: RegExp): string {
    const { offset } = this;
    const keyword = this.scanName(expected);
    if (keywords.test(keyword)) return keyword;
    if (this.testEndOfStream()) throw this.unexpected(expected);
    throw this.errorAt(offset, `Expected ${expected}, found ${this.show(keyword)}.`);
  }

  #skipChoices(): void {
    this.expect("(");
    do {
      this.skipSpace();
      this.scanName("a choice", undefined, true);
      this.skipSpace();
    } while (this.readChar("|") !== undefined);
    this.expect(")");
    this.skipSpace();
  }
}
