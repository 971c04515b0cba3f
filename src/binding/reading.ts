import { type ClassModel, classesByName } from "../model/classes/class-model.js";
import { type Settings, settingsOf } from "../model/classes/settings.js";
import type { BindReadOptions } from "../model/options/types.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { Inference } from "../tokens/reading/inference.js";
import type { TokenData } from "../tokens/reading/token-data.js";
import type { Fitter } from "./fitter.js";
import type { Observed, Observer } from "./observer.js";
import { ReadReferences } from "./references/reader.js";

/** The options and the state of reading one document or record. */
export class Reading {
  readonly options: BindReadOptions;
  readonly fitter: Fitter | undefined;
  readonly observer: Observer | undefined;
  readonly inference: Inference;
  readonly settings: Settings;
  readonly allErrors: boolean;
  references: ReadReferences | undefined;
  /** Set while data is read for a schema's union, where a repeated key is an error. */
  refusesRepeats = false;
  /** How often the element at each offset has been tried, since a schema's outermost union began. */
  visits: Record<number, number> | undefined = undefined;
  /** For each cursor that is inside a value which a schema may read again: the key under which its results are cached. */
  rereadScopes: Map<Cursor, object> | undefined = undefined;
  /** Another cursor over the input, which locates a schema's issues. They come in order, so it seldom starts again. */
  secondCursor: Cursor | undefined = undefined;
  /** What the next object's migrations give, where generated code has run them already. */
  migrated: Record<string, unknown> | undefined = undefined;
  #classesByName: Map<string, ClassModel> | undefined = undefined;

  constructor(options: BindReadOptions & Observed, fitter: Fitter | undefined) {
    this.options = options;
    this.fitter = fitter;
    this.observer = options.observer;
    this.inference = new Inference(options);
    this.settings = settingsOf(options);
    this.allErrors = options.allErrors ?? options.api !== undefined;
    this.references = this.settings.references ? new ReadReferences(this) : undefined;
  }

  /** Starts on another root. References do not reach from one to the next. */
  nextRoot(): void {
    this.references &&= new ReadReferences(this);
  }

  /** The fitter, if the object that `token` opens may stand for a value of any kind. */
  fitterOf(token: Readonly<TokenData>): Fitter | undefined {
    return this.fitter?.isShapeless(token) ? this.fitter : undefined;
  }

  /** The user's key that the field at `cursor` has; `undefined` for one token that is no data. */
  keyOf(cursor: Cursor): string | undefined {
    return this.references ? this.references.keyOf(cursor) : cursor.name;
  }

  /** The class of this name that the option `classes` lists. */
  listedClass(name: string | undefined): ClassModel | undefined {
    if (!this.options.classes || name === undefined || this.settings.api) return undefined;
    this.#classesByName ??= classesByName(this.options.classes);
    return this.#classesByName.get(name);
  }
}
