// Ways to run the kernel. KERNEL names one for a whole run of tests; without it, "default" holds.
import { TUNING } from "../../src/core/decoder/pace.js";

// Many tests reach the scanner or the kernel through `parse`, so only one tuning lets it use the host's
// `JSON.parse`.
const USUAL = { ...TUNING, maxHostInput: -1 };
const ALWAYS = { compileAt: 0, minRun: 1, maxRest: 0 };

export const TUNINGS = {
  default: USUAL,
  off: { ...USUAL, minRun: Infinity },
  forced: { ...USUAL, ...ALWAYS },
  small: { ...USUAL, ...ALWAYS, minSlice: 16, maxSlice: 64, entries: 5 },
  host: { ...USUAL, compileAt: Infinity, hostFirst: Infinity, maxHostInput: Infinity },
};

const name = process.env.KERNEL ?? "default";
if (!Object.hasOwn(TUNINGS, name)) throw new Error(`KERNEL must be one of ${Object.keys(TUNINGS)}`);
Object.assign(TUNING, TUNINGS[name]);

export function withTuning(tuning, action) {
  const before = { ...TUNING };
  Object.assign(TUNING, TUNINGS.default, tuning);
  try {
    return action();
  } finally {
    Object.assign(TUNING, before);
  }
}
