import type { Format } from "../format/format.js";
import { openCursor } from "../format/open.js";
import { canHoldSecret, fieldWithAccess } from "../model/classes/secrets.js";
import { isMap } from "../model/plain-objects.js";
import { cached } from "../text/cached.js";
import { KforError } from "../text/error.js";
import { declaresNothing } from "../text/feed.js";
import type { Type } from "../tokens/declared-type.js";
import { splicerOf } from "./built-in-splicers.js";
import { withDocumentIds } from "./diff/ids.js";
import { Patcher } from "./diff/patcher.js";
import { fileText, type Mapper } from "./mapper.js";
import { hasSameKept } from "./recording/compare.js";
import type { Recording, Value } from "./recording/recording.js";
import { mismatchError, Verifier } from "./recording/verifier.js";
import { decode, type Source } from "./source/encoding.js";
import { ReadLog, type Span, Spans } from "./source/spans.js";
import { spliced } from "./source/splice.js";
import type { EditingOptions, Splicer, SyntaxEditor } from "./splicer.js";

/** One document, from its reading to its changed text. */
export class Editing {
  readonly value: unknown;
  readonly #input: string | Uint8Array;
  readonly #mapper: Mapper;
  readonly #format: Format;
  readonly #splicer: Splicer | undefined;
  readonly #options: EditingOptions;
  /** Only for a format that can be spliced. */
  readonly #source: Source | undefined;
  readonly #log = new ReadLog();
  #rootSpan: Span | undefined;
  readonly #verifier: Verifier;
  /** The value as it was read. A rewrite does not record it. */
  readonly #old: Recording | undefined;

