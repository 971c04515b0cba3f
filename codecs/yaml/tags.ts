const STANDARD = "tag:yaml.org,2002:";
const CORE = /^!!(?:str|int|float|bool|null|map|seq|merge)$/;
const GLOBAL = /^!(?:![\w\-#;/?:@&=+$.~*'()]+|<(?!tag:yaml\.org,2002:)[a-z][\w\-#;/?:@&=+$.~*'(),[\]!%]+>)$/;

/** The field that holds a scalar or a list which has a tag, since only objects have class names. */
export const VALUE_FIELD = "$value";

/** The standard tags of scalars that the token model has wrappers for, with the text that both take. */
export const WRAPPERS = [
  { tag: "!!binary", className: "js.Bytes", text: /^[A-Za-z\d+/]*={0,2}$/ },
  { tag: "!!timestamp", className: "js.Date", text: /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[-+]\d\d:\d\d))?$/ },
] as const;

/** The kind that a resolved tag of the core schema names, such as `str`; `undefined` for any other tag. */
export function coreKindOf(tag: string): string | undefined {
  if (tag === "!") return "str";
  const kind = tag.startsWith(STANDARD) ? tag.slice(STANDARD.length) : "";
  return CORE.test(`!!${kind}`) ? kind : undefined;
}

/** The class name for a resolved tag: `Circle` for `!Circle`, and a global tag as it is written. */
export function classNameOf(tag: string): string {
  if (tag.startsWith("!")) return unescaped(tag.slice(1));
  return tag.startsWith(STANDARD) ? `!!${tag.slice(STANDARD.length)}` : `!<${tag}>`;
}

/** The tag for a class name, or "" if none can spell it. */
export function tagOf(className: string): string {
  if (className === "" || /\p{Cs}/u.test(className)) return "";
  if (GLOBAL.test(className) && !CORE.test(className)) return className;
  const escapeChar = (char: string): string => (char === "!" ? "%21" : encodeURIComponent(char));
  return `!${className.replace(/[^\w\-;/?:@&=+$.~*'()]/gu, escapeChar)}`;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
