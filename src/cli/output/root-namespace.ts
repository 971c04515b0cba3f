/** What the command says when another program's XML has come back as kfor's own. */
export const OWN_STYLE_WARNING =
  "The root has an xmlns key, but the output is kfor's own XML, which other programs do not read. " +
  "To get the original XML back, use --lossless in both directions. " +
  "--style elements writes ordinary XML, and --style own silences this warning.";

/** The edge of a tag; a key `xmlns` or `xmlns:*` as an attribute; or the same as the name of a child. */
const MARKS = /<[/?]?|\/>|( (?:_x0078_mlns|xmlns_x003A_[^\s=]*)=")|( _id="xmlns[:"])(?<=<[^\s<>]+ _id="xmlns.)/g;

/** Watches kfor's own XML go by, for a key of the root that declares a namespace. That XML escapes every `<` and `>`. */
export class RootNamespaceWatcher {
  isFound = false;
  #depth = 0;

  /** Each piece of text must end between two tokens. */
  add(text: string): void {
    if (this.isFound) return;
    for (const [mark, attribute, child] of text.matchAll(MARKS)) {
      if (mark === "<") this.#depth++;
      else if (mark === "</" || mark === "/>") this.#depth--;
      else if (attribute || child) this.isFound ||= this.#depth === (attribute ? 1 : 2);
    }
  }
}
