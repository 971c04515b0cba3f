import * as kfor from "../../index.js";
import type { AliasDefinition, Definition, Module } from "../model.js";
import { ClassPrinter } from "./classes.js";
import { call, comments, flat, lines } from "./layout.js";
import { inOrder } from "./order.js";
import { Properties } from "./properties.js";
import { Scope } from "./scope.js";
import { declared, withType } from "./shapes.js";

/** How a module is printed. */
export interface PrintOptions {
  /** Declare the classes with `define`, and use no decorators. */
  readonly define?: boolean | undefined;
  /** With `false`, facets are not checked, and zod is not imported. */
  readonly rules?: boolean | undefined;
}

/** The TypeScript source of `module`, under the comment `heading`. */
export function print(module: Module, heading: string, { define = false, rules = true }: PrintOptions = {}): string {
  const { root } = module;
  const isNamed = root?.kind === "named" && !root.facets;
  const main: Definition | undefined = isNamed
    ? root.definition
    : root && { kind: "alias", name: "Document", shape: root };
  const exports = [...(main ? [main] : []), ...(module.exports ?? [])];
  const ordered = inOrder({ ...module, root: undefined, exports }, rules);
  const reached = new Set(ordered);
  const byClaim = new Set([...module.definitions.filter((each) => reached.has(each)), ...ordered]);
  const properties = new Properties(ordered.filter((each) => each.kind === "class"));
  const scope = new Scope([...byClaim], properties, Object.keys(kfor), rules);
  const classes = new ClassPrinter(scope, define);
  const blocks = ordered.map((definition) => {
    if (definition.kind === "class") return classes.print(definition);
    if (definition.kind === "alias") return printAlias(definition, scope);
    return comments(definition) + lines([`const ${scope.nameOf(definition)} = `, scope.value(definition.value), ";"]);
  });
  blocks.push(...classes.helpers);
  if (main) blocks.push(`export default ${scope.nameOf(main)};`);
  const head = (comments({ notes: [heading] }) + scope.importLines()).trimEnd();
  return `${[head, ...(blocks.length > 0 ? blocks : ["export {};"])].join("\n\n")}\n`;
}

function printAlias(definition: AliasDefinition, scope: Scope): string {
  const name = scope.nameOf(definition);
  let value = declared(definition.shape, scope);
  // The compiler cannot infer the type of a value that refers to itself.
  const isCyclic = scope.usedEarly.has(definition);
  // A union of one member is that member, as a `TypeOf`.
  if (isCyclic && !/^\w+\(/.test(flat(value))) value = call(scope.use("anyOf"), value);
  const annotation = isCyclic ? `: ${scope.use("TypeOf", true)}<${name}>` : "";
  scope.defined.add(definition);
  const type = withType(`export type ${name} =`, definition.shape, scope, "", isCyclic);
  return `${comments(definition)}${type};\n${lines([`export const ${name}${annotation} = `, value, ";"])}`;
}
