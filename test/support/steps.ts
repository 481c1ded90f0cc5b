import { vi } from "vitest";
import { Scanner } from "../../src/core/decoder/scanner.js";
import { TUNINGS, withTuning } from "./kernel.js";

/** How often, during an action, a scanner took one token from the tape or scanned by itself. */
export function steps(action, tuning = TUNINGS.forced) {
  const spies = ["accept", "scan"].map((method) => vi.spyOn(Scanner.prototype, method));
  try {
    withTuning(tuning, action);
    return spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
