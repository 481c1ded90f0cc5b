// biome-ignore-all lint/suspicious/noDoubleEquals: coercion is what is tested
// biome-ignore-all lint/style/useTemplate: coercion is what is tested
import { RawNumber } from "pulljson";
import { parseTree } from "pulljson/tree";
import { expect, test } from "vitest";

test.each(["1.50", "-0", "0.1", "1E2", "9007199254740992", "1e21"])(
  "%s acts as its number under + and ==",
  (text) => {
    const [raw, number] = [new RawNumber(text), Number(text)];
    expect([raw + 1, "/" + raw, raw == number]).toEqual([number + 1, "/" + number, true]);
  },
);

test.each(["9007199254740993", "1152921504606846976", "0.10000000000000001", "1e999", "1e-999"])(
  "%s is exact or an error, unless a number is asked for",
  (text) => {
    const [raw, number] = [new RawNumber(text), Number(text)];
    for (const use of [() => "/" + raw, () => raw + 1, () => raw == number]) {
      expect(use).toThrow(RangeError);
    }
    expect([`${raw}`, String(raw), [raw].join(), "" + parseTree(text)]).toEqual(
      Array(4).fill(text),
    );
    expect([Number(raw), +raw, raw * 1, raw.valueOf()]).toEqual(Array(4).fill(number));
  },
);
