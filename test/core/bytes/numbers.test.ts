import fc from "fast-check";
import { Decoder, Encoder } from "pulljson";
import { describe, expect, test } from "vitest";
import { numberText } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { tokensOf } from "../../support/tokens.js";

const token = (json) => new Decoder(json).read();

function written(value, bits) {
  const encoder = new Encoder();
  encoder.writeFloat(value, bits);
  return encoder.toString();
}

const float32From = (bits) => new Float32Array(Uint32Array.of(bits).buffer)[0];

describe("integers", () => {
  function exactly(text) {
    const [, whole, fraction = "", power = "0"] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text);
    const exponent = BigInt(power) - BigInt(fraction.length);
    const digits = BigInt(whole + fraction);
    if (exponent >= 0n) return digits * 10n ** exponent;
    return digits % 10n ** -exponent === 0n ? digits / 10n ** -exponent : undefined;
  }
  const nearLimit = fc
    .tuple(
      fc.constantFrom("", "-"),
      fc.constantFrom(0, 7, 8, 15, 16, 31, 32, 53, 63, 64),
      fc.nat(2),
      fc.constantFrom("", ".0", "e0", ".5", "00e-2"),
    )
    .map(([sign, power, step, tail]) =>
      `${sign}${2n ** BigInt(power) + BigInt(step - 1)}${tail}`.replace(/^(-?)0+(?=\d)/, "$1"),
    );

  test("agree with BigInt arithmetic", () => {
    fc.assert(
      fc.property(fc.oneof(numberText, nearLimit), (text) => {
        const number = token(text);
        const value = exactly(text);
        const within = (low, high, type) =>
          value >= low && value < high ? type(value) : undefined;
        expect(number.bigint()).toBe(value);
        expect(number.isIntegerLiteral()).toBe(!/[.e]/i.test(text));
        expect(number.int()).toBe(within(1 - 2 ** 53, 2 ** 53, Number));
        expect(number.uint()).toBe(within(0, 2 ** 53, Number));
        for (const bits of [8, 16, 32, 64]) {
          const type = bits === 64 ? BigInt : Number;
          expect(number.int(bits)).toBe(within(-(2 ** (bits - 1)), 2 ** (bits - 1), type));
          expect(number.uint(bits)).toBe(within(0, 2 ** bits, type));
        }
      }),
      cases(3000),
    );
  });

  test("are never rounded, and never expanded before their range is known", () => {
    expect([token("9007199254740995").int(64), token("9007199254740995").int()]).toEqual([
      9007199254740995n,
      undefined,
    ]);
    for (const text of [
      "4e400000000",
      "1e10000",
      `1e${"9".repeat(400)}`,
      "1.0000000000000000001",
    ]) {
      expect([token(text).bigint(), token(text).int(64), token(text).uint()]).toEqual(
        Array(3).fill(undefined),
      );
    }
    expect(token("1e9999").bigint()).toBe(10n ** 9999n);
    expect([
      token("0e400000000").int(),
      token("-0").uint(8),
      token(`0.${"0".repeat(1e6)}1e1000001`).int(),
    ]).toEqual([0, 0, 1]);
  });
});

describe("reading floats", () => {
  test("agrees with Number", () => {
    const printed = fc
      .tuple(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: 1, max: 26 }))
      .map(([value, digits]) => value.toPrecision(digits));
    fc.assert(
      fc.property(fc.oneof(numberText, printed), (text) => {
        expect(token(text).float()).toBe(Number.isFinite(Number(text)) ? Number(text) : undefined);
      }),
      cases(10_000),
    );
  });

  test.each([
    ["0.9123456789012345", 64, 0.9123456789012345],
    ["9007199254740993", 64, 2 ** 53],
    ["1e23", 64, 1e23],
    ["-0", 64, -0],
    ["-1e-999", 64, -0],
    ["1e309", 64, undefined],
    ["-3.4028235e38", 32, -3.4028234663852886e38],
    ["340282356779733661637539395458142568447", 32, 3.4028234663852886e38],
    ["340282356779733661637539395458142568448", 32, undefined],
    ["7.038531e-26", 32, float32From(0x15ae43fd)],
  ])("%s at %i bits", (text, bits, value) => {
    expect(token(text).float(bits)).toBe(value);
  });

  test("rounds to 32 bits once, however near a tie", () => {
    fc.assert(
      fc.property(fc.nat(0x7f7ffffe), (bits) => {
        const [below, above] = [float32From(bits), float32From(bits + 1)];
        const tie = BigInt(((below + above) / 2) * 2 ** 150) * 5n ** 150n * 10n ** 50n;
        const read = (digits) => token(`-${digits}e-200`).float(32);
        expect([read(tie - 1n), read(tie), read(tie + 1n)]).toEqual([
          -below,
          bits % 2 ? -above : -below,
          -above,
        ]);
      }),
    );
  });
});

