import { Any, convert, edit, json } from "kfor";
import { yaml } from "kfor/yaml";
import { expect, it } from "vitest";
import { isAlias, isMap, isScalar, isSeq, parse, parseDocument } from "yaml";
import { command } from "../../cli/run.js";
import { describeShared, sharedBytes, sharedNames } from "../../support/shared-data.js";

const OPTIONS = { merge: true, logLevel: "error" } as const;

/** Each scalar that is written in the file, with its path for the command. */
function scalarsOf(node, path = ""): { path: string; node }[] {
  const inside = node?.tag && !isMap(node) ? `${path}.$value` : path;
  if (isScalar(node)) return [{ path: inside, node }];
  if (isSeq(node)) return node.items.flatMap((item, at) => scalarsOf(item, `${inside}[${at}]`));
  if (!node || isAlias(node)) return [];
  return node.items.flatMap(({ key, value }) => scalarsOf(value, `${path}[${JSON.stringify(key.source)}]`));
}

describeShared("other people's YAML", () => {
  const names = sharedNames("yaml");

  it.each(names)("%s survives an edit that changes nothing", (name) => {
    const bytes = sharedBytes("yaml", name);
    expect(edit(bytes, Any, () => {}, { format: yaml })).toBe(bytes);
  });

  it.each(names)("%s is the same to the package yaml after a trip through JSON", (name) => {
    const text = sharedBytes("yaml", name).toString();
    const written = convert(convert(text, { from: yaml, to: json }), { from: json, to: yaml });
    expect(parse(written, OPTIONS)).toEqual(parse(text, OPTIONS));
    expect(parse(written, { ...OPTIONS, version: "1.1" })).toEqual(parse(text, OPTIONS));
  });

  it.each(names)("a change of any scalar of %s changes that scalar's text alone", async (name) => {
    const input = sharedBytes("yaml", name).toString();
    const document = parseDocument(input, OPTIONS);
    for (const { path, node } of scalarsOf(document.contents)) {
      const { stdout, stderr } = await command(["set", "-", "--from", "yaml", path, "--literal", '"a new value"'], {
        input,
      });
      const [from, to] = node.range;
      expect(stderr, path).toBe("");
      expect(stdout.startsWith(input.slice(0, from).trimEnd()) && stdout.endsWith(input.slice(to)), path).toBe(true);
      const { value } = node;
      node.value = "a new value";
      expect(parse(stdout, OPTIONS), path).toEqual(document.toJS());
      node.value = value;
    }
  });
});
