import { type Bind, type Binding, binding } from "../binding/binding.js";
import { binder } from "../binding/compile.js";
import { throwFaults } from "../binding/faults.js";
import type { ReadOptions } from "../format/format.js";
import { json } from "../index.js";
import { Form } from "../model/types/traits.js";
import { readValue } from "../plain/from-plain.js";
import { adaptForValues } from "../plain/read-bindings.js";
import { ValueCursor } from "../plain/value-cursor.js";
import { KforError } from "../text/error.js";
import type { Type } from "../tokens/declared-type.js";
import type { ParsedForm } from "./forms.js";

const STRUCTURE = Form.Record | Form.Instance | Form.Collection;

/** The form that is being read, by the options of that call. */
const forms = new WeakMap<object, ParsedForm>();

const formBindingOf: Bind = /* @__PURE__ */ binder((made, bind) => takingJson(adaptForValues(made, bind)));

/** Reads a form as `fromPlain` does, and also JSON in it, where an object or a list is declared. */
export function readForm(form: ParsedForm, type: Type | undefined, options: ReadOptions): unknown {
  const own = { ...options };
  forms.set(own, form);
  return readValue(form.entries, type, own, formBindingOf, true);
}

function takingJson(made: Binding): Binding {
  if (!/^(?:class|object|tagged|record|map|list|set|tuple|oneOf)$/.test(made.type["~kfor"])) return made;
  return binding(made.type, {
    ...made,
    read(cursor, reading) {
      const content = cursor instanceof ValueCursor ? jsonAt(cursor, made) : undefined;
      return content === undefined ? made.read(cursor, reading) : readJson(content, made.type, cursor as ValueCursor);
    },
  });
}

/** The JSON that the value at `cursor` is, if its part says so, or if it could be nothing else. */
function jsonAt({ value, source }: ValueCursor, { forms: taken, list }: Binding): string | Uint8Array | undefined {
  const declared = forms.get(source.options)?.jsonParts.get(value);
  const itemForms = list?.item.forms ?? taken;
  // A list of Any takes a file as it is.
  if (typeof value !== "string") return itemForms === Form.Every || !opensAs(declared, taken) ? undefined : declared;
  return (declared !== undefined || !(itemForms & Form.String)) && opensAs(value, taken) ? value : undefined;
}

/** Whether `content` opens a kind of value that is `taken`. One object for a list is left to the list's item. */
function opensAs(content: string | Uint8Array | undefined, taken: number): boolean {
  const text = typeof content === "string" ? content : new TextDecoder().decode(content?.subarray(0, 1024));
  const opener = text.trimStart()[0];
  return (taken & (opener === "[" ? Form.Collection : opener === "{" ? STRUCTURE & ~Form.Collection : 0)) !== 0;
}

/** Reads it as text of its own, so that it keeps its kinds and its digits. Its faults get their paths in the form. */
function readJson(content: string | Uint8Array, type: Type, cursor: ValueCursor): unknown {
  const options = { ...cursor.source.options, into: undefined, path: undefined, encoding: undefined };
  let value: unknown;
  try {
    value = json.parse(content, type, options);
  } catch (thrown) {
    if (!(thrown instanceof KforError) || thrown.code === "model" || thrown.code === "misuse") throw thrown;
    const faults = thrown.issues.map(({ code, reason, keys }) => {
      const shown = cursor.hidesInput() ? "This JSON does not fit its field." : reason;
      return cursor.fail(code, [shown, thrown.hint], cursor.path().to(...keys), thrown.cause);
    });
    throwFaults(faults);
  }
  cursor.skip();
  return value;
}
