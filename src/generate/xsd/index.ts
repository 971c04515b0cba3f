import { KforError } from "../../text/error.js";
import type { Inputs } from "../files.js";
import { Code, lineageOf, type Module, named, type Shape } from "../model.js";
import { isComplex } from "./complex-types.js";
import { Context } from "./context.js";
import type { Node } from "./nodes.js";
import { SchemaSet } from "./schema-set.js";

/** The classes for the documents of an XML Schema 1.0. */
export async function fromXsd(inputs: Inputs): Promise<Module> {
  const set = await SchemaSet.load(inputs);
  const context = new Context(set);
  const { classes, namespaces, names, simpleShapes, types } = context;
  const roots = classes.ofRoots(inputs.roots ? namedRoots(set, inputs.roots) : usualRoots(context));
  // A schema with no elements is a library of types.
  const library =
    roots.length > 0 ? [] : set.globals("complexType").filter(({ file }) => set.entries.has(file.namespace));
  const exports = library.map((node) => classes.declared(types.complex(node)));
  if (roots.length + exports.length === 0)
    throw (set.schemas[0] as Node).fault("This schema has no global element and no complex type.");
  context.finish();
  classes.finish(namespaces.finish(simpleShapes.usesQNames) ? new Code(namespaces.prefixes) : undefined);
  for (const [{ node }, alias] of simpleShapes.aliases) {
    const namespace = node?.file.namespace;
    names.add(
      alias,
      namespace,
      `${namespace === undefined ? "xs" : namespace && namespaces.prefixOf(namespace)} ${alias.name}`,
    );
  }
  // A class stands for its subclasses too.
  const members = roots.filter(({ base }) => !base || !lineageOf(base).some((each) => roots.includes(each))).map(named);
  const union: Shape = { kind: "union", members };
  const alias = {
    kind: "alias",
    name: inputs.name ?? "Document",
    shape: union,
    doc: "Any document of the schema.",
  } as const;
  if (members.length > 1) names.add(alias, undefined, `Any ${alias.name}`);
  const definitions = names.settle();
  return {
    root: members.length > 1 ? named(definitions.find((each) => each === alias) ?? alias) : members[0],
    exports,
    definitions,
    warnings: set.warnings,
  };
}

/**
 * The global elements of the main schema. One that adds to another's substitution groups, or that only imports others,
 * describes their documents too.
 */
function usualRoots({ set, types }: Context): Node[] {
  const elements = set.globals("element").filter((element) => !element.is("abstract"));
  const own = elements.filter(({ file }) => set.entries.has(file.namespace));
  const extended = new Set(own.map((element) => types.particles.headOf(element)?.file.namespace));
  const isImportOnly =
    own.length === 0 && set.globals("complexType").every(({ file }) => !set.entries.has(file.namespace));
  const others = elements.filter(
    ({ file }) => !set.entries.has(file.namespace) && (isImportOnly || extended.has(file.namespace)),
  );
  return [...own, ...others.filter((element) => isImportOnly || isComplex(types.ofElement(element)))];
}

function namedRoots(set: SchemaSet, names: readonly string[]): Node[] {
  const elements = set.globals("element").filter((element) => !element.is("abstract"));
  const found = names.flatMap((name) => {
    const matching = elements.filter((element) => element.name === name);
    if (matching.length > 0) return matching;
    throw new KforError("reference", `The schema has no global element ${name} that can be a root.`, {
      file: set.schemas[0]?.file.path,
    });
  });
  return [...new Set(found)];
}
