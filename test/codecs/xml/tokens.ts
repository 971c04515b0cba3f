import type { ObjectStreamReader } from "kfor";

/** Every token of `reader`, each in a line of text. */
export function tokensOf(reader: ObjectStreamReader): string[] {
  const tokens: string[] = [];
  for (let token = reader.next(); !token.is("endStream"); token = reader.next()) {
    if (token.is("object")) tokens.push(`<${token.asObject().getClassName()} ${token.asObject().getIdentifier()}`);
    else if (token.is("text")) tokens.push(JSON.stringify(token.asText().getText()));
    else if (!token.is("attribute")) tokens.push(token.type);
    else tokens.push(`${token.asAttribute().getName()}=${JSON.stringify(token.asAttribute().getText())}`);
  }
  return tokens;
}
