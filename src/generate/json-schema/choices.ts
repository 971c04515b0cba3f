// Which `oneOf` and `anyOf` become unions, and what their branches are called.
import { Conjunction } from "./conjunction.js";
import { keysIn, Layout, tagsOf } from "./layout.js";
import type { Node } from "./node.js";

/** Several choices in one schema multiply. Past this many classes, they are not worth having. */
const MOST_COMBINATIONS = 32;

/** For a choice that only says which keys an object needs: those of each branch. A branch may repeat the `properties`. */
export function neededKeys(choice: Node, { properties }: Layout): string[][] | undefined {
  const isRepeated = (property: Node): boolean => {
    const own = new Conjunction([property]);
    const outer = properties.get(property.key)?.schemas;
    return (
      outer !== undefined && (own.isOpen || own.signature === outer.signature) && (own.allowsNull || !outer.allowsNull)
    );
  };
  const onlyNeeds = (part: Node): boolean =>
    part.keys.every((key) => /^(?:required|properties|type|title|description|\$comment|\$ref)$/.test(key)) &&
    part.children("properties").every(isRepeated);
  const branches = choice.children().map((branch) => new Conjunction([branch]));
  const areAll = branches.every(({ parts, kinds }) => kinds.includes("object") && parts.every(onlyNeeds));
  const keys = branches.map((branch) => branch.all("required").flatMap(keysIn));
  return areAll && keys.every(({ length }) => length > 0) ? keys : undefined;
}

/** What a branch is called by each key that it allows just one value for. */
function constantsOf(branch: Conjunction): string[] {
  return branch
    .all("properties")
    .flatMap((each) => each.children())
    .flatMap((property) => {
      const [tag, other] = tagsOf(new Conjunction([property])) ?? [];
      if (tag === undefined || other !== undefined) return [];
      return typeof tag === "string" ? tag : `${property.key} ${tag}`;
    });
}

/** Whether the branches only limit the keys that are declared around them. A class for each would say nothing new. */
function onlyLimits(choice: Node, layout: Layout): boolean {
  const { properties } = layout;
  if (properties.size === 0 || choice.parent?.child("discriminator")) return false;
  if (neededKeys(choice, layout)) return true;
  const branches = choice.children().map((branch) => new Conjunction([branch]));
  const addsNothing = (branch: Conjunction): boolean =>
    branch.kinds.includes("object") &&
    branch.choices.every((inner) => inner === choice || neededKeys(inner, layout)) &&
    branch.all("properties").every(({ keys }) => keys.length === 0);
  return branches.every(addsNothing);
}

/** The choice that `schemas` is a union of, if there is one. */
export function unionChoice(schemas: Conjunction): Node | undefined {
  if (schemas.choices.length === 0) return undefined;
  const layout = new Layout(schemas);
  const choices = schemas.choices.filter((choice) => !onlyLimits(choice, layout));
  const combinations = choices.reduce((product, choice) => product * choice.keys.length, 1);
  return choices.length === 1 || combinations <= MOST_COMBINATIONS ? choices[0] : undefined;
}

/** For each branch, what to call a class that is made for it, inside something called `name`. */
export function branchNames(choice: Node, name: string): string[] {
  const branches = choice.children().map((branch) => new Conjunction([branch]));
  const keysOf = (branch: Conjunction): string[] => [
    ...branch.all("required").flatMap(keysIn),
    ...branch.all("properties").flatMap(({ keys }) => keys),
  ];
  const keys = branches.map(keysOf);
  const isAlone = keys.filter(({ length }) => length > 0).length < 2;
  const constants = branches.map(constantsOf);
  const ownOf = (lists: readonly string[][], at: number): string | undefined =>
    lists[at]?.find((each) => lists.every((others, index) => index === at || !others.includes(each)));
  const required = branches.map((branch) => branch.all("required").flatMap(keysIn));
  return branches.map((branch, at) => {
    const label =
      branch.nodes.find((node) => node.name)?.name ?? ownOf(constants, at) ?? ownOf(required, at) ?? ownOf(keys, at);
    return isAlone || label === undefined ? name : `${name} ${label}`;
  });
}
