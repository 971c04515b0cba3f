import type { Binding } from "../../binding/binding.js";
import { plansOf } from "../../binding/classes/plans.js";
import { bindingOf } from "../../binding/compile.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import { objectPlans } from "../../binding/schemas/object.js";
import { type ClassModel, modelOf } from "../../model/classes/class-model.js";
import type { ResolvedClass } from "../../model/classes/resolved.js";
import type { Settings } from "../../model/classes/settings.js";
import { isLiteral, type Literal } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import type { Type } from "../../tokens/declared-type.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { Punctuation } from "../../tokens/punctuation.js";
import { CLASS_OPTIONS, KINDS, setsOnly } from "../allowed.js";
import { spellKey } from "./keys.js";
import { type Header, ObjectKeys } from "./object-keys.js";
import { NodeKind, type TypeNode, typeNode } from "./type-node.js";

const LEAVES = {
  string: NodeKind.String,
  number: NodeKind.Number,
  boolean: NodeKind.Boolean,
  date: NodeKind.Date,
  any: NodeKind.Any,
};
/** A name is copied whole into the output's buffer. */
const LONGEST_NAME = 1000;

/** A lazy schema can make new parts without end. */
const MOST_PARTS = 300;

const isScalar = ({ kind }: TypeNode): boolean => kind <= NodeKind.Enum;

const hasOneSpelling = (value: Literal): boolean =>
  typeof value !== "number" || (Number.isSafeInteger(value) && !Object.is(value, -0));

const isUsualName = (name: string): boolean => !name.startsWith("$") && name.length < LONGEST_NAME;

function isUsualClass({ isConcrete, streamsItself, name, tag, options, lineage }: ClassModel): boolean {
  return (
    isConcrete &&
    !streamsItself &&
    name.text.length < LONGEST_NAME &&
    `${tag}`.length < LONGEST_NAME &&
    hasOneSpelling(tag) &&
    isUsualName(options.discriminator ?? "") &&
    lineage.every((each) => setsOnly(each, CLASS_OPTIONS))
  );
}

/** Whether the binding would identify `member` by the same field or class name as the others in the family of `declared`. */
function isMarkedAlike(member: ClassModel, declared: ClassModel): boolean {
  const { discriminator } = declared.options;
  return (
    member.options.discriminator === discriminator &&
    declared.findInFamily(member.name.text) === member &&
    (discriminator === undefined || (!member.needsName && declared.findInFamily(member.tag, true) === member))
  );
}

/** Builds the TypeNodes of a root type and of all the types in it. */
export class TypeTree {
  readonly #punctuation: Punctuation;
  readonly #settings: Settings;
  readonly #objects = new Map<object, ObjectKeys | undefined>();
  /** The lists and the like whose nodes are being built, since one may hold itself. */
  #open: Binding[] = [];

  constructor(punctuation: Punctuation, settings: Settings) {
    this.#punctuation = punctuation;
    this.#settings = settings;
  }

  of(type: Type): TypeNode {
    const binding = bindingOf(type);
    const allowed = KINDS[binding.type["~kfor"]];
    const isEndless = this.#open.includes(binding) || this.#open.length > MOST_PARTS;
    if (!allowed || !setsOnly(binding.type, allowed) || isEndless) return typeNode(NodeKind.Delegated, binding);
    this.#open.push(binding);
    const found = this.#build(binding);
    this.#open.pop();
    return found ?? typeNode(NodeKind.Delegated, binding);
  }

  #build(binding: Binding): TypeNode | undefined {
    const { type } = binding;
    const around = (kind: NodeKind, inner: TypeNode, parts?: Partial<TypeNode>): TypeNode | undefined =>
      inner.kind === NodeKind.Delegated ? undefined : typeNode(kind, binding, { inner, ...parts });
    switch (type["~kfor"]) {
      case "string":
      case "number":
      case "boolean":
      case "date":
      case "any":
        return typeNode(LEAVES[type["~kfor"]], binding);
      case "enum":
        return type.values.every(hasOneSpelling)
          ? typeNode(NodeKind.Enum, binding, { values: type.values })
          : undefined;
      case "oneOf": {
        const only = type.members.length === 1 ? this.of(type.members[0] as Type) : undefined;
        return only?.kind === NodeKind.Enum ? { ...only, binding } : undefined;
      }
      case "nullable":
        return around(NodeKind.Nullable, this.of(type.inner));
      case "list":
        return around(NodeKind.List, this.of(type.inner));
      case "schema":
        return around(NodeKind.Checked, this.of(type.input), { schema: type.schema, takesOutput: true });
      case "converter": {
        const inner = this.of(type.converter.type);
        return isScalar(inner) ? around(NodeKind.Converted, inner, { conversion: type }) : undefined;
      }
      case "lenient": {
        const inner = this.of(type.inner);
        // Where a schema takes any value, the binding may recover from a fault after the user's code has run.
        return type.takesAnyValue && !isScalar(inner) ? undefined : { ...inner, binding };
      }
      case "lazy":
        return { ...this.of(type.inner), binding };
      case "class":
        return this.#ofFamily(binding, type);
      case "tagged": {
        const tagged = type.options.flatMap(({ tags, type: option }) =>
          tags
            .filter(isLiteral)
            .filter(hasOneSpelling)
            .map((tag) => ({ tag, node: { ...this.of(option), binding } })),
        );
        return this.#ofUnion(binding, tagged, type.tag);
      }
      case "object": {
        if (this.#objects.size >= MOST_PARTS) return undefined;
        return this.#ofObject(binding, type, () => objectPlans(type, bindingOf)({ settings: this.#settings }));
      }
      default:
        return undefined;
    }
  }

