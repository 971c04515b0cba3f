import { isPlainObject, setKey } from "../../model/plain-objects.js";
import { Any } from "../../model/types/constructors.js";
import { detach } from "../../text/strings.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { toScalar } from "../../tokens/reading/scalars.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Bind, type Binding, repeatedField } from "../binding.js";
import { plansOf } from "../classes/plans.js";
import { readInstance } from "../classes/reader.js";
import type { Reading } from "../reading.js";
import { converterNamed, unwrap } from "./any-wrappers.js";
import { readItems } from "./list.js";
import { readOnlyField } from "./wrappers.js";

/** Reads a value that nothing declares. */
export function anyReader(wrapped: readonly Binding[], bind: Bind): Binding["read"] {
  const any = bind(Any);
  const wrappers = new Map(wrapped.map((type) => [type.wrapper, type])).set("js.Number", bind(Number));

  function readObject(cursor: Cursor, reading: Reading): unknown {
    const className = cursor.isApi ? undefined : cursor.className;
    const wrapper = className === undefined ? undefined : wrappers.get(className);
    if (wrapper) return wrapper.read(cursor, reading);
    const converter = converterNamed(reading.options, className);
    if (converter) return readOnlyField(cursor, "value", () => bind(converter).read(cursor, reading));
    const model =
      reading.listedClass(className) ??
      (isNull(cursor) ? undefined : reading.listedClass(reading.fitter?.classNameOf(cursor, [])));
    if (model) return readInstance(plansOf(model, undefined, bind), cursor, reading);
    const identity = reading.references?.identify(cursor, "any object", () => true, { binding: any });
    if (identity?.target) return identity.target;
    const object: Record<string, unknown> = isPlainObject(identity?.blank) ? identity.blank : {};
    identity?.register?.(object);
    if (className !== undefined) object.$type = detach(className);
    let value: unknown = object;
    if (reading.fitter && cursor.untyped) value = reading.fitter.readUndeclared(cursor, reading, object, any);
    else while (cursor.next() !== Kind.EndObject) readUndeclaredField(cursor, reading, object, any);
    // A wrapper has no `$id`.
    const mayBeWrapper = className?.startsWith("js.") && value === object && !identity?.register;
    return mayBeWrapper ? unwrap(object, reading.options.classes) : value;
  }

  return (cursor, reading) => {
    const { kind } = cursor;
    if (kind === Kind.Object) return readObject(cursor, reading);
    if (kind === Kind.Collection) return readItems(cursor, reading, any);
    if (kind < Kind.String) return toScalar(cursor);
    return cursor.untyped ? reading.inference.valueOf(detach(cursor.text)) : detach(cursor.text);
  };
}

export function readUndeclaredField(
  cursor: Cursor,
  reading: Reading,
  object: Record<string, unknown>,
  any: Binding,
): void {
  const key = reading.keyOf(cursor);
  if (key === undefined) return;
  // As in JSON.parse, the last of two fields wins; but not over a class name, nor in a class's own data.
  if ((key === TYPE_FIELD || reading.refusesRepeats) && Object.hasOwn(object, key)) throw repeatedField(cursor, key);
  setKey(object, key, any.read(cursor, reading));
}
