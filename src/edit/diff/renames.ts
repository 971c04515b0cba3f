import { ID_FIELD, REF_FIELD, VERSION_FIELD } from "../../model/own-fields.js";
import { groupBy } from "../../text/group-by.js";
import { Kind, TEXT_FIELD, TYPE_FIELD } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import type { ChildChanges, Moved, SyntaxEditor } from "../splicer.js";

/** A member that only the old object has, or only the new one. */
export interface Unpaired {
  readonly key: string;
  readonly identity?: object | undefined;
  /** Equal for equal values. */
  readonly fingerprint: string;
}

/** Beyond this many members on a side, they are not compared each with each. */
const MOST_COMPARED = 50;

const folded = ({ key }: Unpaired): string => key.replace(/^.*:|[-_ ]/g, "").toLowerCase();

/** Whether one name is part of the other, as in `timeout` and `timeoutMs`. */
export function hasRelatedName(one: Unpaired, other: Unpaired): boolean {
  const [short = "", long = ""] = [folded(one), folded(other)].sort((a, b) => a.length - b.length);
  return short.length > 2 && long.includes(short);
}

/** Whether a member is data, and none of our markers, which no field is renamed to or from. */
export function canBeRenamed(key: string | undefined, kind: Kind): boolean {
  if (key === TEXT_FIELD || key === TYPE_FIELD || key === VERSION_FIELD) return false;
  return kind !== Kind.Number || (key !== ID_FIELD && key !== REF_FIELD);
}

/**
 * For each of `added` that is a renamed one of `gone`, that one. It is the same object, or an equal value, or its name
 * differs only in case and punctuation; or else one of `guesses` says so.
 */
export function findRenames<Gone extends Unpaired, Added extends Unpaired>(
  gone: readonly Gone[],
  added: readonly Added[],
  guesses: readonly ((old: Gone, member: Added) => boolean)[] = [],
): Map<Added, Gone> {
  const renames = new Map<Added, Gone>();
  const free = new Set(gone);
  const pair = (member: Added | undefined, old: Gone | undefined): void => {
    if (member && old && !renames.has(member) && free.delete(old)) renames.set(member, old);
  };
  const pairWhere = (holds: (old: Gone, member: Added) => boolean, olds: Gone[], members: readonly Added[]): void => {
    if (olds.length > MOST_COMPARED || members.length > MOST_COMPARED) return;
    for (const member of members) for (const old of olds) if (holds(old, member)) pair(member, old);
  };
  const pairBy = (keyOf: (each: Unpaired) => unknown): void => {
    const groups = groupBy(free, keyOf);
    groups.delete(undefined);
    for (const [key, group] of groupBy(added, (member) => (renames.has(member) ? undefined : keyOf(member)))) {
      pairWhere(hasRelatedName, groups.get(key) ?? [], group);
      const olds = groups.get(key)?.filter((old) => free.has(old)) ?? [];
      const members = group.filter((member) => !renames.has(member));
      // Where more are gone than have come, nothing says which of them were only removed.
      if (olds.length <= members.length) for (const [turn, old] of olds.entries()) pair(members[turn], old);
    }
  };
  pairBy(({ identity }) => identity);
  pairBy((each) => folded(each) || undefined);
  pairBy(({ fingerprint }) => fingerprint);
  for (const guess of guesses) pairWhere(guess, [...free], added);
  return renames;
}

/**
 * Gives a member its new name where it stands, and returns the splices for that and for its value. If the format cannot,
 * the member joins `changes` instead, with its comments.
 */
export function renameMember(editor: SyntaxEditor, moved: Moved, member: Value, changes: ChildChanges): Splice[] {
  const { span, splices } = moved;
  const renames = editor.rename?.(span, member);
  if (renames && !renames.some((rename) => splices.some(({ from, to }) => from < rename.to && rename.from < to))) {
    changes.order.push(span);
    return [...renames, ...splices];
  }
  changes.removed.push(span);
  const addition = { value: member, name: member.name, moved: canMove(span, member) ? moved : undefined };
  // First in the order, so that it may be an attribute again.
  if (renames || span.isAttribute) changes.order.unshift({ ...addition, place: { after: span } });
  else changes.order.push(addition);
  return [];
}

/** As `renameMember`, for a list that is repeated at `spans`. Gives `undefined` unless all of them can be renamed. */
export function renameEach(editor: SyntaxEditor, spans: readonly Span[], member: Value): Splice[] | undefined {
  const renames = spans.map((span) => editor.rename?.(span, member));
  return renames.every((splices) => splices !== undefined) ? renames.flat() : undefined;
}

/** In a format that repeats members, the text of a list depends on the field that holds it. */
function canMove({ spans }: Span, { kind }: Value): boolean {
  return kind !== Kind.Collection || spans.isRepeated === undefined;
}
