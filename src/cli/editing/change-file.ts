import { Editing } from "../../edit/editing.js";
import { LOCK_TIMEOUT } from "../../node/file-options.js";
import { withLock } from "../../node/lock.js";
import type { Tree } from "../../tokens/tree.js";
import type { ReadFlags } from "../flags.js";
import { print, writeFile } from "../output/output.js";
import { Status } from "../output/report.js";
import { STANDARD, type Stdio } from "../stdio.js";
import { type Document, TREES, withDocument } from "./document.js";

/** The document's bytes after `change`, which alters the root or gives another. */
export function edited({ bytes, format, options }: Document, change: (root: Tree) => Tree | undefined): Uint8Array {
  const editing = new Editing(bytes, TREES, format, options);
  return editing.finish(change(editing.value as Tree) ?? editing.value) as Uint8Array;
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
