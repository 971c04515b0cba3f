// Which objects are records, whose keys are data; and which hold more of their own kind.
import type { Objects, Values } from "./values.js";

/** Keys that nobody would give a field. One is enough to tell. */
const SURE_ID =
  /^(?:-?\d+|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?=.*\d)[\da-f]{12,}|\d{4}-\d\d(?:-\d\d.*)?|[^@\s]+@[^@\s]+|v?\d+(?:\.\d+)+.*|\w+:\/\/.*)$/i;
/** Such as `user_1042`, `U023BECGF` and a path. */
const LIKELY_ID = /\d{3}|^[a-z]+[-_:]\d+$|^(?=(?:.*\d){2})[\w-]{8,}$(?<!^\D+\d+\D*)|\/|^(?=.*\d)[A-Z\d]{6,}$/;

function isRecord({ fields, count }: Objects): boolean {
  const keys = [...fields.keys()];
  if (keys.every((key) => SURE_ID.test(key))) return true;
  const all = [...fields.values()];
  const forms = new Set(all.map(formOf).filter(Boolean));
  const ids = keys.filter((key) => SURE_ID.test(key) || LIKELY_ID.test(key)).length;
  if (forms.size > 1 || keys.length < 2) return false;
  if (ids >= keys.length * 0.8) return true;
  // Many keys that few objects share, with values that are alike.
  const uses = all.reduce((sum, values) => sum + values.count, 0);
  if (keys.length >= 20 && count >= 4 && uses < keys.length * count * 0.3) return true;
  // Many keys, each with an object of the same fields.
  const shapes = new Set(
    all.map(({ objects }) => objects && objects.fields.size > 0 && [...objects.fields.keys()].sort().join()),
  );
  return keys.length >= 20 && shapes.size === 1 && Boolean([...shapes][0]);
}

function formOf({ items, objects, classes, scalars }: Values): string {
  return [items && "list", (objects || classes.size > 0) && "object", scalars.shapes()?.length !== 0 && "scalar"]
    .filter(Boolean)
    .join();
}

/** The places right inside `values`. */
function inside({ items, objects }: Values): Values[] {
  return [...(items ? [items] : []), ...(objects?.entries ? [objects.entries] : (objects?.fields.values() ?? []))];
}

/** Turns the objects at and inside `values` whose keys are ids into records. */
export function findRecords(values: Values): void {
  const waiting = [values];
  for (const each of waiting) {
    const { objects } = each;
    if (objects && !objects.entries && isRecord(objects)) objects.toRecord();
    for (const inner of inside(each)) waiting.push(inner);
  }
}

/** The place of the objects in `values`, through any lists. */
const innermost = (values: Values): Values => (values.items && !values.objects ? innermost(values.items) : values);

/** Whether `inner`, which `outer` has at `key`, is more of the same, as the children of a tree's node are. */
function isNested(outer: Objects, key: string, inner: Objects): boolean {
  const shared = [...inner.fields.keys()].filter((each) => outer.fields.has(each)).length;
  if (inner.entries || shared < 2 || shared < inner.fields.size * 0.8) return false;
  const agrees = ([name, values]: [string, Values]): boolean => {
    const forms = [values, outer.fields.get(name) ?? values].map(formOf);
    return forms[0] === forms[1] || forms.includes("");
  };
  return (inner.fields.has(key) || shared === outer.fields.size - 1) && [...inner.fields].every(agrees);
}

/** Makes each level of a tree the same objects as the first. Afterwards, places may form cycles. */
export function findTrees(root: Values): void {
  const waiting = new Set([root]);
  for (const values of waiting) {
    const { objects } = values;
    const nested = new Set<Values>();
    // Merging a level brings up the next.
    for (let isDone = !objects; objects && !isDone; ) {
      isDone = true;
      for (const [key, field] of [...objects.fields]) {
        const place = innermost(field);
        const inner = place.objects;
        if (!inner || !(nested.has(place) || isNested(objects, key, inner))) continue;
        place.objects = undefined;
        nested.add(place);
        objects.merge(inner);
        isDone = false;
      }
    }
    for (const place of nested) place.objects = objects;
    for (const inner of inside(values)) if (!nested.has(inner)) waiting.add(inner);
  }
}
