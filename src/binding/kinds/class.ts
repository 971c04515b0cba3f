import { modelOf, modelOfInstance } from "../../model/classes/class-model.js";
import type { Described } from "../../model/types/description.js";
import { traitsOf } from "../../model/types/traits.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { type Bind, type Binding, binding, describeValue, wrongValue } from "../binding.js";
import { classToWrite } from "../classes/api.js";
import { construct } from "../classes/building.js";
import { plansOf } from "../classes/plans.js";
import { readInstance } from "../classes/reader.js";
import { writeInstance } from "../classes/writer.js";
import { keepWith } from "../kept.js";
import { readFields } from "../objects/field-reader.js";

/** Instances of a class and of its serializable subclasses. A member of a union always needs its name. */
export function classBinding(description: Described<"class">, bind: Bind): Binding {
  const type = description.class;
  const { prototype } = type;
  const model = modelOf(type);
  const plans = plansOf(model, description.fields, bind);
  const { subclasses } = model.declaration;
  const { label, className } = traitsOf(description);
  const models = [model];
  const isNameNeeded = description.isMember === true && !model.sharesTagWith(model);
  const isSimple =
    model.isConcrete &&
    !model.streamsItself &&
    !model.hasHooks &&
    model.rules.length === 0 &&
    !model.options.create &&
    model.version === undefined &&
    !model.options.fallback &&
    !model.sharesTagWith(model);
  return binding(description, {
    matches: (value) => value instanceof type,
    read(cursor, reading) {
      if (!isSimple || !isObject(cursor) || reading.references) return readInstance(plans, cursor, reading);
      const named = reading.fitter ? reading.fitter.classNameOf(cursor, models) : cursor.className;
      if (named === undefined ? subclasses.length > 0 : named !== className)
        return readInstance(plans, cursor, reading);
      const plan = plans.for(reading);
      if (!plan.isFlat) return readInstance(plans, cursor, reading);
      const instance = construct(model);
      const kept = (reading.fitter?.readFields ?? readFields)(plan, cursor, reading, instance);
      if (kept) keepWith(instance, kept, model);
      return instance;
    },
    write(value, name, writing) {
      if (writing.out.isApi)
        return writeInstance(
          plans.of(classToWrite(model, value, name, writing)),
          value as object,
          name,
          writing,
          false,
        );
      if (model.isConcrete && value && Object.getPrototypeOf(value) === prototype) {
        return writeInstance(plans, value, name, writing, isNameNeeded);
      }
      if (!(value instanceof type)) throw wrongValue(value, label, name, writing);
      const actual = modelOfInstance(value);
      if (!actual || model.findInFamily(actual.name.text) !== actual) {
        const reason = `Found ${describeValue(value)}, which could not be read back as that class.`;
        const hint = "Declare it with a converter, or else with @serializable or define.";
        throw writing.out.failNext(name, "unserializable", [reason, hint]);
      }
      writeInstance(plans.of(actual), value, name, writing, !actual.sharesTagWith(model));
    },
  });
}
