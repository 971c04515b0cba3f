import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";

const PAGE = "docs/reference/performance.md";

export function describeRun(rounds: number, versions: readonly string[] = [process.versions.node], races = 1): string {
  const machine = `${process.platform}, ${cpus().length} cores of ${cpus()[0]?.model}`;
  return `Node ${versions.join(" and ")} on ${machine}; medians of ${rounds} rounds${races > 1 ? `, and then of ${races} sets of processes` : ""}.`;
}

/** A ratio for a table, in bold if it misses its target. */
export function ratioCell(ratio: number, target: number | undefined): string {
  return target !== undefined && ratio > target ? `**${ratio.toFixed(2)}**` : ratio.toFixed(2);
}

/** Prints our times. They say more of the machine than of kfor, so they stay out of the manual. */
export function logTimes(job: string, milliseconds: readonly number[]): void {
  console.error(`${job}: ${milliseconds.map((time) => `${Number(time.toPrecision(3))} ms`).join(", ")}`);
}

/** A Markdown table. A heading that ends in a colon heads a column of figures. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const rule = headings.map((heading) => (heading.endsWith(":") ? "--:" : "---"));
  return [headings.map((heading) => heading.replace(/:$/, "")), rule, ...rows].map(line).join("\n");
}

/** Prints `markdown`; with `updatesPage`, also puts it between the markers of `section` in the manual. */
export function publish(section: string, markdown: string, updatesPage: boolean): void {
  console.log(`${markdown}\n`);
  if (!updatesPage) return;
  const [before, , after] = readFileSync(PAGE, "utf8").split(`<!-- ${section} -->`);
  if (after === undefined) throw new Error(`${PAGE} has no pair of <!-- ${section} --> markers.`);
  writeFileSync(PAGE, `${before}<!-- ${section} -->\n\n${markdown}\n\n<!-- ${section} -->${after}`);
}
