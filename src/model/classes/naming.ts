import { checkChoice } from "../../text/option-checks.js";
import type { Naming } from "../options/types.js";

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const JOINERS: Readonly<Record<string, (words: string[]) => string>> = {
  camelCase: (words) => words.map((word, index) => (index === 0 ? word : capitalize(word))).join(""),
  PascalCase: (words) => words.map(capitalize).join(""),
  snake_case: (words) => words.join("_"),
  SCREAMING_SNAKE_CASE: (words) => words.join("_").toUpperCase(),
  "kebab-case": (words) => words.join("-"),
};

/** A property's name, without the `#` of a private one. */
export function bareName(property: string): string {
  return property.replace(/^#/, "");
}

/** The name in files of `property`. `userID2Name` has the words user, id2 and name; a leading `_` or `$` stays. */
export function applyNaming(naming: Naming | undefined, property: string): string {
  if (naming === undefined) return property;
  if (typeof naming === "function") return naming(property);
  checkChoice("naming", naming, Object.keys(JOINERS));
  return property.replace(/[^_$].*/s, (rest) => {
    const words = rest.split(/[_\-\s]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
    return JOINERS[naming]?.(words.map((word) => word.toLowerCase())) ?? rest;
  });
}
