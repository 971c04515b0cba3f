// Generated code for `fromPlain` and `toPlain`. It takes only what is usual, and gives what their bindings would.

import type { Bind, Binding } from "../../binding/binding.js";
import { settingsOf } from "../../model/classes/settings.js";
import type { BindReadOptions, BindWriteOptions } from "../../model/options/types.js";
import { Any } from "../../model/types/constructors.js";
import type { Limits } from "../../text/limits.js";
import type { Type } from "../../tokens/declared-type.js";
import { withoutWaiting } from "../async-rules.js";
import { DEFAULT_LIMITS, inside, limitsFor } from "../bounds.js";
import { CodeCache } from "../code-cache.js";
import { needsBinding } from "../usual.js";
import { ReadCode } from "./read-code.js";
import { type Convert, DEEPEST, type Delegate, isPolluted } from "./usual.js";
import { WriteCode } from "./write-code.js";
import { type Keeps, PlainWriting } from "./writing.js";

/** Readies the binding for the parts of one call that are delegated to it. It must keep to `limits`. */
export type Start = (limits: Limits) => (binding: Binding, value: unknown) => unknown;

type Limited = { readonly limits?: Partial<Limits> | undefined };

/** What a call gave; `undefined` leaves all of it to the binding. */
type Result = { readonly value: unknown } | undefined;

/** The generated code of one set of bindings. */
export interface GeneratedPlain {
  read(value: unknown, type: Type | undefined, options: BindReadOptions & Limited, start: Start): Result;
  write(value: unknown, options: BindWriteOptions & Limited, keeps: Keeps, start: Start): Result;
}

/** How many characters of text a value in memory counts as. */
const CHARACTERS_PER_VALUE = 200;
/** The default leaves room enough for one binding to take the parts at every depth. */
const PART_LIMITS: Limits = inside(DEFAULT_LIMITS, DEEPEST);
/** Of a date, which is written without being measured. */
const LONGEST_DATE = 27;
/** Limits may come from a request, so the code for them needs a bound. */
const MOST_LIMITS = 16;

const sizeOf = (value: unknown): number => CHARACTERS_PER_VALUE * (Array.isArray(value) ? value.length : 1);

/** `ownDepth` is how many containers `start` opens around the parts. */
function lazily(start: Start, limits: Limits, ownDepth: number): Delegate {
  let byDepth: ReturnType<Start>[] | undefined;
  return (binding, value, depth) => {
    const at = limits === DEFAULT_LIMITS ? 0 : depth;
    byDepth ??= [];
    byDepth[at] ??= start(limits === DEFAULT_LIMITS ? PART_LIMITS : inside(limits, depth - ownDepth));
    return byDepth[at](binding, value);
  };
}

/** The code for one set of limits, which stand in it as constants. */
interface Caches {
  readonly limits: Limits;
  readonly readers: CodeCache<Convert<{ readonly delegate: Delegate }>>;
  readonly writers: CodeCache<Convert<PlainWriting>>;
}

/** Gives the caches for the option `limits`, unless that leaves all to the binding. */
function cachesOf(bind: Bind): (given: Limited["limits"]) => Caches | undefined {
  const open = (limits: Limits): Caches => ({
    limits,
    readers: new CodeCache((type, settings) => new ReadCode(bind, settings, limits).compile(type)),
    writers: new CodeCache((type, settings) => new WriteCode(bind, settings, limits).compile(type)),
  });
  const usual = open(DEFAULT_LIMITS);
  const others = new Map<string, Caches>();
  return (given) => {
    if (given === undefined) return usual;
    const limits = limitsFor(given, 0);
    if (!limits || limits.stringLength < LONGEST_DATE) return undefined;
    const key = Object.values(limits).join();
    if (!others.has(key)) {
      if (others.size >= MOST_LIMITS) others.clear();
      others.set(key, open(limits));
    }
    return others.get(key);
  };
}

export function generatedForPlain(bind: Bind): GeneratedPlain | undefined {
  const cachesFor = cachesOf(bind);
  // On a fault the binding starts again. It will meet the same one, and knows where it is.
  return {
    read(value, type, options, start) {
      const settings = settingsOf(options);
      if (settings.references || options.validate || needsBinding(options) || isPolluted()) return undefined;
      const caches = cachesFor(options.limits);
      if (!caches) return undefined;
      const read = caches.readers.slotFor(type, settings)?.count(sizeOf(value));
      try {
        return read && { value: read(value, 0, { delegate: lazily(start, caches.limits, 0) }) };
      } catch {
        return undefined;
      }
    },
    write(value, options, keeps, start) {
      const { type = Any } = options;
      const settings = settingsOf(options);
      const isUsual = !settings.references && !options.converters && !needsBinding(options);
      const caches = isUsual ? cachesFor(options.limits) : undefined;
      if (!caches) return undefined;
      const { limits, writers } = caches;
      const write = writers.slotFor(type, settings)?.count(sizeOf(value));
      if (!write) return undefined;
      const writing = new PlainWriting(lazily(start, limits, 1), keeps, limits, bind(Any), (model) =>
        writers.slotFor(model.type, settings)?.count(Number.POSITIVE_INFINITY),
      );
      try {
        return { value: withoutWaiting(() => write(value, 0, writing)) };
      } catch {
        return undefined;
      }
    },
  };
}
