import { afterAll, vi } from "vitest";

// The next file may run in the same process, with the same modules.
afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});
