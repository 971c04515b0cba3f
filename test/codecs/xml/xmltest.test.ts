import { KforError, type ObjectToken, type TextInput, xml } from "kfor";
import { expect, it } from "vitest";
import { chunked, errorOf } from "../../support/formats.js";
import { describeShared, sharedBytes, sharedNames } from "../../support/shared-data.js";
import { tokensOf } from "./tokens.js";

const OPTIONS = { keepSpace: true, dialect: "foreign" } as const;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escaped = (text: string): string =>
  text.replace(/[&<>"\t\n\r]/g, (char) => ENTITIES[char] ?? `&#${char.charCodeAt(0)};`);

/** James Clark's canonical XML. */
function canonical(start: ObjectToken): string {
  const attributes: [string, string][] = [];
  let content = "";
  for (let token = start.next(); !token.is("endObject"); token = start.next()) {
    if (token.is("text")) content += escaped(token.asText().getText());
    else if (token.is("object")) content += canonical(token.asObject());
    else attributes.push([token.asAttribute().getName() as string, token.asAttribute().getText()]);
  }
  attributes.sort(([one], [other]) => (one < other ? -1 : 1));
  const spelt = attributes.map(([name, value]) => ` ${name}="${escaped(value)}"`).join("");
  return `<${start.getClassName()}${spelt}>${content}</${start.getClassName()}>`;
}

/** Processing instructions and notations have no tokens. */
function expectedFor(name: string): string {
  return sharedBytes("xmltest/canonical", name)
    .toString()
    .replace(/^<!DOCTYPE.*?\]>\n/s, "")
    .replace(/<\?.*?\?>/gs, "");
}

function outcomeOf(input: TextInput): string | KforError {
  try {
    const reader = xml.reader(input, OPTIONS);
    const form = canonical(reader.next().asObject());
    reader.next().validateType("endStream");
    return form;
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown;
    throw thrown;
  }
}

describeShared("xmltest", () => {
  const cuts: [string, (bytes: Uint8Array) => TextInput][] = [
    ["whole", (bytes) => bytes],
    ["a byte at a time", (bytes) => chunked(bytes, 1)],
  ];

  it.each(cuts)("valid documents match their canonical forms: %s", (_, cut) => {
    const names = sharedNames("xmltest/valid");
    expect(names).toHaveLength(90);
    for (const name of names) expect(outcomeOf(cut(sharedBytes("xmltest/valid", name))), name).toBe(expectedFor(name));
  });

  it.each(cuts)("documents that are not well-formed are refused, but for a leading blank line: %s", (_, cut) => {
    const names = sharedNames("xmltest/not-wf");
    const accepted = names.filter((name) => typeof outcomeOf(cut(sharedBytes("xmltest/not-wf", name))) === "string");
    expect(names).toHaveLength(67);
    expect(accepted.map((name) => sharedBytes("xmltest/not-wf", name).toString())).toEqual([
      expect.stringMatching(/^\r?\n<\?xml /),
    ]);
  });

  it("an error is the same however the bytes are cut", () => {
    for (const name of sharedNames("xmltest/not-wf")) {
      const bytes = sharedBytes("xmltest/not-wf", name);
      const whole = outcomeOf(bytes);
      if (typeof whole === "string") continue;
      const { code, path, location } = errorOf(() => tokensOf(xml.reader(chunked(bytes, 1), OPTIONS)));
      expect([name, code, path, location]).toEqual([name, whole.code, whole.path, whole.location]);
    }
  });
});
