import type { Members } from "../../model/classes/resolved.js";
import type { Key } from "../../text/path.js";
import type { Name } from "../../tokens/name.js";
import { type Check, validateForWriting } from "../schemas/validation.js";
import type { Writing } from "../writing.js";

/** Runs the rules of a class on an instance. `envelope` is the field that stands around the others in files. */
export function checkInstance(owner: Members, instance: object, check: Check, envelope?: string): void {
  for (const rule of owner.model.rules) {
    check(rule, instance, (keys) => [...(envelope && keys.length > 0 ? [envelope] : []), ...keysInFile(owner, keys)]);
  }
}

/** The same before it is written; but not under `api` or `partial`, where the object need not be a whole instance. */
export function checkWritten(owner: Members, instance: object, name: Name | undefined, writing: Writing): void {
  if (owner.model.rules.length === 0 || writing.out.isApi || writing.settings.partial || writing.observer?.isSnapshot)
    return;
  checkInstance(owner, instance, (rule, _, rename) =>
    validateForWriting(rule, instance, name, writing, undefined, rename),
  );
}

/** A rule names a property, and an issue names the field as the sender wrote it. */
function keysInFile({ members }: Members, keys: Key[]): Key[] {
  const [first, ...rest] = keys;
  const member = members.find(({ property }) => property === first);
  if (!member) return keys;
  return member.flattened ? keysInFile(member.flattened, rest) : [...member.prefix, member.key, ...rest];
}
