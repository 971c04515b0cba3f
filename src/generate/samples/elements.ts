// Samples in XML. All the elements of one name that have attributes or children share a class.
import { detach } from "../../text/strings.js";
import { Kind, type Markup, TEXT_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { type ClassDefinition, Code, type Field, imported, type Module, named, type Shape } from "../model.js";
import { Scalars } from "./scalars.js";

/** The attributes, or the children, of one name in one kind of element. */
class Member {
  /** How many elements have it. */
  count = 0;
  repeats = false;
  isNil = false;
  /** Some had attributes or children. */
  isComplex = false;
  readonly text = new Scalars();

  constructor(
    readonly name: string,
    readonly namespace: string,
    readonly element?: Elements,
  ) {}
}

/** The elements of one name. */
class Elements {
  count = 0;
  withText = 0;
  readonly text = new Scalars();
  readonly attributes = new Map<string, Member>();
  readonly children = new Map<string, Member>();
  /** The namespace of each name that an `xsi:type` gave them. */
  readonly types = new Map<string, string | undefined>();

  constructor(
    readonly name: string,
    readonly namespace: string,
  ) {}
}

/** An element that has not ended. */
interface Open {
  readonly elements: Elements;
  readonly member: Member | undefined;
  readonly children: Set<Member>;
  readonly isNil: boolean;
  hasAttributes: boolean;
  text: string;
}

/** Longer text is a string, whatever follows. */
const MOST_TEXT = 1000;

function memberIn(members: Map<string, Member>, name: string, namespace: string, element?: Elements): Member {
  const key = `${namespace} ${name}`;
  let member = members.get(key);
  if (!member) {
    member = new Member(detach(name), detach(namespace), element);
    members.set(detach(key), member);
  }
  return member;
}

const scalarOf = (text: Scalars): Shape => text.shapes()?.[0] ?? { kind: "string" };

const ANY_ELEMENT: Shape = {
  kind: "code",
  declared: new Code(imported("AnyElement")),
  type: new Code(imported("AnyElement")),
};

/** Takes the tokens of XML samples, one at a time. */
export class ElementSurvey {
  readonly #all = new Map<string, Elements>();
  readonly #roots = new Set<Elements>();
  readonly #open: Open[] = [];
  readonly #classes = new Map<Elements, ClassDefinition>();

  get isEmpty(): boolean {
    return this.#roots.size === 0;
  }

  add({ kind, name: tag, className, markup, text }: Cursor): void {
    const open = this.#open.at(-1);
    const name = markup?.localName ?? tag ?? className ?? "";
    const namespace = markup?.namespace ?? "";
    if (kind === Kind.Object) this.#start(name, namespace, markup, open);
    else if (!open) return;
    else if (kind === Kind.EndObject) this.#end(open);
    else if (markup?.role === "directive") return;
    else if (kind === Kind.String && tag !== TEXT_FIELD) {
      const attribute = memberIn(open.elements.attributes, name, namespace);
      attribute.count++;
      attribute.text.addText(text, name);
      open.hasAttributes = true;
    } else if (open.text.length < MOST_TEXT || isBlank(open.text)) open.text += text;
  }

  #start(name: string, namespace: string, markup: Markup | undefined, parent: Open | undefined): void {
    const key = `${namespace} ${name}`;
    const elements = this.#all.get(key) ?? new Elements(detach(name), detach(namespace));
    if (!this.#all.has(key)) this.#all.set(detach(key), elements);
    const member = parent && memberIn(parent.elements.children, name, namespace, elements);
    if (!member) this.#roots.add(elements);
    else if (parent.children.has(member)) member.repeats = true;
    else {
      parent.children.add(member);
      member.count++;
    }
    if (markup?.typeName) elements.types.set(detach(markup.typeName), markup.type?.namespace);
    const isNil = markup?.nil === true;
    this.#open.push({ elements, member, children: new Set(), isNil, hasAttributes: false, text: "" });
  }

  #end({ elements, member, children, isNil, hasAttributes, text }: Open): void {
    this.#open.pop();
    if (member && isNil) member.isNil = true;
    if (isNil) return;
    elements.count++;
    if (!isBlank(text)) {
      elements.withText++;
      elements.text.addText(text, elements.name);
    }
    member?.text.addText(text, elements.name);
    if (member && (hasAttributes || children.size > 0)) member.isComplex = true;
  }

  finish(): Module {
    const roots = [...this.#roots].map((elements) => {
      const definition = this.#classOf(elements);
      // The samples were read so, and these names would mean something else otherwise.
      const hasOwnNames = [...this.#all.values()].some(
        ({ name, attributes }) =>
          name === "collection" || [...attributes.values()].some((each) => each.name.startsWith("_")),
      );
      const xml = {
        ...(definition.options?.xml as object),
        root: elements.name,
        dialect: hasOwnNames ? "foreign" : undefined,
      };
      definition.options = { xml };
      return named(definition);
    });
    // The map grows as it is walked.
    for (const [elements, definition] of this.#classes) definition.fields = this.#fieldsOf(elements);
    const subclasses = [...this.#classes].flatMap(([{ types }, base]) =>
      [...types].map(([type, namespace]): ClassDefinition => {
        const options = { xml: { namespace, form: "qualified", type } };
        return { kind: "class", name: type, base, fields: [], options };
      }),
    );
    const root: Shape | undefined = roots.length > 1 ? { kind: "union", members: roots } : roots[0];
    return { root, definitions: [...this.#classes.values(), ...subclasses], warnings: [] };
  }

  #classOf(elements: Elements): ClassDefinition {
    const { name, namespace } = elements;
    const options = { xml: { namespace: namespace || undefined, form: "qualified" } };
    const definition = this.#classes.get(elements) ?? { kind: "class", name, fields: [], options };
    this.#classes.set(elements, definition);
    return definition;
  }

  #fieldsOf(owner: Elements): Field[] {
    const { count, withText, attributes, children } = owner;
    const fields = [...attributes.values()].map((attribute): Field => {
      const options = { xml: { as: "attribute", namespace: attribute.namespace || undefined } };
      return { key: attribute.name, shape: scalarOf(attribute.text), optional: attribute.count < count, options };
    });
    if (withText === 0) return [...fields, ...[...children.values()].map((child) => this.#childField(child, owner))];
    if (children.size === 0) {
      return [
        ...fields,
        {
          key: undefined,
          name: "text",
          shape: scalarOf(owner.text),
          optional: withText < count,
          options: { xml: { as: "text" } },
        },
      ];
    }
    const shape: Shape = { kind: "list", inner: { kind: "union", members: [{ kind: "string" }, ANY_ELEMENT] } };
    return [...fields, { key: undefined, name: "content", shape, options: { xml: { as: "children" } } }];
  }

  #childField(child: Member, owner: Elements): Field {
    const { name, repeats, count } = child;
    const namespace = child.namespace === owner.namespace ? undefined : child.namespace;
    const { attributes, children, withText } = child.element as Elements;
    const [item, other] = children.values();
    const isWrapper =
      child.isComplex &&
      !repeats &&
      !child.isNil &&
      attributes.size === 0 &&
      withText === 0 &&
      !other &&
      item?.repeats &&
      item.namespace === child.namespace;
    const single = this.#shapeOf(isWrapper ? item : child);
    const xml = { item: isWrapper ? item.name : undefined, namespace };
    const options = isWrapper || namespace !== undefined ? { xml } : undefined;
    return {
      key: name,
      shape: repeats || isWrapper ? { kind: "list", inner: single } : single,
      optional: !repeats && count < owner.count,
      options,
    };
  }

  #shapeOf({ isComplex, isNil, element, text }: Member): Shape {
    const inner = isComplex ? named(this.#classOf(element as Elements)) : scalarOf(text);
    return isNil ? { kind: "nullable", inner } : inner;
  }
}
