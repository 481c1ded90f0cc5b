import npmCanonicalize from "canonicalize";
import fc from "fast-check";
import { canonicalize } from "pulljson";
import { expect, test } from "vitest";
import { chunked, hex, text } from "../support/tokens.js";

const canonical = (input, options) => text(canonicalize(input, options));

const string = fc.oneof(fc.string({ unit: "binary" }), fc.string());
// Few names, so that objects often begin as the one before did.
const name = fc.oneof(fc.constantFrom("a", "b", "c", "10", "9", "\ufb33", "😀"), string);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: "small" },
    fc.oneof(
      string,
      fc.integer(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom(null, true, false),
    ),
    fc.array(tie("value"), { maxLength: 5 }),
    fc.dictionary(name, tie("value"), { maxKeys: 5 }),
  ),
}));

const escaped = (json) =>
  json.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

test("it agrees with the npm package, however the value is spelt and cut", () => {
  fc.assert(
    fc.property(fc.array(value), fc.integer({ min: 1, max: 99 }), (values, size) => {
      const json = JSON.stringify([values, values], null, size % 3);
      const expected = npmCanonicalize(JSON.parse(json));
      expect(canonical(json)).toBe(expected);
      expect(canonical(chunked(Buffer.from(escaped(json)), [size]))).toBe(expected);
      expect(canonical(expected)).toBe(expected);
    }),
  );
});

test.each([
  ["[-0, -0.0, 1.0, 1E3, 1e-7, 1e21, 1e-400]", "[0,0,1,1000,1e-7,1e+21,0]"],
  ["9007199254740992", "9007199254740992"],
  ["9007199254740993.0", "9007199254740992"],
  ["18446744073709551616", "18446744073709552000"],
  ["-18446744073709552000", "-18446744073709552000"],
  [
    '[{"b":1,"a":2},{"b":1},{},{"b":1,"a":2,"c":3}]',
    '[{"a":2,"b":1},{"b":1},{},{"a":2,"b":1,"c":3}]',
  ],
])("%s", (json, expected) => {
  expect(canonical(json)).toBe(expected);
});

test.each([
  ['{"a":1,"\\u0061":2}', "duplicate-name", 7],
  ['[{"a":1,"b":2},{"a":1,"a":2}]', "duplicate-name", 22],
  ["[1e400]", "out-of-range", 1],
  ["[9007199254740993]", "out-of-range", 1],
  [`-1${"0".repeat(400)}`, "out-of-range", 0],
  ['["\\ud800"]', "lone-surrogate", 1],
  ["1 2", "expected-eof", 2],
  ["", "unexpected-eof", 0],
])("case %# is refused", (json, code, offset) => {
  expect(() => canonicalize(json, { allowLoneSurrogates: true })).toThrow(
    expect.objectContaining({ code, offset }),
  );
});

test("it takes the decoder's options, and advises none that would not help", () => {
  expect(canonical('{"b":1,"a":2} 2.0', { multipleValues: true })).toBe('{"a":2,"b":1}\n2\n');
  expect(canonical("[1, /* c */]", { allowComments: true, allowTrailingCommas: true })).toBe("[1]");
  expect(canonical(hex("22 ff 22"), { allowInvalidUtf8: true })).toBe('"\ufffd"');
  expect(() => canonicalize('"\\ud800"')).toThrow(/a lone surrogate$/);
});

test("deep objects are sorted without recursion", { tags: "slow" }, () => {
  const depth = 100_000;
  const json = `${'{"b":'.repeat(depth)}0${',"a":0}'.repeat(depth)}`;
  const expected = `${'{"a":0,"b":'.repeat(depth)}0${"}".repeat(depth)}`;
  expect(canonical(json, { maxDepth: depth }) === expected).toBe(true);
});
