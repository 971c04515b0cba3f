import { CodecWriter, type Name, type WriterOptions } from "../../src/codec.js";
import { canBeBlock, canBePlain, indented, numberOf, quoted, startsIndented, wordOf } from "./scalars.js";
import { tagOf, VALUE_FIELD, WRAPPERS } from "./tags.js";

/** The habits of a document, which an edit follows. */
export interface Style {
  /** The quote of a string that needs one. */
  readonly quote: string;
  /** Whether strings have quotes even where they need none, and whether keys do. */
  readonly quotesStrings: boolean;
  readonly quotesKeys: boolean;
  /** How far the dashes of a list are from the margin of its key. Default: one level. */
  readonly listIndent?: string | undefined;
  /** What follows would be read as part of a block scalar. */
  readonly avoidsBlockScalars?: boolean;
}

const DEFAULT_STYLE: Style = { quote: '"', quotesStrings: false, quotesKeys: false };

/** A longer key needs the indicator "?". */
const LONGEST_IMPLICIT_KEY = 1000;

/** Deeper than this, flow style is used: indenting every level takes quadratic space. */
const DEEPEST_BLOCK = 100;

/** An open object or collection. */
interface Level {
  /** The names so far. A collection has none. */
  readonly names: Set<string> | undefined;
  /** The margin of its children. */
  readonly margin: string;
  /** What goes before its first child, or before the brackets that show it to be empty. */
  readonly beforeFirst: string;
  readonly beforeEmpty: string;
  readonly isFlow: boolean;
  count: number;
  /** It stands for the list in its field `$value`, and has no text of its own. */
  readonly isTaggedList: boolean;
}

/** An object with a class name that is not written yet, since it may stand for a scalar or a list with a tag. */
interface Pending {
  readonly name: Name | undefined;
  readonly className: Name;
  scalar?: { readonly name: Name; readonly text: string; readonly tag: string };
}

const blockKey = (text: string): string => (canBePlain(text, false) ? text : "");
const flowKey = (text: string): string => (canBePlain(text, true) ? text : "");

/** Writes block style, or with an `indent` of 0 flow style on one line. */
export class YamlWriter extends CodecWriter {
  readonly #style: Style;
  readonly #unit: string;
  readonly #isStream: boolean;
  readonly #namesEveryClass: boolean;
  readonly #levels: Level[] = [];
  #pending: Pending | undefined = undefined;
  #untypedText: string | undefined = undefined;

  constructor(options: WriterOptions, style = DEFAULT_STYLE) {
    super(options);
    const { indent = 2 } = options;
    const width = typeof indent === "number" ? indent : indent.includes("\t") ? 2 : indent.length;
    this.#style = style;
    this.#unit = " ".repeat(width);
    this.#isStream = options.lines === true;
    this.#namesEveryClass = options.classNames === "always";
  }

  /** Whether the next value is in brackets, or in a document of one line. */
  get #isFlow(): boolean {
    return this.#levels.at(-1)?.isFlow ?? this.#unit === "";
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    this.#flush();
    if (className !== undefined && (isNeeded || this.#namesEveryClass)) this.#pending = { name, className };
    else this.#open(name, "", true);
  }

  closeObject(): void {
    const pending = this.#pending;
    if (pending?.scalar) {
      this.#pending = undefined;
      this.#string(pending.name, pending.scalar.text, `${pending.scalar.tag} `);
    } else {
      this.#flush();
      this.#close("{}");
    }
  }

  openCollection(name: Name | undefined): void {
    const pending = this.#pending;
    const tag = pending && !pending.scalar && name?.text === VALUE_FIELD && pending.className.encode(tagOf);
    if (pending && tag) {
      this.#pending = undefined;
      this.#open(pending.name, tag, false);
      this.#levels.splice(-1, 0, { ...(this.#levels.at(-1) as Level), isTaggedList: true });
    } else {
      this.#flush();
      this.#open(name, "", false);
    }
  }

  closeCollection(): void {
    this.#close("[]");
  }

  string(name: Name | undefined, value: string): void {
    const pending = this.#pending;
    const tag = pending && name && !pending.scalar && scalarTag(pending.className, name.text, value);
    if (pending && name && tag) pending.scalar = { name, text: value, tag };
    else {
      this.#flush();
      this.#string(name, value, "");
    }
  }

  number(name: Name | undefined, spelling: string): void {
    const endsInDigit = spelling.charCodeAt(spelling.length - 1) <= 57;
    const isSame = this.#untypedText !== undefined && numberOf(this.#untypedText) === spelling;
    this.#scalar(name, endsInDigit ? spelling : spelling.replace(/[in]/, ".$&"), isSame);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#scalar(name, `${value}`, this.#untypedText !== undefined && wordOf(this.#untypedText) === value);
  }

  null(name: Name | undefined): void {
    const text = this.#untypedText;
    const canBeEmpty = !this.#isFlow && name !== undefined;
    this.#scalar(name, "null", text !== undefined && wordOf(text) === null && (text !== "" || canBeEmpty));
  }

  /** @internal */
  override spellAs(untypedText: string): void {
    this.#untypedText = untypedText;
  }

  /** With `isSpelt`, the text that `spellAs` gave means the same as `usual`, and is written instead. */
  #scalar(name: Name | undefined, usual: string, isSpelt: boolean): void {
    const text = isSpelt ? (this.#untypedText as string) : usual;
    this.#untypedText = undefined;
    this.#flush();
    this.out += this.#lead(name, text && " ") + text;
  }

  /** Writes the pending object as a mapping. */
  #flush(): void {
    const pending = this.#pending;
    if (!pending) return;
    this.#pending = undefined;
    const tag = pending.className.encode(tagOf);
    this.#open(pending.name, tag, true);
    if (tag === "") this.out += `${this.#leadOf("$type", "$type", " ")}${quoted(pending.className.text)}`;
    if (pending.scalar) this.#string(pending.scalar.name, pending.scalar.text, "");
  }

