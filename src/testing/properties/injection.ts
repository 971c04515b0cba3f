import { Any, convert, define, kfor, mapOf, oneOf, recordOf, type Type } from "../../index.js";
import { renderError } from "../outcomes.js";
import { type Property, succeed, utf8, violation, writeOrRefuse } from "../property.js";
import { render, renderToken, Verbatim } from "../render.js";

/** Whether `value` and all that it holds have the prototypes that they were made with. */
function hasOwnPrototypes(value: unknown, allowed: readonly object[]): boolean {
  if (typeof value !== "object" || value === null) return true;
  const parts = value instanceof Map ? [...value.values()] : Object.values(value);
  return allowed.includes(Object.getPrototypeOf(value)) && parts.every((part) => hasOwnPrototypes(part, allowed));
}

/** Law 5: users' text stays text. */
export const injection: Property[] = [
  {
    law: 5,
    name: "no string, key or class name changes the structure",
    writes: true,
    test({ format }, random) {
      const next = (): string => random.text();
      const [className, key, member, value, item] = [next(), next(), next(), next(), next()];
      const indent = random.indent();
      const details = { className, key, member, value, item, indent };
      let lastKey = key;
      const write = (): string => {
        const pieces: string[] = [];
        const output = { write: (piece: string) => pieces.push(piece) };
        const serializer = format.serializer(output, { indent, classNames: "always" });
        serializer.object(className).attribute(key, value).member(member).collection().value(item);
        serializer.object(className).endObject().endCollection().attribute(lastKey, item).endObject();
        return pieces.join("");
      };
      let text = writeOrRefuse(details, write);
      if (text === undefined) {
        // A format may have no way to repeat a key.
        lastKey = `${member}.${key}`;
        text = writeOrRefuse(details, write);
      }
      if (text === undefined) return "refused";
      const expected = [
        `object${render([undefined, className])}`,
        `attribute${render([key, value])}`,
        `collection${render([member])}`,
        `attribute${render([undefined, item])}`,
        `object${render([undefined, className])}`,
        ...["endObject", "endCollection", `attribute${render([lastKey, item])}`, "endObject", "endStream"],
      ].join(" ");
      const found = succeed("Reading", { ...details, text }, () => {
        const reader = format.reader(utf8(text));
        return Array.from({ length: 10 }, () => renderToken(reader.next())).join(" ");
      });
      if (found === expected) return "held";
      const tokens = { expected: new Verbatim(expected), found: new Verbatim(found) };
      throw violation("Other tokens came back.", { text, ...tokens });
    },
  },
  {
    law: 5,
    name: "no input touches a prototype, or builds a class that the type does not allow",
    writes: true,
    test({ format }, random) {
      let hasIntruded = false;
      class Base {}
      class Allowed extends Base {}
      class Intruder extends Base {
        constructor() {
          super();
          hasIntruded = true;
        }
      }
      const unknownFields = random.pick(["ignore", "keep"] as const);
      const optional = (type: Type) => ({ type, optional: true });
      define(Base, { name: "Base" });
      define(Intruder, { name: "Intruder" });
      define(Allowed, { name: "Allowed", unknownFields, fields: { a: optional(Allowed), b: optional(Any) } });
      const object = (depth: number): string => {
        const name = random.pick(["", "Allowed", "Intruder", "Base", "Object", "constructor", "__proto__"]);
        const key = () => random.pick(["a", "b", "__proto__", "constructor", "prototype", "$type", "polluted"]);
        const value = () => (depth > 0 && !random.oneIn(4) ? object(depth - 1) : '"Intruder"');
        return `${name}[${random.several(3, () => `${key()}:${value()}`).join(",")}]`;
      };
      const source = object(3);
      const text = writeOrRefuse({ source }, () => convert(source, { from: kfor, to: format }));
      if (text === undefined) return "refused";
      const prototypes = [Object.prototype, Array.prototype, Map.prototype, Allowed.prototype];
      const snapshot = (): string => [...prototypes, Object, Allowed].map(Object.getOwnPropertyNames).join();
      const before = snapshot();
      const types = {
        Any,
        Allowed,
        "recordOf(Any)": recordOf(Any),
        "mapOf(String, Allowed)": mapOf(String, Allowed),
        "oneOf(Allowed, String)": oneOf(Allowed, String),
      };
      for (const [label, type] of Object.entries(types)) {
        const details = { text, type: new Verbatim(label), unknownFields };
        let read: unknown;
        try {
          read = format.parse(text, type);
        } catch (thrown) {
          renderError(thrown, "parse", details);
        }
        if (hasIntruded) throw violation("A class was built that the type does not allow.", details);
        if (snapshot() !== before || !hasOwnPrototypes(read, prototypes)) {
          throw violation("A prototype was touched.", details);
        }
      }
      return "held";
    },
  },
];
