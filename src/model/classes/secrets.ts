import type { Type } from "../../tokens/declared-type.js";
import { modelOfInstance } from "./class-model.js";
import { reachableClasses } from "./reach.js";

/** Whether a value of one of `types` can hold a secret field, at any depth. */
export function canHoldSecret(types: Iterable<Type | undefined>): boolean {
  for (const { model } of reachableClasses(types)) if (model.fields.some(({ options }) => options.secret)) return true;
  return false;
}

/** The first field with the option `access` that a value of one of `types` can hold, as `Class.property`. */
export function fieldWithAccess(types: Iterable<Type | undefined>): string | undefined {
  for (const { model } of reachableClasses(types)) {
    const field = model.fields.find(({ options }) => options.access);
    if (field) return `${model.name.text}.${field.property}`;
  }
  return undefined;
}

/** Gives the test of whether a text quotes a secret that `value` holds, or with `isSecret` any part of `value`. */
export function quotesSecret(value: unknown, isSecret: boolean): (text: string) => boolean {
  const [open, secret] = [new Set(isSecret ? [] : [value]), new Set(isSecret ? [value] : [])];
  for (const parts of [open, secret]) {
    for (const part of parts) {
      if (Object(part) !== part || ArrayBuffer.isView(part)) continue;
      const fields = modelOfInstance(part as object)?.fields;
      for (const { property, accessors, options } of fields ?? []) {
        (options.secret ? secret : parts).add(
          accessors ? accessors.get?.(part) : Reflect.get(part as object, property),
        );
      }
      const inner = fields ? [] : Symbol.iterator in (part as object) ? (part as []) : Object.entries(part as object);
      for (const each of inner) parts.add(each);
    }
  }
  // A message may have cut the secret short, or escaped it. So the start of each is looked for, in both spellings.
  const starts = [...secret]
    .flatMap((part) =>
      part == null || Object(part) === part ? [] : String(part).trim().toLowerCase().slice(0, 12) || [],
    )
    .flatMap((text) => [text, JSON.stringify(text).slice(1, -1)]);
  return (message) => {
    const text = `${message}`.toLowerCase();
    // A letter or two are in any message, so they count only as a word.
    return starts.some((start) => (/^\w{1,3}$/.test(start) ? text.split(/\W/) : text).includes(start));
  };
}
