import fc from "fast-check";

// SEED and RUNS try other cases, or more of them.
const RUNS = Number(process.env.RUNS ?? 100);
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_240_229), numRuns: RUNS });

/** The options of a property that needs `count` cases in the full run, where RUNS is 300. */
export const cases = (count) => ({ numRuns: Math.ceil((count * RUNS) / 300) });
