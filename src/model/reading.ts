import { checkChoice, checkNames } from "../text/option-checks.js";
import type { Class } from "../tokens/declared-type.js";
import { Shape } from "../tokens/shape.js";
import { type ClassModel, classesByName } from "./classes/class-model.js";
import { type BindReadOptions, type Naming, UNKNOWN_FIELDS, type UnknownFields } from "./options.js";
import { ReadReferences } from "./references.js";

/** The options and the state of reading one document or record. */
export class Reading {
  readonly shape: Shape;
  readonly unknownFields: UnknownFields | undefined;
  readonly naming: Naming | undefined;
  readonly groups: readonly string[] | undefined;
  references: ReadReferences | undefined;
  /** Set while data is read for a migration or a union: the order of each object's keys. A repeated key is then an error. */
  keyOrder: WeakMap<object, string[]> | undefined = undefined;
  readonly #classes: readonly Class[] | undefined;
  #classesByName: Map<string, ClassModel> | undefined = undefined;

  constructor(options: BindReadOptions) {
    checkChoice("unknownFields", options.unknownFields, UNKNOWN_FIELDS);
    checkNames("groups", options.groups);
    this.shape = new Shape(options);
    this.unknownFields = options.unknownFields;
    this.naming = options.naming;
    this.groups = options.groups;
    this.#classes = options.classes;
    this.references = options.references ? new ReadReferences() : undefined;
  }

  /** Starts on another root. References do not reach from one to the next. */
  nextRoot(): void {
    this.references &&= new ReadReferences();
  }

  /** The class of this name that the option `classes` lists. */
  listedClass(name: string): ClassModel | undefined {
    if (!this.#classes) return undefined;
    this.#classesByName ??= classesByName(this.#classes);
    return this.#classesByName.get(name);
  }
}
