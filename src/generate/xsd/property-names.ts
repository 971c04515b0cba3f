import { camelCase } from "../names.js";

/** `text` as a property's name that the printer leaves as it is. */
function settled(text: string): string {
  const name = camelCase(text);
  const usable = name in Object.prototype ? `${name}Value` : name;
  return usable === text ? text : settled(usable);
}

/** Gives out the names of one object's properties. Rules mention them, so they are settled before the printer's turn. */
export class PropertyNames {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  /** The first of `wishes` that is free; or else the first, with a number. */
  take(...wishes: readonly [string, ...string[]]): string {
    let name = wishes
      .filter(Boolean)
      .map(settled)
      .find((each) => !this.#taken.has(each));
    for (let count = 2; name === undefined || this.#taken.has(name); count++) name = settled(`${wishes[0]} ${count}`);
    this.#taken.add(name);
    return name;
  }
}
