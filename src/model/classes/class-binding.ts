import type { Class } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import { type Binding, binding, describeValue, Form, wrongValue } from "../binding.js";
import { modelOf, modelOfInstance, notSerializable } from "./class-model.js";
import { type FieldTypes, plansOf } from "./class-plans.js";
import { construct, readInOrder, readInstance } from "./class-reader.js";
import { writeInstance } from "./class-writer.js";

/** Instances of `type` and of its serializable subclasses. With `alwaysNamed`, the class's name is always needed. */
export function classBinding(type: Class, types: FieldTypes | undefined, alwaysNamed: boolean): Binding {
  const model = modelOf(type);
  if (model.family().length === 0) throw notSerializable(type);
  const plans = plansOf(model, types);
  const { subclasses } = model.declaration;
  const { options, name: className } = model;
  const label = `an instance of ${className.text}`;
  const isNameNeeded = alwaysNamed && options.discriminator === undefined;
  const isSimple =
    model.isConcrete &&
    !model.streamsItself &&
    !model.hasHooks &&
    !options.create &&
    model.version === undefined &&
    options.discriminator === undefined;
  return binding({
    label,
    forms: Form.Instance,
    className: className.text,
    matches: (value) => value instanceof type,
    read(cursor, reading) {
      const isExact = cursor.className === undefined ? subclasses.length === 0 : cursor.className === className.text;
      const isOrdinary = cursor.markup === undefined || (!cursor.markup.nil && cursor.markup.typeName === undefined);
      if (!(isSimple && cursor.kind === Kind.Object && isExact && isOrdinary && reading.references === undefined)) {
        return readInstance(model, cursor, reading, types);
      }
      const plan = plans.for(reading);
      const instance = construct(model);
      readInOrder(model, plan, cursor, reading, instance);
      return instance;
    },
    write(value, name, writing) {
      if (!(value instanceof type)) throw wrongValue(value, label, name, writing);
      if (model.isConcrete && Object.getPrototypeOf(value) === type.prototype) {
        writeInstance(model, value, name, writing, isNameNeeded, plans);
        return;
      }
      const actual = modelOfInstance(value);
      if (!actual || model.findInFamily(actual.name.text) !== actual) {
        const reason = `Found ${describeValue(value)}, which could not be read back as that class. Give it @serializable, or call define.`;
        throw writing.out.failNext(name, "unserializable", reason);
      }
      writeInstance(actual, value, name, writing, !actual.sharesTagWith(model), plansOf(actual, types));
    },
  });
}
