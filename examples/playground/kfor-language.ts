import { StreamLanguage, type StringStream } from "@codemirror/language";

interface State {
  /** What runs on from an earlier line. */
  inside: "string" | "comment" | undefined;
}

const WORD = /^[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*(?:(?:::|\.)[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*)*/u;

/** A word or a string is a name if a bracket or a colon follows it. */
function nameStyle(stream: StringStream): string | undefined {
  if (stream.match(/^[ \t]*\[/, false)) return "typeName";
  return stream.match(/^\s*:/, false) ? "propertyName" : undefined;
}

function token(stream: StringStream, state: State): string | null {
  if (!state.inside) {
    if (stream.eatSpace()) return null;
    if (stream.eat('"')) state.inside = "string";
    else if (stream.match("/*")) state.inside = "comment";
  }
  if (state.inside === "string") {
    stream.match(/^(?:[^"\\]+|\\.?)*/);
    if (stream.eat('"')) state.inside = undefined;
    return nameStyle(stream) ?? "string";
  }
  if (state.inside === "comment") {
    if (stream.match(/^.*?\*\//)) state.inside = undefined;
    else stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^'(?:\\u\w{4}|\\?.)'/u)) return "string";
  if (stream.match(/^[+-]?\d+\.?\d*(?:[eE][+-]?\d+)?|^[+-]inf/)) return "number";
  if (stream.match(WORD)) {
    return nameStyle(stream) ?? (/^(?:true|false|null|inf|nan)$/.test(stream.current()) ? "atom" : null);
  }
  stream.next();
  return "punctuation";
}

/** Highlights KFOR. Errors are for the real reader to find. */
export const kforLanguage = StreamLanguage.define<State>({
  name: "kfor",
  startState: () => ({ inside: undefined }),
  token,
  languageData: { commentTokens: { line: "//" } },
});
