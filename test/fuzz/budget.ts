import { setImmediate as breathe } from "node:timers/promises";
import fc from "fast-check";
import { test } from "vitest";

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 5);
const SEED = Number(process.env.SEED ?? 1);
const BATCH = 200;

/** Tries a property for FUZZ_SECONDS, in batches whose seeds follow from SEED. A failure is shrunk. */
export function fuzz(name, arbitraries, check) {
  const property = fc.asyncProperty(
    ...arbitraries,
    async (...values) => void (await check(...values)),
  );
  test(name, { timeout: 0 }, async () => {
    let batches = 0;
    for (const end = Date.now() + SECONDS * 1000; Date.now() < end; await breathe()) {
      await fc.assert(property, { seed: SEED * 1_000_003 + batches++, numRuns: BATCH });
    }
    console.log(`${name}: ${batches * BATCH} cases`);
  });
}
