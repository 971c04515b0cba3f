import type { Binding } from "../../binding/binding.js";
import type { Rule } from "../../model/options/types.js";
import type { Literal } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import { unitsOf } from "../../text/units.js";
import type { Keys } from "./keys.js";
import type { ObjectKeys } from "./object-keys.js";

export enum NodeKind {
  String,
  Number,
  Boolean,
  Date,
  BigInt,
  NumberText,
  Enum,
  Nullable,
  List,
  Record,
  Object,
  /** An object that only `path` makes, whose fields belong to the instance around it. */
  Nested,
  /** One of `cases`, which a class name or the field `tagKey` tells apart. The last takes what no other does. */
  Union,
  /** `inner`, and then a schema that checks it. */
  Checked,
  /** A converter whose `inner` is a scalar. */
  Converted,
  Any,
  /** Anything else: the binding reads and writes it. */
  Delegated,
}

/** A type, as far as generated code understands it. */
export interface TypeNode {
  readonly kind: NodeKind;
  /** Takes over a value that is not as expected. */
  readonly binding: Binding;
  readonly inner: TypeNode | undefined;
  readonly objectKeys: ObjectKeys | undefined;
  /** The keys that a record has had. */
  readonly keys: Keys | undefined;
  /** The values of an enum, or the tags of a union's cases; and how each is written. */
  readonly values: readonly Literal[];
  readonly spellings: readonly Uint16Array[];
  readonly cases: readonly TypeNode[];
  readonly tagKey: Uint16Array | undefined;
  readonly schema: Rule | undefined;
  /** The value is what the schema gives, and not what it took. */
  readonly takesOutput: boolean;
  readonly conversion: Described<"converter"> | undefined;
}

/** Gives every node the same properties, which keeps the scanner quick. */
export function typeNode(kind: NodeKind, binding: Binding, parts: Partial<TypeNode> = {}): TypeNode {
  const { inner, objectKeys, keys, values = [], cases = [], tagKey, schema, takesOutput = false, conversion } = parts;
  const spellings = values.map((value) => unitsOf(JSON.stringify(value)));
  return { kind, binding, inner, objectKeys, keys, values, spellings, cases, tagKey, schema, takesOutput, conversion };
}
