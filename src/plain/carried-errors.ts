// Elsewhere an Error is a value with only its scalars. A transformer carries its data too, and keeps its identity.
import { modelOfInstance } from "../model/classes/class-model.js";
import type { BindWriteOptions } from "../model/options/types.js";
import { isInvalidDate, isMap, isPlainObject, isSet, tagOf } from "../model/plain-objects.js";
import { builtInNameOf, errorFrom, fieldsOfError } from "../model/types/built-ins.js";
import { Any, mapOf, tupleOf } from "../model/types/constructors.js";
import { KforError } from "../text/error.js";
import { isBuiltInName } from "../tokens/writing/bare-writer.js";
import { Mentions } from "./mentions.js";

/** One mention of an Error. Only the first has its fields; any other has only its name. */
type Parts = [id: number, fields: Map<string, unknown>];

/** The class name of a mention. */
export const CARRIED_ERROR = "kfor.Error";

const PARTS = /* @__PURE__ */ tupleOf(Number, /* @__PURE__ */ mapOf(String, Any));

/** The Errors of the message that is being written or read. */
export class CarriedErrors extends Mentions<Error, Parts> {
  readonly #options: Pick<BindWriteOptions, "stacks">;
  readonly #isKnown: (value: object) => boolean;
  readonly #ids = new Map<Error, number>();

  /** `isKnown` says whether the transformer has a class or a converter for a value. */
  constructor(options: Pick<BindWriteOptions, "stacks">, isKnown: (value: object) => boolean) {
    super(PARTS, "A shared Error is mentioned, but its fields were not read.");
    this.#options = options;
    this.#isKnown = isKnown;
  }

  /** What to write for `value`. A dry run does not count as a mention. */
  mention(value: unknown, isDryRun: boolean): unknown {
    if (!isError(value) || modelOfInstance(value) || this.#isKnown(value)) return value;
    const known = this.#ids.get(value);
    const fields = fieldsOfError(value, this.#options);
    const bare = new Map([["name", fields.get("name")]]);
    if (known !== undefined) return this.written([known, bare]);
    const data = Object.entries(value).filter(
      ([key, each]) => key !== "stack" && !fields.has(key) && this.#isData(each),
    );
    if (data.length === 0 && ![...fields.values()].some((each) => each && typeof each === "object")) return value;
    if (isDryRun) return this.written([0, bare]);
    this.#ids.set(value, this.#ids.size + 1);
    return this.written([this.#ids.size, new Map([...fields, ...data])]);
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

  protected resolve([id, fields]: Parts): Error {
    const made = errorFrom(new Map([["message", ""], ...fields]));
    if (!made) throw new KforError("invalid-value", `Expected ${CARRIED_ERROR} to hold a name and a message.`);
    const error = this.shared(id, made);
    if (!fields.has("message") || !this.startFilling(id)) return error;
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
