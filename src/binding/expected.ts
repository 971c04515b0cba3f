import { type Description, describeType } from "../model/types/description.js";
import { Form, membersOf, traitsOf } from "../model/types/traits.js";
import type { Reason } from "../text/error.js";
import type { Cursor } from "../tokens/reading/cursor.js";

/** What the kinds that are named after a JavaScript class are in data. */
const IN_DATA: Partial<Record<Description["~kfor"], string>> = {
  bigint: "an integer",
  date: "a date",
  bytes: "base64",
};

/** `type` in a message about the input at `cursor`. The other side of an API knows no classes, so it is told of data. */
export function expectedAt(cursor: Cursor, type: Description): string {
  return cursor.isApi ? [...new Set(labelsInData(type))].join(" or ") : traitsOf(type).label;
}

function labelsInData(type: Description): string[] {
  return membersOf([type]).flatMap(({ description: member, forms, label }) => {
    if ("converter" in member)
      return (
        member.labelInData ||
        (member.wrapper !== "js.Bytes" && member.label) ||
        labelsInData(describeType(member.converter.type))
      );
    if (forms === Form.Null) return "null";
    if (forms === Form.Every || forms < Form.Record) return IN_DATA[member["~kfor"]] ?? label;
    return forms & Form.Collection ? "an array" : "an object";
  });
}

/** The hint that names the declared type, where the reason does not. */
export function declaredAs({ isApi }: Cursor, label: string): Reason {
  return ["", isApi ? `It is declared as ${label}.` : ""];
}

/** How a message starts that speaks of the fields of the class `owner`. */
export function ownerAt({ isApi }: Cursor, owner: string): string {
  return isApi ? "The object" : owner;
}
