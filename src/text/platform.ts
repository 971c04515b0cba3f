import { KforError } from "./error.js";

type TextCoders = Pick<typeof globalThis, "TextDecoder" | "TextEncoder">;

/** `TextDecoder` or `TextEncoder`. Jest's jsdom leaves them out of the globals, but Node still has them. */
export function textCoder<Name extends keyof TextCoders>(name: Name): TextCoders[Name] {
  const scope = globalThis as Partial<TextCoders> & { process?: { getBuiltinModule?(id: "util"): TextCoders } };
  const found = scope[name] ?? scope.process?.getBuiltinModule?.("util")[name];
  if (found) return found as TextCoders[Name];
  throw new KforError(
    "misuse",
    `Bytes need the global ${name}. Under Jest, copy it from node:util to globalThis, in one of the \`setupFiles\`.`,
  );
}

// By their tags, as `instanceof` fails for a value from another realm: node:vm, a frame, or outside Jest's sandbox.

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return /^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}
