import type { Binding } from "../../../binding/binding.js";
import { bindingOf } from "../../../binding/compile.js";
import type { Plan } from "../../../binding/objects/plan.js";
import { migrate, unstatedVersion } from "../../../binding/versions/migration.js";
import type { ClassModel } from "../../../model/classes/class-model.js";
import { DEFAULT_LIMITS } from "../../bounds.js";
import type { FastPath } from "../../plain/code.js";
import { ReadCode } from "../../plain/read-code.js";
import { type Convert, DEEPEST, type Delegate, isFlatPlan, isPolluted } from "../../plain/usual.js";
import { BAIL_OUT } from "../lexer.js";
import type { FallbackReader } from "../reading/try-read.js";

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

/** Whether `value` reads from text as it does from memory, and nests no deeper than `room`. */
function isData(value: unknown, room: number): boolean {
  if (typeof value === "number") return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  if (value === null) return true;
  if (room <= 0) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) {
    for (const key in value) {
      const field = value[key as keyof object];
      if (field !== undefined && !isData(field, room - 1)) return false;
    }
    return true;
  }
  if (prototype === Date.prototype) return !Number.isNaN((value as Date).getTime());
  if (prototype !== Array.prototype) return false;
  for (const item of value as unknown[]) if (!isData(item, room - 1)) return false;
  return true;
}

const bailOut = (): never => {
  throw BAIL_OUT;
};

/** Reads the objects of a class that the scanner passed over. One with old data is migrated as plain values. */
export class Migrator {
  readonly #binding: Binding;
  readonly #plan: Plan;
  readonly #isFlat: boolean;
  /** Most programs meet no old data, so this waits until there is some. */
  #code: Convert<{ readonly delegate: Delegate }> | undefined = undefined;

  constructor(binding: Binding, plan: Plan) {
    this.#binding = binding;
    this.#plan = plan;
    this.#isFlat = isFlatPlan(plan, DEFAULT_LIMITS);
  }

  read(index: number, depth: number, fallback: FallbackReader): unknown {
    const model = this.#plan.model as ClassModel;
    const current = model.version as number;
    const { settings, options } = fallback.reading;
    const canTry = this.#isFlat && !settings.api && !settings.references && !options.converters && !isPolluted();
    const old = canTry ? fallback.scanner.oldData.read(index, depth, current, fallback) : undefined;
    const { version = unstatedVersion(model, settings), className = model.name.text } = old ?? {};
    const isOlder = Number.isInteger(version) && (version as number) >= 1 && (version as number) < current;
    if (!old || !isOlder || className !== model.name.text) return fallback.read(this.#binding, index, depth);
    const data = migrate(model, version as number, old.data, bailOut);
    this.#code ??= new MigratedCode(bindingOf, settings, DEFAULT_LIMITS).compileFields(this.#plan, model);
    const delegate: Delegate = (binding, part) => fallback.readMigrated(binding, part, depth);
    const room = Math.min(fallback.scanner.deepest - depth, DEEPEST);
    const instance = isData(data, room) ? this.#code(data, 1, { delegate }) : undefined;
    if (instance) return instance;
    fallback.reading.migrated = data;
    return fallback.read(this.#binding, index, depth);
  }
}
