import type { Field, Plan } from "../../binding/objects/plan.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { parseDate } from "../../model/types/dates.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { DEFAULT_LIMITS } from "../bounds.js";
import { literal } from "../program.js";
import { type FastPath, PlainCode } from "./code.js";
import { type Delegate, FAULT, isUsualKey } from "./usual.js";

function toDate(value: string | Date, longest: number): Date {
  if (typeof value === "string" && value.length > longest) throw FAULT;
  const date = typeof value === "string" ? parseDate(value) : value;
  if (Number.isNaN(date.getTime())) throw FAULT;
  return date;
}

function isBare(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype || prototype === null;
}

/** Generates `fromPlain` for one type. It runs the user's code in the binding's order, which is that of the keys. */
export class ReadCode extends PlainCode<{ readonly delegate: Delegate }> {
  protected leaf(kind: string): FastPath | undefined {
    if (kind !== "date") return undefined;
    // To a cursor, a Date is an object.
    return [
      `typeof value === "string" || (value instanceof Date && depth < ${this.limits.depth})`,
      `${this.program.constant(toDate)}(value, ${this.limits.stringLength})`,
    ];
  }

  protected isInstance({ model }: Plan): string {
    return `${this.program.constant(isBare)}(value) && ${this.program.constant(model?.declaration)}.subclasses.length === 0`;
  }

  /** Data that `isMigrated` need not say its version, and its class has been chosen. */
  protected instance(plan: Plan, model: ClassModel, delegate: string, isMigrated = false): string[] {
    const { program } = this;
    const read = plan.fields.filter(({ resolved }) => resolved.isRead);
    const label = ({ name }: Field): string => `case ${literal(name.text)}:`;
    // The binding holds even what it passes over to the limits of a call.
    const canSkip = this.limits === DEFAULT_LIMITS;
    const ignoresOthers = canSkip && plan.resolved.unknownFields === "ignore" && !plan.rest;
    const version = this.settings.api ? undefined : model.version;
    // Data with none has version 1.
    const mayLackVersion = isMigrated || version === 1 || this.settings.versions === false;
    const versionKey = literal(VERSION_FIELD);
    const { discriminator } = model.options;
    const confirm = (key: string, value: unknown): string =>
      `case ${literal(key)}: if (source[key] !== ${program.constant(value)}) ${delegate} break;`;
    return [
      version === undefined
        ? ""
        : `if (${versionKey} in source ? source[${versionKey}] !== ${version} : ${!mayLackVersion}) ${delegate}`,
      ...read.map(({ index }) => `let has${index} = false, got${index} = false;`),
      "for (const key in source) switch (key) {",
      ...plan.fields.map(
        (field) =>
          `${label(field)} ${read.includes(field) ? `has${field.index} = true;` : canSkip ? "" : delegate} break;`,
      ),
      version === undefined ? "" : `case ${versionKey}: break;`,
      this.settings.api || !canSkip ? "" : confirm(TYPE_FIELD, model.name.text),
      discriminator === undefined || plan.byName.has(discriminator) ? "" : confirm(discriminator, model.tag),
      ...plan.fields.flatMap(({ name, names }) =>
        names.flatMap((alias) => (alias === name.text ? [] : `case ${literal(alias)}: ${delegate}`)),
      ),
      `default: if (!(${ignoresOthers} && ${program.constant(isUsualKey)}(key, ${program.constant(this.limits)}))) ${delegate}`,
      "}",
      // The binding also reads a property that is not enumerable.
      ...read.flatMap(({ index, names }) =>
        names.map((name, at) => `if (${at === 0 ? `!has${index} && ` : ""}${literal(name)} in source) ${delegate}`),
      ),
      `const target = new ${program.constant(model.type)}();`,
      "for (const key in source) switch (key) {",
      ...read.map((field) => {
        const store = `got${field.index} = true; ${program.set(field, this.ofField(field))}`;
        return `${label(field)} value = source[key]; if (value !== undefined) { ${store} } break;`;
      }),
      "}",
      ...read.flatMap((field) => {
        if (field.resolved.mustBeRead) return `if (!got${field.index}) throw ${program.constant(FAULT)};`;
        const hasDefault = `(value = ${program.constant(field)}.fallback()) !== undefined`;
        return field.fallback ? `if (!got${field.index} && ${hasDefault}) ${program.set(field, "value")}` : [];
      }),
      ...program.hooks(model, "afterRead", "target"),
      "return target;",
    ];
  }
}
