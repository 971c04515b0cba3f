const plain = (text: string): string => text.slice(0, 100).toLowerCase().replace(/[_-]/g, "");
const sorted = (text: string): string => [...text].sort().join();

/** The one of `names` that `name` may be a misspelling of. */
export function nearestName(name: string, names: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Math.min(4, Math.max(2, name.length / 2 + 1));
  for (const candidate of names) {
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/** Whether `given` is so near to `name` that it is hardly another word. The shorter the name, the nearer it must be. */
export function isMisspelling(given: string, name: string): boolean {
  const [a, b] = [plain(given), plain(name)];
  const distance = editDistance(a, b);
  if (distance > 2) return false;
  const isSwapped = sorted(a) === sorted(b);
  const isPlural = [`${a}s`, `${a}es`].includes(b) || a === `${b}s`;
  return isSwapped || isPlural || (b.length > 4 && distance < 2) || (b.length > 7 && a.startsWith(b.slice(0, 3)));
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let at = 0; at < from.length; at++) {
    const above = row;
    let left = at + 1;
    row = above.map((cost, index) => {
      if (index > 0) {
        left = Math.min(left + 1, cost + 1, (above[index - 1] as number) + (from[at] === to[index - 1] ? 0 : 1));
      }
      return left;
    });
  }
  return row[to.length] as number;
}
