import { KforError } from "kfor";
import { type Generated, generate, type Loader } from "../../src/generate/index.js";
import { asFault, FORMATS, type FormatName, readOptions } from "./formats.js";
import type { Settings } from "./settings.js";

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
    throw new KforError("file", `This refers to ${path}. The kfor command can open other files, and the page cannot.`);
  };
  return generate([name], load).catch(asFault);
}
