// Stands in for index.ts in a bundle for a browser or a worker, where a content security policy may forbid generated code.
import type * as generator from "./index.js";

export const generatedFor: typeof generator.generatedFor = () => undefined;

export const generatedForPlain: typeof generator.generatedForPlain = () => undefined;

export const newProgram: typeof generator.newProgram = () => undefined;
