/** `kfor/testing`: the suite that the built-in codecs pass, for any codec. It needs the package fast-check. */
export { type LawCheck, type LawOptions, lawChecks } from "./law-checks.js";
