// Ways to run the kernel. KERNEL names one for a whole run of tests; without it, the defaults hold.
import { TUNING } from "../../src/core/decoder/pace.js";

const ALWAYS = { compileAt: 0, minRun: 1, maxRest: 0 };

export const TUNINGS = {
  default: { ...TUNING },
  off: { ...TUNING, minRun: Infinity },
  forced: { ...TUNING, ...ALWAYS },
  small: { ...ALWAYS, minSlice: 16, maxSlice: 64, entries: 5 },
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
