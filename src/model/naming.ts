import { checkChoice } from "../text/limits.js";
import type { Naming } from "./options.js";

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const JOINERS: Readonly<Record<string, (words: string[]) => string>> = {
  camelCase: (words) => words.map((word, index) => (index === 0 ? word : capitalize(word))).join(""),
  PascalCase: (words) => words.map(capitalize).join(""),
  snake_case: (words) => words.join("_"),
  SCREAMING_SNAKE_CASE: (words) => words.join("_").toUpperCase(),
  "kebab-case": (words) => words.join("-"),
};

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

/** The one of `names` that `name` may be a slip for. */
export function nearestName(name: string, names: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.slice(0, 100).toLowerCase().replace(/[_-]/g, "");
  let nearest: string | undefined;
  let least = Math.min(4, Math.max(2, name.length / 2 + 1));
  for (const candidate of names) {
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let at = 0; at < from.length; at++) {
    const above = row;
    let left = at + 1;
    row = above.map((cost, index) => {
      if (index > 0)
        left = Math.min(left + 1, cost + 1, (above[index - 1] as number) + (from[at] === to[index - 1] ? 0 : 1));
      return left;
    });
  }
  return row[to.length] as number;
}
