/** One comparison: our time over the peer's on each version of Node, and the greatest ratio that meets the target. */
export interface Result {
  readonly job: string;
  readonly work: string;
  readonly peer: string;
  readonly ratios: readonly number[];
  readonly target: number | undefined;
}

const WIDTH = 980;
const ROW = 20;
const TOP = 64;
const EVEN_X = 830;
/** The scale is logarithmic, so that twice as fast and twice as slow are equally long. */
const PER_DOUBLING = 42;
const TICKS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8];
const COLOURS = ["#8fbbdd", "#1d5f94", "#d9a21e"];

const xOf = (ratio: number): number => Math.round(EVEN_X + Math.log2(Math.max(ratio, 1 / 32)) * PER_DOUBLING);
const text = (x: number, y: number, content: string, style = ""): string =>
  `<text x="${x}" y="${y}" ${style}>${content}</text>`;

/** An SVG bar chart of the results, with a bar for each of `labels`. */
export function drawChart(results: readonly Result[], labels: readonly string[]): string {
  const height = TOP + results.length * ROW + 12;
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP - 6}V${height - 8}" stroke="${tick === 1 ? "#555" : "#ddd"}"/>`,
    text(xOf(tick), TOP - 12, tick < 1 ? `1/${1 / tick}` : `${tick}`, 'text-anchor="middle"'),
  ]);
  const thickness = 14 / labels.length;
  const bars = results.flatMap(({ job, work, peer, ratios, target }, index) => {
    const y = TOP + index * ROW;
    return [
      text(12, y + 13, job),
      text(222, y + 13, work, 'fill="#666"'),
      text(392, y + 13, peer, 'fill="#666"'),
      ...ratios.map(
        (ratio, at) =>
          `<rect x="${Math.min(xOf(ratio), EVEN_X)}" y="${y + 2 + at * thickness}" width="${Math.abs(xOf(ratio) - EVEN_X)}" height="${thickness}" fill="${COLOURS[at]}"/>`,
      ),
      target === undefined ? [] : `<path d="M${xOf(target)} ${y}v18" stroke="#d9461e" stroke-width="2"/>`,
    ].flat();
  });
  const legend = labels.map((label, at) => `<tspan fill="${COLOURS[at]}">■</tspan> ${label}`).join(" ");
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12">`,
    "<title>Our time divided by the peer's</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 24, "Our time divided by the peer's: left of 1 is faster", 'font-size="15" font-weight="bold"'),
    text(12, 44, `${legend}. The red mark is the target.`, 'fill="#666"'),
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
