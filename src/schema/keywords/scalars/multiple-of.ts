// `multipleOf`.

import { printable } from "../../../core/arguments.js";
import { Kind } from "../../../core/kind.js";
import {
  type ExactNumber,
  isDouble,
  isMultiple,
  quickMultipleTest,
  toExact,
} from "../../../value/exact-number.js";
import type { Keyword } from "../keyword.js";

export const MULTIPLE_OF: Keyword<ExactNumber> = {
  read(from) {
    const divisor = toExact(from.get("multipleOf", "a number", toExact));
    from.get("multipleOf", "greater than 0", () => divisor?.sign === 1);
    return divisor;
  },
  kinds: () => Kind.Number,
  check(divisors, { numbers }) {
    for (const divisor of divisors) {
      numbers.add({
        expected: `a multiple of ${printable(divisor.text)}`,
        test: (number) => isMultiple(number, divisor),
        surelyAllows: quickMultipleTest(divisor),
      });
    }
  },
  // A divisor that is rounded has other multiples, so it is left out.
  spell: (divisor) => (isDouble(divisor) ? { multipleOf: Number(divisor.text) } : {}),
  isLoosened: (divisor) => !isDouble(divisor),
};
