import { KforError } from "../../text/error.js";

/** A name, a sequence (`,`) or a choice (`|`), and how often it comes. */
interface Particle {
  readonly name?: string;
  readonly parts?: readonly Particle[];
  readonly isChoice?: boolean;
  readonly min: number;
  readonly max: number;
}

const TOKEN = /[(),|?*+]|\{\d+(?:,\d*)?\}|[^\s(),|?*+{}]+|\S/g;
const BOUNDS: Readonly<Record<string, string>> = { "?": "{0,1}", "*": "{0,}", "+": "{1,}" };
const isName = (token: string): boolean => !/^[(),|?*+{}]/.test(token);

function parse(model: string): Particle {
  const tokens = [...(model.match(TOKEN) ?? [])].reverse();
  const fault = (): KforError => new KforError("model", `This is no content model: ${model}`);
  const joined = (separator: string, part: () => Particle): Particle => {
    const parts = [part()];
    while (tokens.at(-1) === separator && tokens.pop()) parts.push(part());
    return { parts, isChoice: separator === "|", min: 1, max: 1 };
  };
  const choice = (): Particle => joined("|", () => joined(",", repeated));
  const repeated = (): Particle => {
    const token = tokens.pop();
    if (token === undefined || (token !== "(" && !isName(token))) throw fault();
    const term = token === "(" ? choice() : { name: token, min: 1, max: 1 };
    if (token === "(" && tokens.pop() !== ")") throw fault();
    const next = tokens.at(-1) ?? "";
    const [, min, max = min] =
      /^\{(\d+)(?:,(\d*))?\}$/.exec(Object.hasOwn(BOUNDS, next) ? `${BOUNDS[next]}` : next) ?? [];
    if (min === undefined) return term;
    tokens.pop();
    return { ...term, min: Number(min), max: max ? Number(max) : Number.POSITIVE_INFINITY };
  };
  const whole = choice();
  if (tokens.length > 0) throw fault();
  return whole;
}

/** Where in `names` a match of `particle` can end, if it starts at one of `starts`. Sets of places need no backtracking. */
function endsOf(particle: Particle, names: readonly string[], starts: readonly number[]): readonly number[] {
  const { name, parts, isChoice, min, max } = particle;
  const once = (from: readonly number[]): readonly number[] => {
    if (!parts) return from.filter((at) => names[at] === name).map((at) => at + 1);
    if (isChoice) return [...new Set(parts.flatMap((part) => endsOf(part, names, from)))];
    return parts.reduce((places, part) => endsOf(part, names, places), from);
  };
  let places = starts;
  // More rounds than there are names can only match nothing.
  for (let count = 0; count < Math.min(min, names.length + 1); count++) places = once(places);
  const ends = new Set(places);
  for (let count = min; count < max && places.length > 0; count++) {
    places = once(places).filter((at) => !ends.has(at));
    for (const at of places) ends.add(at);
  }
  return [...ends];
}

function namesIn({ name, parts = [] }: Particle): string[] {
  return name === undefined ? parts.flatMap(namesIn) : [name];
}

/** Whether the properties of `particle` that are `present` go together. Their order does not count. */
function allows(particle: Particle, present: readonly string[]): boolean {
  const { parts, isChoice, min } = particle;
  const own = namesIn(particle).filter((name) => present.includes(name));
  if (own.length === 0 && min === 0) return true;
  if (!parts) return own.length > 0;
  if (!isChoice) return parts.every((part) => allows(part, own));
  return parts.some((part) => allows(part, own) && own.every((name) => namesIn(part).includes(name)));
}

const isThere = (value: unknown): boolean => value !== undefined && !(Array.isArray(value) && value.length === 0);

/** See `xs.content`. */
export function contentRule(model: string): (value: object) => string | undefined {
  const particle = parse(model);
  const known = [...new Set(namesIn(particle))];
  const keysOf = (item: unknown): string[] =>
    typeof item === "object" && item ? Object.keys(item).filter((key) => Reflect.get(item, key) !== undefined) : [];
  return (value) => {
    const isList = Array.isArray(value);
    const names = isList ? value.flatMap(keysOf) : known.filter((name) => isThere(Reflect.get(value, name)));
    if (isList ? endsOf(particle, names, [0]).includes(names.length) : allows(particle, names)) return undefined;
    const found = names.slice(0, 12).join(", ") + (names.length > 12 ? ", …" : "");
    return `Expected ${model}, found ${found || "nothing"}.`;
  };
}
