import type { TypeOf } from "../index.js";
import { containers, leaf, scalar } from "./kinds/basic.js";
import { family, genericClass, listedInstance, plainStyle, streamer } from "./kinds/classes.js";
import type { Class, Model } from "./kinds/model.js";
import { choice, schemaValue } from "./kinds/schema-forms.js";
import { otherKeys, shapedStyle, triedUnion, unknownTags, untaggedUnion } from "./kinds/shapes.js";
import { mapAsObject, tuple, valueType, wrappedValue } from "./kinds/values.js";
import type { Random } from "./random.js";

/**
 * Which types a case draws from. A seed must keep giving the same cases of `"basic"`, since other people's
 * codecs have passed them. New kinds of type go in `"all"`.
 */
export type Range = "basic" | "all";

const MOST_OBJECTS = 12;

/** The types and values of one case, and what the makers of each kind of type share. */
export class Models {
  readonly random: Random;
  /** Objects may be shared, and may hold themselves. */
  readonly references: boolean;
  /** For the option `classes`: those whose instances stand where no type is declared. */
  readonly listed: Class[] = [];
  /** For the option `converters`. */
  readonly converters: Record<string, TypeOf<unknown>> = {};
  readonly range: Range;
  readonly #classNames = new Set<string>();
  readonly #plainObjects: object[] = [];
  #classCount = 0;
  #objectCount = 0;

  constructor(random: Random, range: Range = "all") {
    this.random = random;
    this.range = range;
    this.references = random.oneIn(3);
  }

  /** So many objects have been made that optional fields stay absent, and a recursive type ends. */
  get isFull(): boolean {
    return this.#objectCount > MOST_OBJECTS;
  }

  /** A type of any kind, nested at most `depth` deep. */
  model(depth: number): Model {
    const { random } = this;
    if (this.range === "all" && random.oneIn(2)) {
      if (depth === 0) return valueType(this);
      const shaped = (): Model => family(this, shapedStyle(this, depth));
      return random.either(
        () => valueType(this),
        () => tuple(this, depth),
        () => mapAsObject(this, depth),
        () => untaggedUnion(this, depth),
        () => unknownTags(this),
        () => (random.oneIn(2) ? choice(this, depth) : schemaValue(this)),
        () => triedUnion(this, depth),
        () => otherKeys(this, depth),
        shaped,
        shaped,
        shaped,
      );
    }
    if (depth === 0) return leaf(this);
    const plain = (): Model => family(this, plainStyle(this, depth));
    return random.either(
      () => leaf(this),
      ...containers(this, depth),
      () => genericClass(this, depth),
      () => streamer(this, depth),
      plain,
      plain,
      plain,
    );
  }

  /** A value that describes itself. */
  undeclared(depth: number): unknown {
    const { random } = this;
    if (this.range === "all" && random.oneIn(5)) return wrappedValue(this);
    if (depth === 0) return scalar(random).make();
    const inner = (): unknown => this.undeclared(depth - 1);
    const plain = (): object =>
      this.shared(this.#plainObjects, {}, (object) => {
        for (const key of random.several(4, () => random.text())) {
          Object.defineProperty(object, key, { value: inner(), enumerable: true, writable: true, configurable: true });
        }
      });
    return random.either<unknown>(
      () => null,
      () => this.undeclared(0),
      () => this.undeclared(0),
      () => random.several(3, inner),
      plain,
      plain,
      () => new Set(random.several(2, inner)),
      () => new Map(random.several(2, () => [inner(), inner()])),
      () => listedInstance(this, inner()),
    );
  }

  /** `fresh`, filled; or, with references, perhaps one of those `made` before. */
  shared<T>(made: T[], fresh: T, fill: (fresh: T) => void): T {
    if (this.references && made.length > 0 && this.random.oneIn(3)) return this.random.pick(made);
    this.#objectCount++;
    made.push(fresh);
    fill(fresh);
    return fresh;
  }

  newClass(Parent?: Class): Class {
    const type = Parent ? class extends Parent {} : class {};
    return Object.defineProperty(type as Class, "name", { value: `C${++this.#classCount}` });
  }

  /** A name that `define` takes, and that no other class of this case has. */
  className(): string {
    let name = this.random.text();
    while (name === "" || name.startsWith("js.") || this.#classNames.has(name)) name = `X${name}`;
    this.#classNames.add(name);
    return name;
  }
}
