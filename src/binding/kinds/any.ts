import { modelOfInstance } from "../../model/classes/class-model.js";
import { Any, mapOf, setOf } from "../../model/types/constructors.js";
import type { Described } from "../../model/types/description.js";
import { type Bind, type Binding, binding } from "../binding.js";
import { plansOf } from "../classes/plans.js";
import { writeInstance } from "../classes/writer.js";
import { anyReader } from "./any-reader.js";
import { anyWriter } from "./any-writer.js";

/** A value that nothing declares, so that it describes itself. */
export function anyBinding(type: Described<"any">, bind: Bind): Binding {
  const any = bind(Any);
  if (type === Any) {
    // Values of these types are written in a wrapper where nothing declares them.
    const wrapped = [Date, Uint8Array, BigInt, setOf(Any), mapOf(Any, Any)].map(bind);
    return binding(type, { matches: () => true, read: anyReader(wrapped, bind), write: anyWriter(wrapped, bind) });
  }
  if (!type.isKnown) return any;
  return binding(type, {
    ...any,
    write(value, name, writing) {
      const model = typeof value === "object" && value !== null ? modelOfInstance(value) : undefined;
      if (model) writeInstance(plansOf(model, undefined, bind), value as object, name, writing, model.needsName);
      else any.write(value, name, writing);
    },
  });
}
