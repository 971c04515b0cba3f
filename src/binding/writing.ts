import { modelOfInstance } from "../model/classes/class-model.js";
import { canHoldSecret } from "../model/classes/secrets.js";
import { type Settings, settingsOf } from "../model/classes/settings.js";
import type { BindWriteOptions } from "../model/options/types.js";
import { escapeKey } from "../model/own-fields.js";
import { type Name, nameOf } from "../tokens/name.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { Fitter } from "./fitter.js";
import type { Observed, Observer } from "./observer.js";
import { type References, WriteReferences } from "./references/writer.js";

/** The options and the state of writing one document or record. */
export class Writing {
  readonly out: Emitter;
  readonly options: BindWriteOptions;
  readonly fitter: Fitter | undefined;
  readonly settings: Settings;
  references: References | undefined;
  /** False where a reader may not have the type at hand, so that scalars must show their kind. */
  isDeclared = true;
  /** Set while a kept field with long numbers is written: it gives their digits. */
  spellKept: ((value: number) => string) | undefined = undefined;
  /** The depth at which the schema that is being written starts. */
  schemaDepth = 0;
  readonly observer: Observer | undefined;
  /** The objects that are being written, from the root down. */
  readonly ancestors: object[] = [];
  /** The depths of the ancestors that have an `$id`. A cycle through one of them ends in a `$ref`. */
  readonly #identified: number[] = [];

  constructor(out: Emitter, options: BindWriteOptions & Observed, fitter: Fitter | undefined) {
    this.out = out;
    this.options = options;
    this.fitter = fitter;
    this.observer = options.observer;
    // Errors hide values while an instance that can hold a secret is being written.
    out.hidesInput = () => canHoldSecret(this.ancestors.map((value) => modelOfInstance(value)?.type));
    this.settings = settingsOf(options);
    this.references = this.settings.references ? new WriteReferences(this) : undefined;
  }

  /** Starts on another root. References do not reach from one to the next. */
  nextRoot(): void {
    this.references &&= new WriteReferences(this);
  }

  /** A writing that only looks at values: it runs no hook, and lets fields be absent that a hook may set. */
  forDryRun(out: Emitter, references: References): Writing {
    const options = { ...this.options, partial: true, observer: { isSnapshot: true } };
    return Object.assign(new Writing(out, options, undefined), { references });
  }

  /** The name to write for a key of the user's. */
  key(text: string): Name {
    return nameOf(this.references ? escapeKey(text) : text);
  }

  /** Notes that `value` is being written, until `leave`. Refuses one that is inside itself. */
  enter(value: object, name: Name | undefined, keepsIdentity = false): void {
    const ancestors = this.ancestors;
    this.observer?.enter?.(value);
    if (keepsIdentity && this.references) {
      ancestors.push(value);
      this.#identified.push(ancestors.length);
      return;
    }
    const floor = this.references ? (this.#identified.at(-1) ?? 0) : 0;
    for (let at = ancestors.length - 1; at >= floor; at--) {
      if (ancestors[at] !== value) continue;
      const hint = this.references
        ? "The option `references: true` keeps the identity of objects, but not of collections, nor of what a schema or a converter declares."
        : "The option `references: true` keeps shared and cyclic objects.";
      throw this.out.failNext(name, "cycle", ["This value is inside itself.", hint]);
    }
    ancestors.push(value);
  }

  leave(): void {
    if (this.references && this.#identified.at(-1) === this.ancestors.length) this.#identified.pop();
    this.ancestors.pop();
  }
}