  /** `tag` ends with a space, unless it is empty. */
  #string(name: Name | undefined, text: string, tag: string): void {
    const { quote, quotesStrings } = this.#style;
    // Tools that have tags such as !include merge what they bring, and only under a bare key.
    const lead = (tag && name?.text === "<<" ? this.#leadOf("<<", "<<", " ") : this.#lead(name, " ")) + tag;
    if (!quotesStrings && canBePlain(text, this.#isFlow)) this.out += lead + text;
    else this.out += lead + ((text.includes("\n") && this.#blockScalar(text)) || quoted(text, quote));
  }

  #blockScalar(text: string): string | undefined {
    // Empty lines at the end would take in the line break that follows the document.
    if (this.#isFlow || !canBeBlock(text) || text.endsWith("\n\n")) return undefined;
    if (this.#style.avoidsBlockScalars) return undefined;
    const level = this.#levels.at(-1);
    const unit = level && !level.names ? "  " : this.#unit;
    const indicator = startsIndented(text) ? `${unit.length}` : "";
    // Readers disagree on what an indicator counts from at the root.
    if (indicator && (!level || unit.length > 9)) return undefined;
    const body = text.endsWith("\n") ? `\n${text.slice(0, -1)}` : `-\n${text}`;
    return `|${indicator}${indented(body, (level?.margin ?? "") + unit)}`;
  }

  /** All that comes before a value. `space` follows its key or its dash. */
  #lead(name: Name | undefined, space: string): string {
    if (name === undefined) return this.#leadOf(undefined, "", space);
    const { quote, quotesKeys } = this.#style;
    const plain = quotesKeys ? "" : name.encode(this.#isFlow ? flowKey : blockKey);
    return this.#leadOf(name.text, plain || quoted(name.text, quote), space);
  }

  #leadOf(name: string | undefined, key: string, space: string): string {
    const level = this.#levels.at(-1);
    if (!level) return this.#isStream ? "---\n" : "";
    const { names, margin, isTaggedList } = level;
    if (isTaggedList) throw this.refuse(`Beside a list in ${VALUE_FIELD}, YAML has no place for another field.`);
    const before = level.count++ === 0 ? level.beforeFirst : this.#isFlow ? ", " : `\n${margin}`;
    if (!names) return this.#isFlow ? before : `${before}-${space}`;
    if (names.size === names.add(name as string).size)
      throw this.refuse("YAML cannot hold a key twice in one mapping.");
    if (key.length <= LONGEST_IMPLICIT_KEY) return `${before}${key}:${space}`;
    return `${before}? ${key}${this.#isFlow ? " " : `\n${margin}`}:${space}`;
  }

  #open(name: Name | undefined, tag: string, isObject: boolean): void {
    const parent = this.#levels.at(-1);
    let margin = "";
    let beforeFirst: string;
    let beforeEmpty = parent || tag ? " " : "";
    const isFlow = this.#isFlow || this.#levels.length >= DEEPEST_BLOCK;
    if (isFlow) {
      this.out += this.#lead(name, " ") + (tag && `${tag} `);
      beforeFirst = isObject ? "{" : "[";
      beforeEmpty = "";
    } else {
      this.out += this.#lead(name, tag && " ") + tag;
      const unit = !parent?.names ? "  " : isObject ? this.#unit : (this.#style.listIndent ?? this.#unit);
      if (parent) margin = parent.margin + unit;
      beforeFirst = tag || parent?.names ? `\n${margin}` : parent ? " " : "";
    }
    const names = isObject ? new Set<string>() : undefined;
    this.#levels.push({ names, margin, beforeFirst, beforeEmpty, isFlow, count: 0, isTaggedList: false });
  }

  #close(brackets: string): void {
    const { count, beforeEmpty, isFlow, isTaggedList } = this.#levels.pop() as Level;
    if (isTaggedList) return;
    if (count === 0) this.out += beforeEmpty + brackets;
    else if (isFlow) this.out += brackets[1];
  }
}

/** The tag of the scalar that an object stands for, if `field` with `text` is all that it has; else "". */
function scalarTag(className: Name, field: string, text: string): string {
  if (field === "value")
    return WRAPPERS.find((each) => each.className === className.text && each.text.test(text))?.tag ?? "";
  return field === VALUE_FIELD ? className.encode(tagOf) : "";
}
