import { Kind } from "../../tokens/kind.js";
import { Cursor, type Hold } from "../../tokens/reading/cursor.js";
import type { Tree } from "../../tokens/tree.js";

interface Position {
  readonly children: readonly Tree[];
  readonly at: number;
  readonly parent?: Position | undefined;
}

/** The tokens of a tree. Skipping and looking ahead take one step, and a nested migration takes its subtree as it is. */
export class TreeCursor extends Cursor {
  #position: Position;
  /** Numbers the containers that have been held. */
  readonly #indexes = new Map<unknown, number>();

  /** Stands at the start of `tree`, which takes the place of the value at `cursor`. All its tokens are at `offset`. */
  constructor(cursor: Cursor, tree: Tree, offset: number) {
    super(cursor.source);
    this.inherit(cursor, cursor.path());
    this.start = this.valueStart = offset;
    this.#position = { children: [tree], at: 0 };
    this.#load();
    if (tree.children) this.push(tree.kind === Kind.Object);
  }

  /** What the current token starts. */
  get tree(): Tree {
    return this.#position.children[this.#position.at] as Tree;
  }

  override next(): Kind {
    const position = this.#position;
    this.#position = this.#isOpen
      ? { children: this.tree.children as Tree[], at: 0, parent: position }
      : { children: position.children, at: position.at + 1, parent: position.parent };
    const { parent } = this.#position;
    if (this.tree) this.accept(this.#load());
    else if (parent) {
      this.#position = parent;
      this.#close();
    } else this.kind = Kind.EndStream;
    return this.kind;
  }

  override skip(): void {
    if (this.#isOpen) this.#close();
  }

  override hold(): Hold {
    const index = this.#indexes.get(this.tree) ?? this.#indexes.size;
    this.#indexes.set(this.tree, index);
    return { index, frame: this.frame, position: this.#position } as Hold;
  }

  override rewind({ frame, position }: Hold & { position: Position }): void {
    this.#position = position;
    this.frame = frame;
    if (this.#load() >= Kind.Object) frame.count = 0;
  }

  override checkDigits(needsZeros: boolean): void {
    const { doubt } = this.tree;
    if (!doubt || (doubt === "zeros" && !needsZeros)) return;
    throw this.fail("version", [
      "A migration passed on one of several numbers that are equal in JavaScript but spelt differently, so its digits are not known.",
      "Pass on the object or the list that holds it, or move it after reading, in `afterRead`.",
    ]);
  }

  get #isOpen(): boolean {
    return this.kind === Kind.Object || this.kind === Kind.Collection;
  }

  #close(): void {
    this.name = undefined;
    this.accept(this.frame.isObject ? Kind.EndObject : Kind.EndCollection);
  }

  #load(): Kind {
    const { kind, name, text, untypedText } = this.tree;
    const { parent } = this.#position;
    // An item that was an element still has that element's name.
    this.name = parent?.children[parent.at]?.kind === Kind.Collection ? undefined : name;
    this.className = kind === Kind.Object ? text : undefined;
    this.text = text ?? "";
    this.to = this.text.length;
    this.number = kind === Kind.Boolean ? Number(text === "true") : Number.NaN;
    this.untypedText = untypedText;
    this.kind = kind;
    return kind;
  }
}
