import { latin1 } from "../../text/decoders.js";
import { isBytes } from "../../text/platform.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { stringOf } from "../../tokens/reading/token-data.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { scalarAt } from "./wrappers.js";

const BYTES = { "~kfor": "bytes" } as const;

export const bytesBinding: Binding = /* @__PURE__ */ binding(BYTES, {
  matches: isBytes,
  read(cursor, reading) {
    const token = scalarAt(cursor, reading, "base64", /^js\.Bytes$/);
    const text = stringOf(token);
    if (text === undefined) throw mismatch(token, "a string in base64");
    let decoded: string;
    try {
      decoded = atob(text);
    } catch {
      throw token.fail("invalid-value", `Expected base64, found ${token.show(text)}.`);
    }
    const bytes = new Uint8Array(decoded.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = decoded.charCodeAt(at);
    return bytes;
  },
  write(value, name, writing) {
    if (!isBytes(value)) throw wrongValue(value, "a Uint8Array", name, writing);
    writing.out.string(name, btoa(latin1(value)));
  },
});
