import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { afterEach, describe, expect, test, vi } from "vitest";
import { encode, failure, problems } from "./support.js";

describe("a string that may be a secret is not quoted", () => {
  test.each([
    [c.string({ minLength: 9 }), "at least 9 characters"],
    [c.string({ maxLength: 2 }), "at most 2 characters"],
    [c.string({ pattern: /\d$/ }), "a string that matches /\\d$/"],
    [fromJsonSchema({ type: "string", minLength: 9 }), "at least 9 characters"],
    [fromJsonSchema({ allOf: [{ pattern: "h" }, { pattern: "x" }] }), "matches /x/u"],
    [c.bytes(), ""],
  ])("%#", (codec, rule) => {
    const Login = c.object({ password: codec });
    const read = failure(Login, '{"password": "hunter😀"}');
    for (const message of [read, encode(Login, { password: "hunter😀" })]) {
      expect(message).toContain(rule);
      expect(message).toContain("a string of 7 characters (at /password)");
      expect(message).not.toContain("hunter");
    }
  });
});

describe("a pattern that overflows", () => {
  const pattern = /^(a|b)*$/;
  const Text = c.string({ pattern });
  const CODECS = [
    Text,
    c.firstOf([Text, c.string()]),
    fromJsonSchema({ pattern: pattern.source }),
    fromJsonSchema({ anyOf: [{ pattern: pattern.source }, { minLength: 1 }] }),
    fromJsonSchema({ allOf: [{ pattern: "a" }, { pattern: pattern.source }] }),
  ];
  afterEach(() => vi.restoreAllMocks());

  /** Makes a short string overflow, which lets the tape come to it too. */
  function overflowOn(text) {
    const { test: real } = RegExp.prototype;
    vi.spyOn(RegExp.prototype, "test").mockImplementation(function (subject) {
      if (subject === text && this.source === pattern.source) throw new RangeError("stack");
      return real.call(this, subject);
    });
  }

  test("in the engine is a placed error", () => {
    const long = "a".repeat(8 << 20);
    const { errors } = c.tryDecode(c.array(Text), `["${long}"]`);
    expect(errors).toMatchObject([{ code: "limit-exceeded", offset: 1, pointer: "/0" }]);
    expect(() => c.array(Text).encode([long])).toThrow(/too long to match .* \(at \/0\)$/);
  });

  test.each(CODECS)("ends the read, whatever else could be tried: %#", (codec) => {
    overflowOn("abab");
    expect(problems(c.array(codec), '["ab", "abab", "x"]')).toEqual([
      expect.stringMatching(/^limit-exceeded 1:8: a string of 4 characters is too long.*\/1\)$/),
    ]);
  });

  test.each(CODECS)("ends the write too: %#", (codec) => {
    overflowOn("abab");
    expect(encode(c.array(codec), ["abab"])).toMatch(/^RangeError: .* too long .*\(at \/0\)$/);
  });

  test("is placed at a name", () => {
    overflowOn("abab");
    expect(failure(c.record(Text, c.int()), '{"abab": 1}')).toMatch(/^limit-exceeded 1:2:/);
  });
});
