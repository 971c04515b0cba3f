import { isMap, isScalar, isSeq, type ParsedNode, type Scalar } from "yaml";
import { canBePlain, numberOf, wordOf } from "../../../codecs/yaml/scalars.js";
import type { Style } from "../../../codecs/yaml/writer.js";
import type { Entry } from "./entry.js";
import { spaces } from "./lines.js";

const QUOTES: Readonly<Record<string, string>> = { QUOTE_SINGLE: "'", QUOTE_DOUBLE: '"' };

/** The quote that `node` is written in, if any. */
export function quoteOf(node: ParsedNode | undefined): string | undefined {
  return isScalar(node) ? QUOTES[node.type ?? ""] : undefined;
}

/** Whether `node` is a string that could be written with or without quotes, so that it shows a preference. */
function showsPreference(node: ParsedNode | undefined): node is Scalar.Parsed {
  if (!isScalar(node) || node.srcToken?.type === "block-scalar") return false;
  return canBePlain(node.source, false) && wordOf(node.source) === undefined && numberOf(node.source) === undefined;
}

/** The indentation and the quotes of a document. */
export class Habits {
  /** The spaces of one level, if the document nests a block. */
  readonly unit: number | undefined;
  readonly #listIndent: string | undefined;
  readonly #quote: string;

  constructor(root: Entry | undefined) {
    const entries = root?.all() ?? [];
    const stepOf = (isKind: (node: unknown) => boolean): number | undefined => {
      const found = entries.find((entry) => entry.pair && entry.isBlock && isKind(entry.node));
      return found && (found.children[0] as Entry).column - found.column;
    };
    const listStep = stepOf(isSeq);
    this.unit = stepOf(isMap) ?? (listStep || undefined);
    this.#listIndent = listStep === undefined ? undefined : spaces(listStep);
    const count = (quote: string): number => entries.filter(({ node }) => quoteOf(node) === quote).length;
    this.#quote = count("'") > count('"') ? "'" : '"';
  }

  /** The style for what goes beside `peers`, the nearest of which come first. */
  styleBeside(peers: readonly Entry[]): Style {
    const entries = peers.flatMap((peer) => peer.all());
    const strings = entries.map(({ node }) => node).filter(showsPreference);
    const key = entries.map(({ pair }) => pair?.key).find(showsPreference);
    return {
      quote: entries.map(({ node }) => quoteOf(node)).find(Boolean) ?? quoteOf(key) ?? this.#quote,
      quotesStrings: strings.length > 0 && strings.every(quoteOf),
      quotesKeys: quoteOf(key) !== undefined,
      listIndent: this.#listIndent,
    };
  }
}
