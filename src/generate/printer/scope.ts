import { Code, type Definition, type Value } from "../model.js";
import { camelCase, Names, pascalCase } from "../names.js";
import { array, keyOf, lines, object, quoted, type Text } from "./layout.js";
import type { Properties } from "./properties.js";

/** What the module's own code needs, and the code that compilers add to it for decorators. */
const GLOBALS =
  `Any Array BigInt Boolean Choice Date Forward Function Infinity JSON Math NaN Number NumberText Object Omit
  Partial Pick Promise Record Reflect RegExp Set String Symbol TypeError TypeOf Uint8Array WeakMap WeakSet assign dropUnset z`.split(
    /\s+/,
  );

/** The names of a module: those that it imports, and those that it has defined so far. */
export class Scope {
  readonly hasRules: boolean;
  /** Each import from `kfor`, and whether it is only a type. */
  readonly imports = new Map<string, boolean>();
  readonly defined = new Set<Definition>();
  /** The definitions that are named before they are defined. */
  readonly usedEarly = new Set<Definition>();
  readonly properties: Properties;
  usesZod = false;
  readonly #names = new Map<Definition, string>();

  /** Of two `definitions` that want one name, the earlier gets it. None gets a name that is `reserved`. */
  constructor(
    definitions: readonly Definition[],
    properties: Properties,
    reserved: Iterable<string>,
    hasRules: boolean,
  ) {
    this.properties = properties;
    this.hasRules = hasRules;
    const builtIn = new Set([...GLOBALS, ...reserved]);
    const names = new Names(builtIn);
    const wishOf = ({ kind, name }: Definition): string => {
      if (kind === "constant") return /^[A-Za-z_]\w*$/.test(name) ? name : camelCase(name);
      const wish = pascalCase(name);
      return builtIn.has(wish) ? `${wish}Type` : wish;
    };
    // A name with a number added must not take what another definition asks for.
    for (const each of definitions) if (!names.has(wishOf(each))) this.#names.set(each, names.take(wishOf(each)));
    for (const each of definitions) if (!this.#names.has(each)) this.#names.set(each, names.take(wishOf(each)));
  }

  nameOf(definition: Definition): string {
    return this.#names.get(definition) as string;
  }

  /** An expression for `definition`, which is a thunk if that comes later. */
  reference(definition: Definition): string {
    if (this.defined.has(definition) || definition.kind === "constant") return this.nameOf(definition);
    this.usedEarly.add(definition);
    return `() => ${this.nameOf(definition)}`;
  }

  /** Imports `name` from `kfor`, and gives it back. */
  use(name: string, isType = false): string {
    this.imports.set(name, isType && this.imports.get(name) !== false);
    return name;
  }

  /** With `isType`, the code is a TypeScript type. */
  code({ parts }: Code, isType = false): string {
    const spell = (part: Code["parts"][number]): string => {
      if (typeof part === "string") return part;
      if (part.kind === "import") return this.use(part.name, isType || part.isType);
      if (part.kind === "property") return this.properties.nameOf(part.field);
      return isType ? this.nameOf(part) : this.reference(part);
    };
    return parts.map(spell).join("");
  }

  value(value: Value): Text {
    if (value instanceof Code) return this.code(value);
    if (typeof value === "string") return quoted(value);
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value !== "object" || value === null) return `${value}`;
    return Array.isArray(value) ? array(value.map((item) => this.value(item))) : object(this.entries(value));
  }

  /** The entries of an object literal. */
  entries(options: object = {}): Text[] {
    return Object.entries(options).flatMap(([key, value]) =>
      value === undefined ? [] : [[`${keyOf(key)}: `, this.value(value)]],
    );
  }

  importLines(): string {
    const names = [...this.imports.keys()].sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
    const list = object(names.map((name) => (this.imports.get(name) ? `type ${name}` : name)));
    const kfor = names.length > 0 ? `${lines(["import ", list, ' from "kfor";'])}\n` : "";
    return kfor + (this.usesZod ? 'import { z } from "zod";\n' : "");
  }
}
