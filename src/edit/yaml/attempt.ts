import type { Value } from "../recording/recording.js";
import { type Splice, spliced } from "../source/splice.js";
import { type Change, Copier } from "./copies.js";
import type { Entry } from "./entry.js";
import { ChangeLog, hasUnknownAlias, type Origin, sideEffectReason } from "./sharing.js";

/** The changes of one attempt at an edit. Only all of them together show what happens to the anchors. */
export class Attempt {
  readonly log = new ChangeLog();
  readonly copier: Copier;
  readonly #text: string;
  readonly #changes: Change[] = [];

  constructor(text: string, unitOf: (entry: Entry) => number) {
    this.#text = text;
    this.copier = new Copier(text, unitOf);
  }

  /** Takes the splices that give the text at `origin` the new `value`. */
  note(splices: readonly Splice[], origin: Origin, value: Value): Change[] {
    return splices.map((splice) => {
      const change = { ...splice, ...origin, value };
      this.copier.note(change);
      this.#changes.push(change);
      return change;
    });
  }

  /** Makes the changes inside `origin` do nothing, since all of it is about to be written anew. */
  cancelInside({ entry, links }: Origin): void {
    for (const change of this.#changes) {
      const isInside = change.entry.isWithin(entry) && change.links.at(-1)?.user === links.at(-1)?.user;
      if (isInside) Object.assign(change, { from: entry.lead, to: entry.lead, text: "" });
    }
  }

  /** Says whether other places change through an anchor. Unless that `isAllowed`, it refuses the edit instead. */
  checkSideEffects(isAllowed: boolean): boolean {
    const effects = this.log.sideEffects();
    const refused = effects.find(({ isBroken }) => isBroken || !isAllowed);
    if (!refused) return effects.length > 0;
    const { source } = refused;
    const cause = this.#changes.find(({ entry }) => entry.isWithin(source) || source.isWithin(entry));
    throw ((cause ?? this.#changes[0]) as Change).value.error(sideEffectReason(refused, this.#text));
  }

  /** The splices to make in the document, with its own line breaks. */
  resolve(splices: readonly (Splice | Change)[]): Splice[] {
    const resolved = this.copier.resolve(splices);
    const movesLinks = [...this.log.moved].some((entry) => entry.all().some((each) => each.anchor || each.target));
    const copiesText = this.#changes.some(({ links }) => links.length > 0);
    if ((movesLinks || copiesText) && hasUnknownAlias(spliced(this.#text, resolved))) {
      throw (this.#changes.at(-1) as Change).value.error(
        "Nothing was changed: this would leave an alias with no anchor before it.",
      );
    }
    const lineBreak = /\r\n?|\n/.exec(this.#text)?.[0] ?? "\n";
    return resolved.map(({ from, to, text }) => ({ from, to, text: text.replace(/\r\n?|\n/g, lineBreak) }));
  }
}
