// A type is printed twice: as the expression that declares it to kfor, and as a TypeScript type.
import type { ScalarKind, Shape } from "../model.js";
import { declaredChoice, typeOfChoice } from "./choices.js";
import { array, call, fits, flat, type Text } from "./layout.js";
import { ruleOf } from "./rules.js";
import type { Scope } from "./scope.js";

const SCALARS: Readonly<Record<ScalarKind, readonly [declared: string, type: string, isOurs?: true]>> = {
  string: ["String", "string"],
  number: ["Number", "number"],
  boolean: ["Boolean", "boolean"],
  bigint: ["BigInt", "bigint"],
  date: ["Date", "Date"],
  bytes: ["Uint8Array", "Uint8Array"],
  numberText: ["NumberText", "string", true],
  any: ["Any", "unknown", true],
};

/** The rule for the facets of `shape` itself. */
export function ownRule(shape: Shape, scope: Scope): Text | undefined {
  return zodRule(shape, scope) ?? otherRule(shape, scope);
}

const zodRule = (shape: Shape, scope: Scope): Text | undefined => ruleOf(shape, scope, () => typeOf(shape, scope));

function otherRule({ facets }: Shape, scope: Scope): Text | undefined {
  return scope.hasRules && facets?.rule ? scope.code(facets.rule) : undefined;
}

/** The expression that declares `shape`. */
export function declared(shape: Shape, scope: Scope): Text {
  const bare = unchecked(shape, scope);
  const rule = ownRule(shape, scope);
  return rule ? call(scope.use("checked"), bare, rule) : bare;
}

/** The same without its own rule. */
export function unchecked(shape: Shape, scope: Scope): Text {
  const bare = withoutRules(shape, scope);
  const second = otherRule(shape, scope);
  return second && zodRule(shape, scope) ? call(scope.use("checked"), bare, second) : bare;
}

function withoutRules(shape: Shape, scope: Scope): Text {
  const each = (shapes: readonly Shape[]): Text[] => shapes.map((member) => declared(member, scope));
  switch (shape.kind) {
    case "enum":
      return call(scope.use("enumOf"), scope.value(shape.values));
    case "list":
      return shape.separator
        ? call(scope.use("delimited"), declared(shape.inner, scope), scope.value(shape.separator))
        : array(each([shape.inner]));
    case "record":
      return call(scope.use("recordOf"), declared(shape.inner, scope));
    case "nullable":
      return call(scope.use("nullable"), declared(shape.inner, scope));
    case "tuple":
      return call(scope.use("tupleOf"), ...each(shape.members));
    case "union":
      return call(scope.use(shape.by ?? "oneOf"), ...each(shape.members));
    case "named":
      return scope.reference(shape.definition);
    case "choice":
      return declaredChoice(shape, scope, (inner) => declared(inner, scope));
    case "code":
      return scope.code(shape.declared);
    default: {
      if (shape.kind === "bigint" && shape.isNumeric) return scope.use("NumericBigInt");
      const [name, , isOurs] = SCALARS[shape.kind];
      return isOurs ? scope.use(name) : name;
    }
  }
}

/** The members of the TypeScript union for `shape`. */
function alternatives(shape: Shape, scope: Scope, isInAlias: boolean): string[] {
  const inner = (part: Shape): string[] => alternatives(part, scope, isInAlias);
  switch (shape.kind) {
    case "enum":
      return shape.values.length > 0 ? shape.values.map((value) => flat(scope.value(value))) : ["never"];
    case "list": {
      const items = inner(shape.inner);
      const item = items.join(" | ");
      return [items.length > 1 || (shape.inner.kind === "code" && item.includes(" ")) ? `(${item})[]` : `${item}[]`];
    }
    case "record": {
      const value = inner(shape.inner).join(" | ");
      // An alias cannot hold itself through `Record`.
      return [isInAlias ? `{ [key: string]: ${value} }` : `Record<string, ${value}>`];
    }
    case "nullable":
      return [...new Set([...inner(shape.inner), "null"])];
    case "tuple":
      return [`[${shape.members.map((member) => inner(member).join(" | ")).join(", ")}]`];
    case "union":
      return [...new Set(shape.members.flatMap(inner))];
    case "named":
      return [scope.nameOf(shape.definition)];
    case "choice":
      return [typeOfChoice(shape, scope, (each) => typeOf(each, scope))];
    case "code":
      return [scope.code(shape.type, true)];
    default:
      return [SCALARS[shape.kind][1]];
  }
}

/** The TypeScript type of the values of `shape`. */
export function typeOf(shape: Shape, scope: Scope): string {
  return alternatives(shape, scope, false).join(" | ");
}

/** `head`, and then that type; a long union has a line for each member. */
export function withType(head: string, shape: Shape, scope: Scope, indent: string, isInAlias = false): string {
  const members = alternatives(shape, scope, isInAlias);
  const line = `${indent}${head} ${members.join(" | ")}`;
  if (members.length === 1 || fits(`${line};`)) return line;
  return indent + head + members.map((member) => `\n${indent}  | ${member}`).join("");
}
