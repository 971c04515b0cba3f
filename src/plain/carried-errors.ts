// Elsewhere an Error is a value with only its scalars. A transformer carries its data too, and keeps its identity.
import { modelOfInstance } from "../model/classes/class-model.js";
import type { BindWriteOptions } from "../model/options/types.js";
import { isInvalidDate, isMap, isPlainObject, isSet, tagOf } from "../model/plain-objects.js";
import { builtInNameOf, errorFrom, fieldsOfError } from "../model/types/built-ins.js";
import { Any, converter, mapOf, tupleOf } from "../model/types/constructors.js";
import { KforError } from "../text/error.js";
import type { TypeOf } from "../tokens/declared-type.js";
import { isBuiltInName } from "../tokens/writing/bare-writer.js";

/** One mention of an Error. Only the first has its fields; any other has only its name. */
type Parts = [id: number, fields: Map<string, unknown>];

/** The class name of a mention. */
export const CARRIED_ERROR = "kfor.Error";

class Mention {
  constructor(readonly parts: Parts) {}
}

const PARTS = /* @__PURE__ */ tupleOf(Number, /* @__PURE__ */ mapOf(String, Any));

/** The Errors of the message that is being written or read. */
export class CarriedErrors {
  readonly #options: Pick<BindWriteOptions, "stacks">;
  readonly #isKnown: (value: object) => boolean;
  readonly #ids = new Map<Error, number>();
  readonly #read = new Map<number, Error>();
  /** The ids whose first mention has been read. */
  readonly #filled = new Set<number>();

  /** For the option `converters`, under the name `CARRIED_ERROR`. */
  readonly type: TypeOf<unknown> = converter<unknown, typeof PARTS>({
    type: PARTS,
    is: (value) => value instanceof Mention,
    write: (mention) => (mention as Mention).parts,
    read: (parts) => this.#resolve(parts),
  });

  /** `isKnown` says whether the transformer has a class or a converter for a value. */
  constructor(options: Pick<BindWriteOptions, "stacks">, isKnown: (value: object) => boolean) {
    this.#options = options;
    this.#isKnown = isKnown;
  }

  /** What to write for `value`. A dry run does not count as a mention. */
  mention(value: unknown, isDryRun: boolean): unknown {
    if (!isError(value) || modelOfInstance(value) || this.#isKnown(value)) return value;
    const known = this.#ids.get(value);
    const fields = fieldsOfError(value, this.#options);
    const bare = new Map([["name", fields.get("name")]]);
    if (known !== undefined) return new Mention([known, bare]);
    const data = Object.entries(value).filter(
      ([key, each]) => key !== "stack" && !fields.has(key) && this.#isData(each),
    );
    if (data.length === 0 && ![...fields.values()].some((each) => each && typeof each === "object")) return value;
    if (isDryRun) return new Mention([0, bare]);
    this.#ids.set(value, this.#ids.size + 1);
    return new Mention([this.#ids.size, new Map([...fields, ...data])]);
  }

  /** Refuses a message in which an Error's fields never came, as when they were in a field that was passed over. */
  finish(): void {
    if (this.#filled.size === this.#read.size) return;
    throw new KforError("reference", "A shared Error is mentioned, but its fields were not read.");
  }

  /** Whether all of `root` can be carried. A socket or a request on an Error must not keep the Error from being sent. */
  #isData(root: unknown): boolean {
    const met = new Set([root]);
    for (const value of met) {
      if (typeof value === "function" || typeof value === "symbol" || isInvalidDate(value)) return false;
      if (typeof value !== "object" || value === null || this.#isKnown(value)) continue;
      if (modelOfInstance(value)) return false;
      const parts = partsOf(value);
      if (!parts) return false;
      for (const part of parts) met.add(part);
    }
    return true;
  }

  /** In a cycle, a later mention ends before the first does. */
  #resolve([id, fields]: Parts): Error {
    const made = errorFrom(new Map([["message", ""], ...fields]));
    if (!made) throw new KforError("invalid-value", `Expected ${CARRIED_ERROR} to hold a name and a message.`);
    const error = this.#read.get(id) ?? made;
    this.#read.set(id, error);
    if (!fields.has("message") || this.#filled.has(id)) return error;
    this.#filled.add(id);
    // V8's own `stack` is an accessor that serves only the Error that it was made for.
    const { stack: _, ...properties } = Object.getOwnPropertyDescriptors(made);
    return Object.assign(Object.defineProperties(error, properties), { stack: made.stack });
  }
}

function isError(value: unknown): value is Error {
  return typeof value === "object" && value !== null && builtInNameOf(value) === "Error";
}

/** The values that a built-in object holds, or nothing if it is of another class. */
function partsOf(value: object): Iterable<unknown> | undefined {
  if (isError(value)) return [value.cause];
  if (isPlainObject(value)) return Object.values(value);
  if (Array.isArray(value) || isSet(value) || isMap(value)) return value;
  const name = tagOf(value);
  return name === "Date" || name === "Uint8Array" || isBuiltInName(name) ? [] : undefined;
}
