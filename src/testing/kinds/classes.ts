import {
  Any,
  type ClassOptions,
  define,
  type FieldOptions,
  generic,
  type ObjectSerializer,
  type ObjectToken,
} from "../../index.js";
import type { Models } from "../models.js";
import { render } from "../render.js";
import type { Class, Field, Instance, Model } from "./model.js";

export function genericClass(models: Models, depth: number): Model {
  const inner = models.model(depth - 1);
  const name = models.className();
  const Page = define(models.newClass(), { name, fields: { item: Any } });
  return {
    type: generic(Page, { item: inner.type }),
    label: `generic(${Page.name} ${render(name)}, {item: ${inner.label}})`,
    make: () => Object.assign(new Page(), { item: inner.make() }),
  };
}

/** A class that writes and reads itself. */
export function streamer(models: Models, depth: number): Model {
  const inner = models.model(depth - 1);
  const name = models.className();
  class Streamer {
    count = 0;
    held: unknown;

    serialize(serializer: ObjectSerializer): void {
      serializer.object(name).attribute("count", this.count).member("held").value(this.held, inner.type).endObject();
    }

    deserialize(token: ObjectToken): void {
      this.count = token.validateClassName(name).next().asAttribute().validateName("count").getDoubleValue();
      this.held = token.next().read(inner.type);
    }
  }
  // Such a class need not be declared, and then only its own methods know its name in files.
  const isDeclared = !models.random.oneIn(4);
  return {
    type: isDeclared ? define(Streamer, { name }) : Streamer,
    label: `${isDeclared ? "" : "undeclared "}Streamer ${render(name)} {count: Number, held: ${inner.label}}`,
    make: () => Object.assign(new Streamer(), { count: models.random.number(), held: inner.make() }),
  };
}

/** How the classes of a family are declared. */
export interface Style {
  /** The field `property` of the class `owner`. `self` is the family's type. */
  field(property: string, self: Model, owner: Class): Field;
  options(isSubclass: boolean): ClassOptions;
}

/** By a field's index: options that change nothing in a file. */
const INERT: Readonly<Record<string, FieldOptions>> = {
  1: { access: "response" },
  2: { access: "request", validate: () => undefined },
  3: { access: "none" },
};

/** Fields under their own names or others, and at most a discriminator. */
export function plainStyle(models: Models, depth: number): Style {
  const { random } = models;
  return {
    field(property, self) {
      const model = random.oneIn(6) ? self : models.model(depth - 1);
      const isOptional = model === self || random.oneIn(3);
      const options = {
        ...INERT[property.slice(-1)],
        ...(isOptional && { optional: true }),
        ...(random.oneIn(3) && { name: random.text() }),
      };
      return { ...model, property, options };
    },
    options: (isSubclass) => ({
      ...(random.oneIn(6) && { version: 2 }),
      ...(!isSubclass && random.oneIn(6) && { discriminator: "kind" }),
    }),
  };
}

/** A class with its subclasses. */
export function family(models: Models, style: Style): Model {
  const { random } = models;
  const members: { readonly class: Class; readonly fields: readonly Field[] }[] = [];
  const labels: string[] = [];
  const instances: Instance[] = [];
  const Base = models.newClass();
  const make = (): Instance => {
    const member = random.pick(members);
    return models.shared(instances, new member.class(), (instance) => fill(models, instance, member.fields));
  };
  const self: Model = { type: () => Base, label: Base.name, make };
  for (let count = 1 + random.below(3); members.length < count; ) {
    const parent = members.length > 0 ? random.pick(members) : undefined;
    const type = parent ? models.newClass(parent.class) : Base;
    const own = random.several(parent ? 2 : 4, (index) => style.field(`${type.name}f${index}`, self, type));
    const label = declare(type, { name: models.className(), ...style.options(parent !== undefined) }, own);
    members.push({ class: type, fields: [...(parent?.fields ?? []), ...own] });
    labels.push(`${type.name}${parent ? ` extends ${parent.class.name}` : ""} ${label}`);
  }
  return { type: Base, label: `class(${labels.join(" | ")})`, make };
}

/** Declares `type`, and spells its declaration. */
export function declare(type: Class, options: ClassOptions & { name: string }, own: readonly Field[]): string {
  const fields = Object.fromEntries(own.map((field) => [field.property, { type: field.type, ...field.options }]));
  define(type, { ...(options as { name: string }), fields });
  const spelt = own.map((field) => `${field.property}: ${field.label} ${render(field.options)}`);
  return `${render(options)} {${spelt.join("; ")}}`;
}

export function fill(models: Models, instance: Instance, fields: readonly Field[]): Instance {
  for (const { property, options, make } of fields) {
    const isAbsent = options.computed || (options.optional && (models.isFull || models.random.oneIn(2)));
    if (!isAbsent) instance[property] = make();
  }
  return instance;
}

export function listedInstance(models: Models, held: unknown): Instance {
  const type = models.newClass();
  // A plain object whose `$type` named a listed class would rightly read as an instance.
  models.listed.push(define(type, { name: `Listed${type.name}`, fields: { held: Any } }));
  return Object.assign(new type(), { held });
}
