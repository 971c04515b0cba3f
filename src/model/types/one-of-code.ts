// The code that checks, reads and writes a `oneOf` comes with that function, so a bundle that declares none does without it.
import { KforError } from "../../text/error.js";
import type { Described } from "./description.js";

/** The model's part of what `oneOf` brings. The binding adds its own. */
export interface OneOfCode {
  check(union: Described<"oneOf">): void;
}

const installed: { code?: OneOfCode } = {};

/** Makes `code` serve every union, whichever copy of the package declared it. */
export function install<Code extends OneOfCode>(code: Code): Code {
  installed.code = code;
  return code;
}

/** This copy's code; or, where a bundler has dropped that, the code of the copy that declared `union`. */
export function codeFor<Code extends OneOfCode>(union: Described<"oneOf"> & { readonly code?: OneOfCode }): Code {
  const code = installed.code ?? union.code;
  if (code) return code as Code;
  throw new KforError("model", "This oneOf is from an older copy of kfor. Bundle one version.");
}
