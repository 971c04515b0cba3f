import { ID_FIELD, REF_FIELD } from "../../model/own-fields.js";
import { Kind } from "../../tokens/kind.js";
import { isNumberSpelling } from "../../tokens/numbers.js";
import { Bit, Column, type Recording, Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";
import { Locator } from "./locator.js";

/** An `$id` or a `$ref`, and the object that has it. */
interface IdToken {
  readonly token: Value;
  readonly owner: Value;
}

/**
 * A writer numbers objects in its own order, so one new object would renumber all after it. This gives copies of both
 * recordings in which an object has the `$id` that the document gives it, and a new object an unused one.
 */
export function withDocumentIds(old: Recording, changed: Recording, root: Span): [Recording, Recording] {
  let unused = 1;
  for (const span of root.spans.all()) {
    if (span.name === ID_FIELD && /^\d{1,15}$/.test(span.text)) unused = Math.max(unused, Number(span.text) + 1);
  }
  const locator = new Locator({ value: old.root, span: root });
  const oldCopy = old.head();
  const ids = new Map<unknown, string>();
  /** The objects that the document has with no `$id`. They get one only if something refers to them. */
  const unlabelled = new Set<unknown>();
  for (const { token, owner } of labelsIn(old.root)) {
    const spelt = token.isKept ? token.text : locator.find(token.index)?.span.text;
    const text = spelt ?? `${unused++}`;
    setText(oldCopy, token, text);
    if (token.key === REF_FIELD || owner.identity === undefined) continue;
    ids.set(owner.identity, text);
    if (spelt === undefined) unlabelled.add(owner.identity);
  }

  const labels = labelsIn(changed.root);
  const references = labels.filter(({ token }) => token.key === REF_FIELD);
  const wanted = new Set(references.map(({ token }) => token.text));
  const copy = changed.head();
  const renumbered = new Map<string, string>();
  for (const { token, owner } of labels) {
    if (token.key === REF_FIELD) continue;
    const known = unlabelled.has(owner.identity) && wanted.has(token.text) ? undefined : ids.get(owner.identity);
    renumbered.set(token.text, known ?? `${unused++}`);
  }
  for (const { token } of labels) setText(copy, token, renumbered.get(token.text) ?? token.text);
  return [oldCopy, copy];
}

function labelsIn({ recording, next }: Value): IdToken[] {
  const labels: IdToken[] = [];
  for (let index = 0; index < next; index++) {
    const owner = new Value(recording, index);
    if (owner.kind !== Kind.Object) continue;
    for (const token of owner.children(true)) {
      if (token.kind === Kind.Number && (token.key === ID_FIELD || token.key === REF_FIELD))
        labels.push({ token, owner });
    }
  }
  return labels;
}

function setText({ contents, table }: Recording, { index }: Value, text: string): void {
  contents[index] = text;
  if (!isNumberSpelling(text)) table.set(index, Column.Bits, (table.get(index, Column.Bits) & Bit.Kept) | Kind.String);
}
