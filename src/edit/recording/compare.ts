import { isMap } from "../../model/plain-objects.js";
import { groupBy } from "../../text/group-by.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { type Recording, Value } from "./recording.js";

/** A value that did not come back as it was. */
interface Difference {
  readonly value: Value;
  /** It only gained a member, as when a default fills one that is absent. */
  readonly isAddition: boolean;
}

/**
 * Where `actual` is not `expected`. With `isLoose`, it allows for a format that has only text and repeated names:
 * `1` is `"1"`, a list of one is its item, and what is empty may be absent.
 */
export function differences(expected: Value, actual: Value, isLoose: boolean): Difference[] {
  const found: Difference[] = [];
  const differs = (value: Value, isAddition = false): void => void found.push({ value, isAddition });

  const compareAll = (owner: Value, wanted: readonly Value[], got: readonly Value[]): void => {
    if (wanted.length !== got.length) differs(owner);
    else for (const [index, value] of wanted.entries()) compare(value, got[index] as Value);
  };

  const compareMixed = (list: Value, got: readonly Value[]): void => {
    const [mine, theirs] = [joinText(list.items()), joinText(got)];
    if (mine.length !== theirs.length) differs(list);
    for (const [index, item] of mine.length === theirs.length ? mine.entries() : []) {
      const counterpart = theirs[index];
      if (typeof item === "object" && typeof counterpart === "object") compare(item, counterpart);
      else if (item !== counterpart) differs(list);
    }
  };

  const compareMembers = (wanted: Value, got: Value): void => {
    const [mine, theirs] = [membersOf(wanted), membersOf(got)];
    for (const [key, group] of mine) {
      const first = group[0] as Value;
      const counterparts = theirs.get(key) ?? [];
      // Space beside child elements is layout.
      if (isLoose && counterparts.length === 0 && key === TEXT_FIELD && isBlank(first.text)) continue;
      if (counterparts.length === 0 && holdsOnlyKept(first)) continue;
      if (isLoose && first.isMixed) compareMixed(first, itemsOf(counterparts));
      else if (isLoose) compareAll(first, itemsOf(group), itemsOf(counterparts));
      else compareAll(first, group, counterparts);
    }
    const gained = [...theirs].filter(([key]) => !mine.has(key)).flatMap(([, group]) => group);
    if ((isLoose ? itemsOf(gained) : gained).length > 0) differs(wanted, true);
    const order = [...theirs.keys()];
    if (isMap(wanted.identity) && [...mine.keys()].some((key, index) => key !== order[index])) differs(wanted);
  };

  const compare = (wanted: Value, got: Value): void => {
    if (wanted.equals(got)) return;
    if (wanted.kind === Kind.Collection && got.kind === Kind.Collection) {
      compareAll(wanted, wanted.children(), got.children());
    } else if (wanted.kind === Kind.Object && got.kind === Kind.Object) {
      if ((!isLoose || wanted.isInstance) && wanted.className?.text !== got.className?.text) differs(wanted);
      else compareMembers(wanted, got);
    } else {
      const text = scalarOf(wanted, isLoose);
      if (text === undefined || text !== scalarOf(got, isLoose)) differs(wanted);
    }
  };

  compare(expected, actual);
  return found;
}

/** Whether two recordings have the same unknown fields, in any order. */
export function hasSameKept(one: Recording, other: Recording): boolean {
  const keptIn = (recording: Recording): string => {
    const tokens: string[] = [];
    for (let index = 0; index < recording.table.length; index++) {
      const { isKept, kind, key, className, text } = new Value(recording, index);
      if (isKept) tokens.push(`${kind} ${key} ${className?.text ?? text}`);
    }
    return tokens.sort().join("\0");
  };
  return keptIn(one) === keptIn(other);
}

const membersOf = (object: Value): Map<string, Value[]> => groupBy(object.children(), ({ key }) => key);
const itemsOf = (values: readonly Value[]): Value[] => values.flatMap((value) => value.items());

/** The object that a field's `path` makes is written even if only unknown fields are left in it. */
function holdsOnlyKept(value: Value): boolean {
  return value.kind === Kind.Object && value.next > value.index + 1 && value.children().every(holdsOnlyKept);
}

/** Mixed content as a document has it: strings that follow each other are one, and an empty one is none. */
function joinText(items: readonly Value[]): (Value | string)[] {
  const joined: (Value | string)[] = [];
  for (const item of items) {
    if (item.kind !== Kind.String) joined.push(item);
    else if (typeof joined.at(-1) === "string") joined.push(joined.pop() + item.text);
    else if (item.text !== "") joined.push(item.text);
  }
  return joined;
}

function scalarOf(value: Value, isLoose: boolean): string | undefined {
  const { kind, text } = value;
  if (kind === Kind.Null) return "null";
  if (value.isScalar) return `${isLoose || kind === Kind.Text ? Kind.String : kind}${text}`;
  if (!isLoose || kind === Kind.Collection) return undefined;
  const [only, other] = value.children().flatMap((member) => member.items().map((item) => ({ member, item })));
  if (!only) return `${Kind.String}`;
  return other || only.member.key !== TEXT_FIELD ? undefined : scalarOf(only.item, true);
}
