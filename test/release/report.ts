import { expect } from "vitest";

/**
 * Asserts that a report of `runChecks` has no failure, and shows that the host used what it should.
 * The string module must run wherever it can, and `hasBuiltins` says that this host is known to be such a one.
 */
export function expectPassed(report, used, hasBuiltins = false) {
  const { found, expected, stringModule, ...rest } = JSON.parse(report);
  expect(found).toEqual(expected);
  expect(Object.keys(found).length).toBeGreaterThan(20);
  expect(rest).toEqual({ used });
  expect(stringModule.ran, "whether the string module ran").toBe(stringModule.canRun);
  if (hasBuiltins) expect(stringModule.canRun).toBe(true);
}