describe("writing floats", () => {
  test("agrees with String", () => {
    const ordinary = fc
      .tuple(
        fc.bigInt(0n, 10n ** 17n),
        fc.integer({ min: 1, max: 17 }),
        fc.integer({ min: -8, max: 17 }),
      )
      .map(([digits, length, exponent]) =>
        Number(`0.${String(digits).slice(0, length)}e${exponent}`),
      );
    const powers = fc
      .integer({ min: -25, max: 60 })
      .chain((power) =>
        fc.constantFrom(
          ...[2 ** power, 10 ** power].flatMap((it) => [
            it,
            it * (1 + 2 ** -52),
            it * (1 - 2 ** -53),
          ]),
        ),
      );
    fc.assert(
      fc.property(
        fc.oneof(ordinary, powers, fc.double({ noNaN: true, noDefaultInfinity: true })),
        fc.constantFrom(1, -1),
        (magnitude, sign) => {
          const value = magnitude * sign;
          expect(written(value, 64)).toBe(Object.is(value, -0) ? "-0" : String(value));
        },
      ),
      cases(10_000),
    );
  });

  test("at 32 bits gives text that reads back, and no shorter text does", () => {
    fc.assert(
      fc.property(
        fc.oneof(
          fc.nat(0x7f7fffff),
          fc.nat(254).map((exponent) => exponent << 23),
        ),
        (bits) => {
          const value = float32From(bits);
          const text = written(value, 32);
          expect(token(text).float(32)).toBe(value);
          const [, first, rest, exponent] = /(\d)\.?(\d*)e(.*)/.exec(Number(text).toExponential());
          if (rest === "") return;
          for (const step of [0, 1]) {
            const shorter = `${Number(first + rest.slice(0, -1)) + step}e${Number(exponent) - rest.length + 1}`;
            expect(token(shorter).float(32)).not.toBe(value);
          }
        },
      ),
      cases(3000),
    );
  });

  test.each([
    [0.1, 32, "0.1"],
    [-0, 32, "-0"],
    [-1e-50, 32, "-0"],
    [float32From(0x15ae43fd), 32, "7.038531e-26"],
    [1e21, 64, "1e+21"],
    [Number.NaN, 32, '"NaN"'],
    [-Infinity, 64, '"-Infinity"'],
  ])("%d at %i bits is %s", (value, bits, text) => {
    expect(written(value, bits)).toBe(text);
  });
});

test("a quoted number is all of the string or nothing", () => {
  for (const json of [
    '"7,5"',
    '" 1"',
    '"1 "',
    '"0x10"',
    '""',
    '"01"',
    '"1e"',
    '"+1"',
    '"１"',
    '"\\u00e9"',
  ]) {
    expect(token(json).quotedNumber()).toBeUndefined();
  }
  const decoder = new Decoder('{"-5":{"x":"1\\u0065\\u0033"}}');
  const [, name, , , string] = tokensOf(decoder);
  expect([
    name.quotedNumber().int(64),
    name.quotedNumber().pos,
    string.quotedNumber().int(),
  ]).toEqual([-5n, 2, 1000]);
  expect(decoder.error("no", string.quotedNumber())).toMatchObject({
    column: 13,
    pointer: "/-5/x",
  });
});
