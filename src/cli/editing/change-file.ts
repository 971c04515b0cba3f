import { Editing } from "../../edit/editing.js";
import type { Mapper } from "../../edit/mapper.js";
import { LOCK_TIMEOUT } from "../../node/file-options.js";
import { withLock } from "../../node/lock.js";
import type { ReadFlags } from "../flags.js";
import { print, writeFile } from "../output/output.js";
import { Status } from "../output/report.js";
import { STANDARD, type Stdio } from "../stdio.js";
import { type Document, withDocument } from "./document.js";
import { attributeOf, type Step } from "./path.js";
import { type Entry, trees } from "./trees.js";

/** A change to the tree of a document. */
export interface Change {
  /** Where it is made. */
  readonly steps: readonly Step[];
  /** Gives the tree another form of the same value, before an edit first looks at it. */
  prepare?(root: Entry): void;
  /** Alters the root, or gives another. */
  apply(root: Entry): Entry | undefined;
}

/** The document's bytes after `change`. */
export function edited({ bytes, format, isXml, options }: Document, change: Change): Uint8Array {
  const namesAttribute = isXml && attributeOf(change.steps.at(-1)) !== undefined;
  const mapper = trees(namesAttribute);
  let { prepare } = change;
  const read: Mapper["read"] = (...source) => {
    const root = mapper.read(...source) as Entry;
    prepare?.(root);
    prepare = undefined;
    return root;
  };
  // A root with no children could be our own XML. A path that has an attribute or an element in it says that it is not.
  const style =
    namesAttribute || (isXml && change.steps.filter(({ kind }) => kind === "name").length > 1)
      ? { style: "elements" }
      : {};
  // Whoever names the place of a YAML anchor means its aliases too.
  const editing = new Editing(bytes, { ...mapper, read }, format, { ...options, ...style, changesShared: true });
  return editing.finish(change.apply(editing.value as Entry) ?? editing.value) as Uint8Array;
}

/** Replaces a file, under its lock, with what `change` makes of it. What comes from standard input is printed. */
export async function changeFile(
  file: string,
  flags: ReadFlags,
  stdio: Stdio,
  change: (document: Document) => Uint8Array,
): Promise<number> {
  if (file === STANDARD) await print(stdio, await withDocument(file, flags, stdio, change));
  else {
    await withLock(file, LOCK_TIMEOUT, async () => {
      const changed = await withDocument(file, flags, stdio, (document) => {
        const bytes = change(document);
        return bytes === document.bytes ? undefined : bytes;
      });
      if (changed) await writeFile(file, (write) => write(changed));
    });
  }
  return Status.ok;
}
