import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import type { Writing } from "../writing.js";
import type { Place } from "./place.js";

/** Converters and getters that make objects inside objects this deep are taken to have no end. */
const DEEPEST_MADE = 200;

/** An object, as another holds it. */
export interface Mention {
  readonly value: object;
  readonly place: Place;
  readonly isUndeclared?: boolean | undefined;
  /** How deep it stands in the one that holds it. */
  readonly depth: number;
}

/** Finds the objects that one holds, by writing it to nowhere. */
export class DryRun {
  /** The instances that a reader can only build once it has their fields. */
  readonly builtLast = new Set<object>();
  readonly #writing: Writing;
  readonly #tape: TapeWriter;
  #dry: Writing | undefined;
  #subject: object | undefined;
  #mentions: Mention[] = [];

  constructor(writing: Writing) {
    this.#writing = writing;
    this.#tape = new TapeWriter(0, writing.out.limits);
  }

  heldBy(holder: Mention): Mention[] {
    try {
      return this.#compare(holder, holder.value, 0);
    } catch {
      // The real write will report this, with its path.
      this.#dry = undefined;
      return [];
    }
  }

  /** An object that differs between two dry runs is a temporary, so only the objects that it holds count. */
  #compare({ value, place }: Mention, twin: object, above: number): Mention[] {
    if (above > DEEPEST_MADE) throw new RangeError();
    const others = this.#run(twin, place, above);
    if (others.length === 0) return others;
    return this.#run(value, place, above).flatMap((mention, index) => {
      const other = (others[index] ?? mention).value;
      return other === mention.value ? mention : this.#compare(mention, other, mention.depth);
    });
  }

  #run(value: object, place: Place, above: number): Mention[] {
    this.#dry ??= this.#start();
    this.#subject = value;
    this.#mentions = [];
    this.#tape.records.length = 0;
    place.binding.write(value, undefined, this.#dry);
    return above === 0
      ? this.#mentions
      : this.#mentions.map((mention) => ({ ...mention, depth: mention.depth + above }));
  }

  #start(): Writing {
    const out = new Emitter(this.#tape, {});
    const unbuilt = new Set<object>();
    out.openCollection(undefined);
    return this.#writing.forDryRun(out, {
      unbuilt,
      needsName: () => false,
      identify: (value) => unbuilt.has(value) && this.builtLast.add(value),
      refersTo: (value, name, place, isUndeclared) => {
        const isSubject = value === this.#subject;
        this.#subject = undefined;
        if (isSubject) return false;
        this.#mentions.push({ value, place, isUndeclared, depth: out.frame.depth - 1 });
        out.null(name);
        return true;
      },
    });
  }
}
