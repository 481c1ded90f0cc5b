import fc from "fast-check";

// SEED and RUNS try other cases, or more of them.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 20_240_229),
  numRuns: Number(process.env.RUNS ?? 300),
});
