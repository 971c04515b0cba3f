import type { Plan } from "../binding/objects/plan.js";
import { modelOfInstance } from "../model/classes/class-model.js";
import { ID_FIELD } from "../model/own-fields.js";
import { isMap, isSet, tagOf } from "../model/plain-objects.js";
import type { ErrorCode, KforError, Reason } from "../text/error.js";
import type { Limits } from "../text/limits.js";
import type { Path } from "../text/path.js";
import { limitReason, splitReason } from "../text/reason.js";
import { Kind, TYPE_FIELD } from "../tokens/kind.js";
import type { Frame } from "../tokens/nesting.js";
import { Cursor, type DeclaredFields, type FieldTest, type Hold } from "../tokens/reading/cursor.js";
import { FormEntries } from "./form.js";
import { isHidden, Members } from "./members.js";
import { isNative } from "./native.js";
import type { ValueSource } from "./value-source.js";

type Properties = Record<string, unknown>;

/** One object may be read as two types, one inside the other. So a cycle is looked for only at multiples of this depth. */
const SUSPECT_DEPTH = 64;

class ValueHold implements Hold {
  readonly frame: Frame;
  readonly name: string | undefined;
  readonly value: unknown;
  readonly #source: ValueSource;

  constructor({ frame, name, value, source }: ValueCursor) {
    this.frame = frame;
    this.name = name;
    this.value = value;
    this.#source = source;
  }

  get index(): number {
    return this.#source.idOf(this.value);
  }
}

/** The tokens of a value in memory. It can be read in any order, so skipping and looking ahead take one step. */
export class ValueCursor extends Cursor {
  declare readonly source: ValueSource;
  /** What the current token starts. */
  value: unknown = undefined;
  /** Whether that is of a kind that JSON lacks. */
  isNative = false;
  /** The names to look for among those that the current object inherits, should a migration ask for all its fields. */
  declaredNames: (() => string[]) | undefined = undefined;
  /** By depth. */
  readonly #open: Members[] = [new Members()];

  /** The first `next` comes to `root`. */
  constructor(source: ValueSource, root: unknown) {
    super(source);
    source.cursor ??= this;
    this.isApi = source.options.api !== undefined;
    this.#members.open([root]);
  }

  /** Between two roots: stands at the start of `root`. */
  restart(root: unknown): this {
    this.#begin(undefined, root);
    return this;
  }

  override get isInMemory(): boolean {
    return true;
  }

  override next(): Kind {
    const members = this.#members;
    if (this.frame.isObject) {
      const value = this.#nextField(members);
      return value === undefined ? this.#end(this.frame) : this.#begin(members.name, value);
    }
    if (!Array.isArray(members.container)) members.container = [...(members.container as Iterable<unknown>)];
    const items = members.container as unknown[];
    return members.at < items.length ? this.#begin(undefined, items[members.at++]) : this.#end(this.frame);
  }

  override expect(fields: DeclaredFields | FieldTest): void {
    if (typeof fields === "function") this.#members.test = fields;
    else this.#members.plan = fields as Plan;
  }

  override leave(depth: number): void {
    while (this.frame.depth >= depth) this.#end(this.frame);
  }

  override hold(): Hold {
    return new ValueHold(this);
  }

  override rewind(hold: Hold): void {
    const { frame, name, value } = hold as ValueHold;
    this.frame = frame;
    this.name = name;
    this.replace(value);
  }

  /** Stands at the start of `value` instead of the current one. Both are scalars, or neither is. */
  replace(value: unknown): void {
    const container = this.#load(value);
    if (this.kind < Kind.Object) return;
    this.frame.isObject = this.kind === Kind.Object;
    this.frame.count = 0;
    this.#members.open(container);
  }

  override becomePlainObject(): this {
    const object = this.value as Properties;
    if (this.isNative && this.className === undefined) {
      const names = [...Object.keys(object), ...(this.declaredNames?.() ?? []).filter((it) => isHidden(object, it))];
      this.replace(Object.fromEntries(names.map((name) => [name, object[name]])));
    }
    this.isNative = false;
    return super.becomePlainObject();
  }

  override extract(): Cursor {
    const fork = ValueCursor.at(this.value, this);
    fork.name = this.name;
    fork.valueStart = this.valueStart;
    this.skip();
    return fork;
  }

  /** A cursor at the start of `value`, which stands in for the one at `parent`. */
  static at(value: unknown, parent: Cursor): ValueCursor {
    const fork = new ValueCursor(parent.source as ValueSource, value);
    fork.inherit(parent, parent.path());
    fork.next();
    return fork;
  }

  override fail(code: ErrorCode, reason: Reason, path?: Path, cause?: unknown): KforError {
    // There is no token for `undefined`, such as a request's missing body.
    const isMissing = this.kind === Kind.Null && this.value === undefined;
    const [shown] = splitReason(reason);
    const isOfNull = isMissing && shown.includes("found null.");
    return super.fail(code, isOfNull ? shown.replace(/found null\..*/, "found nothing.") : reason, path, cause);
  }

