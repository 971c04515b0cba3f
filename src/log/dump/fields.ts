import { findDeclaration } from "../../model/classes/declaration.js";
import type { Naming } from "../../model/options/types.js";
import type { Name } from "../../tokens/name.js";
import { type ClassView, type FieldView, nameOfField, viewOf } from "./class-view.js";
import type { Declared } from "./declared.js";
import { fieldNameOf } from "./names.js";
import type { Walker } from "./walker.js";

/** A field of one instance, which may be a flattened one, and the names of the objects around it in files. */
export interface Leaf {
  readonly holder: object;
  readonly field: FieldView;
  readonly name: Name;
  readonly prefix: readonly string[];
  readonly declared: Declared | undefined;
  readonly isSecret: boolean;
}

export function writeField(walker: Walker, { holder, field, name, prefix, declared, isSecret }: Leaf): void {
  const isHidden =
    isSecret ||
    walker.redacts(name.text) ||
    walker.redacts(field.property) ||
    prefix.some((step) => walker.redacts(step));
  let value: unknown;
  try {
    value = field.read(holder);
  } catch (thrown) {
    if (isHidden) walker.mask(name);
    else walker.thrown(thrown, name);
    return;
  }
  if (value === undefined && field.options.optional) return;
  if (isHidden) walker.mask(name);
  else walker.value(value, name, declared);
}

/** Writes the tag and the `leaves` of `instance` as files have them. */
export function writeShaped(walker: Walker, instance: object, view: ClassView, leaves: readonly Leaf[]): void {
  const { discriminator, content, tagAsKey, fallback, naming } = view.options;
  const kept = findDeclaration(instance.constructor as never)?.kept?.get(instance) as { tag?: unknown } | undefined;
  const tag = kept?.tag ?? view.options.tag ?? view.name?.text;
  const spread = leaves.flatMap((leaf) => flatten(walker, leaf, naming, [view]));
  const isTag = ({ name, prefix }: Leaf): boolean => prefix.length === 0 && name.text === discriminator;
  if (discriminator !== undefined && !spread.some(isTag)) {
    if (walker.redacts(discriminator)) walker.mask(fieldNameOf(discriminator));
    else walker.value(tag, fieldNameOf(discriminator));
  }
  const envelope = fallback ? undefined : tagAsKey ? `${tag}` : content;
  const enclose = (leaf: Leaf): Leaf =>
    envelope === undefined || isTag(leaf) ? leaf : { ...leaf, prefix: [envelope, ...leaf.prefix] };
  writeGroup(walker, spread.map(enclose), 0);
}

/** The leaves that stand for `leaf`. Anything but an instance of exactly the flattened class stays whole. */
function flatten(walker: Walker, leaf: Leaf, inherited: Naming | undefined, around: readonly ClassView[]): Leaf[] {
  const { holder, field, declared } = leaf;
  if (!field.options.flatten || declared?.["~kfor"] !== "class") return [leaf];
  let inner: object;
  try {
    inner = field.read(holder) as object;
    if (Object.getPrototypeOf(inner) !== declared.class.prototype) return [leaf];
  } catch {
    return [leaf];
  }
  const view = viewOf(declared.class.prototype);
  if (around.includes(view)) return [leaf];
  const naming = view.options.naming ?? inherited;
  const isSecret = leaf.isSecret || walker.redacts(field.property);
  return view.fields.flatMap((each) => {
    const part: Leaf = {
      holder: inner,
      field: each,
      name: nameOfField(each, naming),
      prefix: [...leaf.prefix, ...(field.options.path?.slice(-1) ?? []), ...each.prefix],
      declared: each.declaredIn(declared),
      isSecret: isSecret || each.isSecret,
    };
    return flatten(walker, part, naming, [...around, view]);
  });
}

function writeGroup(walker: Walker, leaves: readonly Leaf[], depth: number): void {
  const members = [...new Set(leaves.map((leaf) => leaf.prefix[depth] ?? leaf))];
  let count = 0;
  for (; count < members.length && walker.hasRoom(count); count++) {
    const member = members[count] as Leaf | string;
    if (typeof member !== "string") writeField(walker, member);
    else if (walker.redacts(member)) walker.mask(fieldNameOf(member));
    else {
      walker.out.openObject(fieldNameOf(member), undefined, false);
      writeGroup(
        walker,
        leaves.filter(({ prefix }) => prefix[depth] === member),
        depth + 1,
      );
      walker.out.closeObject();
    }
  }
  if (count < members.length) walker.more(members.length - count);
}
