import { modelOfInstance } from "../../model/classes/class-model.js";
import { isMap, isPlainObject, setKey } from "../../model/plain-objects.js";
import { KforError, quote, type Reason } from "../../text/error.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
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

function whyNotMerged(target: object): Reason {
  const model = modelOfInstance(target);
  const hint = "To replace it, read the input without the option `into`.";
  if (model?.streamsItself) return [`A ${model.name.text} reads itself, so it cannot be patched.`, hint];
  const tag = model?.options.discriminator;
  return [
    `A patch cannot change the ${tag === undefined ? "class" : quote(tag)} of this ${model?.name.text ?? "object"}.`,
    hint,
  ];
}

function replaceContents(target: object, merged: unknown): void {
  if (isMap(target) && isMap(merged)) {
    target.clear();
    for (const [key, value] of merged) target.set(key, value);
  } else if (isPlainObject(target) && isPlainObject(merged)) {
    for (const key of Object.keys(target)) if (!Object.hasOwn(merged, key)) delete target[key];
    for (const [key, value] of Object.entries(merged)) setKey(target, key, value);
  } else {
    throw new KforError("class-mismatch", whyNotMerged(target));
  }
}
