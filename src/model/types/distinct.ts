import { KforError } from "../../text/error.js";
import { type ClassModel, modelOf } from "../classes/class-model.js";
import type { Described } from "./description.js";
import { Form, membersOf } from "./traits.js";

function indistinct(hint: string): KforError {
  return new KforError("model", `The members of this oneOf cannot be told apart. ${hint}`);
}

/** Refuses a union whose members a reader could not tell apart. */
export function checkDistinct(union: Described<"oneOf">): void {
  const members = membersOf(union.members);
  let taken = 0;
  const seen = new Set<string | ClassModel | undefined>();
  const literals = members.filter(({ description }) => description["~kfor"] === "enum");
  for (const { description, forms, label, wrapper, isWrapped } of members) {
    const kind = description["~kfor"];
    if (kind === "any" || kind === "schema") throw indistinct("Use Any, or the schema's own union, alone.");
    if (kind === "converter" && !description.converter.is) throw indistinct("Give the converter an `is` function.");
    if (kind === "converter" && forms & Form.Instance) throw indistinct("Convert the whole union instead.");
    const rivals =
      kind === "converter" || kind === "numberText" ? literals.reduce((all, other) => all | other.forms, taken) : taken;
    const clashes = isWrapped ? seen.has(wrapper) : kind !== "enum" && forms & ~Form.Instance & rivals;
    if (clashes) throw indistinct(`Two are written like ${label}. For lists, write [oneOf(A, B)].`);
    if (isWrapped) seen.add(wrapper);
    else if (kind !== "enum") taken |= forms;
    if (kind !== "class") continue;
    const model = modelOf(description.class);
    if (model.streamsItself && model.declaration.name === undefined) {
      throw indistinct(`Give ${model.name.text} its name in files, with @serializable or define.`);
    }
    if (seen.has(model)) throw indistinct(`${model.name.text} comes twice. Put the choice in its fields.`);
    seen.add(model);
  }
}
