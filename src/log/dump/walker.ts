import { kforCodec } from "../../../codecs/kfor/index.js";
import { openEmitter } from "../../format/open.js";
import { canHoldSecret } from "../../model/classes/secrets.js";
import { isNumberText } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Emitter } from "../../tokens/writing/emitter.js";
import { clip } from "../escapes.js";
import { viewOf } from "./class-view.js";
import { choose, type Declared, declaredBy } from "./declared.js";
import { classNameOf } from "./names.js";
import { writeObject } from "./objects.js";
import type { Settings } from "./settings.js";

const MASK = "***";
/** A reader refuses a number of more than 1,000 characters. */
const LONGEST_NUMBER = 1000;
const HUGE = /* @__PURE__ */ BigInt(10) ** /* @__PURE__ */ BigInt(LONGEST_NUMBER - 1);

/** Writes any value as tokens, within the limits. What users' code throws becomes part of the dump. */
export class Walker {
  readonly out: Emitter;
  readonly settings: Settings;
  /** How many of the user's objects and collections are open. */
  depth = 0;
  /** How many more values may be written. */
  remaining: number;
  /** Something has been masked or left out. */
  hasHidden = false;
  /** It only looks for secrets, and so calls no converter. */
  readonly #isProbe: boolean;
  readonly #ancestors: object[] = [];

  constructor(out: Emitter, settings: Settings, isProbe = false) {
    this.out = out;
    this.settings = settings;
    this.remaining = settings.total;
    this.#isProbe = isProbe;
  }

  /** Whether an object or a collection that has `count` children may have another. */
  hasRoom(count: number): boolean {
    return count < this.settings.items && this.remaining > 0 && this.depth <= this.settings.depth;
  }

  redacts(key: string): boolean {
    return this.settings.redact?.has(key.toLowerCase()) === true;
  }

  /** Writes exactly one value. `isKey` says that it must not come out equal to another key of its Map or Set. */
  value(value: unknown, name?: Name, declared?: Declared, isKey = false): void {
    const kind = declared?.["~kfor"];
    const isIndirect = kind === "converter" || kind === "nullable" || kind === "oneOf";
    this.remaining--;
    if (isIndirect ? value !== undefined : typeof value === "object" ? value !== null : typeof value === "function") {
      this.#guarded(value, name, declared, isKey);
    } else if (typeof value === "string") {
      if (isKey && value.length > this.settings.stringLength) this.marker(name, "js.String", "value", value);
      else if (kind === "numberText" && value.length < LONGEST_NUMBER && isNumberText(value))
        this.out.number(name, value, false);
      else this.string(name, value);
    } else if (typeof value === "number") this.number(name, value);
    else if (typeof value === "boolean") this.out.boolean(name, value, false);
    else if (value === null) this.out.null(name);
    else if (typeof value === "bigint") this.#bigint(value, name, kind === "bigint");
    else if (typeof value === "symbol") this.marker(name, "js.Symbol", "description", value.description);
    else this.marker(name, "js.Undefined");
  }

  /** Writes `holder[key]`, which may be a getter. */
  property(holder: object, key: string | number, name?: Name, declared?: Declared): void {
    let value: unknown;
    try {
      value = (holder as Record<string, unknown>)[key];
    } catch (thrown) {
      this.thrown(thrown, name);
      return;
    }
    this.value(value, name, declared);
  }

  string(name: Name | undefined, text: string): void {
    this.out.string(name, clip(text, this.settings.stringLength));
  }

  number(name: Name | undefined, value: number): void {
    this.out.number(name, spellNumber(value), false);
  }

  mask(name: Name | undefined): void {
    this.hasHidden = true;
    this.remaining--;
    this.out.string(name, MASK);
  }

  /** Writes an object of our own, such as `js.Symbol[description: "id"]`. */
  marker(name: Name | undefined, className: string, field = "", detail?: string | number): void {
    this.out.openObject(name, nameOf(className), true);
    if (typeof detail === "string") this.string(nameOf(field), detail);
    else if (detail !== undefined) this.number(nameOf(field), detail);
    this.out.closeObject();
  }

  /** Says that children of the open object or collection are left out; how many, if that is known. */
  more(count: number | undefined): void {
    this.hasHidden = true;
    if (!this.out.frame.isObject) this.marker(undefined, "js.More", "count", count);
    else if (count === undefined) this.out.boolean(nameOf("$more"), true, false);
    else this.number(nameOf("$more"), count);
  }

