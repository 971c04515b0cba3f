import { isMap, isPlainObject, setKey } from "../../model/plain-objects.js";
import { KforError } from "../../text/error.js";
import { mismatch } from "../../tokens/scalars.js";
import { isObject } from "../../tokens/token-data.js";
import type { Bind, Binding } from "../binding.js";
import { Patch } from "./patch.js";

/** `root`, merged into `target`. `check` adds what the call validates. If anything is refused, all is undone. */
export function intoBinding(root: Binding, target: object, bind: Bind, check: (merged: Binding) => Binding): Binding {
  if (Object(target) !== target || Array.isArray(target) || !root.matches(target)) {
    throw new KforError("misuse", "The option `into` takes an object of the type that is read, and no array.");
  }
  return {
    ...root,
    read(cursor, reading) {
      if (!isObject(cursor)) throw mismatch(cursor, "an object");
      const patch = new Patch(target, bind);
      try {
        const merged = check(patch.over(root, target)).read(cursor, reading);
        // Whatever follows the root must be refused before the target is left changed.
        cursor.next();
        if (merged !== target) replaceContents(target, merged);
        return target;
      } catch (thrown) {
        for (const undo of patch.undos.reverse()) undo();
        throw thrown;
      }
    },
  };
}

function replaceContents(target: object, merged: unknown): void {
  if (isMap(target) && isMap(merged)) {
    target.clear();
    for (const [key, value] of merged) target.set(key, value);
  } else if (isPlainObject(target) && isPlainObject(merged)) {
    for (const key of Object.keys(target)) if (!Object.hasOwn(merged, key)) delete target[key];
    for (const [key, value] of Object.entries(merged)) setKey(target, key, value);
  } else {
    const reason = "This input would replace the target: it names another class, or the class has no declared fields.";
    throw new KforError("class-mismatch", reason);
  }
}
