import type { Binding } from "../../binding/binding.js";
import type { Literal } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import type { Layout } from "./object-keys.js";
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
  /** One of `cases`, which a class name or the field `tagKey` tells apart. The last takes what no other does. */
  Union,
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
  /** The values of an enum, or the tags of a union's cases; and how each is written. */
  readonly values: readonly Literal[];
  readonly spellings: readonly Uint16Array[];
  readonly cases: readonly Shape[];
  readonly tagKey: Uint16Array | undefined;
  readonly schema: StandardSchema | undefined;
  /** The value is what the schema gives, and not what it took. */
  readonly takesOutput: boolean;
  readonly conversion: Described<"converter"> | undefined;
}

/** Gives every shape the same properties, which keeps the scanner quick. */
export function shape(form: Form, binding: Binding, parts: Partial<Shape> = {}): Shape {
  const { inner, layout, values = [], cases = [], tagKey, schema, takesOutput = false, conversion } = parts;
  const spellings = values.map((value) => unitsOf(JSON.stringify(value)));
  return { form, binding, inner, layout, values, spellings, cases, tagKey, schema, takesOutput, conversion };
}