  /** Stands in for a value that could not be had. */
  thrown(thrown: unknown, name?: Name, hidesInput = false): void {
    this.hasHidden = true;
    this.remaining--;
    this.marker(name, "js.Thrown", "error", this.#describe(thrown, hidesInput));
  }

  /** Notes in the open object or collection that writing it was cut short. */
  interrupted(thrown: unknown): void {
    this.thrown(thrown, this.out.frame.isObject ? nameOf("$thrown") : undefined);
  }

  close(): void {
    if (this.out.frame.isObject) this.out.closeObject();
    else this.out.closeCollection();
  }

  #bigint(value: bigint, name: Name | undefined, isDeclared: boolean): void {
    if (value >= HUGE || value <= -HUGE) this.marker(name, "js.HugeInteger");
    else if (isDeclared || !Number.isSafeInteger(Number(value))) this.out.number(name, `${value}`, false);
    else this.marker(name, "js.BigInt", "value", Number(value));
  }

  /** Writes a value for which users' code may run. */
  #guarded(value: unknown, name: Name | undefined, declared: Declared | undefined, isKey: boolean): void {
    const { out, depth } = this;
    const ancestors = this.#ancestors;
    const ancestorCount = ancestors.length;
    const level = out.frame.depth;
    const { count } = out.frame;
    try {
      const kind = declared?.["~kfor"];
      if (declared && (kind === "nullable" || kind === "oneOf")) this.#again(value, name, choose(declared, value));
      else if (declared?.["~kfor"] === "converter") this.#convert(value, name, declared);
      else if (typeof value === "function") this.marker(name, "js.Function", "name", `${value.name}`);
      else {
        const at = ancestors.lastIndexOf(value as object);
        if (at >= 0) this.marker(name, "js.Cycle", "up", ancestorCount - at);
        else {
          ancestors.push(value as object);
          this.depth++;
          const mayConvert = this.settings.converters.length > 0 && (kind === undefined || kind === "any");
          if (!(mayConvert && this.#isConverted(value, name)))
            writeObject(this, value as object, name, declared, isKey);
          ancestors.pop();
        }
      }
    } catch (thrown) {
      if (out.frame.depth > level) this.interrupted(thrown);
      else if (out.frame.count === count) this.thrown(thrown, name);
      while (out.frame.depth > level) this.close();
      ancestors.length = ancestorCount;
    }
    this.depth = depth;
  }

  /** Writes a value that has been counted already. */
  #again(value: unknown, name: Name | undefined, declared: Declared | undefined): void {
    this.remaining++;
    this.value(value, name, declared);
  }

  /** A secret may be marked on either side of a converter. The side that marks it is the one shown. */
  #convert(value: unknown, name: Name | undefined, { converter, label, wrapper }: Described<"converter">): void {
    let stored: unknown;
    let isConverted = false;
    try {
      // An Error is shown with its stack, and a date that its form cannot hold as it is.
      isConverted =
        !this.#isProbe && wrapper !== "js.Error" && converter.is?.(value) !== false && !this.#mayHideSecret(value);
      if (isConverted) stored = converter.write(value);
      if (label && stored === undefined) isConverted = false;
    } catch (thrown) {
      this.thrown(thrown, name, canHoldSecret([converter.type]));
      return;
    }
    if (isConverted) this.value(stored, name, declaredBy(converter.type));
    else if (canHoldSecret([converter.type])) this.mask(name);
    else this.#again(value, name, undefined);
  }

  /** Writes `value` if one of the option `converters` recognizes it and it holds no secret, and says so. */
  #isConverted(value: unknown, name: Name | undefined): boolean {
    if (this.#isProbe || !this.hasRoom(0)) return false;
    const found = this.settings.converters.find(([, { converter }]) => converter.is?.(value));
    if (!found || this.#mayHideSecret(value)) return false;
    const [className, { converter }] = found;
    let stored: unknown;
    try {
      stored = converter.write(value);
    } catch (thrown) {
      this.thrown(thrown, name, canHoldSecret([converter.type]));
      return true;
    }
    this.out.openObject(name, classNameOf(className), true);
    this.value(stored, nameOf("value"), declaredBy(converter.type));
    this.out.closeObject();
    return true;
  }

  #mayHideSecret(value: unknown): boolean {
    if (this.remaining < 0) return true;
    if (typeof value !== "object" || value === null) return false;
    const probe = new Walker(openEmitter(kforCodec, {}), { ...this.settings, total: this.remaining }, true);
    probe.value(value);
    this.remaining = probe.remaining;
    return probe.hasHidden;
  }

  #describe(thrown: unknown, hidesInput: boolean): string {
    try {
      const isError = thrown instanceof Error;
      const kind = isError ? `${thrown.name}` : typeof thrown;
      if (hidesInput || this.#ancestors.some(holdsSecrets)) return `${kind} (its message may hold a secret)`;
      if (isError) return `${kind}: ${thrown.message}`;
      return typeof thrown === "object" && thrown !== null ? kind : String(thrown);
    } catch {
      return "unknown";
    }
  }
}

function holdsSecrets(value: object): boolean {
  try {
    const view = viewOf(Object.getPrototypeOf(value));
    return view.secrets.length > 0 || canHoldSecret(view.fields.map((field) => field.declared));
  } catch {
    // It has no prototype, or will not tell, so it has no class that declares one.
    return false;
  }
}
