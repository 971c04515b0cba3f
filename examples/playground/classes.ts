import { KforError } from "kfor";
import { type Generated, generate, type Loader } from "../../src/generate/index.js";
import { asFault, FORMATS, type FormatName, readOptions } from "./formats.js";
import { reasonOf, type Settings } from "./settings.js";

const NO_FILES = "The kfor command can open other files, and the page cannot.";

/** A warning or a fault of the generator, with its line, and with no advice about a flag that the page lacks. */
export function noteOf(error: KforError): string {
  const { reason, hint = "", location } = error;
  const text = hint.includes("--map") ? reason.slice(0, -hint.length) + NO_FILES : reasonOf(error);
  return location ? `Line ${location.line}: ${text}` : text;
}

/** What `kfor generate` makes of `text`, in a file called `name`. */
export function classesOf(
  text: string,
  format: FormatName,
  name: string,
  settings: Settings,
): Promise<Generated | KforError> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    // The text is decoded already. The mark overrules an encoding that it declares.
    yield new TextEncoder().encode(`\ufeff${text}`);
  }
  const load: Loader = (path, use) => {
    if (path === name) return use({ chunks: chunks(), format: FORMATS[format], options: readOptions(settings) });
    throw new KforError("file", `This refers to ${path}. ${NO_FILES}`);
  };
  return generate([name], load).catch(asFault);
}
