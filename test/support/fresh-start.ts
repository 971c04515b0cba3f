// Test files share a process, as starting one for each took longer than most files' tests. Each still gets its own
// copy of the helpers, and leaves no fake behind.
import { afterAll, vi } from "vitest";

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.resetModules();
});
