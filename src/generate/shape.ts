import type { Binding } from "../binding/binding.js";
import { plansOf } from "../binding/classes/plans.js";
import { bindingOf } from "../binding/compile.js";
import { type Field, Plan } from "../binding/objects/plan.js";
import { type ClassModel, modelOf } from "../model/class-model.js";
import type { Described } from "../model/description.js";
import { nameFields } from "../model/fields.js";
import type { Naming } from "../model/options.js";
import type { Literal } from "../model/plain-objects.js";
import type { StandardSchema, Type } from "../tokens/declared-type.js";
import type { Punctuation } from "../tokens/punctuation.js";
import { CLASS_OPTIONS, FIELD_OPTIONS, KINDS, setsOnly } from "./allowed.js";
import { Layout } from "./layout.js";
import { unitsOf } from "./units.js";

export enum Form {
  String,
  Number,
  Boolean,
  Date,
  Enum,
  Nullable,
  List,
  Object,
  /** `inner`, and then a schema that checks it. */
  Checked,
  /** A converter whose `inner` is a scalar. */
  Converted,
  Any,
  /** Anything else: the binding reads and writes it. */
  Handed,
}

/** A type, as far as generated code understands it. */
export interface Shape {
  readonly form: Form;
  /** Takes over a value that is not as expected. */
  readonly binding: Binding;
  readonly inner: Shape | undefined;
  readonly layout: Layout | undefined;
  /** The values of an enum, and how each is written. */
  readonly values: readonly Literal[];
  readonly spellings: readonly Uint16Array[];
  readonly schema: StandardSchema | undefined;
  /** The value is what the schema gives, and not what it took. */
  readonly takesOutput: boolean;
  readonly conversion: Described<"converter"> | undefined;
}

/** Gives every shape the same properties, which keeps the scanner quick. */
export function shape(form: Form, binding: Binding, parts: Partial<Shape> = {}): Shape {
  const { inner, layout, values = [], schema, takesOutput = false, conversion } = parts;
  const spellings = values.map((value) => unitsOf(JSON.stringify(value)));
  return { form, binding, inner, layout, values, spellings, schema, takesOutput, conversion };
}

const LEAVES = { string: Form.String, number: Form.Number, boolean: Form.Boolean, date: Form.Date, any: Form.Any };
/** A name is copied whole into the output's buffer. */
const LONGEST_NAME = 1000;

const isScalar = ({ form }: Shape): boolean => form <= Form.Enum;

const hasOneSpelling = (value: Literal): boolean =>
  typeof value !== "number" || (Number.isSafeInteger(value) && !Object.is(value, -0));

function hasUsualNames({ names }: Field): boolean {
  return names.every((name) => !name.startsWith("$") && name.length < LONGEST_NAME);
}

/** Works out the shapes of one root's types. */
export class Shapes {
  readonly #punctuation: Punctuation;
  readonly #naming: Naming | undefined;
  readonly #layouts = new Map<object, Layout | undefined>();
  /** The lists and the like that are being looked into, since one may hold itself. */
  #open: Binding[] = [];

  constructor(punctuation: Punctuation, naming: Naming | undefined) {
    this.#punctuation = punctuation;
    this.#naming = naming;
  }

  of(type: Type): Shape {
    const binding = bindingOf(type);
    const allowed = KINDS[binding.type["~kfor"]];
    if (!allowed || !setsOnly(binding.type, allowed) || this.#open.includes(binding))
      return shape(Form.Handed, binding);
    this.#open.push(binding);
    const found = this.#lookInto(binding);
    this.#open.pop();
    return found ?? shape(Form.Handed, binding);
  }

  #lookInto(binding: Binding): Shape | undefined {
    const { type } = binding;
    const around = (form: Form, inner: Shape, parts?: Partial<Shape>): Shape | undefined =>
      inner.form === Form.Handed ? undefined : shape(form, binding, { inner, ...parts });
    switch (type["~kfor"]) {
      case "string":
      case "number":
      case "boolean":
      case "date":
      case "any":
        return shape(LEAVES[type["~kfor"]], binding);
      case "enum":
        return type.values.every(hasOneSpelling) ? shape(Form.Enum, binding, { values: type.values }) : undefined;
      case "oneOf": {
        const only = type.members.length === 1 ? this.of(type.members[0] as Type) : undefined;
        return only?.form === Form.Enum ? { ...only, binding } : undefined;
      }
      case "nullable":
        return around(Form.Nullable, this.of(type.inner));
      case "list":
        return around(Form.List, this.of(type.inner));
      case "schema":
        return around(Form.Checked, this.of(type.input), { schema: type.schema, takesOutput: true });
      case "converter": {
        const inner = this.of(type.converter.type);
        return isScalar(inner) ? around(Form.Converted, inner, { conversion: type }) : undefined;
      }
      case "lenient": {
        const inner = this.of(type.inner);
        // Where a schema takes any value, the binding may recover from a fault after the user's code has run.
        return type.takesAnyValue && !isScalar(inner) ? undefined : { ...inner, binding };
      }
      case "class":
        return this.#ofClass(binding, type);
      case "object": {
        const makePlan = (): Plan =>
          new Plan(nameFields("", type.fields, undefined, false), bindingOf, {
            owner: "",
            rest: type.rest && bindingOf(type.rest),
          });
        return this.#ofObject(binding, type, makePlan);
      }
      default:
        return undefined;
    }
  }

  #ofClass(binding: Binding, type: Described<"class">): Shape | undefined {
    const model = modelOf(type.class);
    const isUsual =
      model.isConcrete &&
      !model.streamsItself &&
      model.name.text.length < LONGEST_NAME &&
      model.fields.every(({ options }) => setsOnly(options, FIELD_OPTIONS)) &&
      model.lineage.every((options) => setsOnly(options, CLASS_OPTIONS));
    if (!isUsual) return undefined;
    const plan = plansOf(model, type.fields, bindingOf).for({ naming: this.#naming, references: undefined });
    return this.#ofObject(binding, plan, () => plan, model);
  }

  #ofObject(binding: Binding, identity: object, makePlan: () => Plan, model?: ClassModel): Shape | undefined {
    if (!this.#layouts.has(identity)) {
      const plan = makePlan();
      const layout = plan.fields.every(hasUsualNames) ? new Layout(plan, model, this.#punctuation) : undefined;
      this.#layouts.set(identity, layout);
      const open = this.#open;
      // A layout ends any circle that goes through it.
      this.#open = [];
      layout?.fill(plan.fields.map((field) => this.#ofField(field)));
      this.#open = open;
    }
    const layout = this.#layouts.get(identity);
    return layout && shape(Form.Object, binding, { layout });
  }

  #ofField({ binding, options }: Field): Shape {
    const bare = this.of(binding.type);
    if (bare.form === Form.Handed) return shape(Form.Handed, binding);
    return options.validate ? shape(Form.Checked, binding, { inner: bare, schema: options.validate }) : bare;
  }
}
