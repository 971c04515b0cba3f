import type { FieldView } from "./class-view.js";
import type { Declared } from "./declared.js";
import { fieldNameOf } from "./names.js";
import type { Walker } from "./walker.js";

/** Writes the properties `keys`, which no class declares, into an object that has `count` fields so far. */
export function writeProperties(
  walker: Walker,
  holder: object,
  keys: readonly string[],
  count: number,
  secrets: readonly FieldView[] = [],
  typeOf?: (key: string) => Declared | undefined,
): void {
  for (let at = 0; at < keys.length; at++) {
    if (!walker.hasRoom(count + at)) {
      walker.more(keys.length - at);
      return;
    }
    const key = keys[at] as string;
    const name = fieldNameOf(key);
    if (walker.redacts(key) || (secrets.length > 0 && repeatsSecret(holder, key, secrets))) walker.mask(name);
    else walker.property(holder, key, name, typeOf?.(key));
  }
}

export function isNamedAsSecret(key: string, secrets: readonly FieldView[]): boolean {
  const bare = (property: string): string => property.replace(/^[#_]+|_+$/g, "");
  return secrets.some(({ property, name }) => bare(property) === bare(key) || name.text === key);
}

/** Whether an undeclared property is a secret by another name, such as the `_token` behind a getter. */
function repeatsSecret(holder: object, key: string, secrets: readonly FieldView[]): boolean {
  if (isNamedAsSecret(key, secrets)) return true;
  const value: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
  if (!value || value === true) return false;
  return secrets.some((field) => {
    try {
      const secret = field.read(holder);
      return typeof secret === "string" && typeof value === "string"
        ? secret !== "" && value.includes(secret)
        : secret === value;
    } catch {
      // A look-alike has no private field.
      return false;
    }
  });
}
