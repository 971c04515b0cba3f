import { convertStream, type Format, json, KforError, kfor, type Source, type TextInput, xml } from "../index.js";
import type { Input } from "./inputs.js";
import { type Details, violation } from "./property.js";
import type { Random } from "./random.js";
import { render, renderToken } from "./render.js";

/** One way into a reader. */
interface Route {
  readonly name: string;
  readonly takesAsync: boolean;
  /** Reads `source`, and notes all that it gives. */
  read(source: Source, note: (result: string) => void): void | Promise<void>;
}

/** Every way to read `input`. */
export function routesFor(format: Format, { bytes, type, options }: Input, random: Random): Route[] {
  const to = random.pick<Format>([kfor, json, xml]);
  const records = random.pick(format.codec.singleRoot ? [{}, { path: "a" }] : [{}, { path: "a" }, {}, { lines: true }]);
  // Entities may expand, so the bound is only there to end a reader that stands still.
  const mostTokens = 100_000 + 10 * bytes.length;
  return [
    {
      name: "reader",
      takesAsync: false,
      read(source, note) {
        const reader = format.reader(source as TextInput, options);
        for (let count = 0; count < mostTokens; count++) {
          const token = reader.next();
          const { start, end } = token.codeRange;
          note(`${renderToken(token)}@${start.line}:${start.column}-${end.line}:${end.column}`);
          if (token.is("endStream")) return;
        }
        throw new Error("The tokens never end.");
      },
    },
    {
      name: "parse",
      takesAsync: false,
      read: (source, note) => note(render(format.parse(source as TextInput, type, options))),
    },
    {
      name: `readEach ${render(records)}`,
      takesAsync: true,
      async read(source, note) {
        for await (const record of format.readEach(source, type, { ...options, ...records })) note(render(record));
      },
    },
    {
      name: `convertStream to ${to.codec.name}`,
      takesAsync: true,
      async read(source, note) {
        let text = "";
        const destination = { write: (piece: string) => (text += piece) };
        await convertStream(source, destination, { ...options, from: format, to });
        note(text);
      },
    },
  ];
}

/** What `route` gives, then how it fails if it does. Any error but a KforError is a violation. */
export async function outcomeOf(route: Route, source: Source, details: Details): Promise<string[]> {
  const results: string[] = [];
  try {
    await route.read(source, (result) => results.push(result));
  } catch (thrown) {
    results.push(renderError(thrown, route.name, details));
  }
  return results;
}

/** The code, path and location of a KforError. Anything else is a violation. */
export function renderError(thrown: unknown, step: string, details: Details): string {
  // No callback of this suite throws, so that code can only hide a fault of the library or the codec.
  if (!(thrown instanceof KforError) || thrown.code === "callback") {
    const problem = `${step} threw ${String(thrown)}\nExpected a value, or a KforError about the input.`;
    throw violation(problem, details, thrown);
  }
  return `error ${thrown.code} at ${render(thrown.path)} ${thrown.location?.line}:${thrown.location?.column}`;
}
