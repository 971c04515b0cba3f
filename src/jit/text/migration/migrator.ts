import type { Binding } from "../../../binding/binding.js";
import { bindingOf } from "../../../binding/compile.js";
import type { Plan } from "../../../binding/objects/plan.js";
import { migrate, unstatedVersion } from "../../../binding/versions/migration.js";
import type { ClassModel } from "../../../model/classes/class-model.js";
import type { Settings } from "../../../model/classes/settings.js";
import type { Described } from "../../../model/types/description.js";
import { DEFAULT_LIMITS } from "../../bounds.js";
import type { FastPath } from "../../plain/code.js";
import { ReadCode } from "../../plain/read-code.js";
import { type Convert, type Delegate, isFlatPlan, isPolluted, usualKind, versionedPlan } from "../../plain/usual.js";
import { BAIL_OUT } from "../lexer.js";
import type { FallbackReader } from "../reading/try-read.js";
import type { OldData } from "./old-data.js";
import { isData, oldDataOf } from "./values.js";

/** The code of `fromPlain`, for what a migration gave. */
class MigratedCode extends ReadCode {
  /** Gives `undefined`, before any of the user's code has run, for an object that the binding must read. */
  compileFields(plan: Plan, model: ClassModel): Convert<{ readonly delegate: Delegate }> {
    const body = ["let value;", ...this.instance(plan, model, "return;", true)];
    return this.program.compile("source, depth, context", body.join("\n"));
  }

  /** Reading text gives a Date of its own, where `fromPlain` passes one on. */
  protected override leaf(kind: string): FastPath | undefined {
    const path = super.leaf(kind);
    return path && ['typeof value === "string"', path[1]];
  }
}

/** Old data is copied for each migration around it. Deeper data is left to the binding, whose work stays linear. */
const DEEPEST_DATA = 12;

const bailOut = (): never => {
  throw BAIL_OUT;
};

/** Reads the objects of a class that the scanner passed over. One with old data is migrated as plain values. */
export class Migrator {
  readonly #binding: Binding;
  readonly #plan: Plan;
  readonly #model: ClassModel;
  readonly #isFlat: boolean;
  /** Most programs meet no old data, so this waits until there is some. */
  #code: Convert<{ readonly delegate: Delegate }> | undefined = undefined;
  /** For the classes inside this one that have old data too. */
  readonly #inner = new Map<Binding, Migrator | undefined>();

  constructor(binding: Binding, plan: Plan) {
    this.#binding = binding;
    this.#plan = plan;
    this.#model = plan.model as ClassModel;
    this.#isFlat = isFlatPlan(plan, DEFAULT_LIMITS);
  }

  read(index: number, depth: number, fallback: FallbackReader): unknown {
    const { settings, options } = fallback.reading;
    const canTry = this.#isFlat && !settings.api && !settings.references && !options.converters && !isPolluted();
    const old = canTry
      ? fallback.scanner.oldData.read(index, depth, this.#model.version as number, fallback)
      : undefined;
    return this.#migrated(old, depth, fallback) ?? fallback.read(this.#binding, index, depth);
  }

  /** The instance. Without one, the binding must read the object, and is left what any migration gave. */
  #migrated(old: OldData | undefined, depth: number, fallback: FallbackReader): unknown {
    const model = this.#model;
    const { settings } = fallback.reading;
    const { version = unstatedVersion(model, settings), className = model.name.text } = old ?? {};
    const isOlder =
      Number.isInteger(version) && (version as number) >= 1 && (version as number) < (model.version as number);
    if (!old || !isOlder || className !== model.name.text) return undefined;
    const data = migrate(model, version as number, old.data, bailOut);
    this.#code ??= new MigratedCode(bindingOf, settings, DEFAULT_LIMITS).compileFields(this.#plan, model);
    const delegate: Delegate = (binding, part, inner) => {
      const migrator = this.#migratorOf(binding, settings);
      const isAlone = migrator && migrator.#model.declaration.subclasses.length === 0;
      const instance = isAlone ? migrator.#migrated(oldDataOf(part), depth + inner, fallback) : undefined;
      return instance ?? fallback.readMigrated(binding, part, depth);
    };
    const room = Math.min(fallback.scanner.deepest - depth, DEEPEST_DATA);
    const instance = isData(data, room) ? this.#code(data, 1, { delegate }) : undefined;
    if (!instance) fallback.reading.migrated = data;
    return instance;
  }

  #migratorOf(binding: Binding, settings: Settings): Migrator | undefined {
    if (!this.#inner.has(binding)) {
      // A field's rule wraps the binding of its type.
      const isBare = binding === bindingOf(binding.type);
      const type = isBare && usualKind(binding) === "class" ? (binding.type as Described<"class">) : undefined;
      const plan = type && versionedPlan(type, settings, bindingOf, DEFAULT_LIMITS);
      this.#inner.set(binding, plan?.model?.version ? new Migrator(binding, plan) : undefined);
    }
    return this.#inner.get(binding);
  }
}
