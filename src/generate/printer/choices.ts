// A `choiceOf`, as the expression that declares it and as a TypeScript type.
import type { ChoiceShape, Shape } from "../model.js";
import { call, comments, keyOf, object, type Text } from "./layout.js";
import type { Scope } from "./scope.js";

/** `declare` prints the type of one alternative. */
export function declaredChoice(
  { alternatives, options }: ChoiceShape,
  scope: Scope,
  declare: (shape: Shape) => Text,
): Text {
  const entries = alternatives.map(({ property, shape, options: own }): Text => {
    const rest = scope.entries(own);
    return [`${keyOf(property)}: `, rest.length > 0 ? object([["type: ", declare(shape)], ...rest]) : declare(shape)];
  });
  return call(scope.use("choiceOf"), object(entries), object(scope.entries(options)));
}

/** `typeOf` prints the type of one alternative. */
export function typeOfChoice({ alternatives }: ChoiceShape, scope: Scope, typeOf: (shape: Shape) => string): string {
  const members = alternatives.map(
    (each) => `${comments(each, "  ")}  ${keyOf(each.property)}: ${typeOf(each.shape)};\n`,
  );
  return `${scope.use("Choice", true)}<{\n${members.join("")}}>`;
}
