import type { Binding } from "../../binding/binding.js";
import { plansOf } from "../../binding/classes/plans.js";
import { bindingOf } from "../../binding/compile.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import { objectPlans } from "../../binding/schemas/object.js";
import { type ClassModel, modelOf } from "../../model/classes/class-model.js";
import type { ResolvedClass } from "../../model/classes/resolved.js";
import type { Settings } from "../../model/classes/settings.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { isLiteral, type Literal } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import type { Type } from "../../tokens/declared-type.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { Punctuation } from "../../tokens/punctuation.js";
import { isMadeOfFields, isUsualType } from "../usual.js";
import { Keys, spellKey } from "./keys.js";
import { type Header, ObjectKeys } from "./object-keys.js";
import { NodeKind, type TypeNode, typeNode } from "./type-node.js";

const LEAVES = {
  string: NodeKind.String,
  number: NodeKind.Number,
  boolean: NodeKind.Boolean,
  date: NodeKind.Date,
  bigint: NodeKind.BigInt,
  numberText: NodeKind.NumberText,
};
/** A name is copied whole into the output's buffer. */
const LONGEST_NAME = 1000;

/** A lazy schema can make new parts without end. */
const MOST_PARTS = 300;

const isScalar = ({ kind }: TypeNode): boolean => kind <= NodeKind.Enum;

const hasOneSpelling = (value: Literal): boolean =>
  typeof value !== "number" || (Number.isSafeInteger(value) && !Object.is(value, -0));

const isUsualName = (name: string): boolean => !name.startsWith("$") && name.length < LONGEST_NAME;

function isUsualClass(model: ClassModel): boolean {
  const { name, tag, options } = model;
  return (
    isMadeOfFields(model) &&
    name.text.length < LONGEST_NAME &&
    `${tag}`.length < LONGEST_NAME &&
    hasOneSpelling(tag) &&
    isUsualName(options.discriminator ?? "")
  );
}

/** Whether each field is one property, or an object of such fields. `waits` says that they are set only at the end. */
function isUsualPlan(plan: Plan, settings: Settings, waits = !plan.isFlat): boolean {
  const isUsual = ({ names, nested, resolved, fallback }: Field): boolean =>
    names.every(isUsualName) &&
    // A later `$ref` may stand for an object in a field that is only written.
    !(settings.references && !resolved.isRead && resolved.isWritten) &&
    (nested ? isUsualPlan(nested, settings, true) : resolved.route.length === 1 && !(waits && fallback));
  const isFlattened =
    waits && (plan.otherKeys || (plan.resolved as ResolvedClass).members?.some((each) => each.flattened));
  return !plan.resolved.nullAsAbsent && !isFlattened && plan.fields.every(isUsual);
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
  /** Of the names and tags that are read and written without being measured. */
  longestName = 0;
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
    const isEndless = this.#open.includes(binding) || this.#open.length > MOST_PARTS;
    if (!isUsualType(binding.type) || isEndless) return typeNode(NodeKind.Delegated, binding);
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
      case "bigint":
      case "numberText":
        return typeNode(LEAVES[type["~kfor"]], binding);
      case "any":
        return this.#settings.references ? undefined : typeNode(NodeKind.Any, binding);
      case "enum":
        return type.fallback === undefined && type.values.every(hasOneSpelling)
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
      case "record":
        return around(NodeKind.Record, this.of(type.inner), { keys: new Keys(this.#punctuation, 200) });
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
    // Under `api` only a tag says that an object is of a subclass, and only then are a subclass's fields sent.
    const family = declared
      .family()
      .filter((each) => !this.#settings.api || discriminator !== undefined || each === declared);
    const members = family.filter((member) => isUsualClass(member) && isMarkedAlike(member, declared));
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
    const { discriminator, version } = (plan.resolved as ResolvedClass).header;
    const tagField = discriminator === undefined ? undefined : plan.byName.get(discriminator);
    if (tagField && (!tagField.isWritten || tagField.nested)) return undefined;
    const { text } = model.name;
    const headers: Header[] = [];
    const hasTypeField = isSubclass && discriminator === undefined && this.#punctuation.spellClassName(text) === "";
    if (hasTypeField) headers.push({ name: TYPE_FIELD, value: text, isRequired: true, isWritten: true });
    if (model.version !== undefined && !this.#settings.api) {
      // Data with none has version 1.
      const isWritten = version !== undefined;
      headers.push({ name: VERSION_FIELD, value: model.version, isRequired: isWritten && version > 1, isWritten });
    }
    if (discriminator !== undefined && !tagField) {
      headers.push({ name: discriminator, value: model.tag, isRequired: true, isWritten: true });
    }
    // With `$type` the same plan needs a second ObjectKeys, so it is cached under `plans`.
    return this.#ofObject(binding, hasTypeField ? plans : plan, () => plan, model, headers);
  }

  #ofObject(
    binding: Binding,
    identity: object,
    makePlan: () => Plan,
    model?: ClassModel,
    headers: readonly Header[] = [],
  ): TypeNode | undefined {
    if (!this.#objects.has(identity)) {
      const plan = makePlan();
      const isUsual = isUsualPlan(plan, this.#settings);
      const objectKeys = isUsual ? new ObjectKeys(plan, model, headers, this.#punctuation) : undefined;
      const names = [
        model?.name.text ?? "",
        ...plan.byName.keys(),
        ...headers.flatMap(({ name, value }) => [name, `${value}`]),
      ];
      for (const { length } of isUsual ? names : []) this.longestName = Math.max(this.longestName, length);
      if (model && this.#settings.references) objectKeys?.takeIdentity();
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

  #ofField({ binding, nested, resolved: { rule, isRead, isWritten } }: Field): TypeNode {
    if (!isRead && !isWritten) return typeNode(NodeKind.Delegated, binding);
    if (nested) return { ...(this.#ofObject(binding, nested, () => nested) as TypeNode), kind: NodeKind.Nested };
    const bare = this.of(binding.type);
    if (bare.kind === NodeKind.Delegated) return typeNode(NodeKind.Delegated, binding);
    return rule ? typeNode(NodeKind.Checked, binding, { inner: bare, schema: rule }) : bare;
  }
}
