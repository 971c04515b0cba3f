import type { Binding } from "../../../binding/binding.js";
import { bindingOf } from "../../../binding/compile.js";
import { Any } from "../../../model/types/constructors.js";
import { unitsOf } from "../../../text/units.js";
import { TYPE_FIELD } from "../../../tokens/kind.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { COMMA, FALSE, NULL, SPACE, TRUE } from "../lexer.js";
import type { FallbackWriter } from "./fallback-writer.js";
import { KeyWriter } from "./key-writer.js";
import type { Output } from "./output.js";

/** `binding` takes `value` if it is unusual; whatever is inside it is `Any`. */
type WriteAny = (value: unknown, depth: number, out: Output, fallback: FallbackWriter, binding: Binding) => void;

/** Writes values that nothing declares. They are the same for every type, so this needs no generating. */
export function anyWriter(punctuation: Punctuation): WriteAny {
  const { object, collection } = punctuation;
  const any = bindingOf(Any);
  const dateOpener = unitsOf(punctuation.spellWrapper("js.Date"));
  const setOpener = unitsOf(punctuation.spellWrapper("js.Set"));
  const keys = new KeyWriter(punctuation);

  function writeItems(items: unknown[], depth: number, out: Output, fallback: FallbackWriter): void {
    const { lines } = fallback;
    out.unit(collection.charCodeAt(0));
    for (let at = 0; at < items.length; at++) {
      if (lines) lines.child(depth, at > 0);
      else if (at > 0) out.unit(COMMA);
      write(items[at], depth, out, fallback, any);
    }
    if (items.length > 0) lines?.close(depth);
    out.unit(collection.charCodeAt(1));
  }

  /** Returns false, having written nothing, if it is for the binding: a first `$type` is a class name. */
  function writeFields(fields: Record<string, unknown>, depth: number, out: Output, fallback: FallbackWriter): boolean {
    const { lines } = fallback;
    let isFirst = true;
    for (const name in fields) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in this loop the engine knows the answer, but not that of hasOwn
      const value = Object.prototype.hasOwnProperty.call(fields, name) ? fields[name] : undefined;
      if (value === undefined) continue;
      if (isFirst && name === TYPE_FIELD) return false;
      if (isFirst || !lines) out.unit(isFirst ? object.charCodeAt(0) : COMMA);
      lines?.child(depth, !isFirst);
      isFirst = false;
      keys.write(name, out);
      if (lines) out.unit(SPACE);
      write(value, depth, out, fallback, any);
    }
    if (isFirst) out.unit(object.charCodeAt(0));
    else lines?.close(depth);
    out.unit(object.charCodeAt(1));
    return true;
  }

  /** Returns false, having written nothing, if `value` is for the binding. */
  function writeObject(value: object, depth: number, out: Output, fallback: FallbackWriter): boolean {
    const prototype = Object.getPrototypeOf(value);
    fallback.open[depth] = value;
    if (Array.isArray(value)) {
      if (prototype !== Array.prototype) return false;
      writeItems(value, depth + 1, out, fallback);
      return true;
    }
    if (prototype === Object.prototype) return writeFields(value as Record<string, unknown>, depth + 1, out, fallback);
    const { api } = fallback.style.settings;
    if (api && prototype === Date.prototype) {
      out.date(value as Date);
      return true;
    }
    // The rest need a wrapper, which `api` has none of, and which is spelt here for one line.
    if (api || fallback.lines) return false;
    if (prototype === Date.prototype) {
      out.word(dateOpener);
      out.date(value as Date);
    } else if (prototype === Set.prototype) {
      out.word(setOpener);
      write([...(value as Set<unknown>)], depth + 1, out, fallback, any);
    } else return false;
    out.unit(object.charCodeAt(1));
    return true;
  }

  const write: WriteAny = (value, depth, out, fallback, binding) => {
    if (typeof value === "string") out.string(value);
    else if (Number.isFinite(value)) out.number(value as number);
    else if (typeof value === "boolean") out.word(value ? TRUE : FALSE);
    else if (value === null) out.word(NULL);
    else if (typeof value !== "object" || depth >= out.deepest || !writeObject(value, depth, out, fallback)) {
      fallback.write(binding, value, depth);
    }
  };
  return write;
}
