// Refusals of values that would give a document which their schema does not allow.
import type { Field } from "../../binding/objects/plan.js";
import type { Writing } from "../../binding/writing.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Form } from "../../model/types/traits.js";
import { writesElements } from "../kept.js";

/** Refuses null for a `field` of a schema's class that takes none. */
export function checkNillable({ binding, name, isOptional }: Field, { out }: Writing): void {
  if (binding.forms & Form.Null) return;
  const reason = `Expected ${binding.label} to write, found null.`;
  throw out.failNext(name, "type-mismatch", [reason, isOptional ? "To leave it out, make it undefined." : ""]);
}

/** Refuses an instance of `model`, which follows a schema, where the document would by mistake not follow that. */
export function checkPlace(model: ClassModel, { ancestors, options, out, observer }: Writing): void {
  const isRoot = out.frame.depth === 0;
  const isInPlain = options.type === undefined && !out.isApi && isPlainObject(ancestors[0]);
  // Only XML has a style, and its writers alone put attributes first.
  if (!(isRoot || isInPlain) || observer || !out.writer.goesFirst) return;
  const { style } = options as { style?: string };
  const isOwn = !writesElements(out);
  const reason = `${model.name.text} follows a schema, and this document would not.`;
  if (isRoot) {
    if (isOwn && !style) throw out.fail("misuse", [reason, 'Give the option `type`, or `style: "elements"`.']);
    return;
  }
  // A whole document may go in an envelope. Only its class knows the tag of a part.
  const isMeant = isOwn ? style !== undefined : model.options.xml?.root !== undefined;
  if (isMeant || ancestors.slice(0, -1).some((each) => !isPlainObject(each) && !Array.isArray(each))) return;
  const hint =
    "The root is a plain object, as a spread makes. Build it with its class, as in `new Root({ ...root })`. " +
    'For kfor\'s own XML, pass `style: "own"`.';
  throw out.fail("misuse", [reason, hint]);
}
