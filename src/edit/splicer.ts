import type { ReadOptions, WriteOptions } from "../format/format.js";
import type { EncodingSniffer } from "../text/feed.js";
import type { Codec } from "../tokens/codec.js";
import type { Name } from "../tokens/name.js";
import type { Recording, Value } from "./recording/recording.js";
import { Span, type Spans } from "./source/spans.js";
import type { Splice } from "./source/splice.js";

export interface EditingOptions extends ReadOptions, WriteOptions {
  readonly rewrite?: boolean | undefined;
  /** Text that several values are read from may change for all of them, when only the one that stands there has. */
  readonly changesShared?: boolean | undefined;
}

/** What a format provides, as `codec.splicer`, to have its text changed in place. */
export interface Splicer {
  /** Finds the encoding that a document declares. Default: UTF-8, unless there is a byte-order mark. */
  readonly sniffEncoding?: EncodingSniffer;
  /** A subclass, for a format whose text does not have one token for each member and item. */
  readonly Spans?: typeof Spans;
  /** The options that write `value` in the document's style. `record` gives its tokens under some options. */
  writeOptions?(root: Span, value: unknown, options: EditingOptions, record: Recorded): EditingOptions;
  /** Whether, under `options`, scalars lose their types, and an object written anew may lose unknown content. */
  isLossy?(options: EditingOptions): boolean;
  /** Called only once something has changed. `canEncode` says whether the document's encoding has a character. */
  createEditor(spans: Spans, codec: Codec, options: EditingOptions, canEncode: (char: string) => boolean): SyntaxEditor;
}

type Recorded = (options: EditingOptions) => Recording | undefined;

/** Turns the changes to one document into splices. It may be asked for several attempts, each from the original text. */
export interface SyntaxEditor {
  /** Whether the member at `span` can become `value` where it stands. If not, it is removed and added again. */
  canHold(span: Span, value: Value): boolean;
  /** Puts a value in place of `old`, which is at `span`. The name and the comments around it stay. */
  replace(span: Span, old: Value, incoming: NewValue): Splice[];
  /**
   * Gives the member at `span` the name of `member`, and touches nothing else: a change to its value is spliced apart.
   * `undefined` if that cannot be done where it stands; it is then added anew, as a `Moved` value, and removed.
   */
  rename?(span: Span, member: Value): Splice[] | undefined;
  /** Removes, adds and moves children of `parent`, so that it holds `value`. */
  rearrange(parent: Span, value: Value, changes: ChildChanges): Splice[];
  /** Given all the splices of an attempt, gives those to make, or refuses them. For text that several values share. */
  finish?(splices: readonly Splice[]): Splice[];
  /** Whether `value` reads back as another only because of the option `changesShared`. */
  isSideEffect?(value: Value): boolean;
}

/** A value that the document has elsewhere, with the changes to make inside it. */
export interface Moved {
  readonly span: Span;
  readonly splices: readonly Splice[];
}

/** The sibling that something new goes beside. With none, it goes last. */
export interface Place {
  readonly after?: Span | undefined;
  readonly before?: Span | undefined;
}

/** A value to write, and what the document already has of it: all of it, or objects inside it. */
export interface NewValue {
  readonly value: Value;
  readonly moved?: Moved | undefined;
  /** The objects inside it that have moved, by their indexes in the recording. */
  readonly movedParts?: ReadonlyMap<number, Moved> | undefined;
}

/** A member or an item to put in. */
export interface Addition extends NewValue {
  /** Its name as a member, or that of the list whose item it is. */
  readonly name: Name | undefined;
  /** Without it, the order of the members decides. */
  readonly place?: Place | undefined;
  /** An item to take the style of. */
  readonly peer?: Span | undefined;
  readonly isItem?: boolean | undefined;
}

/** What happens among the children of one container. */
export class ChildChanges {
  readonly removed: Span[] = [];
  /** The additions and the existing children, in the order of the new value. */
  readonly order: (Addition | Span)[] = [];

  /** Takes `spans` out, and puts `addition` as near to their place as it can go. */
  exchange(spans: readonly Span[], addition: Addition): void {
    for (const span of spans) {
      this.removed.push(span);
      this.order.push(span);
    }
    this.order.push(addition);
  }

  get isEmpty(): boolean {
    return this.removed.length === 0 && this.order.every((entry) => entry instanceof Span);
  }
}
