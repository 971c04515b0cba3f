import { isVoidTag } from "../chars.js";

/** A start tag: its name, its attributes, and its slash if it has one. */
export const START_TAG: RegExp = /<([^\s<>/="'!?]+)((?:\s+[^\s<>/="']+(?:\s*=\s*(?:"[^"]*"|'[^']*'))?)*)\s*(\/?)>/y;

const MARKUP = /* @__PURE__ */ new RegExp(
  [
    /<(?![\p{L}_:/!?]|[^\0-\x7f]|$)/u,
    /<\/([^\s<>]+)/,
    /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!/s,
    START_TAG,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gsu",
);

/** A damaged document, made fit for fast-xml-parser. Every character is where it was. */
interface LooseSource {
  readonly text: string;
  /** The character that stands for each bare `<`. */
  readonly less: string;
  /** The tags that end where they start. RSS has a `<link>` that is closed, so only those that never are. */
  readonly voidTags: string[];
  /** The index of the first `<!` that starts no comment or CDATA, and where the parser would lose text; or -1. */
  readonly misplacedDeclaration: number;
}

/** The text is cut off after the first start tag that lies deeper than `deepest`. */
export function prepare(source: string, deepest: number): LooseSource {
  const taken = new Set(source.match(/[\ue000-\uf8ff]/g));
  let unit = 0xe000;
  while (taken.has(String.fromCharCode(unit))) unit++;
  // If no unused character is left to stand for it, a bare "<" stays, and is refused.
  const less = unit <= 0xf8ff ? String.fromCharCode(unit) : "<";
  const closed = new Set<string>();
  const opened = new Set<string>();
  let misplacedDeclaration = -1;
  let text = "";
  let copied = 0;
  let end = source.length;
  let depth = 0;
  for (const { 0: markup, 1: endName, 2: startName, 4: slash, index } of source.matchAll(MARKUP)) {
    if (endName) {
      closed.add(endName);
      if (depth > 0 && !isVoidTag(endName)) depth--;
    } else if (startName) {
      opened.add(startName);
      if (!slash && !isVoidTag(startName) && ++depth > deepest) {
        end = index + markup.length;
        break;
      }
    } else if (markup === "<" || markup.startsWith("<?")) {
      // The parser wants the quotes in an instruction to pair up.
      text += source.slice(copied, index) + (markup === "<" ? less : markup.replace(/["']/g, " "));
      copied = index + markup.length;
    } else if (markup === "<!" && misplacedDeclaration < 0) misplacedDeclaration = index;
  }
  text += source.slice(copied, end);
  const voidTags = [...opened].filter((tag) => isVoidTag(tag) && !closed.has(tag));
  return { text, less, voidTags, misplacedDeclaration };
}
