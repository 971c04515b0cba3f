import { expect, it } from "vitest";
import { memoryLimit } from "../../src/cli/memory.js";

const MB = 2 ** 20;

// With the limits that V8 reports under those flags, and 10 MB in use.
it.each([
  ["Node 26's young generation is larger than the free heap", 128, "--max-old-space-size=32", 2.75],
  ["Node 20's takes most of it", 80, "--max-old-space-size=32", 3],
  ["the command alone nearly fills the heap", 112, "--max-old-space-size=16", 0.75],
  ["the heap is large", 4192, "--max-old-space-size=4096", 2027],
])("leaves V8 room to collect where %s", (_, limit, flags, megabytes) => {
  expect(memoryLimit({ heap_size_limit: limit * MB, used_heap_size: 10 * MB }, flags) / MB).toBe(megabytes);
});
