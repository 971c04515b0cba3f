import { checkNames } from "../../text/option-checks.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { Naming } from "../options/types.js";
import { VERSION_FIELD } from "../own-fields.js";
import { type Description, describeType, type FieldTypes } from "../types/description.js";
import { type ClassModel, modelOf } from "./class-model.js";
import type { FieldDeclaration } from "./declaration.js";
import { classFields, fieldFault, type NamedField, nameFields } from "./fields.js";
import { applyNaming, bareName } from "./naming.js";

const GROUP: Description = { "~kfor": "record", inner: { "~kfor": "any" } };

/** A declared field, and the names of the objects around it in files. */
interface Leaf extends FieldDeclaration {
  readonly via: readonly FieldDeclaration[];
  readonly prefix: readonly string[];
}

/** The fields that an instance has in files: with flattened classes spread out, and paths gathered into groups. */
export function shapeOf(
  model: ClassModel,
  types: FieldTypes | undefined,
  naming: Naming | undefined,
  escapesKeys: boolean,
): NamedField[] {
  const owner = model.name.text;
  const { content, discriminator, tagAsKey, fallback, aliases } = model.options;
  // What a fallback reads is kept as it stands, whatever is around it.
  const envelope = fallback ? undefined : tagAsKey ? `${model.tag}` : content;

  const gather = (leaves: readonly Leaf[], depth: number): NamedField[] => {
    const groups = new Map<string, Leaf[]>();
    const fields: FieldDeclaration[] = [];
    const open = (name: string): Leaf[] => {
      const members: Leaf[] = [];
      groups.set(name, members);
      fields.push({
        property: name,
        type: GROUP,
        options: { name, aliases: (depth === 0 && tagAsKey && aliases) || [] },
      });
      return members;
    };
    if (depth === 0 && tagAsKey && envelope) open(envelope);
    for (const leaf of leaves) {
      const name = leaf.prefix[depth];
      if (name === undefined) fields.push(leaf);
      else (groups.get(name) ?? open(name)).push(leaf);
    }
    return nameFields(owner, fields, undefined, escapesKeys).map((field) => {
      if (field.type !== GROUP) return field;
      const group = gather(groups.get(field.property) as Leaf[], depth + 1);
      const optional = group.every(({ options }) => options.optional || options.computed);
      return { ...field, group, options: { ...field.options, optional } };
    });
  };

  const leaves = leavesOf(model, types, naming, []).map((leaf) => {
    const isInside = envelope !== undefined && (leaf.prefix.length > 0 || leaf.options.name !== discriminator);
    return isInside ? { ...leaf, prefix: [envelope, ...leaf.prefix] } : leaf;
  });
  return gather(leaves, 0);
}

function leavesOf(
  model: ClassModel,
  types: FieldTypes | undefined,
  inherited: Naming | undefined,
  via: FieldDeclaration[],
): Leaf[] {
  const naming = model.options.naming ?? inherited;
  return classFields(model, types).flatMap((field) => {
    const { property, options } = field;
    const fault = (reason: string): Error => fieldFault(model.name.text, property, reason);
    const { path } = options;
    checkNames("path", path);
    if (path && (options.name !== undefined || [undefined, TYPE_FIELD, VERSION_FIELD].includes(path[0]))) {
      throw fault("a `path` has one name or more, none of the library's own, and takes the place of `name`.");
    }
    if (!options.flatten) {
      const name = path?.at(-1) ?? options.name ?? applyNaming(naming, bareName(property));
      return { ...field, options: { ...options, name }, via, prefix: path?.slice(0, -1) ?? [] };
    }
    const type = describeType(field.type);
    const inner = flattenedModel(field);
    const isLoop = via.some((link) => flattenedModel(link) === inner);
    if (
      !inner?.isConcrete ||
      inner.streamsItself ||
      inner.version ||
      inner.sharesTagWith(inner) ||
      isLoop ||
      options.validate
    ) {
      throw fault("`flatten` takes another class with declared fields and no `version` or tag, and no `validate`.");
    }
    return leavesOf(inner, "class" in type ? type.fields : undefined, naming, [...via, field]).map((leaf) => ({
      ...leaf,
      prefix: [...(path ?? []), ...leaf.prefix],
      options: {
        ...leaf.options,
        ...(options.groups && {
          groups: leaf.options.groups?.filter((group) => options.groups?.includes(group)) ?? options.groups,
        }),
        ...(options.optional && { optional: true }),
        ...(options.secret && { secret: true }),
        ...(options.computed && { computed: true }),
      },
    }));
  });
}

/** The class whose fields stand in the place of `field`, if it is flattened. */
export function flattenedModel({ type, options }: FieldDeclaration): ClassModel | undefined {
  const description = options.flatten ? describeType(type) : undefined;
  return description && "class" in description ? modelOf(description.class) : undefined;
}
