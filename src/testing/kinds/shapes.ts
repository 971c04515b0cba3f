// Classes as other people's documents have them: paths, flattened and computed fields, and each way to tag.

import { anyOf, type ClassOptions, json, recordOf, untagged } from "../../index.js";
import type { Models } from "../models.js";
import type { Random } from "../random.js";
import { choice, scalar } from "./basic.js";
import { declare, fill, plainStyle, type Style } from "./classes.js";
import type { Field, Model } from "./model.js";

/** `usual`, or any key but those that the library keeps for itself. */
function keyOr(random: Random, usual: string): string {
  const key = random.oneIn(4) ? random.text() : usual;
  return key.startsWith("$") ? usual : key;
}

function randomTagging(random: Random): ClassOptions {
  // No field has this name, or it would have to hold the tag.
  const discriminator = `${keyOr(random, "")}kind!`;
  return random.either<ClassOptions>(
    () => ({ discriminator }),
    () => ({ discriminator, content: keyOr(random, "data") }),
    () => ({ tagAsKey: true }),
  );
}

export function shapedStyle(models: Models, depth: number): Style {
  const { random } = models;
  const plain = plainStyle(models, depth);
  const key = (usual: string): string => keyOr(random, usual);
  const tagging: ClassOptions = random.oneIn(4) ? {} : randomTagging(random);
  const isTagged = Object.keys(tagging).length > 0;
  let tagCount = 100;
  const flags = [true, false];
  return {
    field: (property, self, owner) =>
      random.either<Field>(
        () => plain.field(property, self, owner),
        () => {
          const { options, ...field } = plain.field(property, self, owner);
          const path = [...random.several(2, () => key(random.pick(["p", "q"]))), key(property)];
          return { ...field, options: { ...(options.optional && { optional: true }), path } };
        },
        () => {
          const optional = random.oneIn(3);
          // One that writes no field at all reads back as absent.
          const inner = singleClass(models, (name, index) =>
            optional && index === 0
              ? { ...scalar(random), property: name, options: {} }
              : plain.field(name, self, owner),
          );
          const options = { ...(optional && { optional }), ...(random.oneIn(4) && { path: [key("p")] }) };
          return { ...inner, property, options: { flatten: true, ...options } };
        },
        () => {
          const model = scalar(random);
          const value = model.make();
          Object.defineProperty(owner.prototype, property, { get: () => value });
          return { ...model, property, options: { computed: true } };
        },
      ),
    options(isSubclass) {
      // No two tags or names are spelt alike, as a format of untyped text could not tell them apart.
      const tag = (): ClassOptions["tag"] =>
        (random.oneIn(4) ? flags.pop() : undefined) ??
        random.pick([tagCount, `${tagCount}`, -tagCount - 0.5, `t ${tagCount++}`]);
      return {
        ...(!isSubclass && tagging),
        ...(isTagged && (tagging.tagAsKey || random.oneIn(2)) && { tag: tag() }),
        ...(!isSubclass && tagging.discriminator !== undefined && random.oneIn(3) && { default: true }),
        ...(random.oneIn(8) && { version: 2 }),
        ...(random.oneIn(4) && { ignoreCase: true }),
        ...(random.oneIn(4) && { nullAsAbsent: true }),
      };
    },
  };
}

/** A class with no subclasses, and one field or more. */
function singleClass(models: Models, fieldOf: (property: string, index: number) => Field): Model {
  const type = models.newClass();
  const field = (index: number): Field => fieldOf(`${type.name}f${index}`, index);
  const fields = [field(0), ...models.random.several(2, (index) => field(index + 1))];
  const label = `${type.name} ${declare(type, { name: models.className() }, fields)}`;
  return { type, label, make: () => fill(models, new type(), fields) };
}

/** Classes that share the names of some fields, perhaps beside another type. */
export function untaggedUnion(models: Models, depth: number): Model {
  const { random } = models;
  const member = (): Model =>
    singleClass(models, (property, index) => ({
      ...models.model(depth - 1),
      property,
      options: { name: `${random.pick(["a", "b", "A"])}${index}`, ...(random.oneIn(3) && { optional: true }) },
    }));
  const members = [member(), member(), ...random.several(1, () => models.model(depth - 1))];
  return choice(random, "untagged", untagged, members);
}

/** Classes that each need a field which the others lack, perhaps beside another type. */
export function triedUnion(models: Models, depth: number): Model {
  const member = (): Model =>
    singleClass(models, (property, index) => ({
      ...(index === 0 ? scalar(models.random) : models.model(depth - 1)),
      property,
      options: {},
    }));
  return choice(models.random, "anyOf", anyOf, [
    member(),
    member(),
    ...models.random.several(1, () => scalar(models.random)),
  ]);
}

/** A class with a record that takes all other keys. */
export function otherKeys(models: Models, depth: number): Model {
  const { random } = models;
  const value = scalar(random);
  const optional = random.oneIn(2);
  // An optional one with no keys reads back as absent.
  const keys = (): string[] => [...(optional ? ["k"] : []), ...random.several(2, (index) => `k${index}`)];
  const record: Model = {
    type: recordOf(value.type),
    label: `recordOf(${value.label})`,
    make: () => Object.fromEntries(keys().map((key) => [key, value.make()])),
  };
  const first = (index: number): Model => (index === 0 ? record : models.model(depth - 1));
  return singleClass(models, (property, index) => ({
    ...first(index),
    property,
    options: index === 0 ? { flatten: true, optional } : {},
  }));
}

/** A tagged class whose values were all read with a tag that it does not know. */
export function unknownTags(models: Models): Model {
  const { random } = models;
  const tagging = random.pick<ClassOptions>([
    { discriminator: "kind" },
    { discriminator: "kind", content: "data" },
    { tagAsKey: true },
  ]);
  const Base = models.newClass();
  const label = declare(Base, { name: models.className(), ...tagging, tag: "base" }, []);
  declare(models.newClass(Base), { name: models.className(), fallback: true, tag: "other" }, []);
  const make = (): unknown => {
    const tag = random.pick(["new", 7, "7", "a b"]);
    const data = random.pick([{}, { text: random.text() }, { list: [1, "1", null], flag: true }]);
    const document = tagging.tagAsKey ? { [tag]: data } : { kind: tag, ...(tagging.content ? { data } : data) };
    return json.parse(JSON.stringify(document), Base, { references: models.references });
  };
  return { type: Base, label: `class(${Base.name} ${label} | a fallback)`, make };
}
