// The classes of complex types and of root elements.
import { XSI } from "../../../codecs/xml/namespaces.js";
import type { ClassDefinition, Options, Value } from "../model.js";
import { ClassFields } from "./class-fields.js";
import { type ComplexType, isComplex } from "./complex-types.js";
import type { Owner } from "./content.js";
import type { Context } from "./context.js";
import { docOf, type Node } from "./nodes.js";

/** A class, and what its `xml` options are made from once all classes are known. */
interface Entry {
  readonly definition: ClassDefinition;
  readonly namespace: string;
  readonly isQualified: boolean;
  /** Its type's name, for `xsi:type`. */
  readonly typeName: string | undefined;
  /** The class is that of an element, and the type is its parent's. */
  readonly isOfElement?: boolean;
  root?: Node;
  fields?: ClassFields;
}

/** Names that mean something in kfor's own XML. */
const OWN_NAMES =
  /^(?:_(?:id|kinds|text|object|string|number|boolean|escaped|version|anchor|ref|x.*)|collection|null)$/;

/** Makes classes as they are reached. */
export class Classes {
  readonly #context: Context;
  readonly #byType = new Map<ComplexType, Entry>();
  readonly #entries: Entry[] = [];
  readonly #declared = new Set<ComplexType>();
  readonly #rootTypes = new Set<ComplexType>();

  constructor(context: Context) {
    this.#context = context;
  }

  isOfRoot(type: ComplexType): boolean {
    return this.#rootTypes.has(type);
  }

  /** The class for an element of `type`. The types that `xsi:type` may name there get classes too. */
  declared(type: ComplexType, owner?: Owner): ClassDefinition {
    const { hierarchy, namespaces } = this.#context;
    const { definition } = this.#entryOf(type, owner);
    if (this.#declared.has(type)) return definition;
    this.#declared.add(type);
    const subtypes = hierarchy.descendantsOf(type).filter(({ name }) => name !== undefined);
    for (const subtype of subtypes) namespaces.use(this.#entryOf(subtype).namespace);
    if (subtypes.length > 0) namespaces.use(XSI, true);
    if (definition.isAbstract && subtypes.every(({ node }) => node.is("abstract"))) {
      definition.isAbstract = false;
      definition.notes = [
        "This type is abstract, and the schema derives none from it. Extend it with a class of your own.",
      ];
    }
    return definition;
  }

  /** The classes whose instances are the documents with the roots `elements`. */
  ofRoots(elements: readonly Node[]): ClassDefinition[] {
    const { types, namespaces } = this.#context;
    for (const type of elements.map((element) => types.ofElement(element)))
      if (isComplex(type)) this.#rootTypes.add(type);
    return elements.flatMap((element) => {
      namespaces.use(element.file.namespace);
      this.#context.noteConstraints(element);
      if (element.is("nillable"))
        this.#context.set.warn(element, `A document whose root ${element.name} is nil is refused.`);
      return this.#ofRoot(element) ?? [];
    });
  }

  #ofRoot(element: Node): ClassDefinition | undefined {
    const { types, hierarchy, names, set } = this.#context;
    const type = types.ofElement(element);
    const base = isComplex(type) ? this.declared(type) : undefined;
    const first = isComplex(type) ? this.#entryOf(type) : undefined;
    if (first && !first.root) {
      first.root = element;
      return base;
    }
    // Another element of the same type, or one that has no class, needs one to say which root it is.
    if (isComplex(type) && hierarchy.descendantsOf(type).some(({ name }) => name)) {
      set.warn(type.node, `Of the roots of this type, only ${first?.root?.name} can have a subtype in xsi:type.`);
    }
    if (base?.isAbstract) return undefined;
    const { namespace } = element.file;
    const definition: ClassDefinition = { kind: "class", name: element.name, base, fields: [], doc: docOf(element) };
    const entry = {
      definition,
      namespace: first?.namespace ?? namespace,
      isQualified: true,
      typeName: first?.typeName,
      isOfElement: true,
      root: element,
    };
    this.#entries.push(entry);
    names.add(definition, undefined, `${element.name} element`);
    if (!isComplex(type)) new ClassFields(this.#context, definition, namespace).addRootContent(element, type);
    return definition;
  }

  #entryOf(type: ComplexType, owner?: Owner): Entry {
    const known = this.#byType.get(type);
    if (known) return known;
    const { hierarchy, namespaces, names } = this.#context;
    const { node, name } = type;
    const { namespace } = node.file;
    const parentType = hierarchy.parentOf(type);
    const parent = parentType && this.#entryOf(parentType);
    const element = node.parent as Node;
    const definition: ClassDefinition = {
      kind: "class",
      name: name ?? element.name,
      base: parent?.definition,
      isAbstract: node.is("abstract"),
      fields: [],
      doc: docOf(node) ?? (name ? undefined : docOf(element)),
    };
    const isQualified = namespace !== "" && node.root.get("elementFormDefault") === "qualified";
    const entry: Entry = { definition, namespace, isQualified, typeName: name };
    this.#byType.set(type, entry);
    this.#entries.push(entry);
    const second = name
      ? `${namespace && namespaces.prefixOf(namespace)} ${name}`
      : element.isGlobal
        ? `${element.name} element`
        : `${owner?.name.replace(/(?<=.)_?Type$/, "") ?? ""} ${element.name}`;
    names.add(definition, name || element.isGlobal ? namespace : undefined, second);
    // A parent was put off before its subclass, so it has its fields first.
    this.#context.later(() => {
      entry.fields = new ClassFields(this.#context, definition, isQualified ? namespace : "", parent?.fields);
      entry.fields.addAll(type);
    });
    return entry;
  }

  /** Gives each class its `xml` options. `prefixes` is what a root declares. */
  finish(prefixes: Value): void {
    const { namespaces, set } = this.#context;
    const declarations = set.schemas.flatMap(function named(node: Node): Node[] {
      return [...(/^(?:element|attribute)$/.test(node.kind) ? [node] : []), ...node.parts.flatMap(named)];
    });
    const isForeign = declarations.some(
      (node) => OWN_NAMES.test(node.get("name") ?? "") && (node.isGlobal || node.name[0] === "_"),
    );
    const counts = new Map<string | undefined, number>();
    for (const { typeName, isOfElement } of this.#entries)
      if (!isOfElement) counts.set(typeName, (counts.get(typeName) ?? 0) + 1);
    for (const { definition, namespace, isQualified, typeName, isOfElement, root } of this.#entries) {
      const isNameFree = !isOfElement && counts.get(typeName) === 1 && !typeName?.startsWith("js.");
      if (isNameFree) definition.nameInFiles = typeName;
      const xml: Options = {
        namespace: namespace ? namespaces.valueOf(namespace) : undefined,
        form: isQualified && namespace ? "qualified" : "unqualified",
        type: isNameFree ? undefined : typeName,
        root: root && (root.file.namespace === namespace ? root.name : `{${root.file.namespace}}${root.name}`),
        prefixes: root && prefixes,
        dialect: root && isForeign ? "foreign" : undefined,
      };
      definition.isNominal = true;
      // A subclass inherits it.
      definition.options = { unknownFields: definition.base ? undefined : "error", xml };
    }
  }
}
