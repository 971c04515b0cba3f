// Rules on which fields an instance has.
import { Code, type Field, type Test } from "../model.js";
import { quoted } from "../printer/layout.js";
import { neededKeys } from "./choices.js";
import { keysIn, type Layout } from "./layout.js";
import type { Node } from "./node.js";
import type { Place, Report } from "./report.js";
import { lengthsOf } from "./scalars.js";

type Parts = Code["parts"];

const joined = (items: readonly Parts[], separator: string): Parts =>
  items.flatMap((item, at) => (at === 0 ? item : [separator, ...item]));

const test = (message: string, ...body: Parts): Test => ({ accepts: new Code("(value) => ", ...body), message });

/** The rules of a class whose `fields` include those that it inherits. It also inherits the rules of the parts in `except`. */
export function classTests(
  layout: Layout,
  fields: readonly Field[],
  except: readonly Node[],
  place: Place,
  report: Report,
): Test[] {
  const { schemas } = layout;
  const byKey = new Map(fields.map((field) => [field.key, field]));
  const rest = byKey.get(undefined);
  const has = (key: string): Parts => {
    const field = byKey.get(key);
    if (field) return ["value.", { kind: "property", field }, " !== undefined"];
    return rest ? ["value.", { kind: "property", field: rest }, `?.[${quoted(key)}] !== undefined`] : ["false"];
  };
  const hasAll = (keys: readonly string[]): Parts => joined(keys.map(has), " && ");
  const isOwn = ({ parent }: Node): boolean => !except.includes(parent as Node);
  const tests: Test[] = [];
  for (const choice of schemas.choices.filter(isOwn)) {
    const branches = neededKeys(choice, layout);
    const names = branches?.map((keys) => keys.map(quoted).join(" with ")).join(", ");
    if (!branches) report.unchecked(choice, place);
    else if (choice.key === "anyOf")
      tests.push(test(`Expected one of ${names}`, ...joined(branches.map(hasAll), " || ")));
    else
      tests.push(
        test(
          `Expected exactly one of ${names}`,
          "[",
          ...joined(branches.map(hasAll), ", "),
          "].filter(Boolean).length === 1",
        ),
      );
  }
  for (const keyword of schemas.all("dependencies", "dependentRequired").filter(isOwn)) {
    for (const entry of keyword.children()) {
      const keys = keysIn(entry);
      if (!Array.isArray(entry.value)) report.unchecked(keyword, place, "only its lists of keys are");
      if (keys.length === 0) continue;
      const message = `Expected ${keys.map(quoted).join(" and ")} with ${quoted(entry.key)}`;
      tests.push(test(message, "!(", ...has(entry.key), ") || ", ...hasAll(keys)));
    }
  }
  if (schemas.all("minProperties", "maxProperties").some(isOwn)) {
    const { minLength, maxLength } = lengthsOf(schemas, "Properties");
    const own: Parts = rest ? ["{ ...value, ", { kind: "property", field: rest }, ": undefined }"] : ["value"];
    const others: Parts = rest ? [" + Object.keys(value.", { kind: "property", field: rest }, " ?? {}).length"] : [];
    const count: Parts = ["Object.values(", ...own, ").filter((each) => each !== undefined).length", ...others];
    if (minLength) tests.push(test(`Expected ${minLength} or more keys`, ...count, ` >= ${minLength}`));
    if (maxLength !== undefined) tests.push(test(`Expected ${maxLength} or fewer keys`, ...count, ` <= ${maxLength}`));
  }
  return tests;
}
