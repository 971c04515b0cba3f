import type { Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import type { Rule } from "../options/types.js";
import { type Description, describeType } from "./description.js";

/** `type`, with a rule that its values must pass: `[checked(String, z.email())]`. */
export function checked<const T extends Type>(type: T, rule: Rule<Infer<T>>): TypeOf<Infer<T>> {
  return (() => withRules(describeType(type), [rule])) as never;
}

/** The rules that `checked` gave a type, the innermost first. Otherwise it is described as the type that it checks. */
export function rulesOf(type: Description): readonly Rule[] {
  return (type as { readonly rules?: readonly Rule[] }).rules ?? [];
}

/** `type`, with `rules` after its own. */
export function withRules(type: Description, rules: readonly Rule[]): Description {
  return rules.length > 0 ? ({ ...type, rules: [...rulesOf(type), ...rules] } as unknown as Description) : type;
}
