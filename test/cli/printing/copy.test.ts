import { expect, test } from "vitest";
import { TUNINGS } from "../../support/kernel.js";
import { steps } from "../../support/steps.js";
import { fromSource } from "../command.js";

const records = JSON.stringify(Array.from({ length: 2000 }, (_, id) => ({ id })));

test.each(["fmt", "fmt --keep-comments", "get ."])(
  "%s has the kernel lay out many values at once",
  (line) => {
    const run = () => expect(fromSource(line.split(" "), records).status).toBe(0);
    expect(steps(run)).toBeLessThan(500);
    expect(steps(run, TUNINGS.off)).toBeGreaterThan(2000);
  },
);
