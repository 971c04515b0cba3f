/** A fenced block of a page. */
interface Block {
  /** What follows the opening fence, such as `ts standalone`. */
  readonly info: string;
  /** The index of its first line in the page. */
  readonly start: number;
  readonly lines: string[];
}

/** A module made of a page's samples. Its code is on the same lines as in the page. */
export interface Program {
  readonly lines: string[];
  /** What it must print. */
  readonly outputs: string[];
}

function split(page: string): { blocks: Block[]; prose: string[] } {
  const blocks: Block[] = [];
  const prose: string[] = [];
  let open: { block: Block; indent: number; fence: string } | undefined;
  for (const [index, line] of page.split(/\r?\n/).entries()) {
    const [, indent = "", fence = "", info = ""] = /^( *)(`{3,}|~{3,})(.*)$/.exec(line) ?? [];
    if (open) {
      if (fence.startsWith(open.fence) && info.trim() === "") open = undefined;
      else open.block.lines.push(line.slice(open.indent));
    } else if (fence) {
      open = { block: { info: info.trim(), start: index + 1, lines: [] }, indent: indent.length, fence };
      blocks.push(open.block);
    } else prose.push(line);
  }
  if (open) throw new Error(`The block at line ${open.block.start} is never closed.`);
  return { blocks, prose };
}

/**
 * The `ts` blocks joined into one program, and one more for each `ts standalone` block.
 * A `text output` block belongs to the program of the sample before it.
 * A `ts recipe` block needs a framework, and is run by test/package/frameworks.check.ts.
 */
export function programsOf(page: string): Program[] {
  const programs = new Set<Program>();
  const joined: Program = { lines: [], outputs: [] };
  let last: Program | undefined;
  for (const { info, start, lines } of split(page).blocks) {
    if (info === "ts" || info === "ts standalone") {
      last = info === "ts" ? joined : { lines: [], outputs: [] };
      last.lines.push(...Array<string>(start - last.lines.length).fill(""), ...lines);
      programs.add(last);
    } else if (info === "text output") {
      if (!last) throw new Error(`The output at line ${start} follows no sample.`);
      last.outputs.push(lines.join("\n"));
    } else if (/^(?:ts|typescript)\b/.test(info) && info !== "ts recipe") {
      throw new Error(`The block at line ${start} would not be run. Open it with "ts" or "ts standalone".`);
    }
  }
  return [...programs];
}

/** The page's first sample, and the output shown for it. */
export function firstExampleOf(page: string): { code: string; output: string } {
  const { blocks } = split(page);
  const code = blocks.find(({ info }) => info.startsWith("ts"));
  const output = blocks.find(({ info }) => info === "text output");
  if (!code || !output) throw new Error("The page needs a `ts` block and a `text output` block.");
  return { code: code.lines.join("\n"), output: output.lines.join("\n") };
}

/** The page's fenced blocks: what follows the opening fence, and the text. */
export function blocksOf(page: string): { info: string; text: string }[] {
  return split(page).blocks.map(({ info, lines }) => ({ info, text: lines.join("\n") }));
}

/** The targets of the page's links and images, but for those with a scheme. */
export function relativeLinksOf(page: string): string[] {
  const prose = split(page)
    .prose.join("\n")
    .replace(/(`+).+?\1/g, "");
  const links = prose.matchAll(/\]\(([^\s)]+)[^)]*\)|^\[[^\]^]+\]: +(\S+)|\b(?:href|src)="([^"]+)"/gm);
  return [...links].map((link) => link[1] ?? link[2] ?? link[3] ?? "").filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives the page's headings. */
export function anchorsOf(page: string): Set<string> {
  const anchors = new Set<string>();
  for (const line of split(page).prose) {
    const heading = /^#{1,6} +(.*?) *$/.exec(line)?.[1];
    if (heading === undefined) continue;
    const slug = heading
      .replace(/\]\([^)]*\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}
