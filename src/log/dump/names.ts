import { TYPE_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { isWrapperName } from "../../tokens/writing/bare-writer.js";
import { clip } from "../escapes.js";

/** Well within what a reader takes, however a format escapes it. */
const LONGEST_NAME = 1000;

/** The name to write for a user's key. A `$type` gains a `$`, or a reader would take it for a second class name. */
export function fieldNameOf(key: string): Name {
  return nameOf(key === TYPE_FIELD ? `$${key}` : clip(key, LONGEST_NAME));
}

/** The name to write for a user's class. A `js.Date` or the like gains a `$`, or a reader would try to build one. */
export function classNameOf(name: string): Name | undefined {
  if (name === "") return undefined;
  return nameOf(isWrapperName(name) ? `$${name}` : clip(name, LONGEST_NAME));
}
