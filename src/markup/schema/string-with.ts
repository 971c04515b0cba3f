import { type Binding, binding } from "../../binding/binding.js";
import { stringBinding } from "../../binding/kinds/scalars.js";
import type { TypeOf } from "../../tokens/declared-type.js";

/** `String`, with its `own` way to read or to write. */
export function stringWith(own: Partial<Pick<Binding, "read" | "write">>): TypeOf<string> {
  return { "~kfor": "string", binding: binding(stringBinding.type, { ...stringBinding, ...own }) } as TypeOf<string>;
}