  get #members(): Members {
    return this.#open[this.frame.depth] as Members;
  }

  #nextField(members: Members): unknown {
    if (members.names === undefined) this.#startFields(members);
    try {
      return members.next(this.source.options, this.untyped);
    } catch (thrown) {
      throw this.explain(thrown, this.nextPath(members.name));
    }
  }

  #startFields(members: Members): void {
    const { container } = members;
    if (container instanceof FormEntries) members.container = container.fields(members.plan);
    else if (!this.isApi && hasClassName(container)) members.names = Object.keys(container).slice(1);
    else if (this.className !== undefined) {
      throw this.fail("type-mismatch", `Expected an object with fields, found one of class ${this.className}.`);
    }
  }

  #begin(name: string | undefined, value: unknown): Kind {
    const container = this.#load(value);
    const { kind, limits } = this;
    this.name = name;
    if (name === ID_FIELD) this.valueStart = this.source.idOf(this.#members.container);
    if (kind === Kind.Object && this.frame.depth === 0 && !this.isNative)
      this.rootName = this.className ?? this.rootName;
    this.accept(kind);
    if (name !== undefined && name.length > limits.nameLength) throw this.#over("nameLength");
    if (kind === Kind.String && this.text.length > limits.stringLength) throw this.#over("stringLength");
    if (kind < Kind.Object) return kind;
    const { depth } = this.frame;
    this.#open[depth] ??= new Members();
    this.#members.open(container);
    if (depth % SUSPECT_DEPTH === 0) this.source.cycle ??= this.#findCycle();
    if (this.source.cycle) throw this.source.cycle;
    return kind;
  }

  #end({ parent, isObject }: Frame): Kind {
    this.kind = parent ? (isObject ? Kind.EndObject : Kind.EndCollection) : Kind.EndStream;
    this.name = undefined;
    this.isNative = false;
    if (parent) this.frame = parent;
    return this.kind;
  }

  /** Sets the token for `value`, and gives what holds its children. */
  #load(value: unknown): unknown {
    this.value = value;
    this.isNative = false;
    if (typeof value === "string") {
      this.kind = Kind.String;
      this.text = value;
    } else if (typeof value === "number") this.#loadNumber(value, Number.isNaN(value) ? "nan" : "");
    else if (typeof value === "boolean") {
      this.kind = Kind.Boolean;
      this.number = value ? 1 : 0;
    } else if (value === null || value === undefined) {
      this.kind = Kind.Null;
      this.isNative = value === undefined;
    } else if (typeof value === "bigint") {
      this.#loadNumber(Number.NaN, `${value}`);
      this.isNative = true;
    } else return this.#loadContainer(value);
    return undefined;
  }

  #loadNumber(value: number, spelling: string): void {
    this.kind = Kind.Number;
    this.number = value;
    this.text = spelling;
    this.to = spelling.length;
  }

  #loadContainer(value: object): unknown {
    const isForm = value instanceof FormEntries;
    const items = isForm ? value.items() : undefined;
    this.isNative = !isForm && isNative(value);
    this.className = undefined;
    const isBuiltIn = this.isNative && !modelOfInstance(Object(value));
    const isList = isBuiltIn ? isSet(value) || isMap(value) : !this.isNative && Array.isArray(value);
    this.kind = items || isList ? Kind.Collection : Kind.Object;
    if (this.kind === Kind.Collection) return items ?? value;
    if (!this.isApi && hasClassName(value)) {
      const number = wrappedNumber(value);
      if (number === undefined) this.className = value.$type;
      else this.#load(number);
    } else if (isBuiltIn && !/^(?:Object|Error)$/.test(tagOf(value))) {
      // A Date or a Promise has no fields. With its name it is refused, and not read as an empty object.
      this.className = tagOf(value);
    }
    return value;
  }

  #findCycle(): KforError | undefined {
    const containers = this.#open.slice(0, this.frame.depth + 1).map(({ container }) => container);
    const seen = new Set();
    const depth = containers.findIndex((container) => seen.has(container) || !seen.add(container));
    let { frame } = this;
    while (depth > 0 && frame.depth > depth) frame = frame.parent as Frame;
    return depth < 0 ? undefined : this.fail("cycle", "This value is inside itself.", this.path(frame));
  }

  #over(limit: keyof Limits): KforError {
    return this.fail("limit", limitReason(this.limits, limit));
  }
}

/** As in JSON, a first field `$type` names the class. */
function hasClassName(value: unknown): value is Properties & { $type: string } {
  const object = value as Properties;
  return Object.hasOwn(object, TYPE_FIELD) && typeof object.$type === "string" && Object.keys(object)[0] === TYPE_FIELD;
}

/** The number that JSON cannot spell, if `object` is its wrapper. */
function wrappedNumber(object: Properties): number | undefined {
  const isWrapper = object.$type === "js.Number" && Object.keys(object).length === 2;
  const text = isWrapper ? object.value : undefined;
  return typeof text === "string" && /^(?:NaN|-?Infinity|-0)$/.test(text) ? Number(text) : undefined;
}
