import { fieldWithAccess } from "../model/classes/secrets.js";
import { KforError } from "../text/error.js";
import type { Type } from "../tokens/declared-type.js";
import type { ApiOptions } from "../tokens/nesting.js";

/** For a `call` that faces another program: without a side, `access` would be ignored, and every field read and sent. */
export function requireSide(call: string, types: Iterable<Type | undefined>, { api }: ApiOptions): void {
  const field = api === undefined && fieldWithAccess(types);
  if (!field) return;
  const hint = 'Give it the option `api: "server"` or `api: "client"`.';
  throw new KforError("misuse", [`${field} has the option \`access\`, so ${call} must know its side.`, hint]);
}
