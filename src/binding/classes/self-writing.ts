import type { ClassModel } from "../../model/classes/class-model.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { KforError, quote } from "../../text/error.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { TokenStream } from "../../tokens/reading/object-stream-reader.js";
import type { StreamDeserializer } from "../../tokens/reading/token.js";
import { ObjectSerializer, type SerializingStreamer } from "../../tokens/writing/object-serializer.js";
import type { Reading } from "../reading.js";
import { valueReader, valueWriter } from "../token-values.js";
import { checksVersionFirst } from "../versions/migration.js";
import type { Writing } from "../writing.js";
import { writeHeader } from "./header.js";
import type { ClassPlans } from "./plans.js";
import { checkWritten } from "./rules.js";

function lacksMethod({ name }: ClassModel, present: string, missing: string, action: string): KforError {
  return new KforError("model", `${name.text} has ${present} but no ${missing}, so it cannot be ${action}. Add one.`);
}

/** Lets `instance` read itself. */
export function readSelf(
  { model, bind }: ClassPlans,
  instance: Partial<StreamDeserializer>,
  cursor: Cursor,
  reading: Reading,
): void {
  if (typeof instance.deserialize !== "function") throw lacksMethod(model, "serialize", "deserialize", "read");
  const isHeader = (name: string): boolean =>
    name === model.options.discriminator ||
    ((name === VERSION_FIELD || name === TYPE_FIELD) && checksVersionFirst(model) && !cursor.isApi);
  const token = new TokenStream(cursor, valueReader(reading, bind, isHeader)).currentAsInstance();
  instance.deserialize(token);
  token.skip();
}

/** Lets `instance` write itself, and checks that it could be read back. */
export function writeSelf(
  { model, types, bind }: ClassPlans,
  instance: object,
  name: Name | undefined,
  writing: Writing,
  isNeeded: boolean,
): void {
  const { out } = writing;
  const { frame } = out;
  const { count } = frame;
  // Under `api`, a subclass does not write more than the declared class would.
  const streamer = (out.isApi ? model.type.prototype : instance) as Partial<SerializingStreamer>;
  if (typeof streamer.serialize !== "function") throw lacksMethod(model, "deserialize", "serialize", "written");
  checkWritten({ model, members: [] }, instance, name, writing);
  let hasOpened = false;
  const openSelf = (member: Name | undefined, className: string | undefined): void => {
    hasOpened = true;
    const written = className ?? (isNeeded ? model.declaration.name : undefined);
    if (model.declaration.name !== undefined && written !== undefined && !model.answersTo(written)) {
      const reason = `${model.name.text}.serialize writes the class name ${quote(written)}, not its own.`;
      throw out.failNext(member, "class-mismatch", reason);
    }
    out.openObject(member, written === undefined ? undefined : nameOf(written), isNeeded);
    writeHeader(resolveClass(model, types, writing.settings).header, instance, writing, model.tag);
  };
  // Frames are reused, so this one will say whether what is written is an object.
  if (frame.child) frame.child.isObject = false;
  streamer.serialize.call(
    instance,
    new ObjectSerializer(out, { ...valueWriter(writing, bind), openSelf }, undefined, name),
  );
  if (out.frame !== frame) {
    throw out.fail("misuse", `${model.name.text}.serialize left an object or a collection open.`);
  }
  if (frame.count !== count + 1) {
    const reason = `${model.name.text}.serialize must write one value, but wrote ${frame.count - count}.`;
    throw out.failNext(name, "misuse", reason);
  }
  if (hasOpened || !("deserialize" in instance)) return;
  const needsHeader = model.version ?? model.options.discriminator ?? (isNeeded ? model.declaration.name : undefined);
  if (needsHeader !== undefined || !frame.child?.isObject) {
    const reason = `${model.name.text}.serialize must start with object("${model.name.text}"), or it could not be read back.`;
    throw out.fail("unserializable", [reason, "To store it as another type, use a converter."]);
  }
}
