import { getHeapStatistics, type HeapInfo } from "node:v8";

/** V8's limit counts the young generation, which holds nothing for long. Its size differs between versions, up to this. */
const MOST_YOUNG_BYTES = 192 << 20;
const LEAST_BYTES = 256 << 10;

/** How much a conversion may hold: half of the free heap, since V8 needs room to collect in, and aborts without it. */
export function memoryLimit(
  {
    heap_size_limit: limit,
    used_heap_size: used,
  }: Pick<HeapInfo, "heap_size_limit" | "used_heap_size"> = getHeapStatistics(),
  nodeFlags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" "),
): number {
  const megabytes = Number([...nodeFlags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  const oldBytes = megabytes > 0 ? Math.min(limit, megabytes * 2 ** 20) : Math.max(limit - MOST_YOUNG_BYTES, limit / 4);
  const free = oldBytes - used;
  // Objects fill up to a third of the young generation, and one collection may move them all among the old.
  const promoted = (limit - oldBytes) / 3;
  // In a small heap that could be all that is free, so there only a small share is held.
  return Math.max((free - promoted) / 2, free / 8, LEAST_BYTES);
}
