/** A field's name, or an item's index. */
export type Step = string | number;

/** The index of `[]`, which comes after every other. */
export const APPENDED = Number.POSITIVE_INFINITY;

// No space may touch a dot or a bracket, so that "Size [cm]" and "St. Name" are plain names.
const WORD = /[^.[\]\s](?:[^.[\]]*[^.[\]\s])?/.source;
const QUOTED = /"(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4}|[\x7f-\x9f])*"/u.source;
const STEP = new RegExp(`(?:^|(?!^)\\.)(${WORD})|\\[(${QUOTED})\\]|(?!^)\\[(\\d*)\\]|(?!^)\\[(${WORD})\\]`, "uy");
const IS_WORD = new RegExp(`^${WORD}$`);

/** The way to the value that a column holds: `a.b`, `a[b]`, `a[0]`, `a[]` or `["a.b"]`. Any other name is one step. */
export function stepsOf(name: string): Step[] {
  const steps: Step[] = [];
  STEP.lastIndex = 0;
  do {
    const match = STEP.exec(name);
    if (!match) return [name];
    const [, word, quoted, index, bracketed] = match;
    if (index !== undefined) steps.push(index === "" ? APPENDED : Number(index));
    else steps.push(word ?? bracketed ?? JSON.parse(quoted as string));
  } while (STEP.lastIndex < name.length);
  return steps;
}

/** Whether a header can hold `key` with no escapes, and give it back. */
function isPrintable(key: string): boolean {
  return key !== "" && key === key.trim() && !/[\0\p{Cs}]|^sep=/iu.test(key);
}

/** The name of the column at `steps`. With `isWhole`, the reader looks for a lone step before it splits the name. */
export function columnName(steps: readonly Step[], isWhole = false): string {
  const [first] = steps;
  if (steps.length === 1 && typeof first === "string" && isPrintable(first)) {
    if (isWhole || stepsOf(first)[0] === first) return first;
  }
  const spell = (step: Step, at: number): string => {
    if (typeof step === "number") return `[${step}]`;
    if (!isPrintable(step) || !IS_WORD.test(step)) return `[${JSON.stringify(step)}]`;
    return at === 0 ? step : `.${step}`;
  };
  return steps.map(spell).join("");
}