  #ofUnion(binding: Binding, found: { tag: Literal; node: TypeNode }[], tagName?: string): TypeNode | undefined {
    if (found.length === 0) return undefined;
    return typeNode(NodeKind.Union, binding, {
      values: found.map(({ tag }) => tag),
      cases: [...found.map((each) => each.node), typeNode(NodeKind.Delegated, binding)],
      tagKey: tagName === undefined ? undefined : spellKey(tagName, this.#punctuation),
    });
  }

  /** A class and the subclasses that it has by now. The binding takes any that come later. */
  #ofFamily(binding: Binding, type: Described<"class">): TypeNode | undefined {
    const declared = modelOf(type.class);
    const { discriminator } = declared.options;
    const members = declared.family().filter((member) => isUsualClass(member) && isMarkedAlike(member, declared));
    // The declared class goes last, since an object of it may start with no name.
    const found = members.reverse().flatMap((member) => {
      const node = this.#ofClass(binding, type, member, member !== declared);
      return node ? { tag: member.tag, node } : [];
    });
    const isAlone = discriminator === undefined && members.every((member) => member === declared);
    return isAlone ? found[0]?.node : this.#ofUnion(binding, found, discriminator);
  }

  #ofClass(binding: Binding, type: Described<"class">, model: ClassModel, isSubclass: boolean): TypeNode | undefined {
    const plans = plansOf(model, type.fields, bindingOf);
    const plan = plans.for({ settings: this.#settings });
    const { discriminator } = (plan.resolved as ResolvedClass).header;
    const header = (name: string, tag: Literal) => ({
      name,
      node: typeNode(NodeKind.Enum, binding, { values: [tag] }),
    });
    if (discriminator !== undefined && !plan.byName.has(discriminator)) {
      return this.#ofObject(binding, plan, () => plan, model, header(discriminator, model.tag));
    }
    const { text } = model.name;
    const hasTypeField = isSubclass && discriminator === undefined && this.#punctuation.spellClassName(text) === "";
    // With `$type` the same plan needs a second ObjectKeys, so it is cached under `plans`.
    return hasTypeField
      ? this.#ofObject(binding, plans, () => plan, model, header(TYPE_FIELD, text))
      : this.#ofObject(binding, plan, () => plan, model);
  }

  #ofObject(
    binding: Binding,
    identity: object,
    makePlan: () => Plan,
    model?: ClassModel,
    header?: Header,
  ): TypeNode | undefined {
    if (!this.#objects.has(identity)) {
      const plan = makePlan();
      const isUsual = plan.isFlat && plan.isDirect && plan.fields.every(({ names }) => names.every(isUsualName));
      const objectKeys = isUsual ? new ObjectKeys(plan, model, header, this.#punctuation) : undefined;
      this.#objects.set(identity, objectKeys);
      const open = this.#open;
      // The object is cached by now, which ends any cycle through it.
      this.#open = [];
      objectKeys?.fill(plan.fields.map((field) => this.#ofField(field)));
      this.#open = open;
    }
    const objectKeys = this.#objects.get(identity);
    return objectKeys && typeNode(NodeKind.Object, binding, { objectKeys });
  }

  #ofField({ binding, resolved: { rule } }: Field): TypeNode {
    const bare = this.of(binding.type);
    if (bare.kind === NodeKind.Delegated) return typeNode(NodeKind.Delegated, binding);
    return rule ? typeNode(NodeKind.Checked, binding, { inner: bare, schema: rule }) : bare;
  }
}
