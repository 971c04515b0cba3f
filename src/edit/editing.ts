import { sniffEncoding } from "../../codecs/xml/declaration.js";
import type { XmlReadOptions, XmlWriteOptions } from "../../codecs/xml/index.js";
import type { Format, ReadOptions, WriteOptions } from "../format/format.js";
import { openCursor } from "../format/open.js";
import { withoutPrefix } from "../markup/fit.js";
import { isMap, isPlainObject } from "../model/plain-objects.js";
import { KforError } from "../text/error.js";
import { declaresNothing } from "../text/feed.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { BracketSyntax } from "./brackets.js";
import { decode, type Source } from "./encoding.js";
import { withDocumentIds } from "./ids.js";
import { fileText, type Medium } from "./medium.js";
import { Patcher } from "./patcher.js";
import type { Recording, Value } from "./recording.js";
import { Claims, type Span, Spans } from "./spans.js";
import { spliced } from "./splice.js";
import type { Syntax } from "./syntax.js";
import { misread, Witness } from "./witness.js";
import { looksOwn, styleOf } from "./xml/style.js";
import { XmlSyntax } from "./xml/syntax.js";
import { tagOf } from "./xml/tags.js";

export interface EditingOptions extends ReadOptions, WriteOptions, XmlReadOptions, XmlWriteOptions {
  readonly rewrite?: boolean | undefined;
}

/** Formats are known by name, so that those of another copy of the package are too. */
const SPLICED = ["KFOR", "JSON", "XML"];

/** One document, from its reading to its changed text. */
export class Editing {
  readonly value: unknown;
  readonly #input: string | Uint8Array;
  readonly #medium: Medium;
  readonly #format: Format;
  #options: EditingOptions;
  /** Only for a format that can be spliced. */
  readonly #source: Source | undefined;
  readonly #claims = new Claims();
  #spans: Spans | undefined;
  #witness: Witness;
  /** The value as it was read; of no use for a rewrite. */
  #old: Recording | undefined;

