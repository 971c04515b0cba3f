import fc from "fast-check";

/** An element of a generated document. */
export interface Element {
  readonly name: string;
  readonly attributes: readonly (readonly [name: string, value: string])[];
  readonly children: readonly (Element | string)[];
}

/** A document, and what it says. */
export interface Document {
  readonly text: string;
  readonly root: Element;
}

const NAMES = ["a", "b", "item", "p:a", "é", "x-y", "link", "br", "valueOf", "_u"];
const AWKWARD_NAMES = ["constructor", "__proto__", "toString", "prototype", "q:item", "BR", "a.b"];
const WORDS = ["007", "1.10", "7", "-2.5", "true", "0E68", " ", "\n", "\t", "\r", "x", "é", "世", "😀", "\u00a0"];
const MARKS = ["&", "<", ">", '"', "'", "]]", "&amp;", "--", "?>", "=", "/", "</link>", "\u2028", "\u0085"];
const ASIDES = ["<!-- c -->", "<!--<a> it's \"-->", "<!---->", "<?pi?>", "<?pi <a> x?>", "<![CDATA[]]>"];
const PROLOGS = ["", '<?xml version="1.0"?>\r\n', "<!-- c -->\n<!DOCTYPE a>\n"];
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };

const text = fc.array(fc.constantFrom(...WORDS, ...MARKS), { maxLength: 3 }).map((parts) => parts.join(""));

function elements(names: readonly string[], depth: number): fc.Arbitrary<Element> {
  const name = fc.constantFrom(...names);
  return fc.record({
    name,
    attributes: fc.uniqueArray(fc.tuple(name, text), { selector: ([key]) => key, maxLength: 2 }),
    children: fc.array(depth === 0 ? text : fc.oneof(text, elements(names, depth - 1), elements(names, 0)), {
      maxLength: depth === 0 ? 1 : 5,
    }),
  });
}

/** Spells `root` in one of the many ways that XML allows. `choices` decide which. */
function spell(root: Element, choices: readonly number[], asides: readonly string[]): string {
  let turn = 0;
  const pick = <T>(...options: T[]): T => options[(choices[turn++ % choices.length] as number) % options.length] as T;
  const reference = (char: string): string =>
    pick(ENTITIES[char] ?? `&#${char.codePointAt(0)};`, `&#x${char.codePointAt(0)?.toString(16)};`);
  const content = (value: string): string => {
    const escaped = value.replace(/[&<>\r]/g, reference).replace(/\n/g, () => pick("\n", "\r\n"));
    return pick(
      escaped,
      escaped,
      value.includes("\r") ? escaped : `<![CDATA[${value.replace(/>/g, "]]>&gt;<![CDATA[")}]]>`,
    );
  };
  const attribute = ([name, value]: readonly [string, string]): string => {
    const quote = pick('"', "'");
    const escaped = value
      .replace(new RegExp(`[&<\\t\\n\\r${quote}]`, "g"), reference)
      .replace(/ /g, () => pick(" ", "\t", "\n", "\r\n"));
    return `${pick(" ", "\r\n  ")}${name}${pick("=", " = ")}${quote}${escaped}${quote}`;
  };
  const element = ({ name, attributes, children }: Element): string => {
    const start = `<${name}${attributes.map(attribute).join("")}${pick("", " ")}`;
    if (children.length === 0 && pick(true, false)) return `${start}/>`;
    const inner = children.map(
      (child) => (typeof child === "string" ? content(child) : element(child)) + pick("", "", "", pick(...asides)),
    );
    return `${start}>${inner.join("")}</${name}${pick("", "\n")}>`;
  };
  return pick(...PROLOGS) + element(root) + pick("", "\n", "<!-- end -->");
}

function documentsOf(names: readonly string[], asides: readonly string[]): fc.Arbitrary<Document> {
  return fc
    .tuple(elements(names, 3), fc.array(fc.nat(59), { minLength: 7, maxLength: 23 }))
    .map(([root, choices]) => ({ root, text: spell(root, choices, asides) }));
}

/** Well-formed documents that fast-xml-parser takes as they are. */
export const ordinaryDocuments = documentsOf(NAMES, ASIDES);

/** Those, and ones with names and instructions that trouble it. */
export const documents = documentsOf([...NAMES, ...AWKWARD_NAMES], [...ASIDES, "<?pi it's?>", '<?pi "?>']);
