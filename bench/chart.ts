/** One comparison: our time over the peer's, and the greatest ratio that meets the target. */
export interface Result {
  readonly job: string;
  readonly work: string;
  readonly peer: string;
  readonly ratio: number;
  readonly target: number;
}

const WIDTH = 980;
const ROW = 20;
const TOP = 64;
const EVEN_X = 810;
/** The scale is logarithmic, so that twice as fast and twice as slow are equally long. */
const PER_DOUBLING = 60;
const TICKS = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4];

const xOf = (ratio: number): number => Math.round(EVEN_X + Math.log2(ratio) * PER_DOUBLING);
const text = (x: number, y: number, content: string, style = ""): string =>
  `<text x="${x}" y="${y}" ${style}>${content}</text>`;

/** An SVG bar chart of the results. */
export function drawChart(results: readonly Result[]): string {
  const height = TOP + results.length * ROW + 12;
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP - 6}V${height - 8}" stroke="${tick === 1 ? "#555" : "#ddd"}"/>`,
    text(xOf(tick), TOP - 12, tick < 1 ? `1/${1 / tick}` : `${tick}`, 'text-anchor="middle"'),
  ]);
  const bars = results.flatMap(({ job, work, peer, ratio, target }, index) => {
    const y = TOP + index * ROW;
    const colour = ratio <= target ? "#2b7bba" : "#d9631e";
    return [
      text(12, y + 13, job),
      text(222, y + 13, work, 'fill="#666"'),
      text(358, y + 13, peer, 'fill="#666"'),
      text(590, y + 13, ratio.toFixed(2), `text-anchor="end" font-weight="bold" fill="${colour}"`),
      `<rect x="${Math.min(xOf(ratio), EVEN_X)}" y="${y + 3}" width="${Math.abs(xOf(ratio) - EVEN_X)}" height="13" fill="${colour}"/>`,
      `<path d="M${xOf(target)} ${y + 1}v17" stroke="#111" stroke-width="2"/>`,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12">`,
    "<title>Our time divided by the peer's</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 24, "Our time divided by the peer's: left of 1 is faster", 'font-size="15" font-weight="bold"'),
    text(12, 44, "The black mark is the target. Blue meets it, and orange misses it.", 'fill="#666"'),
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