  constructor(input: string | Uint8Array, mapper: Mapper, format: Format, options: EditingOptions) {
    const { needsRewrite, name } = format.codec;
    if (needsRewrite && !options.rewrite) {
      const reason = `${name} cannot be changed in place, and writing it afresh would lose its layout.`;
      throw new KforError("unsupported", [reason, "To write that out, use the option `rewrite: true`."]);
    }
    const splicer = splicerOf(format.codec);
    this.#input = input;
    this.#mapper = mapper;
    this.#format = format;
    this.#options = options;
    this.#splicer = splicer;
    this.#source = splicer && decode(input, splicer.sniffEncoding ?? declaresNothing);
    // Bytes that could not be decoded go to the reader, which says where the fault is.
    this.value = this.#read(this.#source?.text ?? input, this.#log);
    const record = cached((each: EditingOptions) => {
      const verifier = new Verifier(mapper, format, each);
      return [each, verifier, each.rewrite ? undefined : verifier.recordOriginal(this.value)] as const;
    });
    const chosen = splicer?.writeOptions?.(this.#root, this.value, options, (each) => record(each)[2]);
    [this.#options, this.#verifier, this.#old] = record(chosen ?? options);
  }

  /** The document for `value`: the input itself, if nothing has changed. */
  finish(value: unknown): string | Uint8Array {
    const old = this.#old;
    const source = this.#source;
    const isUpToDate = this.#log.migrations.size === 0 && this.#options.unknownFields !== "ignore";
    if (!old || !source) {
      const text = fileText(this.#mapper, this.#format, value, this.#options);
      const written = this.#verifier.record(value, { like: old }, true);
      if (isUpToDate && old?.root.equals(written.root)) return this.#input;
      return checked(text, this.#verifier.mismatchesIn(text, value, written));
    }
    const changed = this.#verifier.record(value, { like: old }, false);
    if (isUpToDate && (changed === old || changed.root.equals(old.root))) return this.#input;
    const text =
      this.#spliceMigrated(source, value, old, changed) ?? this.#splice(this.#root, source, value, old, changed);
    return text === source.text ? this.#input : source.encode(text);
  }

  /** What holds the value: the root, or for records the whole text. */
  get #root(): Span {
    this.#rootSpan ??= this.#rootOf((this.#source as Source).text, this.#log);
    return this.#rootSpan;
  }

  #rootOf(text: string, log: ReadLog): Span {
    const FormatSpans = this.#splicer?.Spans ?? Spans;
    const { whole } = new FormatSpans(text, openCursor(this.#format.codec, text, this.#options), log);
    return this.#options.lines ? whole : (whole.children()[0] as Span);
  }

  #read(text: string | Uint8Array, log: ReadLog): unknown {
    const { unknownFields = "keep" } = this.#options;
    return this.#mapper.read(this.#format, text, { ...this.#options, unknownFields, observer: log });
  }

  #editorOf({ spans }: Span, { canEncode }: Source): SyntaxEditor {
    return (this.#splicer as Splicer).createEditor(spans, this.#format.codec, this.#options, canEncode);
  }

  #withIds(root: Span, old: Recording, changed: Recording): [Recording, Recording] {
    const { references, lines } = this.#options;
    return references && !lines ? withDocumentIds(old, changed, root) : [old, changed];
  }

  /**
   * Brings the text of the migrated objects up to date, and then makes the program's changes to that text. Gives
   * `undefined` if that does not read back: those objects are then written anew.
   */
  #spliceMigrated(source: Source, value: unknown, old: Recording, changed: Recording): string | undefined {
    if (this.#log.migrations.size === 0) return undefined;
    const span = this.#root;
    try {
      const [{ root }] = this.#withIds(span, old, old);
      const options = { fillsDefaults: false, rewritten: [], dropsUnknown: false, migratesInPlace: true };
      const text = spliced(
        source.text,
        new Patcher(this.#editorOf(span, source), { span, value: root }, root, options).splices(),
      );
      const log = new ReadLog();
      const updated = this.#verifier.record(this.#read(text, log), {}, true);
      // The check of the result does not look at unknown fields.
      if (!hasSameKept(old, updated)) return undefined;
      return this.#splice(this.#rootOf(text, log), source, value, old, changed);
    } catch (thrown) {
      if (thrown instanceof KforError) return undefined;
      throw thrown;
    }
  }

  #splice(span: Span, source: Source, value: unknown, old: Recording, changed: Recording): string {
    const options = this.#options;
    const editor = this.#editorOf(span, source);
    const [before, after] = this.#withIds(span, old, changed);
    const attempt = (fillsDefaults: boolean, rewritten: readonly Value[] = []): string => {
      const patcher = new Patcher(editor, { span, value: before.root }, after.root, {
        fillsDefaults,
        rewritten: rewritten.map(({ index }) => index).sort((a, b) => a - b),
        dropsUnknown: options.unknownFields === "ignore",
      });
      return spliced(span.spans.text, patcher.splices());
    };
    const mismatchesIn = (text: string): Value[] =>
      this.#verifier.mismatchesIn(text, value, changed).filter((each) => !editor.isSideEffect?.(each));

    const minimal = attempt(false);
    let mismatches: Value[] | undefined;
    let failure: unknown;
    try {
      mismatches = mismatchesIn(minimal);
      if (mismatches.length === 0) return minimal;
    } catch (thrown) {
      failure = thrown;
    }
    // A default that was changed in part may need its other members to read back, so write it whole.
    const whole = attempt(true);
    if (whole !== minimal) mismatches = mismatchesIn(whole);
    if (!mismatches) throw failure;
    if (mismatches.length === 0) return whole;
    // Last, write anew the instances around the mismatches. They keep their unknown fields, unless the format is lossy.
    const instances = mismatches.flatMap((mismatch) => enclosingInstance(mismatch) ?? []);
    if (instances.length < mismatches.length || this.#verifier.isLoose) throw mismatchError(mismatches[0] as Value);
    const rewritten = attempt(true, instances);
    return checked(rewritten, mismatchesIn(rewritten));
  }
}

/** The text of a new document. It throws unless that reads back as `value`. */
export function newDocumentText(value: unknown, mapper: Mapper, format: Format, options: EditingOptions): string {
  const verifier = new Verifier(mapper, format, options);
  const text = fileText(mapper, format, value, options);
  return checked(text, verifier.mismatchesIn(text, value, verifier.record(value, {}, true)));
}

function checked(text: string, [mismatch]: readonly Value[]): string {
  if (mismatch) throw mismatchError(mismatch);
  return text;
}

function enclosingInstance(value: Value | undefined): Value | undefined {
  return !value || value.isInstance || isMap(value.identity) ? value : enclosingInstance(value.parent);
}

/** Options with which a document would not be written back as it was read. */
const ONE_WAY_OPTIONS = ["encoding", "rawStrings", "groups"];

export function checkArguments(call: string, type: Type | undefined, change: unknown, options: object): void {
  if (typeof change !== "function") {
    throw new KforError("misuse", `The third argument of ${call} is the function that changes the value.`);
  }
  // Under `api`, a secret or a field with `access` goes one way only.
  const isSided = Reflect.get(options, "api") && (canHoldSecret([type]) || fieldWithAccess([type]));
  const oneWay = isSided ? "api" : ONE_WAY_OPTIONS.find((name) => Reflect.get(options, name));
  if (oneWay)
    throw new KforError("misuse", `With the option \`${oneWay}\`, ${call} could not write back what it read.`);
}