  constructor(input: string | Uint8Array, medium: Medium, format: Format, options: EditingOptions) {
    const { name } = format.codec;
    const isXml = name === "XML";
    this.#input = input;
    this.#medium = medium;
    this.#format = format;
    this.#options = options;
    this.#source = SPLICED.includes(name) ? decode(input, isXml ? sniffEncoding : declaresNothing) : undefined;
    const { unknownFields = "keep" } = options;
    // Bytes that could not be decoded go to the reader, which says where the fault is.
    this.value = medium.read(format, this.#source?.text ?? input, {
      ...options,
      unknownFields,
      observer: this.#claims,
    });
    const shown = isXml ? styleOf(this.#root) : undefined;
    const style = options.rewrite ? (options.style ?? shown) : (shown ?? options.style);
    this.#witness = this.#begin(
      isXml ? (style ?? (looksOwn(this.#root, options.declaration) ? "own" : "elements")) : undefined,
    );
    // Where the document does not show whose it is, classes that describe other people's XML do.
    if (isXml && !style && this.#old?.names.list.some((each) => each?.xml)) this.#witness = this.#begin("elements");
  }

  /** The document for `value`: the input itself, if nothing has changed. */
  finish(value: unknown): string | Uint8Array {
    const old = this.#old;
    const source = this.#source;
    const isUpToDate = this.#claims.migrations.size === 0 && this.#options.unknownFields !== "ignore";
    if (!old || !source) {
      const text = fileText(this.#medium, this.#format, value, this.#options);
      const written = this.#witness.recordWritten(value, old);
      if (isUpToDate && old?.root.equals(written.root)) return this.#input;
      return checked(text, this.#witness.faultsOf(text, value, written));
    }
    const changed = this.#witness.recordChanged(value, old);
    if (isUpToDate && (changed === old || changed.root.equals(old.root))) return this.#input;
    const text = this.#splice(source, value, old, changed);
    return text === source.text ? this.#input : source.encode(text);
  }

  /** What holds the value: the root, or for records the whole text. */
  get #root(): Span {
    const { text } = this.#source as Source;
    this.#spans ??= new Spans(text, openCursor(this.#format.codec, text, this.#options), this.#claims);
    const { whole } = this.#spans;
    return this.#options.lines ? whole : (whole.children()[0] as Span);
  }

  #begin(style: XmlWriteOptions["style"]): Witness {
    if (style) this.#options = { ...this.#options, style };
    if (style === "elements") {
      // A root that is not named after a class keeps its tag.
      const tag = withoutPrefix(tagOf(this.#root));
      const { dialect, root } = this.#options;
      const isPlain = isPlainObject(this.value)
        ? !(TYPE_FIELD in this.value)
        : dialect === "foreign" || Array.isArray(this.value);
      if (isPlain) this.#options = { ...this.#options, root: root ?? tag };
    }
    const witness = new Witness(this.#medium, this.#format, this.#options, style === "elements" || !this.#source);
    this.#old = this.#options.rewrite ? undefined : witness.recordOriginal(this.value);
    return witness;
  }

  #splice(source: Source, value: unknown, old: Recording, changed: Recording): string {
    const options = this.#options;
    const span = this.#root;
    const syntax = this.#syntax(span, source);
    const [before, after] = options.references && !options.lines ? withDocumentIds(old, changed, span) : [old, changed];
    const attempt = (fillsDefaults: boolean, afresh: readonly Value[] = []): string => {
      const patcher = new Patcher(syntax, { span, value: before.root }, after.root, {
        fillsDefaults,
        afresh: new Set(afresh.map(({ index }) => index)),
        dropsUnknown: options.unknownFields === "ignore",
      });
      return spliced(source.text, patcher.splices());
    };
    const faultsOf = (text: string): Value[] => this.#witness.faultsOf(text, value, changed);

    const least = attempt(false);
    let faults: Value[] | undefined;
    let failure: unknown;
    try {
      faults = faultsOf(least);
      if (faults.length === 0) return least;
    } catch (thrown) {
      failure = thrown;
    }
    // The part of a default that was changed may not read without the rest.
    const whole = attempt(true);
    if (whole !== least) faults = faultsOf(whole);
    if (!faults) throw failure;
    if (faults.length === 0) return whole;
    // An instance keeps its unknown fields when it is written afresh; but not all that someone else's XML has.
    const holders = faults.flatMap((fault) => holderOf(fault) ?? []);
    if (holders.length < faults.length || options.style === "elements") throw misread(faults[0] as Value);
    const afresh = attempt(true, holders);
    return checked(afresh, faultsOf(afresh));
  }

  #syntax({ spans }: Span, { canEncode }: Source): Syntax {
    const { codec } = this.#format;
    const options = this.#options;
    if (codec.name !== "XML") return new BracketSyntax(spans, codec, options);
    return new XmlSyntax(spans, codec, options, options.style === "own", canEncode);
  }
}

/** The text of a new document, once it is known to read as `value`. */
export function created(value: unknown, medium: Medium, format: Format, options: EditingOptions): string {
  const isLoose = options.style === "elements" || !SPLICED.includes(format.codec.name);
  const witness = new Witness(medium, format, options, isLoose);
  const text = fileText(medium, format, value, options);
  return checked(text, witness.faultsOf(text, value, witness.recordWritten(value)));
}

function checked(text: string, [fault]: readonly Value[]): string {
  if (fault) throw misread(fault);
  return text;
}

function holderOf(value: Value | undefined): Value | undefined {
  return !value || value.isInstance || isMap(value.identity) ? value : holderOf(value.parent);
}

/** Options with which a document would not be written back as it was read. */
const ONE_WAY_OPTIONS = ["encoding", "rawStrings", "groups"];

export function checkArguments(call: string, change: unknown, options: object): void {
  if (typeof change !== "function") {
    throw new KforError("misuse", `The third argument of ${call} is the function that changes the value.`);
  }
  const oneWay = ONE_WAY_OPTIONS.find((name) => Reflect.get(options, name));
  if (oneWay) {
    throw new KforError("misuse", `With the option \`${oneWay}\`, ${call} could not write back what it read.`);
  }
}
