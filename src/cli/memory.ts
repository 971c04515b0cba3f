import { getHeapStatistics } from "node:v8";

/** V8's limit counts the young generation, which holds nothing for long. Its size differs between versions, up to this. */
const MOST_YOUNG_BYTES = 192 << 20;
const LEAST_BYTES = 4 << 20;

/** How much a conversion may hold: half of the free heap, since V8 needs room to collect in, and aborts without it. */
export function memoryLimit(): number {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const nodeFlags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = Number([...nodeFlags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  const oldBytes = megabytes > 0 ? Math.min(limit, megabytes * 2 ** 20) : Math.max(limit - MOST_YOUNG_BYTES, limit / 4);
  return Math.max(LEAST_BYTES, (oldBytes - used) / 2);
}
