import { expect } from "vitest";

/** Asserts that a report of `runChecks` has no failure, and shows that the host used what it should. */
export function expectPassed(report, used) {
  const { found, expected, ...rest } = JSON.parse(report);
  expect(found).toEqual(expected);
  expect(Object.keys(found).length).toBeGreaterThan(20);
  expect(rest).toEqual({ used });
}
