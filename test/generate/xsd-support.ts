import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { json, KforError, xml } from "kfor";
import { NodeReader } from "../../codecs/xml/reading/node-reader.js";
import { generate } from "../../src/generate/index.js";
import { Kind } from "../../src/tokens/kind.js";

/** Generates from the schema at `path`, on disk. */
export function generateFromDisk(path: string, options = {}) {
  const load = async (file, use) => {
    let bytes: Uint8Array;
    try {
      bytes = readFileSync(file);
    } catch {
      throw new KforError("file", "Cannot read the file.", { file });
    }
    return use({
      chunks: (async function* () {
        yield bytes;
      })(),
      format: xml,
    });
  };
  return generate([path], load, options);
}

/** Reads a document, and writes what JSON gives back of it. Nothing is kept in hidden state on the way. */
export function throughJson(input: string | Uint8Array, type) {
  const value = xml.parse(input, type);
  const copy = json.parse(json.stringify(value, { type }), type);
  return { value, copy, written: xml.stringify(copy) };
}

/** What xmllint says of the documents at `paths`; nothing if they are all valid. */
export function complaints(schema: string, paths: string[]): string {
  const { status, stderr } = spawnSync("xmllint", ["--nonet", "--noout", "--schema", schema, ...paths], {
    encoding: "utf8",
  });
  return status === 0 ? "" : stderr || "xmllint did not run";
}

export interface Element {
  name: string;
  attributes: Record<string, string>;
  content: (Element | string)[];
}

/** A document's elements, attributes and text, with a namespace for each prefix in a name or at the start of a value. */
export function canonical(input: string | Uint8Array): Element {
  const open = [{ name: "", attributes: {}, content: [], scope: { xml: "xml" } }];
  const top = () => open.at(-1);
  const reader = new NodeReader(
    input,
    {},
    {
      open: (name) => void open.push({ name, attributes: {}, content: [], scope: { ...top().scope } }),
      attribute(name, value) {
        if (/^xmlns(:|$)/.test(name)) top().scope[name.slice(6)] = value;
        else top().attributes[name] = value;
      },
      text(text) {
        const { content } = top();
        content.push(typeof content.at(-1) === "string" ? content.pop() + text : text);
      },
      misc() {},
      close() {
        const { name, attributes, content, scope } = open.pop();
        const expand = (text, usual = "") => {
          const [, prefix, local] = /^([\w.-]+):([\w.-]+)$/.exec(text) ?? [];
          return scope[prefix] ? `{${scope[prefix]}}${local}` : usual ? `{${usual}}${text}` : text;
        };
        const entries = Object.entries(attributes)
          .filter(([key]) => !/:(?:noNamespaceS|s)chemaLocation$/.test(key))
          .map(([key, value]) => [expand(key), expand(value, key === "xsi:type" ? scope[""] : "")]);
        const parts = content.map((each) => (typeof each === "string" ? expand(each) : each));
        top().content.push({ name: expand(name, scope[""]), attributes: Object.fromEntries(entries), content: parts });
      },
    },
  );
  while (reader.cursor.next() !== Kind.EndStream);
  return top().content[0];
}
