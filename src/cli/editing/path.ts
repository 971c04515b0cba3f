import { quote } from "../../text/error.js";
import { Path } from "../../text/path.js";
import { UsageError } from "../output/report.js";

/** A field, a child or an attribute. In XML, an `@` that is not in quotes names an attribute. */
export interface NameStep {
  readonly kind: "name";
  readonly name: string;
  readonly isQuoted: boolean;
}

/** One step of a path. A negative index counts from the end. */
export type Step =
  | NameStep
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "new" | "every" }
  | { readonly kind: "filter"; readonly steps: readonly Step[]; readonly value: string };

const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
const FILTER = `((?:${QUOTED}|\\[[^\\]]*\\]|[^="[\\]])+)=(?: *(${QUOTED}) *| *'([^']*)' *|(?!["'=])([^\\]]*))`;
/** Something in brackets, a name in quotes, or a bare name. Only the first step may lack its dot. */
const STEP = `\\.?\\[(?:(\\d+|-[1-9]\\d*|[+*])|(${QUOTED})|${FILTER})\\]|(?:^\\.?|\\.)(?:(${QUOTED})|([^.["][^.[]*))`;

/** The steps of a path such as `a.b[2]`, `.a["b.c"]`, `a[id=7].@b` or `.`. It may have `[+]` only if it `adds`. */
export function parsePath(path: string, adds: boolean): Step[] {
  let steps: Step[];
  try {
    steps = stepsOf(path);
  } catch {
    throw new UsageError(
      `${quote(path)} is no path. Write one as a.b[2] or a.b[name=value], and a name with a dot in it as a["b.c"].`,
    );
  }
  if (adds || !steps.some(({ kind }) => kind === "new")) return steps;
  throw new UsageError("[+] is a new item, which only set can make. The last item is [-1].");
}

function stepsOf(path: string): Step[] {
  const pattern = new RegExp(STEP, "y");
  const steps: Step[] = [];
  while (path !== "." && pattern.lastIndex < path.length) {
    const [, item, inBrackets, field, inQuotes, inApostrophes, bare, quoted = inBrackets, name] =
      pattern.exec(path) ?? [];
    if (item === "+" || item === "*") steps.push({ kind: item === "+" ? "new" : "every" });
    else if (item !== undefined) steps.push({ kind: "index", index: Number(item) });
    else if (field !== undefined) {
      const value = inApostrophes ?? bare?.trim() ?? JSON.parse(inQuotes as string);
      steps.push({ kind: "filter", steps: stepsOf(field.trim()), value });
    } else steps.push({ kind: "name", name: name ?? JSON.parse(quoted as string), isQuoted: name === undefined });
  }
  return steps;
}

/** The name of the XML attribute that `step` asks for, if it does. */
export function attributeOf(step: Step | undefined): string | undefined {
  return step?.kind === "name" && !step.isQuoted && /^@./.test(step.name) ? step.name.slice(1) : undefined;
}

/** `steps` as a person would write them. */
export function spell(steps: readonly Step[]): string {
  const spelt = steps.map((step) => {
    if (step.kind === "index") return `[${step.index}]`;
    if (step.kind === "filter") return `[${spell(step.steps) || "."}=${quote(step.value)}]`;
    if (step.kind !== "name") return step.kind === "new" ? "[+]" : "[*]";
    const attribute = attributeOf(step);
    const name = `${new Path("", [attribute ?? step.name])}`;
    if (name.startsWith("[")) return `[${quote(step.name)}]`;
    return attribute === undefined ? `.${name}` : `.@${name}`;
  });
  return spelt.join("").replace(/^\./, "");
}
