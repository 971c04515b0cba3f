import { findDeclaration } from "../../model/classes/declaration.js";
import { writeSome } from "./built-ins.js";
import type { ClassView, FieldView } from "./class-view.js";
import { fieldNameOf } from "./names.js";
import type { Walker } from "./walker.js";

/** A field of one instance, which may be a flattened one, and the names of the objects around it in files. */
export interface Leaf {
  readonly holder: object;
  readonly field: FieldView;
  readonly prefix: readonly string[];
  readonly isSecret: boolean;
}

export function writeField(walker: Walker, { holder, field, prefix, isSecret }: Leaf): void {
  const { name } = field;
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
  if (value === undefined && field.isOptional) return;
  if (isHidden) walker.mask(name);
  else walker.value(value, name, field.declared);
}

/** Writes the tag and the `leaves` of `instance` as files have them. */
export function writeShaped(walker: Walker, instance: object, view: ClassView, leaves: readonly Leaf[]): void {
  const { discriminator, envelope, tag } = view.header;
  const kept = findDeclaration(instance.constructor as never)?.kept?.get(instance) as { tag?: unknown } | undefined;
  const spread = leaves.flatMap((leaf) => flatten(walker, leaf));
  const isTag = ({ field, prefix }: Leaf): boolean => prefix.length === 0 && field.name.text === discriminator;
  if (discriminator !== undefined && !spread.some(isTag)) {
    if (walker.redacts(discriminator)) walker.mask(fieldNameOf(discriminator));
    else walker.value(kept?.tag ?? tag, fieldNameOf(discriminator));
  }
  const enclose = (leaf: Leaf): Leaf =>
    envelope === undefined || isTag(leaf) ? leaf : { ...leaf, prefix: [envelope, ...leaf.prefix] };
  writeNested(walker, spread.map(enclose), 0);
}

/** The leaves that stand for `leaf`. Anything but an instance of exactly the flattened class stays whole. */
function flatten(walker: Walker, leaf: Leaf): Leaf[] {
  const { declared, flattened, property, read } = leaf.field;
  if (!flattened || declared?.["~kfor"] !== "class") return [leaf];
  let holder: object;
  try {
    holder = read(leaf.holder) as object;
    if (Object.getPrototypeOf(holder) !== declared.class.prototype) return [leaf];
  } catch {
    return [leaf];
  }
  const isSecret = leaf.isSecret || walker.redacts(property);
  return flattened.flatMap((field) =>
    flatten(walker, { holder, field, prefix: field.prefix, isSecret: isSecret || field.isSecret }),
  );
}

function writeNested(walker: Walker, leaves: readonly Leaf[], depth: number): void {
  const members = [...new Set(leaves.map((leaf) => leaf.prefix[depth] ?? leaf))];
  const count = writeSome(walker, members, (member) => {
    if (typeof member !== "string") writeField(walker, member);
    else if (walker.redacts(member)) walker.mask(fieldNameOf(member));
    else {
      walker.out.openObject(fieldNameOf(member), undefined, false);
      const inside = leaves.filter(({ prefix }) => prefix[depth] === member);
      writeNested(walker, inside, depth + 1);
      walker.out.closeObject();
    }
  });
  if (count < members.length) walker.more(members.length - count);
}
