import { modelOfInstance } from "../../model/classes/class-model.js";
import { canHoldSecret } from "../../model/classes/secrets.js";
import { isMap, isPlainObject, isSet, setKey } from "../../model/plain-objects.js";
import { KforError, quote, type Reason } from "../../text/error.js";
import type { Class } from "../../tokens/declared-type.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import type { Bind, Binding } from "../binding.js";
import { bindingOf } from "../compile.js";
import { handOnKept } from "../kept.js";
import type { Reading } from "../reading.js";
import type { WriteReferences } from "../references/writer.js";
import { Writing } from "../writing.js";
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
      const { hidesInput } = cursor;
      // Where no type is declared, only the target shows which classes the input has.
      cursor.hidesInput = () => hidesInput() || canHoldSecret(classesIn(target));
      if (reading.references) numberObjects(root, target, cursor, reading);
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

/** The classes of the instances in `target`, at any depth. */
function classesIn(target: object): Set<Class | undefined> {
  const objects = new Set([target]);
  for (const object of objects) {
    for (const part of isMap(object) || isSet(object)
      ? object.values()
      : ArrayBuffer.isView(object)
        ? []
        : Object.values(object)) {
      if (typeof part === "object" && part !== null) objects.add(part);
    }
  }
  return new Set(Array.from(objects, (object) => modelOfInstance(object)?.type));
}

/** Lets a `$ref` in the input name an object by the `$id` that it has in the target's JSON. */
function numberObjects(
  { type }: Binding,
  target: object,
  cursor: Cursor,
  { settings, options, references }: Reading,
): void {
  const snapshot = { ...settings, converters: options.converters, partial: true, observer: { isSnapshot: true } };
  const writing = new Writing(new Emitter(new TapeWriter(0, cursor.limits), {}), snapshot, undefined);
  try {
    bindingOf(type).write(target, undefined, writing);
  } catch {
    // A target that cannot be written has no JSON, and so no ids.
    return;
  }
  for (const [object, id] of (writing.references as WriteReferences).ids) references?.existing.set(`${id}`, object);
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
    handOnKept(merged, target);
  } else {
    throw new KforError("class-mismatch", whyNotMerged(target));
  }
}
