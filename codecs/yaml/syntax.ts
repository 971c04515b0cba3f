import { Composer, type CST, type Document, Lexer, type ParsedNode, Parser } from "yaml";
import { type ErrorCode, type Limits, limitReason, type Reason } from "../../src/codec.js";

/** What is wrong with a document, at an offset in it. `found` is input, which the reader quotes unless it is secret. */
export class Fault {
  readonly offset: number;
  readonly code: ErrorCode;
  readonly reason: Reason;
  readonly found: string | undefined;

  constructor(offset: number, code: ErrorCode, reason: Reason, found?: string) {
    this.offset = offset;
    this.code = code;
    this.reason = reason;
    this.found = found;
  }
}

/** Scalars stay text and tags stay names, so that nothing is resolved, built or run. */
const OPTIONS = {
  schema: "failsafe",
  resolveKnownTags: false,
  merge: false,
  uniqueKeys: false,
} as const;
const WITH_SOURCE = { ...OPTIONS, keepSourceTokens: true };

/** The root of the one document in `source`, whose concrete syntax is `tokens`; `undefined` if it is empty. */
export function composeRoot(
  source: string,
  tokens: readonly CST.Token[],
  keepsSource: boolean,
): ParsedNode | undefined {
  const documents = [...new Composer(keepsSource ? WITH_SOURCE : OPTIONS).compose(tokens, true, source.length)];
  for (const document of documents) checkErrors(document, source);
  if (documents[1]) throw new Fault(documents[1].range[0], "syntax", 'Expected "---" before another document.');
  const root = documents[0]?.contents;
  const isEmpty = !root || (root.range[0] === root.range[1] && !root.tag && !root.anchor);
  return isEmpty ? undefined : root;
}

/** The concrete syntax tree of `source`, as the package `yaml` parses it. */
export function parseSyntax(source: string, limits: Limits): CST.Token[] {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: YAML forbids them, and the lexer uses some as its own marks.
  const control = source.search(/[\0-\x08\x0b\x0c\x0e-\x1f]/);
  if (control >= 0) {
    const point = source.charCodeAt(control).toString(16).toUpperCase().padStart(4, "0");
    throw new Fault(control, "syntax", `Found U+${point}, which YAML allows only as an escape in double quotes.`);
  }
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  // Beside the collections, the parser's stack holds the document and one scalar.
  const deepest = limits.depth + 2;
  // The lexer does not take a carriage return alone for a line break.
  for (const lexeme of new Lexer().lex(source.replace(/\r(?!\n)/g, "\n"))) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length > deepest) {
      throw new Fault((parser.stack[deepest - 1] as CST.Token).offset, "limit", limitReason(limits, "depth"));
    }
  }
  tokens.push(...parser.end());
  return tokens;
}

function checkErrors({ errors }: Document.Parsed, source: string): void {
  if (errors.length === 0) return;
  const { code, message, pos } = errors.reduce((first, each) => (each.pos[0] < first.pos[0] ? each : first));
  const offset = Math.min(pos[0], source.length);
  if (code === "RESOURCE_EXHAUSTION") throw new Fault(offset, "limit", "This is nested too deeply for the stack.");
  const isCutOff = offset >= source.trimEnd().length && /^Missing closing|end with a [\]}]/.test(message);
  // These messages end with input.
  const [, reason = message, found] =
    /^(Invalid escape sequence|Could not resolve tag|Not a valid tag|The .* tag has no suffix|Block scalar header includes extra characters|.*?(?=: "))(?::? (.*))?$/s.exec(
      message,
    ) ?? [];
  const advice = adviceFor(code, source, offset);
  const shown = found?.replace(/^"(.*)"$/s, "$1");
  throw new Fault(
    offset,
    isCutOff ? "unexpected-end" : "syntax",
    shown ? reason : `${reason}.${advice && ` ${advice}`}`,
    shown,
  );
}

function adviceFor(code: string, source: string, offset: number): string {
  if (/^`{3}/.test(source.slice(offset))) return "This looks like Markdown: take the fence off.";
  const line = source.slice(source.lastIndexOf("\n", offset) + 1).split("\n", 1)[0] ?? "";
  if (/^ *\u00a0|[:-]\u00a0/.test(line)) return "This line has a no-break space where YAML needs an ordinary one.";
  return code === "BLOCK_AS_IMPLICIT_KEY" ? 'Check the indentation, and quote a value that holds ": ".' : "";
}
