// Generated code for `fromPlain` and `toPlain`. It takes only what is usual, and gives what their bindings would.

import type { Bind } from "../../binding/binding.js";
import { settingsOf } from "../../model/classes/settings.js";
import type { BindReadOptions, BindWriteOptions } from "../../model/options/types.js";
import { Any } from "../../model/types/constructors.js";
import type { Limits } from "../../text/limits.js";
import type { Type } from "../../tokens/declared-type.js";
import { names, setsOnly } from "../allowed.js";
import { withoutWaiting } from "../async-rules.js";
import { CodeCache } from "../code-cache.js";
import { ReadCode } from "./read-code.js";
import { DEEPEST, type Delegate, LIMITS } from "./usual.js";
import { WriteCode } from "./write-code.js";
import { type Keeps, PlainWriting } from "./writing.js";

/** Readies the binding for the parts of one call that are delegated to it. It must keep to `limits`. */
export type Start = (limits: Limits) => Delegate;

/** What a call gave; `undefined` leaves all of it to the binding. */
type Result = { readonly value: unknown } | undefined;

/** The generated code of one set of bindings. */
export interface GeneratedPlain {
  read(value: unknown, type: Type | undefined, options: BindReadOptions, start: Start): Result;
  write(value: unknown, options: BindWriteOptions, keeps: Keeps, start: Start): Result;
}

/** The options that are dealt with here, beside those that the resolved class has in it. */
const READ_OPTIONS = names("allErrors classes converters");
/** The last four are those of `respond`. */
const WRITE_OPTIONS = names("type native stacks plain indent status headers");

/** How many characters of text a value in memory counts as. */
const CHARACTERS_PER_VALUE = 200;
/** A delegated part does not know how deep it stands. */
const PART_LIMITS: Limits = { ...LIMITS, depth: LIMITS.depth - DEEPEST };

const sizeOf = (value: unknown): number => CHARACTERS_PER_VALUE * (Array.isArray(value) ? value.length : 1);

function lazily(start: Start): Delegate {
  let delegate: Delegate | undefined;
  return (binding, value) => {
    delegate ??= start(PART_LIMITS);
    return delegate(binding, value);
  };
}

/** Generated code goes through keys with `for…in`, which would show it what a program added to every object. */
function isPolluted(): boolean {
  for (const _ in Object.prototype) return true;
  return false;
}

export function generatedForPlain(bind: Bind): GeneratedPlain | undefined {
  const readers = new CodeCache((type, settings) => new ReadCode(bind, settings).compile(type));
  const writers = new CodeCache((type, settings) => new WriteCode(bind, settings).compile(type));
  // On a fault the binding starts again. It will meet the same one, and knows where it is.
  return {
    read(value, type, options, start) {
      const settings = settingsOf(options);
      if (settings.references || !setsOnly(options, READ_OPTIONS, settings) || isPolluted()) return undefined;
      const read = readers.slotFor(type, settings)?.count(sizeOf(value));
      try {
        return read && { value: read(value, 0, { delegate: lazily(start) }) };
      } catch {
        return undefined;
      }
    },
    write(value, options, keeps, start) {
      const { type = Any } = options;
      const settings = settingsOf(options);
      const isUsual = !settings.references && setsOnly(options, WRITE_OPTIONS, settings);
      const write = isUsual && writers.slotFor(type, settings)?.count(sizeOf(value));
      if (!write) return undefined;
      const writing = new PlainWriting(lazily(start), keeps, bind(Any), (model) =>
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
