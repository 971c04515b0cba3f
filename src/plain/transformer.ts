import { type ClassModel, classesByName, modelOfInstance } from "../model/classes/class-model.js";
import { BINDING, LIMITED, READING, WRITING } from "../model/options/table.js";
import type { BindReadOptions, BindWriteOptions } from "../model/options/types.js";
import { isPlainObject, tagOf } from "../model/plain-objects.js";
import { converter } from "../model/types/constructors.js";
import { KforError } from "../text/error.js";
import type { Limits } from "../text/limits.js";
import { optionCheck } from "../text/option-table.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { CARRIED_ERROR, CarriedErrors } from "./carried-errors.js";
import { type FromPlainOptions, fromPlain } from "./from-plain.js";
import { readBindingOf } from "./read-bindings.js";
import { SHARED, SharedCollections } from "./shared-collections.js";
import { packTree, unpackTree } from "./trees.js";
import { type WritePolicy, writeValue } from "./write-bindings.js";

/** The options of `transformer`. Both ends need the same `classes`, `converters` and `naming`. */
export interface TransformerOptions
  extends Pick<BindReadOptions, "classes" | "converters" | "naming" | "groups" | "unknownFields">,
    Pick<BindWriteOptions, "stacks"> {
  /** Bounds on what is sent and received. */
  readonly limits?: Partial<Limits> | undefined;
}

/** Carries values through JSON. It fits where superjson does, as in tRPC's option `transformer`. */
export interface Transformer {
  /** Gives plain values that describe themselves, ready for `JSON.stringify`. */
  serialize(value: unknown): unknown;
  /** Gives back what `serialize` was given. */
  deserialize<T = unknown>(plain: unknown): T;
}

const checkOptions = /* @__PURE__ */ optionCheck<TransformerOptions>(() => {
  const { converters, naming, groups } = BINDING;
  const { classes, unknownFields } = READING;
  return { converters, naming, groups, classes, unknownFields, stacks: WRITING.stacks, ...LIMITED };
});

const BUFFER = /* @__PURE__ */ converter({
  type: Uint8Array,
  is: (value) => tagOf(value) === "ArrayBuffer",
  write: (buffer: ArrayBufferLike) => new Uint8Array(buffer as ArrayBuffer),
  read: (bytes) => Uint8Array.from(bytes).buffer,
});

/** A transformer that brings back what JSON would lose: dates, maps, `undefined`, shared objects and listed classes. */
export function transformer(options: TransformerOptions = {}): Transformer {
  checkOptions(options);
  if (Reflect.get(options, "api") !== undefined) {
    const reason = "A transformer has kfor at both ends and needs its markers, so it does not take the option `api`.";
    throw new KforError("misuse", [reason, "Use schemaOf for the input and the output."]);
  }
  let listed: Map<string, ClassModel> | undefined;
  const { converters, limits } = options;
  const isClaimed = converters && ((value: unknown): boolean => isConverted(value, converters));
  const isKnown = (value: object): boolean => {
    const model = modelOfInstance(value);
    return (model && listed?.get(model.name.text) === model) || isConverted(value, { ...converters, BUFFER });
  };
  const optionsWith = (shared: SharedCollections, errors: CarriedErrors) => ({
    ...options,
    references: true,
    converters: { [SHARED]: shared.type, [CARRIED_ERROR]: errors.type, ...converters, "kfor.ArrayBuffer": BUFFER },
  });
  return {
    serialize(value) {
      const packed = !limits && packTree(value, isClaimed);
      if (packed) return packed.value;
      listed ??= classesByName(options.classes ?? []);
      const shared = new SharedCollections(value);
      const errors = new CarriedErrors(options, isKnown);
      const mention: Mention = (part, isDryRun) => errors.mention(shared.mention(part, isDryRun), isDryRun);
      const undeclared = roundTripGuard(listed, options, mention);
      return writeValue(value, optionsWith(shared, errors), { describes: true, undeclared });
    },
    deserialize(plain) {
      const unpacked = !limits && unpackTree(plain);
      if (unpacked) return unpacked.value as never;
      const shared = new SharedCollections();
      const errors = new CarriedErrors(options, isKnown);
      const value = fromPlain(plain, undefined, {
        ...optionsWith(shared, errors),
        type: undefined,
      } as FromPlainOptions);
      shared.finish();
      errors.finish();
      return value as never;
    },
  };
}

/** Hides the value of a property that would otherwise be left out, or be taken for a class name. */
class Verbatim {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** Gives what to write for a value whose identity is kept apart from the option `references`. */
type Mention = (value: unknown, isDryRun: boolean) => unknown;

/** Prepares each undeclared value so that it is read back unchanged, and refuses one that would not be. */
function roundTripGuard(
  listed: Map<string, ClassModel>,
  { converters = {} }: TransformerOptions,
  mention: Mention,
): WritePolicy["undeclared"] {
  // One copy for each object, so that a shared object stays shared.
  const copies = new Map<object, object>();
  const isSpecial = ([key, value]: [string, unknown]): boolean =>
    value === undefined || (key === TYPE_FIELD && !(value instanceof Verbatim));
  return (given, name, { out, observer }) => {
    const value = mention(given instanceof Verbatim ? given.value : given, observer?.isSnapshot === true);
    if (isPlainObject(value)) {
      const entries = Object.entries(value);
      if (!entries.some(isSpecial)) return value;
      const hidden = entries.map((entry) => (isSpecial(entry) ? [entry[0], new Verbatim(entry[1])] : entry));
      if (!copies.has(value)) copies.set(value, Object.fromEntries(hidden));
      return copies.get(value);
    }
    const model = typeof value === "object" && value !== null ? modelOfInstance(value) : undefined;
    if (!model || listed.get(model.name.text) === model || isConverted(value, converters)) return value;
    const reason = `An instance of ${model.name.text} would come back as a plain object.`;
    throw out.failNext(name, "unserializable", [reason, "List it in the option `classes`."]);
  };
}

function isConverted(value: unknown, converters: NonNullable<TransformerOptions["converters"]>): boolean {
  return Object.values(converters).some((type) => readBindingOf(type).matches(value));
}
