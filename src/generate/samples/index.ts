import { openCursor } from "../../format/open.js";
import { KforError } from "../../text/error.js";
import { PUSHED } from "../../text/scanner.js";
import { Kind } from "../../tokens/kind.js";
import { NEEDS_INPUT } from "../../tokens/reading/codec-reader.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { baseName, type Inputs, type OpenFile } from "../files.js";
import { type Module, named } from "../model.js";
import { singular } from "../names.js";
import { ElementSurvey } from "./elements.js";
import { findRecords, findTrees } from "./records.js";
import { Shapes } from "./shapes.js";
import { ValueSurvey } from "./values.js";

/** Shows each token of a file to `survey`, and holds only a chunk of the file at a time. */
async function scan({ chunks, format, options }: OpenFile, survey: { add(token: Cursor): void }): Promise<void> {
  const cursor = openCursor(format.codec, PUSHED, { ...options, ...(format.codec.isMarkup && { dialect: "foreign" }) });
  const supply = (next: IteratorResult<Uint8Array>): void => {
    try {
      if (cursor.reader.supply(next)) while (cursor.next() !== Kind.EndStream) survey.add(cursor);
    } catch (thrown) {
      if (thrown !== NEEDS_INPUT) throw cursor.explain(thrown);
    }
  };
  for await (const value of chunks) supply({ value });
  supply({ done: true, value: undefined });
}

/** What the samples are called: by their one file, or else by their folder. */
function nameOf([first = "", ...others]: readonly string[]): string {
  const name =
    others.length === 0 ? baseName(first).replace(/\..*/, "") : baseName(first.replace(/[/\\]?[^/\\]*$/, ""));
  return /^\p{L}/u.test(name) ? name : "Root";
}

/** The model of the samples in `inputs`. */
export async function fromSamples({ paths, load, name }: Inputs): Promise<Module> {
  const values = new ValueSurvey();
  const elements = new ElementSurvey();
  let hasRecords = paths.length > 1;
  for (const path of paths) {
    await load(path, async (file) => {
      await scan(file, file.format.codec.isMarkup ? elements : values);
      hasRecords ||= file.options?.lines === true;
      if (values.root.count > 0 && !elements.isEmpty) {
        throw new KforError("misuse", "Samples in XML cannot be mixed with those in other formats.", { file: path });
      }
    });
  }
  if (!elements.isEmpty) return elements.finish();
  const { root, classes } = values;
  if (root.count === 0) throw new KforError("unexpected-end", "Found no sample.", { file: paths[0] });
  const starts = [root, ...[...classes.values()].flatMap(({ fields }) => [...fields.values()])];
  for (const start of starts) findRecords(start);
  for (const start of starts) findTrees(start);
  const shapes = new Shapes();
  const stem = nameOf(paths);
  // A file of many records is named for them all.
  const rootName = name ?? (hasRecords && root.objects ? singular(stem).replace(/ item$/, "") : stem);
  const shape = shapes.of(root, { name: rootName, owner: "" });
  const definitions = shapes.finish();
  if (shape.kind === "named") return { root: shape, definitions, warnings: [] };
  const alias = { kind: "alias", name: rootName, shape } as const;
  return { root: named(alias), definitions: [alias, ...definitions], warnings: [] };
}
